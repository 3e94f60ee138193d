package split

import (
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
	"github.com/ukpb/ukpb/solver/internal/bins/binstest"
	"github.com/ukpb/ukpb/solver/internal/bins/sharing"
)

// A whole search settles small problems by its first method. So here each exact one runs
// alone, and the oracle packs the pieces at its optimum, and fails just below it.
func TestEachExactMethodAlone(t *testing.T) {
	r, searched := rand.New(rand.NewPCG(22, 7)), 0
	for round := range trial.Count(1500) {
		p, parts := binstest.Packing(r), 2+r.Int64N(4)
		kind := bins.Kind{Capacities: p.Kinds[0].Capacities, Max: wide.Of(parts), Limited: true}
		p.Kinds, kind.Capacities[0] = []bins.Kind{kind}, 0
		s := &Search{Rules: bins.NewRules(p), Meter: meter.New(0, 1<<30)}
		err := s.begin()
		turn := s.bisect(&s.objective, s.solve)
		if round%2 == 0 {
			turn = s.bisect(&s.heaviest, s.pack)
		}
		if !s.isClosed() && err == nil {
			searched, err = searched+1, portfolio.Run(s.isClosed, portfolio.Pace{First: 1 << 8, Percent: 400}, portfolio.Method{Turn: turn})
		}
		fits := func(weight int64) bool {
			kind.Capacities[0] = weight
			return weight >= 0 && binstest.Least(p) != binstest.None
		}
		_, found := s.Cost()
		best := s.objective.best
		if err != nil || fits(best-1) && best > 0 || fits(best) != found {
			t.Fatalf("round %d, %+v: got %d, %v, %v", round, p, best, found, err)
		} else if _, err := s.Rules.Check(s.best.Plan(), wide.Int{}); found && err != nil {
			t.Fatalf("round %d, %+v: %v", round, p, err)
		}
	}
	if searched < 200 {
		t.Errorf("only %d problems needed a search", searched)
	}
}

func plain(parts int64, weights []int64) *Search {
	p := &bins.Problem{Kinds: []bins.Kind{{Capacities: []int64{0}, Max: wide.Of(parts), Limited: true}}}
	for _, weight := range weights {
		p.Pieces = append(p.Pieces, bins.Piece{Sizes: []int64{weight}, Quantity: wide.Of(1)})
	}
	return &Search{Rules: bins.NewRules(p), Meter: meter.New(0, 1<<30)}
}

func TestTwoPartsAgainstEverySum(t *testing.T) {
	r := rand.New(rand.NewPCG(22, 8))
	for range trial.Count(40) {
		shapes := []int64{r.Int64N(1e9), r.Int64N(1e9), r.Int64N(1e9), r.Int64N(1e9), 0}
		weights, sums, total := make([]int64, 25+r.IntN(10)), map[int64]bool{0: true}, int64(0)
		for i := range weights {
			weights[i] = shapes[r.IntN(len(shapes))]
			next := map[int64]bool{}
			for sum := range sums {
				next[sum], next[sum+weights[i]] = true, true
			}
			sums, total = next, total+weights[i]
		}
		want := total
		for sum := range sums {
			want = min(want, max(sum, total-sum))
		}
		s := plain(2, weights)
		err := s.Run()
		if best, bound := s.objective.best, s.Bound().Int64(); err != nil || best != want || bound != want {
			t.Fatalf("%v: got %d and bound %d, %v; want %d", weights, best, bound, err, want)
		}
	}
}

func TestMendingAloneFindsAPerfectSplit(t *testing.T) {
	r := rand.New(rand.NewPCG(22, 9))
	for _, perPart := range []int{6, 20} { // few enough to search, and enough to pour
		var weights []int64
		for range 8 {
			rest := int64(perPart * perPart * 100)
			for range perPart - 1 {
				weights = append(weights, r.Int64N(int64(perPart*100)))
				rest -= weights[len(weights)-1]
			}
			weights = append(weights, rest)
		}
		s := plain(8, weights)
		err := s.begin()
		if err == nil {
			err = s.Meter.WithinWork(1<<28, func() error {
				return s.best.Mend(sharing.Window{High: int64(perPart * perPart * 100), Spread: sharing.Far})
			})
		}
		if least, most, _ := s.best.Extremes(); err != nil || s.isClosed() || least != most {
			t.Errorf("%d to a part: got %d to %d from %d, %v", perPart, least, most, s.objective.best, err)
		}
	}
}
