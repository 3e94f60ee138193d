package fill

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
	"github.com/ukpb/ukpb/solver/internal/bins/binstest"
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

// Only 25 + 55 fill the bin of 80, and the bins of 21, 85, 122 and 187 want light pieces too.
func TestSmallBinsThatCompeteAreSoonProven(t *testing.T) {
	p := &bins.Problem{Optional: true}
	var all int64
	for _, weight := range []int64{
		14, 25, 45, 55, 55, 87, 146, 152, 174, 188, 221, 255, 265, 278, 294, 300, 320, 345, 373, 379, 381, 394, 400, 440, 441,
		460, 477, 477, 483, 511, 513, 543, 601, 606, 627, 638, 679, 687, 701, 712, 773, 796, 840, 842, 853, 856, 890, 890, 985, 985,
	} {
		p.Pieces, all = append(p.Pieces, bins.Piece{Sizes: []int64{weight}, Quantity: wide.Of(1), Profit: weight + 10}), all+weight+10
	}
	for _, capacity := range []int64{21, 80, 85, 122, 187, 1097, 1597, 2196, 2481, 3860} {
		p.Kinds = append(p.Kinds, bins.Kind{Capacities: []int64{capacity}, Max: wide.Of(1), Limited: true})
	}
	m := meter.New(0, 1<<30)
	s := New(m, bins.NewRules(p))
	err := m.WithinWork(firstWork, s.Run)
	if cost, _ := s.Cost(); err != nil || all-cost.Int64() != 11991 {
		t.Errorf("got %d, %v; want 11991", all-cost.Int64(), err)
	}
}

func TestDroppingWasteKeepsTheOptimum(t *testing.T) {
	r, lowerings := rand.New(rand.NewPCG(22, 7)), 0
	for range trial.Count(3000) {
		p := binstest.Packing(r)
		binstest.MakeOptional(r, p)
		for k := range p.Kinds {
			p.Kinds[k].Cost *= r.Int64N(4) / 3
		}
		s := New(meter.New(0, 1<<30), bins.NewRules(p))
		if lowered, err := s.pool.dropWaste(s.meter, 1<<r.IntN(20)); err != nil {
			t.Fatal(err)
		} else if !lowered {
			continue
		}
		lowerings++
		err := s.Run()
		if cost, _ := s.Cost(); err != nil || cost.Int64() != binstest.Least(p) || s.Bound().Cmp(cost) != 0 {
			t.Fatalf("%+v: got %v, a bound of %v and %v; want %d", p, cost, s.Bound(), err, binstest.Least(p))
		}
	}
	if lowerings == 0 {
		t.Error("no problem had waste")
	}
}
