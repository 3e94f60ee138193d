package solver_test

import (
	"errors"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver"
)

func (p problem) solve(t *testing.T) (solver.Solution, error) {
	return solver.Solve(t.Context(), p.items, big.NewInt(p.capacity), p.options)
}

// verify holds a result against the oracle, and adds up its counts afresh.
func (p problem) verify(t *testing.T, got solver.Solution, err error) {
	t.Helper()
	if p.unbounded() {
		if !errors.Is(err, solver.ErrUnbounded) {
			t.Fatalf("%+v: got %v, want unbounded", p, err)
		}
		return
	}
	want := p.oracle()
	if !want.feasible {
		if !errors.Is(err, solver.ErrInfeasible) {
			t.Fatalf("%+v: got %v, %v, want infeasible", p, got, err)
		}
		return
	}
	if err != nil {
		t.Fatalf("%+v: %v", p, err)
	}
	var weight, value, pieces int64
	for _, pick := range got.Picks {
		count := pick.Count.Int64()
		weight, value, pieces = weight+count*p.items[pick.Item].Weight, value+count*p.items[pick.Item].Profit, pieces+count
		if least, _, _ := p.limits(pick.Item); p.options.Goal == solver.Pack && !p.options.Exact && p.items[pick.Item].Profit <= 0 && count > least {
			t.Fatalf("%+v: took item %d, which has no profit", p, pick.Item)
		}
	}
	if value != want.value || p.options.Fewest && pieces != want.pieces || got.Profit.Int64() != value || got.Weight.Int64() != weight {
		t.Fatalf("%+v: got %v in %d pieces, want %+v", p, got, pieces, want)
	}
}

func TestEveryCombinationOfOptions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range trial.Count(30000) {
		p := randomVariant(random)
		got, err := p.solve(t)
		p.verify(t, got, err)
	}
}

// Every list of up to three types with numbers up to 4, at every capacity up
// to past w_b·w_max, by both methods.
func TestEverySmallInstance(t *testing.T) {
	var types []solver.Item
	for i := range int64(16) {
		types = append(types, solver.Item{Weight: 1 + i/4, Profit: 1 + i%4})
	}
	var extend func(items []solver.Item, from int)
	extend = func(items []solver.Item, from int) {
		for _, capacity := range []int64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 41, 66, 67} {
			for _, method := range []solver.Method{solver.Auto, solver.Paper} {
				p := problem{items, capacity, solver.Options{Method: method}}
				got, err := p.solve(t)
				p.verify(t, got, err)
			}
		}
		for i := from; i < len(types) && len(items) < 3; i++ {
			extend(append(slices.Clone(items), types[i]), i)
		}
	}
	extend(nil, 0)
}

func TestBothMethodsAroundThePeriod(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range trial.Count(1500) {
		var p problem
		unit, slope := 1+random.Int64N(2), 1+random.Int64N(2)
		for range 1 + random.IntN(6) {
			weight := unit * (1 + random.Int64N(8))
			p.items = append(p.items, solver.Item{Weight: weight, Profit: max(slope*weight-random.Int64N(3), 1)})
		}
		p.items = append(p.items, p.items[0])
		heaviest := slices.MaxFunc(p.items, func(a, b solver.Item) int { return int(a.Weight - b.Weight) }).Weight
		p.capacity = max(p.items[random.IntN(len(p.items))].Weight*heaviest*[]int64{1, 4, 20}[random.IntN(3)]+random.Int64N(9)-4, 0)
		for _, p.options.Method = range []solver.Method{solver.Auto, solver.Paper} {
			got, err := p.solve(t)
			p.verify(t, got, err)
		}
	}
}

func TestOneSolverForManyCapacities(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for range trial.Count(500) {
		p := randomVariant(random)
		s, err := solver.New(p.items, p.options)
		if err != nil {
			t.Fatal(err)
		}
		for range 25 {
			p.capacity = random.Int64N(1 << random.IntN(12))
			got, err := s.Solve(t.Context(), big.NewInt(p.capacity))
			p.verify(t, got, err)
		}
	}
}

// countsByType sums the counts of items that are equal in weight and profit.
func countsByType(items []solver.Item, solution solver.Solution) map[solver.Item]int64 {
	counts := map[solver.Item]int64{}
	for _, pick := range solution.Picks {
		counts[items[pick.Item]] += pick.Count.Int64()
	}
	return counts
}

func TestShufflingChangesNoCount(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for range trial.Count(10000) {
		p := randomVariant(random)
		before, errBefore := p.solve(t)
		want := countsByType(p.items, before)
		random.Shuffle(len(p.items), func(i, j int) {
			p.items[i], p.items[j] = p.items[j], p.items[i]
			if stock := p.options.Stock; len(stock) > 0 {
				stock[i], stock[j] = stock[j], stock[i]
			}
		})
		after, errAfter := p.solve(t)
		if got := countsByType(p.items, after); (errBefore == nil) != (errAfter == nil) || !maps.Equal(got, want) {
			t.Fatalf("%+v: got %v (%v), want %v (%v)", p, got, errAfter, want, errBefore)
		}
	}
}

// Numbers are widened in a way that no common divisor undoes: each profit is
// multiplied by a huge number and gains its weight, which for an exact fill
// adds the capacity to every solution alike.
func TestWideNumbersGiveTheSameOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for range trial.Count(6000) {
		p := randomVariant(random)
		if p.options.Exact = true; p.unbounded() {
			continue
		}
		factor := new(big.Int).Lsh(big.NewInt(12345), []uint{45, 60, 110, 400}[random.IntN(4)])
		widen := func(value, weight int64) *big.Int {
			n := new(big.Int).Mul(factor, big.NewInt(value))
			return n.Add(n, big.NewInt(weight))
		}
		var items []solver.BigItem
		for _, item := range p.items {
			items = append(items, solver.BigItem{Weight: big.NewInt(item.Weight), Profit: widen(item.Profit, item.Weight)})
		}
		got, err := solver.Solve(t.Context(), items, big.NewInt(p.capacity), p.options)
		if want := p.oracle(); want.feasible != (err == nil) || err == nil && got.Profit.Cmp(widen(want.value, p.capacity)) != 0 {
			t.Fatalf("%+v times %v: got %v, %v, want %+v", p, factor, got, err, want)
		}
	}
}

// The two dense types run out, and the third fills what they leave.
func TestStockPast64Bits(t *testing.T) {
	items := []solver.Item{{Weight: 3, Profit: 10}, {Weight: 5, Profit: 16}, {Weight: 1, Profit: 1}}
	for _, bits := range []uint{62, 63, 64, 200} {
		most := new(big.Int).Lsh(big.NewInt(1), bits)
		most.Sub(most, big.NewInt(1))
		capacity := new(big.Int).Mul(most, big.NewInt(10))
		got, err := solver.Solve(t.Context(), items, capacity, solver.Options{Stock: []solver.Stock{{Max: most}, {Max: most}, {}}})
		if want := new(big.Int).Mul(most, big.NewInt(10+16+2)); err != nil || got.Profit.Cmp(want) != 0 {
			t.Errorf("a stock of %v: got %v, %v, want %v", most, got.Profit, err, want)
		}
	}
}
