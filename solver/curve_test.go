package solver_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver"
)

// stepsOf returns the curve that some outcomes make, from its definition.
func (p problem) stepsOf(all []outcome) (steps []outcome) {
	covers := p.options.Goal == solver.Cover && !p.options.Exact
	slices.SortFunc(all, func(a, b outcome) int {
		switch {
		case covers && a.value != b.value:
			return int(a.value - b.value)
		case covers && a.weight != b.weight:
			return int(b.weight - a.weight)
		case a.weight != b.weight:
			return int(a.weight - b.weight)
		}
		return p.order(a, b)
	})
	for i, o := range all {
		if !covers && o.weight > p.capacity {
			break
		}
		if i == 0 || o.weight > steps[len(steps)-1].weight && (covers || p.options.Exact || o.value > steps[len(steps)-1].value) {
			if steps = append(steps, o); covers && o.weight >= p.capacity {
				return steps
			}
		}
	}
	if covers {
		return nil
	}
	return steps
}

// bestOfEachWeight fills a plain table up to a weight.
func (p problem) bestOfEachWeight(top int64) (all []outcome) {
	table := make([]*outcome, top+1)
	table[0] = &outcome{}
	add := func(from, to []*outcome, item solver.Item, count int64) {
		for weight := int64(0); weight+count*item.Weight <= top; weight++ {
			if o := from[weight]; o != nil {
				with := outcome{weight + count*item.Weight, o.value + count*item.Profit, o.pieces + count}
				if to[with.weight] == nil || p.order(with, *to[with.weight]) < 0 {
					to[with.weight] = new(with)
				}
			}
		}
	}
	for i, item := range p.items {
		least, most, limited := p.limits(i)
		next := make([]*outcome, len(table))
		for count := least; count <= max(least, most); count++ {
			add(table, next, item, count)
		}
		if table = next; !limited {
			add(table, table, item, 1)
		}
	}
	for _, o := range table {
		if o != nil {
			all = append(all, *o)
		}
	}
	return all
}

// checkCurve holds the steps of a curve, and their counts, to want.
func checkCurve(t *testing.T, p problem, s scaling, curve *solver.Curve, want []outcome) {
	t.Helper()
	var got []outcome
	for weight, profit, pieces := new(big.Int), new(big.Int), new(big.Int); curve.Next(); {
		solution, err := curve.Solution()
		o := p.outcomeOf(countsOf(solution, len(p.items)))
		curve.Totals(weight, profit, pieces)
		if err != nil || weight.Cmp(times(o.weight, s.weight)) != 0 || profit.Cmp(times(o.value, s.profit)) != 0 || pieces.Int64() != o.pieces {
			t.Fatalf("%+v: the step (%v, %v, %v) has the counts %v, %v", p, weight, profit, pieces, solution.Picks, err)
		}
		got = append(got, o)
	}
	same := slices.EqualFunc(got, want, func(a, b outcome) bool { return a.weight == b.weight && p.order(a, b) == 0 })
	if err := curve.Err(); !same || err != nil && !errors.Is(err, solver.ErrInfeasible) || (err == nil) != (want != nil) {
		t.Fatalf("%+v: got %v, %v\nwant %v", p, got, err, want)
	}
}

// coversForFree reports whether a cover has weight without end at no cost.
func (p problem) coversForFree() bool {
	for i, item := range p.items {
		if _, _, limited := p.limits(i); !limited && item.Profit == 0 && item.Weight > 0 {
			return p.options.Goal == solver.Cover && !p.options.Exact
		}
	}
	return false
}

func checkRandomCurve(t *testing.T, random *rand.Rand) {
	p, s := randomVariant(random), scalings[random.IntN(len(scalings))]
	p.capacity *= 1 + 4*random.Int64N(2)
	curve := solver.NewCurve(t.Context(), s.solver(t, p), times(p.capacity, s.weight))
	if !p.unbounded() && !p.coversForFree() {
		checkCurve(t, p, s, curve, p.stepsOf(p.bestOfEachWeight(p.capacity+1200)))
	} else if curve.Next() || !errors.Is(curve.Err(), solver.ErrUnbounded) {
		t.Fatalf("%+v: got %v, want it unbounded", p, curve.Err())
	}
}

func TestCurveWithEveryCombinationOfOptions(t *testing.T) {
	random := rand.New(rand.NewPCG(32, 1))
	for range trial.Count(1500) {
		checkRandomCurve(t, random)
	}
}

// One route gives way to the next in the middle, where its sums grow too large.
func TestCurvePastSixtyFourBits(t *testing.T) {
	random := rand.New(rand.NewPCG(32, 2))
	for draw := range trial.Count(200) {
		p := randomVariant(random)
		if p.unbounded() || p.options.Goal == solver.Cover {
			continue
		}
		items := make([]solver.BigItem, len(p.items))
		for i, item := range p.items {
			profit := times(item.Profit, new(big.Int).Lsh(big.NewInt(1), []uint{55, 58, 117, 130}[draw%4]))
			items[i] = solver.BigItem{Weight: big.NewInt(item.Weight), Profit: profit.Sub(profit, big.NewInt(1))}
		}
		s, _ := solver.New(items, p.options)
		curve := solver.NewCurve(t.Context(), s, big.NewInt(p.capacity))
		var last *big.Int
		for capacity := range p.capacity + 1 {
			want, err := s.Solve(t.Context(), big.NewInt(capacity))
			if err != nil || !p.options.Exact && last != nil && last.Cmp(want.Profit) == 0 {
				continue
			}
			if last = want.Profit; !curve.Next() {
				t.Fatalf("%+v: no step at %d: %v", p, capacity, curve.Err())
			}
			if got, err := curve.Solution(); err != nil || got.Weight.Int64() != capacity || got.Profit.Cmp(last) != 0 {
				t.Fatalf("%+v at %d: got %v, %v, want %v", p, capacity, got, err, want)
			}
		}
		if curve.Next() {
			t.Fatalf("%+v: a step too many", p)
		}
	}
}

