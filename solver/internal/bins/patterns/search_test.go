package patterns

import (
	"cmp"
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
	"github.com/ukpb/ukpb/solver/internal/bins/binstest"
)

func piece(length int64, quantity wide.Int) bins.Piece {
	return bins.Piece{Sizes: []int64{length}, Quantity: quantity}
}

// stock has no limit if most is 0.
func stock(length, cost, most int64) bins.Kind {
	return bins.Kind{Capacities: []int64{length}, Cost: cost, Max: wide.Of(most), Limited: most > 0}
}

// planted breaks whole bars into pieces, so that the optimum wastes nothing.
func planted(r *rand.Rand, patterns int, length, kerf int64, copies func() wide.Int) (o *bins.Problem, bars wide.Int) {
	o = &bins.Problem{Kinds: []bins.Kind{stock(length+kerf, 1, 0)}}
	for range patterns {
		n := copies()
		a, b := length/4+r.Int64N(length/4), length/5+r.Int64N(length/5)
		o.Pieces = append(o.Pieces, piece(a+kerf, n), piece(b+kerf, n), piece(length-a-b-kerf, n))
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
		expect(t, o, bars)
	}
}

// The linear program cuts these pieces from 259/132 bars, but no two bars hold them.
// Any number of full bars of one length each can be added, and the gap stays.
func TestAnOptimumAboveTheRoundedBound(t *testing.T) {
	for _, full := range []wide.Int{{}, wide.Of(1), wide.Of(1000), wide.Of(1e9), wide.Of(7).Lsh(100), wide.Of(1).Lsh(6000)} {
		o := &bins.Problem{
			Pieces: []bins.Piece{piece(44, full.Times(3).Plus(2)), piece(33, full.Times(4).Plus(3)), piece(12, full.Times(11).Plus(6))},
			Kinds:  []bins.Kind{stock(132, 1, 0)},
		}
		want := full.Times(3).Plus(3)
		expect(t, o, want)
		o.Kinds[0].Max, o.Kinds[0].Limited = want.Plus(-1), true
		expect(t, o, wide.Of(-1))
		o.Kinds = append(o.Kinds, stock(44, 5, 0))
		expect(t, o, want.Plus(4))
	}
}

// An order of many copies costs at most that many times the order, and with a few
// pieces more it costs no less.
func TestHugeQuantitiesAreProven(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range trial.Count(150) {
		o, factor := binstest.Cutting(r), wide.Of(1+r.Int64N(1e9)).Lsh([]int{0, 40, 200}[r.IntN(3)])
		once := binstest.Least(o)
		for i := range o.Pieces {
			o.Pieces[i].Quantity = o.Pieces[i].Quantity.Mul(factor)
		}
		for k := range o.Kinds {
			o.Kinds[k].Max = o.Kinds[k].Max.Mul(factor)
		}
		cost, err := solve(o, 1e8)
		if err != nil || once != binstest.None && (cost.Sign() < 0 || factor.Times(once).Less(cost)) {
			t.Fatalf("%v: cost %v, %v; one copy costs %d", o, cost, err, once)
		}
		for i := range o.Pieces {
			o.Pieces[i].Quantity = o.Pieces[i].Quantity.Plus(r.Int64N(5))
		}
		if more, err := solve(o, 1e8); err != nil || more.Sign() >= 0 && (cost.Sign() < 0 || more.Less(cost)) {
			t.Fatalf("%v: cost %v, %v; fewer pieces cost %v", o, more, err, cost)
		}
	}
}

