package solver_test

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver"
)

func (c cargo) profit(counts []int64) (profit int64) {
	for i, count := range counts {
		profit += count * c.parcels[i].Profit
	}
	return profit
}

// checkFilling holds a plan to the rules and to its own totals.
func (c cargo) checkFilling(t *testing.T, kinds []solver.Bin, got solver.Filling) {
	t.Helper()
	var profit, cost int64
	used, taken := make([]int64, len(kinds)), make([]int64, len(c.parcels))
	for _, p := range got.Patterns {
		counts, n, kind := c.countsOf(p.Cuts), p.Count.Int64(), kinds[p.Bar]
		profit, cost, used[p.Bar] = profit+n*c.profit(counts), cost+n*kind.Cost, used[p.Bar]+n
		if len(p.Cuts) == 0 || !c.allows(counts, kind.Capacities, 0) || used[p.Bar] > kind.Max.Int64() {
			t.Fatalf("%+v in %+v: pattern %v breaks a rule", c, kinds, p)
		}
		for i, count := range counts {
			if taken[i] += n * count; taken[i] > c.parcels[i].Quantity {
				t.Fatalf("%+v in %+v: %v has too many of parcel %d", c, kinds, got, i)
			}
		}
	}
	if got.Cost.Int64() != cost || got.Objective.Int64() != profit-cost {
		t.Fatalf("%+v in %+v: %v is not as it claims", c, kinds, got)
	}
}

func checkFill(t *testing.T, r *rand.Rand) {
	sizes, size, count := 1+r.IntN(4)/3*(1+r.IntN(2)), []int64{6, 40, 1000, 1e15}[r.IntN(4)], 1+r.IntN(3)
	c := randomCargo(r, int64(10-count-r.IntN(3)*r.IntN(3)), size, sizes)
	for i, byWeight := 0, r.IntN(4) == 0; i < len(c.parcels) && byWeight; i++ {
		c.parcels[i].Profit = 2 * c.parcels[i].Sizes[0]
	}
	var kinds, bins []solver.Bin
	for len(bins) < count {
		kind := solver.Bin{Capacities: []int64{r.Int64N(3 * size)}, Cost: r.Int64N(2) * r.Int64N(size), Max: big.NewInt(r.Int64N(int64(count - len(bins) + 1)))}
		for range sizes - 1 {
			kind.Capacities = append(kind.Capacities, r.Int64N(12))
		}
		kinds = append(kinds, kind)
		for range kind.Max.Int64() {
			bins = append(bins, kind)
		}
	}
	var want int64
	c.everyLayout(count+1, func(counts [][]int64) { // the last holds what is left out
		var objective int64
		for b, bin := range bins {
			if !c.allows(counts[b], bin.Capacities, 0) {
				return
			}
			objective += max(c.profit(counts[b])-bin.Cost, 0)
		}
		want = max(want, objective)
	})
	got, err := solver.Fill(t.Context(), c.parcels, kinds, c.rules)
	if err != nil || got.Objective.Int64() != want {
		t.Fatalf("%+v in %+v: got %v, %v; want %d", c, kinds, got, err, want)
	}
	c.checkFilling(t, kinds, got)
}

func TestFillAgainstEveryLayout(t *testing.T) {
	r := rand.New(rand.NewPCG(22, 5))
	for range trial.Count(600) {
		checkFill(t, r)
	}
}

func FuzzFill(f *testing.F) { trial.Fuzz(f, checkFill) }

func vans(capacities ...int64) (kinds []solver.Bin) {
	for _, capacity := range capacities {
		kinds = append(kinds, solver.Bin{Capacities: []int64{capacity}, Max: big.NewInt(1)})
	}
	return kinds
}

func TestFillIsNotOneKnapsack(t *testing.T) {
	c := cargoOf(6, 6, 6, 4, 3, 2)
	for i, profit := range []int64{30, 29, 28, 12, 10, 3} {
		c.parcels[i].Profit = profit
	}
	for want, kinds := range map[int64][]solver.Bin{74: vans(10, 8), 87: vans(18)} {
		if got, err := solver.Fill(t.Context(), c.parcels, kinds, c.rules); err != nil || got.Objective.Int64() != want {
			t.Errorf("got %v, %v; want %d", got, err, want)
		}
	}
}

func TestFillUsesOnlyTheBinsThatPay(t *testing.T) {
	parcels := []solver.Parcel{{Sizes: []int64{3}, Quantity: 100_000_001, Profit: 5}}
	got, err := solver.Fill(t.Context(), parcels, []solver.Bin{{Capacities: []int64{7}, Cost: 6}}, solver.BinOptions{})
	if err != nil || got.Objective.Int64() != 200_000_000 || got.Cost.Int64() != 300_000_000 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestFillHasAPlanAtALimit(t *testing.T) {
	r, weights, capacities := rand.New(rand.NewPCG(22, 6)), make([]int64, 200), make([]int64, 25)
	for i := range weights {
		weights[i], capacities[i%25] = 1e11+r.Int64N(1e12), 2e12+r.Int64N(1e12)
	}
	c := cargoOf(weights...)
	for i, weight := range weights {
		c.parcels[i].Profit = weight
	}
	got, err := solver.Fill(t.Context(), c.parcels, vans(capacities...), solver.BinOptions{TimeLimit: 200 * time.Millisecond})
	if limit, ok := errors.AsType[*solver.LimitError](err); !ok || limit.Bound.Cmp(got.Objective) <= 0 {
		t.Fatalf("got %v, %v", got, err)
	}
	c.checkFilling(t, vans(capacities...), got)
}

func TestFillHasAPlanBeforeItsPoolIsSolved(t *testing.T) {
	r, parcels := rand.New(rand.NewPCG(22, 8)), make([]solver.Parcel, 20_000)
	for i := range parcels {
		weight := 1e6 + r.Int64N(2e6)
		parcels[i] = solver.Parcel{Sizes: []int64{weight}, Quantity: 1, Profit: weight + r.Int64N(1e5)}
	}
	got, err := solver.Fill(t.Context(), parcels, vans(1e7, 3e6), solver.BinOptions{TimeLimit: time.Nanosecond})
	if !errors.Is(err, solver.ErrTimeLimit) || len(got.Patterns) != 2 {
		t.Errorf("got %v, %v; want both bins loaded at the time limit", got, err)
	}
}
