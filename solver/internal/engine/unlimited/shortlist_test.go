package unlimited

import (
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

func TestShortList(t *testing.T) {
	settled, abandoned := 0, 0
	eachInstance(2000, fewItems, 60, func(in *instance, r *rand.Rand) {
		s := in.solver(t)
		for range 10 {
			var out portfolio.Incumbent
			capacity, list := r.Int64N(in.capacity+1), newShortList(&s.instance)
			done, err := list.solve(&s.instance, wide.Of(capacity), &out)
			if must(t, err); !done {
				abandoned++
				continue
			}
			settled++
			in.expect(t, capacity, &out)
		}
	})
	if settled < 10_000 || abandoned == 0 {
		t.Errorf("%d searches ended, and %d did not", settled, abandoned)
	}
}
