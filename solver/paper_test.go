package solver_test

import (
	"errors"
	"math/big"
	"runtime"
	"testing"

	"github.com/ukpb/ukpb/solver"
)

func itemsOf(pairs ...int64) (items []solver.Item) {
	for i := 0; i < len(pairs); i += 2 {
		items = append(items, solver.Item{Weight: pairs[i], Profit: pairs[i+1]})
	}
	return items
}

// The algorithm as printed goes wrong on each of these.
func TestWitnessesOfTheErrata(t *testing.T) {
	for name, c := range map[string]struct {
		items          []solver.Item
		capacity, want int64
	}{
		"t may be 0, and t″ is congruent to the rest": {itemsOf(2, 3), 1000, 1500},
		"t is at most C":                 {itemsOf(2, 3, 3, 4), 1, 0},
		"a small rest is read off":       {itemsOf(5, 4, 4, 3), 7, 4},
		"backtracking ends at the slack": {itemsOf(3, 5), 4, 5},
	} {
		got, err := solver.Solve(t.Context(), c.items, big.NewInt(c.capacity), solver.Options{Method: solver.Paper})
		if err != nil || got.Profit.Int64() != c.want {
			t.Errorf("%s: got %v, %v, want %d", name, got.Profit, err, c.want)
		}
	}
}

func TestPaperRefusesBeforeItAllocates(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, err := solver.Solve(t.Context(), itemsOf(999, 1000, 998, 997), big.NewInt(1e15), solver.Options{Method: solver.Paper})
	runtime.ReadMemStats(&after)
	if allocated := after.TotalAlloc - before.TotalAlloc; !errors.Is(err, solver.ErrMemoryLimit) || allocated > 1<<20 {
		t.Errorf("got %v after %d bytes", err, allocated)
	}
}

func TestPaperRefusesTheVariants(t *testing.T) {
	for _, options := range []solver.Options{
		{Goal: solver.Cover}, {Exact: true}, {Fewest: true},
		{Stock: []solver.Stock{{Max: big.NewInt(1)}}}, {Stock: []solver.Stock{{Min: big.NewInt(1)}}},
	} {
		options.Method = solver.Paper
		if _, err := solver.New(itemsOf(2, 3), options); !errors.Is(err, solver.ErrUnsupported) {
			t.Errorf("%+v: got %v", options, err)
		}
	}
}
