package fill

import (
	"errors"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
)

// Every piece fits, as 6 + 4 in each bin, so the least cost is 0. The memory is
// enough for the pool, but not for the search that shares its optimum out.
func TestLackOfMemoryRulesNothingOut(t *testing.T) {
	s := New(meter.New(0, 1<<20), bins.NewRules(&bins.Problem{
		Pieces:   []bins.Piece{{Sizes: []int64{6}, Quantity: wide.Of(500), Profit: 7}, {Sizes: []int64{4}, Quantity: wide.Of(500), Profit: 3}},
		Kinds:    []bins.Kind{{Capacities: []int64{10}, Max: wide.Of(500), Limited: true}},
		Optional: true,
	}))
	for turn := range 2 {
		if err := s.shareBest(firstWork); !errors.Is(err, meter.ErrMemory) || !s.Bound().IsZero() {
			t.Fatalf("turn %d: got a bound of %v and %v; want 0 and a lack of memory", turn, s.Bound(), err)
		}
	}
}
