package unlimited

import (
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

func TestPeriodicTable(t *testing.T) {
	within, beyond := 0, 0
	eachInstance(1000, 6, 60, func(in *instance, r *rand.Rand) {
		s := in.solver(t)
		for range 40 {
			var out portfolio.Incumbent
			capacity := r.Int64N(in.capacity + 1)
			must(t, s.Solve(wide.Of(capacity), &out))
			switch in.expect(t, capacity, &out); {
			case out.Method != methodPeriodic:
			case capacity/s.periodic.unit < int64(len(s.periodic.last)):
				within++
			default:
				beyond++
			}
		}
	})
	if within < 5000 || beyond < 5000 {
		t.Errorf("the table answered only %d capacities within it and %d beyond", within, beyond)
	}
}
