package multi

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// inGroups returns a budget for goods that are worth their prices, with from one to so many from each group.
func inGroups(budget, most int64, groups int, prices []int64) sample {
	n := len(prices)
	s := sample{capacity: budget, profit: prices, min: make([]int64, n), max: slices.Repeat([]int64{1}, n), use: [][]int64{prices}, low: []int64{noLow}, high: []int64{budget}}
	for g := range groups {
		use := make([]int64, n)
		for j := g; j < n; j += groups {
			use[j] = 1
		}
		s.use, s.low, s.high = append(s.use, use), append(s.low, 1), append(s.high, most)
	}
	return s
}

func TestTenPricesThatEndIn99FallShortByTen(t *testing.T) {
	r, prices := rand.New(rand.NewPCG(14, 1)), make([]int64, 500)
	for j := range prices {
		prices[j] = 500*(1+r.Int64N(40)) - 1
	}
	if a := solveLarge(t, new(inGroups(100_000, 2, 10, prices)), withAll, 1<<24); a.Profit.Int64() != 99_990 {
		t.Errorf("got %v", a.Profit)
	}
}

func TestABudgetIsSpentAmongMassesOfTies(t *testing.T) {
	r, prices := rand.New(rand.NewPCG(15, 1)), make([]int64, 2000)
	for j := range prices {
		prices[j] = 400 + r.Int64N(200_000)
	}
	if a := solveLarge(t, new(inGroups(1_500_000, 4, 12, prices)), withAll, 1<<24); a.Profit.Int64() != 1_500_000 {
		t.Errorf("got %v", a.Profit)
	}
}

// A fee on each piece makes the split by pieces add its row, which the k best do at once.
func TestSplitsKeepTheKBest(t *testing.T) {
	r := rand.New(rand.NewPCG(16, 1))
	for range trial.Count(150) {
		var types [][3]int64
		for range 10 + r.IntN(5) {
			weight := 10 + r.Int64N(40)
			types = append(types, [3]int64{weight, 1 + r.Int64N(30), 3*weight + 40})
		}
		s := twoRows(100+r.Int64N(100), 70+r.Int64N(60), types...)
		if s.max = slices.Repeat([]int64{1}, len(types)); r.IntN(2) == 0 {
			s.sense, s.minimize, s.low, s.high = model.AtLeast, true, s.high, []int64{noHigh, noHigh}
		}
		agreesOnTheBest(t, r, &s, withAll)
	}
}

// The methods that only help must not wait for ever once the others have run out of memory.
func TestLittleMemoryEndsTheSearch(t *testing.T) {
	r, stopped := rand.New(rand.NewPCG(17, 1)), 0
	for range trial.Count(200) {
		s := shapes["once each"](r)
		md, capacity := s.model(r, wide.Of(1))
		e := Engine{Meter: meter.New(0, 1<<12+r.Int64N(1<<14)), Knapsack: byBranching}
		if err := e.Solve(md, capacity, nil); errors.Is(err, meter.ErrMemory) {
			stopped++
		}
	}
	if stopped == 0 {
		t.Error("no search ran out of memory")
	}
}
