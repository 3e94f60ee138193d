package api_test

import (
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/cmd/ukpb-bench/internal/yardstick"
	"github.com/ukpb/ukpb/solver"
)

// classes returns Pisinger's classes of n types, with weights from low to high.
func classes(n int, low, high int64) map[string][]solver.Item {
	return map[string][]solver.Item{
		"uncorrelated": draw(n, low, high, upTo(high)),
		"weak":         draw(n, low, high, func(r *rand.Rand, w int64) int64 { return max(1, w-high/10+r.Int64N(high/5)) }),
		"strong":       draw(n, low, high, func(_ *rand.Rand, w int64) int64 { return w + high/10 }),
		"almost":       draw(n, low, high, func(r *rand.Rand, w int64) int64 { return w + high/10 + r.Int64N(high/250) }),
		"subset-sum":   draw(n, low, high, func(_ *rand.Rand, w int64) int64 { return w }),
	}
}

func eachClass(b *testing.B, name string, all map[string][]solver.Item, run func(b *testing.B, items []solver.Item)) {
	for _, class := range slices.Sorted(maps.Keys(all)) {
		b.Run(name+"/"+class, func(b *testing.B) { run(b, all[class]) })
	}
}

func once(items int) []solver.Stock {
	return slices.Repeat([]solver.Stock{{Max: big.NewInt(1)}}, items)
}

// The targets are 50 and 15. The solutions are ranked, and not read.
func BenchmarkTop(b *testing.B) {
	const types, neighbours = 10_000, 3
	measure := func(b *testing.B, items []solver.Item, capacity int64, options solver.Options) {
		top := func(k int) func() {
			return func() {
				for i := range int64(neighbours) {
					s, _ := solver.New(items, options)
					if top, err := solver.Top(b.Context(), s, big.NewInt(capacity+37*i), k); err != nil || top.Len() != k {
						b.Fatal(top.Len(), err)
					}
				}
			}
		}
		t := race(b, solving(b, items, capacity, neighbours, options), top(100), top(1000))
		b.ReportMetric(1e3*t[1]/neighbours, "ms")
		b.ReportMetric(t[1]/t[0], "top100/solve")
		b.ReportMetric(t[2]/t[1], "top1000/top100")
	}
	for _, high := range []int64{1e3, 1e5} {
		eachClass(b, fmt.Sprint("once/", high), classes(types, 1, high), func(b *testing.B, items []solver.Item) {
			measure(b, items, types*high/5, solver.Options{Stock: once(types)})
		})
		eachClass(b, fmt.Sprint("unlimited/", high), classes(types, high/10, high), func(b *testing.B, items []solver.Item) {
			measure(b, items, 123_456_789, solver.Options{})
		})
	}
}

// The target is 3. Two matches tell whether the first is tied.
func BenchmarkMatch(b *testing.B) {
	const invoices, payments = 200, 8
	for _, paid := range []int{2, 5, 20, 100} {
		b.Run(fmt.Sprint(paid, "-paid"), func(b *testing.B) {
			items := draw(invoices, 1000, 500_000, func(*rand.Rand, int64) int64 { return 1 })
			amounts, targets := make([]*big.Int, invoices), make([]*big.Int, payments)
			for i, item := range items {
				amounts[i] = big.NewInt(item.Weight)
			}
			for i := range targets {
				targets[i] = new(big.Int)
				for _, amount := range amounts[10*i:][:paid] {
					targets[i].Add(targets[i], amount)
				}
			}
			options := solver.Options{Goal: solver.Cover, Exact: true, Stock: once(invoices)}
			t := race(b, func() {
				for _, target := range targets {
					if matches, err := solver.Match(b.Context(), amounts, target, solver.MatchOptions{Top: 2}); err != nil || matches.Len() == 0 {
						b.Fatal(err)
					}
				}
			}, func() {
				for _, target := range targets {
					if _, err := solver.Solve(b.Context(), items, target, options); err != nil {
						b.Fatal(err)
					}
				}
			})
			b.ReportMetric(1e3*t[0]/payments, "ms")
			b.ReportMetric(t[0]/t[1], "match/solve")
		})
	}
}

// stepping returns a run that reads the totals of at most so many steps.
func stepping(b *testing.B, items []solver.Item, capacity int64, options solver.Options, steps int) func() {
	return func() {
		s, _ := solver.New(items, options)
		curve, weight, profit := solver.NewCurve(b.Context(), s, big.NewInt(capacity)), new(big.Int), new(big.Int)
		for step := 0; step < steps && curve.Next(); step++ {
			curve.Totals(weight, profit, nil)
		}
		if curve.Err() != nil {
			b.Fatal(curve.Err())
		}
	}
}

// The target is 1.5 for both.
func BenchmarkCurveStart(b *testing.B) {
	for name, options := range map[string]solver.Options{"unlimited": {}, "once": {Stock: once(1000)}, "cover": {Goal: solver.Cover}} {
		eachClass(b, name, thousands, func(b *testing.B, items []solver.Item) {
			if name == "cover" {
				options.Stock = slices.Repeat([]solver.Stock{{Max: big.NewInt(1e13)}}, len(items))
			}
			far, near := stepping(b, items, 1e15, options, 1000), stepping(b, items, 1e7, options, 1000)
			t := race(b, far, near)
			b.ReportMetric(t[0]/t[1], "x-time")
			b.ReportMetric(allocated(far)/allocated(near), "x-memory")
		})
	}
}

// The target is below 1.
func BenchmarkWholeCurve(b *testing.B) {
	const capacity = 1_000_000
	for _, high := range []int64{1e3, 1e5} {
		eachClass(b, fmt.Sprint(high), classes(1000, high/10, high), func(b *testing.B, items []solver.Item) {
			t := race(b, stepping(b, items, capacity, solver.Options{}, capacity), func() {
				table := make([]int64, capacity+1)
				for _, item := range items {
					for from, to := table, table[item.Weight:]; len(to) > 0; from, to = from[1:], to[1:] {
						to[0] = max(to[0], from[0]+item.Profit)
					}
				}
			})
			b.ReportMetric(t[0]/t[1], "curve/table")
		})
	}
}

// The target is 2. The weights are Aardal and Lenstra's cuww1 and prob10.
func BenchmarkFrobenius(b *testing.B) {
	for name, weights := range map[string][]int64{
		"cuww1":  {12223, 12224, 36674, 61119, 85569},
		"prob10": {45276, 70778, 86911, 92634, 97839, 125941, 134269, 141033, 147279, 153525},
	} {
		b.Run(name, func(b *testing.B) {
			var items, plain []solver.Item
			for _, weight := range weights {
				// With these profits, the loss of a path is its weight.
				items, plain = append(items, solver.Item{Weight: weight, Profit: weight}), append(plain, solver.Item{Weight: weight})
			}
			plain[0].Profit = 1
			var got solver.Period
			var want int64
			t := race(b, func() {
				s, _ := solver.New(items, solver.Options{})
				got, _ = solver.FindPeriod(b.Context(), s)
			}, func() { want = slices.Max(yardstick.ResidueTable(plain)) - weights[0] })
			if got.Frobenius.Int64() != want {
				b.Fatalf("got %v, want %d", got.Frobenius, want)
			}
			b.ReportMetric(t[0]/t[1], "period/round-robin")
		})
	}
}