func TestAStoppedSearchKeepsItsPlanAndATrueBound(t *testing.T) {
	o, bars := planted(rand.New(rand.NewPCG(6, 6)), 20, 1000, 0, func() wide.Int { return wide.Of(1e12) })
	stops := 0
	for work := int64(1e4); ; work += work / 2 {
		m := meter.New(0, 1<<30)
		s := New(m, bins.NewRules(o))
		stopped := m.WithinWork(work, s.Run)
		if _, err := check(o, s, bars); err != nil || bars.Less(s.Bound()) {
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

func TestACoarsePlanIsAPlan(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	o := &bins.Problem{Kinds: []bins.Kind{stock(1e6, 1, 0)}}
	for range 2000 {
		o.Pieces = append(o.Pieces, piece(15e4+r.Int64N(35e4), wide.Of(1+r.Int64N(2))))
	}
	s := New(meter.New(0, 1<<30), bins.NewRules(o))
	if err := s.greedyPlan(s.problem.root(), firstTries); err != nil {
		t.Fatal(err)
	}
	greedy := s.cost
	if err := s.coarsePlan(firstRuns); err != nil {
		t.Fatal(err)
	}
	if cost, err := check(o, s, s.Bound()); err != nil || !cost.Less(greedy) {
		t.Errorf("cost %v, %v; the greedy plan costs %v", cost, err, greedy)
	}
}

// Once every stock is settled the program has no slack, and a rounding error looks
// like infeasibility or like a pivot. Believing either costs many times the work.
func TestATightProgramKeepsItsBasis(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	longest := 1500 + r.Int64N(2501)
	kerf := 2 + r.Int64N(4)
	o := &bins.Problem{Kinds: []bins.Kind{
		stock(6000+kerf, 6196, 0), stock(4800+kerf, 4574, 2156), stock(7200+kerf, 7116, 2300),
		stock(3600+kerf, 3548, 3286), stock(5400+kerf, 5600, 5112),
	}}
	for range 10 + r.Int64N(91) {
		o.Pieces = append(o.Pieces, piece(kerf+200+r.Int64N(longest-199), wide.Of(100+r.Int64N(801))))
	}
	if cost, err := solve(o, 2e8); err != nil || cost.Int64() != 83484268 {
		t.Errorf("cost %v, %v", cost, err)
	}
}

// The fleets of these stocks are a hard subset sum, which must not hold up the patterns.
func TestCostsThatFollowLongLengths(t *testing.T) {
	o := &bins.Problem{
		Pieces: []bins.Piece{piece(1957605671, wide.Of(494)), piece(1787058373, wide.Of(110))},
		Kinds: []bins.Kind{
			stock(4294967297, 4294967296, 0), stock(5848002139, 5848002138, 0),
			stock(3027105353, 3027105352, 331), stock(2724335808, 2724335807, 580),
		},
	}
	if cost, err := solve(o, 3e6); err != nil || cost.Int64() != 1231690754732 {
		t.Errorf("cost %v, %v", cost, err)
	}
}

func TestALastResortDoesNotBlurTheOtherCosts(t *testing.T) {
	o := &bins.Problem{
		Pieces: []bins.Piece{piece(794, wide.Of(16)), piece(824, wide.Of(14)), piece(919, wide.Of(10))},
		Kinds:  []bins.Kind{stock(2147, 18, 0), stock(3172, 1634394134, 0), stock(1099, 19, 0)},
	}
	if cost, err := solve(o, 5e5); err != nil || cost.Int64() != 360 {
		t.Errorf("cost %v, %v", cost, err)
	}
}

// Cheaper fleets have room enough in each size. But the heavy piece fits only the last
// kind, and the second kind's weight is of no use without volume.
func TestAFleetMustSuitThePieces(t *testing.T) {
	for want, pieces := range map[int64][]bins.Piece{
		100: {{Sizes: []int64{15, 1}, Quantity: wide.Of(1)}, {Sizes: []int64{1, 3}, Quantity: wide.Of(4)}},
		60:  {{Sizes: []int64{1, 1}, Quantity: wide.Of(60)}, {Sizes: []int64{0, 1}, Quantity: wide.Of(1)}},
	} {
		p := &bins.Problem{Pieces: pieces, Kinds: []bins.Kind{
			{Capacities: []int64{10, 50}, Cost: 10}, {Capacities: []int64{14, 2}, Cost: 7}, {Capacities: []int64{20, 20}, Cost: 100},
		}}
		s := New(meter.New(0, 1<<30), bins.NewRules(p))
		if _, plain, err := (&Search{meter: s.meter, problem: s.problem, fleets: fleets{needs: s.problem.needs()}}).meetNeeds(noMargin); err != nil || plain.Int64() >= want {
			t.Errorf("the sizes alone give %v, %v", plain, err)
		}
		if err := s.boundFleet(); err != nil || s.Bound().Int64() != want {
			t.Errorf("bound %v, %v; want %d", s.Bound(), err, want)
		}
		expect(t, p, wide.Of(want))
	}
}

// Whole bins of three sizes are broken into ten pieces each, and then given a little
// room. Patterns of so many pieces are of no use, and first fit falls short.
func TestTheLocalSearchFillsATightFleet(t *testing.T) {
	r, p := rand.New(rand.NewPCG(8, 8)), &bins.Problem{Kinds: []bins.Kind{{Capacities: []int64{1025, 1025, 1025}, Cost: 1}}}
	for range 20 {
		first := len(p.Pieces)
		for range 10 {
			p.Pieces = append(p.Pieces, bins.Piece{Sizes: make([]int64, 3), Quantity: wide.Of(1)})
		}
		for i := range 3 * 20 {
			p.Pieces[first+r.IntN(10)].Sizes[i%3] += 50
		}
	}
	for i := range p.Pieces {
		p.Pieces[i].Sizes[i%3] += r.Int64N(3)
	}
	s := New(meter.New(0, 1<<30), bins.NewRules(p))
	if err := cmp.Or(s.Begin(), s.boundFleet()); err != nil || s.isClosed() {
		t.Fatalf("first fit gave %v, %v", s.cost, err)
	}
	err := s.improve(1e8)
	if cost, fault := check(p, s, s.Bound()); cmp.Or(err, fault) != nil || cost.Int64() != 20 {
		t.Errorf("cost %v, %v, %v", cost, err, fault)
	}
}

// With so many pieces the bits of the exclusions wrap around.
func TestExclusionsAmongManyPieces(t *testing.T) {
	const n = 20_000
	p := &bins.Problem{Kinds: []bins.Kind{stock(4*n, 1, 0)}}
	for i := range n {
		p.Pieces, p.Excludes = append(p.Pieces, piece(int64(2*n-i), wide.Of(1))), append(p.Excludes, [2]int{i, (i + 1) % n})
	}
	q := newProblem(bins.NewRules(p))
	for _, a := range []int{0, 77, n - 1} {
		for b := range n {
			if want := (a+1)%n == b || (b+1)%n == a; q.clash(a, b) != want || 64*q.words >= n {
				t.Fatalf("%d and %d clash: %v, in rows of %d words", a, b, !want, q.words)
			}
		}
	}
}

// The places in a truck run out just before its weight and its volume do, so each
// pattern must keep all three in balance.
func TestManyPalletsOfFewShapes(t *testing.T) {
	r, p := rand.New(rand.NewPCG(9, 9)), &bins.Problem{MaxPieces: 33}
	totals := make([]int64, 2)
	for range 50 {
		sizes := []int64{150 + r.Int64N(1100), 80 + r.Int64N(230)}
		p.Pieces, totals[0], totals[1] = append(p.Pieces, bins.Piece{Sizes: sizes, Quantity: wide.Of(2000)}), totals[0]+sizes[0], totals[1]+sizes[1]
	}
	p.Kinds = []bins.Kind{{Capacities: []int64{totals[0] * 35 / 50, totals[1] * 35 / 50}, Cost: 1}}
	if cost, err := solve(p, 1e8); err != nil || cost.Int64() != 100_000/33+1 {
		t.Errorf("cost %v, %v", cost, err)
	}
}
