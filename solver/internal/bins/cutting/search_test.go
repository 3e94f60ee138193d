package cutting

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// planted breaks whole bars into pieces, so that the optimum wastes nothing.
func planted(r *rand.Rand, patterns int, length, kerf int64, copies func() wide.Int) (o order, bars wide.Int) {
	o = order{stocks: []Stock{{Length: length, Cost: 1}}, kerf: kerf}
	for range patterns {
		n := copies()
		a, b := length/4+r.Int64N(length/4), length/5+r.Int64N(length/5)
		o.pieces = append(o.pieces, Piece{a, n}, Piece{b, n}, Piece{length - a - b - 2*kerf, n})
		bars = bars.Add(n)
	}
	return o, bars
}

func TestPlantedOrdersWasteNothing(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for round := range trial.Count(24) {
		shift := []int{0, 0, 30, 200}[round%4]
		copies := func() wide.Int { return wide.Of(r.Int64N(1 + int64(round%2)*300)).Lsh(shift).Plus(1) }
		o, bars := planted(r, 5+r.IntN(20), []int64{1000, 6000, 1e12}[round%3], r.Int64N(4), copies)
		o.expect(t, bars)
	}
}

// The linear program cuts these pieces from 259/132 bars, but no two bars hold them.
// Any number of full bars of one length each can be added, and the gap stays.
func TestAnOptimumAboveTheRoundedBound(t *testing.T) {
	for _, full := range []wide.Int{{}, wide.Of(1), wide.Of(1000), wide.Of(1e9), wide.Of(7).Lsh(100), wide.Of(1).Lsh(6000)} {
		o := order{
			pieces: []Piece{{44, full.Times(3).Plus(2)}, {33, full.Times(4).Plus(3)}, {12, full.Times(11).Plus(6)}},
			stocks: []Stock{{Length: 132, Cost: 1}},
		}
		want := full.Times(3).Plus(3)
		o.expect(t, want)
		o.stocks[0].Max, o.stocks[0].Limited = want.Plus(-1), true
		o.expect(t, wide.Of(-1))
		o.stocks = append(o.stocks, Stock{Length: 44, Cost: 5})
		o.expect(t, want.Plus(4))
	}
}

// An order of many copies costs at most that many times the order, and with a few
// pieces more it costs no less.
func TestHugeQuantitiesAreProven(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range 400 {
		o, factor := randomOrder(r, 6), wide.Of(1+r.Int64N(1e9)).Lsh([]int{0, 40, 200}[r.IntN(3)])
		once := o.bruteForce()
		for i := range o.pieces {
			o.pieces[i].Quantity = o.pieces[i].Quantity.Mul(factor)
		}
		for k := range o.stocks {
			o.stocks[k].Max = o.stocks[k].Max.Mul(factor)
		}
		cost, err := o.solve(1e8)
		if err != nil || once != none && (cost.Sign() < 0 || factor.Times(once).Less(cost)) {
			t.Fatalf("%v: cost %v, %v; one copy costs %d", o, cost, err, once)
		}
		for i := range o.pieces {
			o.pieces[i].Quantity = o.pieces[i].Quantity.Plus(r.Int64N(5))
		}
		if more, err := o.solve(1e8); err != nil || more.Sign() >= 0 && (cost.Sign() < 0 || more.Less(cost)) {
			t.Fatalf("%v: cost %v, %v; fewer pieces cost %v", o, more, err, cost)
		}
	}
}

func TestAStoppedSearchKeepsItsPlanAndATrueBound(t *testing.T) {
	o, bars := planted(rand.New(rand.NewPCG(6, 6)), 20, 1000, 0, func() wide.Int { return wide.Of(1e12) })
	stops := 0
	for work := int64(1e4); ; work += work / 2 {
		m := meter.New(0, 1<<30)
		s := New(m, o.pieces, o.stocks, 0)
		stopped := m.WithinWork(work, s.Run)
		if _, err := o.check(s, bars); err != nil || bars.Less(s.Bound()) {
			t.Fatalf("after %d: bound %v, %v; the optimum is %v", work, s.Bound(), err, bars)
		}
		if stopped == nil {
			break
		}
		stops++
	}
	if stops < 5 {
		t.Errorf("it was stopped only %d times", stops)
	}
}

func TestCheckRefusesEachFault(t *testing.T) {
	pieces, stocks := []Piece{{4, wide.Of(4)}}, []Stock{{Length: 9, Cost: 1, Max: wide.Of(3), Limited: true}}
	for name, c := range map[string]struct{ count, bars, kerf, bound int64 }{
		"":                {2, 2, 1, 2},
		"too long":        {2, 2, 2, 2},
		"too few":         {2, 1, 1, 1},
		"too many":        {2, 3, 1, 2},
		"overdrawn":       {1, 4, 1, 2},
		"negative":        {-2, -2, 1, -9},
		"below the bound": {2, 2, 1, 3},
	} {
		plan := []Batch{{&Pattern{0, []Cut{{0, c.count}}}, wide.Of(c.bars)}}
		if _, err := Check(plan, pieces, stocks, c.kerf, wide.Of(c.bound)); errors.Is(err, errFaulty) != (name != "") {
			t.Errorf("%q: %v", name, err)
		}
	}
}

func TestACoarsePlanIsAPlan(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	o := order{stocks: []Stock{{Length: 1e6, Cost: 1}}, kerf: 3}
	for range 2000 {
		o.pieces = append(o.pieces, Piece{15e4 + r.Int64N(35e4), wide.Of(1 + r.Int64N(2))})
	}
	s := New(meter.New(0, 1<<30), o.pieces, o.stocks, o.kerf)
	if _, err := s.begin(s.problem.root()); err != nil {
		t.Fatal(err)
	}
	greedy := s.cost
	if err := s.coarsePlan(firstRuns); err != nil {
		t.Fatal(err)
	}
	if cost, err := o.check(s, s.Bound()); err != nil || !cost.Less(greedy) {
		t.Errorf("cost %v, %v; the greedy plan costs %v", cost, err, greedy)
	}
}

// Once every stock is settled the program has no slack, and a rounding error looks
// like infeasibility or like a pivot. Believing either costs many times the work.
func TestATightProgramKeepsItsBasis(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	longest := 1500 + r.Int64N(2501)
	o := order{kerf: 2 + r.Int64N(4), stocks: []Stock{
		{Length: 6000, Cost: 6196}, {4800, 4574, wide.Of(2156), true}, {7200, 7116, wide.Of(2300), true},
		{3600, 3548, wide.Of(3286), true}, {5400, 5600, wide.Of(5112), true},
	}}
	for range 10 + r.Int64N(91) {
		o.pieces = append(o.pieces, Piece{200 + r.Int64N(longest-199), wide.Of(100 + r.Int64N(801))})
	}
	if cost, err := o.solve(2e8); err != nil || cost.Int64() != 83484268 {
		t.Errorf("cost %v, %v", cost, err)
	}
}
