package api_test

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/ukpb/ukpb/cmd/ukpb-bench/internal/yardstick"
	"github.com/ukpb/ukpb/solver"
)

// draw returns n types of weight from low to high.
func draw(n int, low, high int64, profit func(random *rand.Rand, weight int64) int64) []solver.Item {
	random := rand.New(rand.NewPCG(uint64(n), uint64(high)))
	items := make([]solver.Item, n)
	for i := range items {
		weight := low + random.Int64N(high-low+1)
		items[i] = solver.Item{Weight: weight, Profit: profit(random, weight)}
	}
	return items
}

func upTo(most int64) func(*rand.Rand, int64) int64 {
	return func(random *rand.Rand, _ int64) int64 { return 1 + random.Int64N(most) }
}

func correlated(random *rand.Rand, weight int64) int64 { return 10*weight + random.Int64N(10) }

// thousands holds two lists of 1,000 types of weight up to 1,000.
var thousands = map[string][]solver.Item{
	"uncorrelated": draw(1000, 1, 1000, upTo(1000)),
	"correlated":   draw(1000, 500, 1000, correlated),
}

// solving returns a run that solves from scratch for some neighbouring
// capacities, since one alone may be lucky.
func solving(b *testing.B, items []solver.Item, capacity, neighbours int64, options solver.Options) func() {
	return func() {
		for i := range neighbours {
			if _, err := solver.Solve(b.Context(), items, big.NewInt(capacity+37*i), options); err != nil && !errors.Is(err, solver.ErrInfeasible) {
				b.Fatal(err)
			}
		}
	}
}

// race takes the runs in turn, over and over, and returns the least seconds of each.
func race(b *testing.B, runs ...func()) []float64 {
	least := slices.Repeat([]float64{1e9}, len(runs))
	for b.Loop() {
		for i, run := range runs {
			start := time.Now()
			run()
			least[i] = min(least[i], time.Since(start).Seconds())
		}
	}
	b.ReportMetric(0, "ns/op")
	return least
}

// allocated returns the bytes that a run allocates.
func allocated(run func()) float64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	run()
	runtime.ReadMemStats(&after)
	return float64(after.TotalAlloc - before.TotalAlloc)
}

// The target is 1.5.
func BenchmarkCapacity(b *testing.B) {
	for variant, options := range map[string]solver.Options{
		"plain": {}, "cover": {Goal: solver.Cover}, "exact": {Exact: true}, "fewest": {Fewest: true},
	} {
		for name, items := range thousands {
			b.Run(variant+"/"+name, func(b *testing.B) {
				t := race(b, solving(b, items, 1e15, 50, options), solving(b, items, 1e7, 50, options))
				b.ReportMetric(t[0]/t[1], "1e15/1e7")
			})
		}
	}
}

// The target is 1,000, at R = 100.
func BenchmarkPaper(b *testing.B) {
	items := append(draw(100, 1, 100, upTo(100)), solver.Item{Weight: 100, Profit: 100})
	t := race(b, solving(b, items, 1e15, 1, solver.Options{Method: solver.Paper}), solving(b, items, 1e15, 100, solver.Options{}))
	b.ReportMetric(100*t[0]/t[1], "paper/default")
}

// The target is 12 for both.
func BenchmarkTenTimesTheTypes(b *testing.B) {
	many := solving(b, draw(1e6, 1000, 1e6, upTo(1e6)), 1e7, 10, solver.Options{})
	few := solving(b, draw(1e5, 1000, 1e6, upTo(1e6)), 1e7, 10, solver.Options{})
	t := race(b, many, few)
	b.ReportMetric(t[0]/t[1], "x-time")
	b.ReportMetric(allocated(many)/allocated(few), "x-memory")
}

// The time should stop growing once the limits pass 2·w_max. The capacity takes
// about a quarter of the stock.
func BenchmarkStockLimits(b *testing.B) {
	for name, items := range thousands {
		b.Run(name, func(b *testing.B) {
			limitedTo := func(most int64) func() {
				stock := slices.Repeat([]solver.Stock{{Max: big.NewInt(most)}}, len(items))
				return solving(b, items, 150_000*most, 50, solver.Options{Stock: stock})
			}
			t := race(b, limitedTo(2000), limitedTo(1e6), limitedTo(1e9))
			b.ReportMetric(t[1]/t[0], "1e6/2000")
			b.ReportMetric(t[2]/t[0], "1e9/2000")
		})
	}
}

// The target is 20.
func BenchmarkRegrets(b *testing.B) {
	for name, items := range thousands {
		b.Run(name, func(b *testing.B) {
			t := race(b, func() {
				s, _ := solver.New(items, solver.Options{})
				if _, err := s.Regrets(b.Context(), big.NewInt(1e15)); err != nil {
					b.Fatal(err)
				}
			}, func() { runtime.KeepAlive(yardstick.ResidueTable(items)) }, solving(b, items, 1e15, 1, solver.Options{}))
			b.ReportMetric(t[0]/(t[1]+t[2]), "x-full-table")
			b.ReportMetric(t[0]*1e6, "µs")
		})
	}
}

// A quadratic method would report 100.
func BenchmarkDominance(b *testing.B) {
	finding := func(n int) func() {
		items := draw(n, 1000, 1e7, correlated)
		return func() {
			s, _ := solver.New(items, solver.Options{})
			if _, err := s.Dominators(b.Context()); err != nil {
				b.Fatal(err)
			}
		}
	}
	t := race(b, finding(1e6), finding(1e5))
	b.ReportMetric(t[0]/t[1], "1e6/1e5")
	b.ReportMetric(t[0], "s")
}
