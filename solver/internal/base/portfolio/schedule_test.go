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

// spend does work on the meter a unit at a time.
func spend(m *meter.Meter, work int) (err error) {
	for ; work > 0 && err == nil; work-- {
		err = m.Spend(1)
	}
	return err
}

func TestAnAttemptStartsAfreshUntilItsTurnIsLongEnough(t *testing.T) {
	m, attempts := meter.New(0, 1<<20), 0
	err := Run(nil, Pace{First: 10, Percent: 200}, Method{Turn: Afresh(m, func() error { attempts++; return spend(m, 40) })})
	if attempts != 3 || m.Work() != 10+21+40 || err != nil {
		t.Errorf("got %d attempts, work %d and %v", attempts, m.Work(), err)
	}
}

func TestAMethodBesideTheLeadOvertakesItThroughInnerSchedules(t *testing.T) {
	m := meter.New(0, 1<<20)
	var turns []int64
	var inner error
	err := Beside(m, Pace{First: 10, Percent: 300}, func() error {
		inner = Beside(m, Pace{First: 7, Percent: 200}, func() error {
			return Run(nil, Pace{First: 1000}, Method{Turn: Afresh(m, func() error { return spend(m, 500) })})
		}, Method{Turn: func(int64) error { return Retire }})
		return inner
	}, Method{Turn: func(work int64) error {
		if turns = append(turns, work); work > 90 {
			return Solved
		}
		return spend(m, 1000)
	}})
	if got, want := fmt.Sprint(turns), "[10 31 94]"; got != want || err != nil || inner == nil || m.Work() != 2094 {
		t.Errorf("got %s, %v, %v within and work %d, want %s", got, err, inner, m.Work(), want)
	}
}

// A turn in overtime would have no time limit, and may be as long as all the work before it.
func TestNoMethodTakesATurnInOvertime(t *testing.T) {
	m := meter.New(0, 1<<20)
	var turns []int64
	err := Beside(m, Pace{First: 10, Percent: 300}, func() error {
		if err := m.Overtime(func() error { return spend(m, 100) }); err != nil {
			return err
		}
		return m.Poll()
	}, Method{Turn: func(work int64) error {
		turns = append(turns, work)
		return nil
	}})
	if got, want := fmt.Sprint(turns), "[100]"; got != want || err != nil {
		t.Errorf("got %s and %v, want %s", got, err, want)
	}
}
