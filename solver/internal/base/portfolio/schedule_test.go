package portfolio

import (
	"errors"
	"fmt"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
)

func TestMethodsTakeGrowingTurnsUntilTheyRetire(t *testing.T) {
	var turns []string
	method := func(name string, last int64, end error, optional bool) Method {
		return Method{Optional: optional, Turn: func(work int64) error {
			if turns = append(turns, fmt.Sprint(name, work)); work >= last {
				return end
			}
			return nil
		}}
	}
	err := Run(func() bool { return false }, Pace{First: 10, Percent: 200},
		method("a", 10, Retire, false), method("b", 20, meter.ErrMemory, true), method("c", 40, meter.ErrMemory, false))
	if got, want := fmt.Sprint(turns), "[a10 b10 c10 b21 c21 c43]"; got != want || !errors.Is(err, meter.ErrMemory) {
		t.Errorf("got %s and %v, want %s and the last method's error", got, err, want)
	}
	turns = nil
	err = Run(func() bool { return len(turns) == 3 }, Pace{First: 1, Percent: 100}, method("a", 9, nil, false), method("b", 9, nil, false))
	if got, want := fmt.Sprint(turns), "[a1 b1 a2]"; got != want || err != nil {
		t.Errorf("got %s and %v, want %s", got, err, want)
	}
}
