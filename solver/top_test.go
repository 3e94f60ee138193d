package solver_test

import (
	"cmp"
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

// A scaling multiplies the weights and the profits, which changes no solution.
// Those past 64 bits force the partition, and the rounding of reduced costs.
type scaling struct{ weight, profit *big.Int }

var (
	unscaled = scaling{big.NewInt(1), big.NewInt(1)}
	huge     = new(big.Int).Exp(big.NewInt(3), big.NewInt(50), nil)
	scalings = []scaling{unscaled, {huge, unscaled.profit}, {unscaled.weight, huge}}
)

func times(x int64, factor *big.Int) *big.Int { return new(big.Int).Mul(big.NewInt(x), factor) }

func (s scaling) solver(t testing.TB, p problem) *solver.Solver {
	items := make([]solver.BigItem, len(p.items))
	for i, item := range p.items {
		items[i] = solver.BigItem{Weight: times(item.Weight, s.weight), Profit: times(item.Profit, s.profit)}
	}
	made, err := solver.New(items, p.options)
	if err != nil {
		t.Fatal(err)
	}
	return made
}

// An outcome is the totals of some counts.
type outcome struct{ weight, value, pieces int64 }

func (p problem) outcomeOf(counts []int64) (o outcome) {
	for i, count := range counts {
		o = outcome{o.weight + count*p.items[i].Weight, o.value + count*p.items[i].Profit, o.pieces + count}
	}
	return o
}

func (p problem) allows(weight int64) bool {
	return weight == p.capacity || !p.options.Exact && (weight < p.capacity) == (p.options.Goal == solver.Pack)
}

// order puts the better outcome first.
func (p problem) order(a, b outcome) int {
	if p.options.Goal == solver.Pack {
		a.value, b.value = -a.value, -b.value
	}
	if !p.options.Fewest {
		a.pieces, b.pieces = 0, 0
	}
	return cmp.Or(cmp.Compare(a.value, b.value), cmp.Compare(a.pieces, b.pieces))
}

func countsOf(solution solver.Solution, items int) []int64 {
	counts := make([]int64, items)
	for _, pick := range solution.Picks {
		counts[pick.Item] = pick.Count.Int64()
	}
	return counts
}

// bestByTable returns the outcomes of the k best solutions that take anything,
// from a table with the k best of each weight. For a cover, the last cell stands
// for every weight from the demand up.
func (p problem) bestByTable(k int) (best []outcome) {
	table := make([][]outcome, p.capacity+1)
	table[0] = []outcome{{}}
	for i, item := range p.items {
		least, most, limited := p.limits(i)
		if !limited {
			most = least + p.capacity/max(item.Weight, 1) + int64(k) + 1
		}
		next := make([][]outcome, len(table))
		for _, cell := range table {
			for _, o := range cell {
				for count := least; count <= most; count++ {
					with := outcome{o.weight + count*item.Weight, o.value + count*item.Profit, o.pieces + count}
					if with.weight <= p.capacity || p.allows(with.weight) {
						at := min(with.weight, p.capacity)
						next[at] = append(next[at], with)
					}
				}
			}
		}
		for at, cell := range next {
			slices.SortFunc(cell, p.order)
			table[at] = cell[:min(len(cell), k+1)]
		}
	}
	best = slices.DeleteFunc(slices.Concat(table...), func(o outcome) bool { return o.pieces == 0 || !p.allows(o.weight) })
	slices.SortFunc(best, p.order)
	return best[:min(len(best), k)]
}

// checkRanking holds a list to the order of want. Each solution must be new and
// satisfy valid.
func checkRanking(t *testing.T, p problem, got solver.Ranking, want []outcome, valid func(counts []int64) bool) {
	t.Helper()
	if got.Len() != len(want) {
		t.Fatalf("%+v: got %d solutions, want %v", p, got.Len(), want)
	}
	seen := map[string]bool{}
	for rank := range got.Len() {
		solution, err := got.At(rank)
		counts := countsOf(solution, len(p.items))
		if o := p.outcomeOf(counts); err != nil || o.pieces == 0 || p.order(o, want[rank]) != 0 || !valid(counts) || seen[fmt.Sprint(counts)] {
			t.Fatalf("%+v: solution %d is %v with %+v, %v; want %v", p, rank, counts, o, err, want)
		}
		seen[fmt.Sprint(counts)] = true
	}
}

func (p problem) valid(counts []int64) bool {
	for i, count := range counts {
		if least, most, limited := p.limits(i); count < least || limited && count > most {
			return false
		}
	}
	return p.allows(p.outcomeOf(counts).weight)
}

func checkTop(t *testing.T, p problem, k int) {
	t.Helper()
	want := p.bestByTable(k)
	for _, s := range scalings {
		got, err := solver.Top(t.Context(), s.solver(t, p), times(p.capacity, s.weight), k)
		switch {
		case p.unbounded() != errors.Is(err, solver.ErrUnbounded), !p.unbounded() && p.oracle().feasible != (err == nil):
			t.Fatalf("%+v: got %v", p, err)
		case err == nil:
			checkRanking(t, p, got, want, p.valid)
		}
	}
}

func TestTopWithEveryCombinationOfOptions(t *testing.T) {
	random := rand.New(rand.NewPCG(31, 1))
	for range trial.Count(1000) {
		checkTop(t, randomVariant(random), 1+random.IntN(12))
	}
}

// These are large enough that the table does not hold every move.
func TestTopOfManyTypes(t *testing.T) {
	random := rand.New(rand.NewPCG(31, 2))
	for range trial.Count(10) {
		p := problem{capacity: 100 + random.Int64N(300), options: solver.Options{
			Goal: solver.Goal(random.IntN(2)), Exact: random.IntN(3) == 0, Fewest: random.IntN(3) == 0,
		}}
		noise, offset, stock := 1+random.Int64N(6)*random.Int64N(6), random.Int64N(3)*5, []int64{0, 1, 1, 3, 30}[random.IntN(5)]
		for range 20 + random.IntN(70) {
			weight := 5 + random.Int64N(60)
			if p.items = append(p.items, solver.Item{Weight: weight, Profit: weight + offset + random.Int64N(noise)}); stock > 0 {
				p.options.Stock = append(p.options.Stock, solver.Stock{Max: big.NewInt(1 + random.Int64N(stock))})
			}
		}
		checkTop(t, p, 2+random.IntN(12))
	}
}

func TestTopAmongMassesOfTies(t *testing.T) {
	for name, c := range map[string]struct {
		items   []solver.Item
		options solver.Options
	}{
		"proportional":   {items: itemsOf(6, 6, 9, 9, 20, 20)},
		"equal rows":     {items: itemsOf(7, 3, 7, 3)},
		"weightless":     {items: itemsOf(7, 3, 0, 0)},
		"worthless":      {items: itemsOf(7, 0, 3, 0)},
		"exact":          {items: itemsOf(1000003, 1000003, 999983, 999983, 7, 7), options: solver.Options{Exact: true}},
		"free to cover":  {items: itemsOf(7, 3, 5, 0), options: solver.Options{Goal: solver.Cover}},
		"in large stock": {items: itemsOf(7, 7, 5, 5, 3, 3), options: solver.Options{Stock: slices.Repeat([]solver.Stock{{Max: big.NewInt(1e14)}}, 3)}},
	} {
		for _, s := range scalings {
			const k = 16
			top, err := solver.Top(t.Context(), s.solver(t, problem{items: c.items, options: c.options}), times(1e15, s.weight), k)
			if err != nil || top.Len() != k {
				t.Fatalf("%s: got %d solutions, %v", name, top.Len(), err)
			}
			first, _ := top.At(0)
			seen := map[string]bool{}
			for rank := range k {
				solution, err := top.At(rank)
				if seen[fmt.Sprint(solution.Picks)] = true; err != nil || solution.Profit.Cmp(first.Profit) != 0 || len(seen) != rank+1 {
					t.Fatalf("%s: solution %d is %v, %v", name, rank, solution, err)
				}
			}
		}
	}
}

// However little memory there is, a list is whole or is an error.
func TestTopIsNeverCutShort(t *testing.T) {
	random, limits := rand.New(rand.NewPCG(31, 3)), 0
	for range trial.Count(400) {
		p := randomVariant(random)
		p.options.MemoryLimit = 1 + random.Int64N(1<<14)
		got, err := solver.Top(t.Context(), unscaled.solver(t, p), big.NewInt(p.capacity), 8)
		if errors.Is(err, solver.ErrMemoryLimit) && got.Len() == 0 {
			limits++
		} else if !p.unbounded() {
			checkRanking(t, p, got, p.bestByTable(8), p.valid)
		}
	}
	if limits < 20 {
		t.Errorf("only %d lists reached the limit", limits)
	}
}

func checkAnswersUnderLimits(t *testing.T, random *rand.Rand) {
	const most = 3
	limited := smallProblem(random)
	limited.Options.Fewest = random.IntN(2) == 0
	limited.Options.Stock = slices.Repeat([]solver.Stock{{Max: big.NewInt(most)}}, len(limited.Items))
	p, k := problem{limited.Items, random.Int64N(9), limited.Options}, 1+random.IntN(10)

	// Every solution covers a demand of 0.
	var all []outcome
	anyWeight := withLimits{Items: limited.Items, Limits: limited.Limits, Options: solver.Options{Goal: solver.Cover}}
	everySolution(anyWeight, 0, most, func(counts []int64, _ int64) { all = append(all, p.outcomeOf(counts)) })
	checkCurve(t, p, unscaled, solver.NewCurve(t.Context(), solverOf(t, limited), big.NewInt(p.capacity)), p.stepsOf(all))

	all = slices.DeleteFunc(all, func(o outcome) bool { return !p.allows(o.weight) })
	top, err := solver.Top(t.Context(), solverOf(t, limited), big.NewInt(p.capacity), k)
	if err != nil && !errors.Is(err, solver.ErrInfeasible) || (err == nil) != (len(all) > 0) {
		t.Fatalf("%+v: got %v, want %v", limited, err, all)
	}
	all = slices.DeleteFunc(all, func(o outcome) bool { return o.pieces == 0 })
	slices.SortFunc(all, p.order)
	checkRanking(t, p, top, all[:min(k, len(all))], func(counts []int64) bool {
		_, _, kept := keeps(limited, counts)
		return kept && p.valid(counts)
	})
}

func TestTopAndCurveUnderMoreLimits(t *testing.T) {
	random := rand.New(rand.NewPCG(31, 4))
	for range trial.Count(400) {
		checkAnswersUnderLimits(t, random)
	}
}

func ExampleTop() {
	s, err := solver.New([]solver.Item{{Weight: 6, Profit: 9}, {Weight: 5, Profit: 7}, {Weight: 4, Profit: 1}}, solver.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	top, err := solver.Top(context.Background(), s, big.NewInt(10), 2)
	for rank := 0; rank < top.Len() && err == nil; rank++ {
		var solution solver.Solution
		solution, err = top.At(rank)
		fmt.Println(solution.Profit, solution.Picks)
	}
	fmt.Println(err)
	// Output:
	// 14 [{1 2}]
	// 10 [{0 1} {2 1}]
	// <nil>
}

// With many picks, the parts that lack one share a bound.
func TestTopOfManyPicksUnderALimit(t *testing.T) {
	random := rand.New(rand.NewPCG(31, 5))
	for range trial.Count(6) {
		p := problem{capacity: 150 + random.Int64N(50), options: solver.Options{Fewest: random.IntN(2) == 0, Stock: once(40)}}
		var weights []int64
		for range 40 {
			weights = append(weights, 1+random.Int64N(20))
			p.items = append(p.items, solver.Item{Weight: weights[len(weights)-1], Profit: 1 + random.Int64N(30)})
		}
		// The limit binds in place of the capacity.
		limited := withLimits{Items: p.items, Options: p.options, Limits: []solver.Limit{{Use: weights, Max: big.NewInt(p.capacity)}}}
		top, err := solver.Top(t.Context(), solverOf(t, limited), big.NewInt(1000), 12)
		if err != nil {
			t.Fatal(err)
		}
		checkRanking(t, p, top, p.bestByTable(12), p.valid)
	}
}

func once(items int) []solver.Stock {
	return slices.Repeat([]solver.Stock{{Max: big.NewInt(1)}}, items)
}