// The step-off ends before a type that is too heavy for its ring.
func TestCurvePastAHeavyType(t *testing.T) {
	p := problem{items: itemsOf(70, 10, 110, 16, 20_000, 2_950), capacity: 45_000}
	checkCurve(t, p, unscaled, solver.NewCurve(t.Context(), unscaled.solver(t, p), big.NewInt(p.capacity)), p.stepsOf(p.bestOfEachWeight(p.capacity)))
}

func TestCurveIsLazyAndCanBeStopped(t *testing.T) {
	stock := slices.Repeat([]solver.Stock{{Max: big.NewInt(1e13)}}, 3)
	for _, options := range []solver.Options{{}, {Exact: true}, {Goal: solver.Cover}, {Stock: stock}, {Goal: solver.Cover, Stock: stock}} {
		options.MemoryLimit = 16 << 20
		ctx, cancel := context.WithCancel(t.Context())
		curve := solver.NewCurve(ctx, unscaled.solver(t, problem{items: itemsOf(69, 196, 208, 641, 347, 1090), options: options}), big.NewInt(1e15))
		steps := 0
		for ; curve.Next(); steps++ {
			if steps == 1000 {
				cancel()
			}
		}
		if cancel(); steps <= 1000 || !errors.Is(curve.Err(), context.Canceled) {
			t.Errorf("%+v: got %v after %d steps", options, curve.Err(), steps)
		}
	}
}

func TestPeriodAgainstAPlainTable(t *testing.T) {
	const top = 2500
	random := rand.New(rand.NewPCG(32, 3))
	for draw := range trial.Count(400) {
		p := problem{items: slices.DeleteFunc(randomVariant(random).items, func(item solver.Item) bool { return item.Weight == 0 })}
		s := scalings[draw%len(scalings)]
		got, err := solver.FindPeriod(t.Context(), s.solver(t, p))
		if !slices.ContainsFunc(p.items, func(item solver.Item) bool { return item.Profit > 0 }) {
			if !errors.Is(err, solver.ErrInvalid) {
				t.Fatalf("%v: got %v", p.items, err)
			}
			continue
		} else if err != nil {
			t.Fatalf("%v: %v", p.items, err)
		}
		densest := slices.MaxFunc(p.items, func(a, b solver.Item) int { return int(a.Profit*b.Weight - b.Profit*a.Weight) })
		length, unit := new(big.Int), new(big.Int)
		for _, item := range p.items {
			if unit.GCD(nil, nil, unit, big.NewInt(item.Weight)); item.Profit*densest.Weight == densest.Profit*item.Weight {
				length.GCD(nil, nil, length, big.NewInt(item.Weight))
			}
		}
		best, made := make([]int64, top+1), make([]bool, top+1)
		for _, o := range p.bestOfEachWeight(top) {
			best[o.weight], made[o.weight] = o.value, true
		}
		gain, start, frobenius := length.Int64()*densest.Profit/densest.Weight, int64(0), (*big.Int)(nil)
		for c := int64(1); c <= top; c++ {
			if best[c] = max(best[c], best[c-1]); c >= length.Int64() && best[c] != best[c-length.Int64()]+gain {
				start = c - length.Int64() + 1
			}
			if !made[c] && c%unit.Int64() == 0 {
				frobenius = times(c, s.weight)
			}
		}
		want := solver.Period{
			Start: times(start, s.weight), Length: times(length.Int64(), s.weight), Gain: times(gain, s.profit),
			Unit: times(unit.Int64(), s.weight), Frobenius: frobenius,
		}
		if fmt.Sprint(got) != fmt.Sprint(want) {
			t.Fatalf("%v: got %v, want %v", p.items, got, want)
		}
	}
}

func TestFrobeniusNumbers(t *testing.T) {
	for want, weights := range map[int64][]int64{
		43:       {6, 9, 20},
		89643481: {12223, 12224, 36674, 61119, 85569}, // Cornuéjols, Urbaniak, Weismantel and Wolsey's first
	} {
		var p problem
		for _, weight := range weights {
			p.items = append(p.items, solver.Item{Weight: weight, Profit: weight})
		}
		if got, err := solver.FindPeriod(t.Context(), unscaled.solver(t, p)); err != nil || got.Frobenius.Int64() != want || got.Start.Int64() != want+1 {
			t.Errorf("%v: got %v, %v, want %d", weights, got, err, want)
		}
	}
}

func ExampleCurve() {
	s, err := solver.New([]solver.Item{{Weight: 6, Profit: 9}, {Weight: 5, Profit: 7}}, solver.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	curve, weight, profit := solver.NewCurve(context.Background(), s, big.NewInt(11)), new(big.Int), new(big.Int)
	for curve.Next() {
		curve.Totals(weight, profit, nil)
		fmt.Print(weight, ":", profit, " ")
	}
	fmt.Println(curve.Err())
	// Output: 0:0 5:7 6:9 10:14 11:16 <nil>
}
