package main

import (
	"fmt"
	"math"

	"github.com/ukpb/ukpb/solver"
)

// Strong correlation, SAW, nsds2 and hi follow the generator of PYAsUKP. Weak
// correlation, realistic random and BREQ follow Henrique Becker's.
var families = []family{
	{name: "uncorrelated", types: 100_000, draw: func(g generator) ([]solver.Item, int64) {
		return priced(g.uniform(1000, 1e6), func(int64) int64 { return g.between(1, 1e6) }), g.capacity()
	}},
	{name: "weakly-correlated", types: 16_384, draw: func(g generator) ([]solver.Item, int64) {
		top := 1024 * g.n
		return priced(g.increasing(top/16, top), g.near(g.n/8)), 2*top + g.between(0, top/16)
	}},
	{name: "strongly-correlated", types: 10_000, draw: func(g generator) ([]solver.Item, int64) {
		return priced(g.increasing(50_000, 50_000), plus(5)), g.capacity()
	}},
	{name: "strongly-correlated-negative", types: 10_000, draw: func(g generator) ([]solver.Item, int64) {
		return priced(g.increasing(110_000, 110_000), plus(-5)), g.capacity()
	}},
	{name: "almost-strongly-correlated", types: 10_000, draw: almostStronglyCorrelated},
	{name: "subset-sum", types: 10_000, draw: func(g generator) ([]solver.Item, int64) {
		return priced(g.increasing(100_000, 1e6), plus(0)), g.capacity()
	}},
	{name: "subset-sum-divisor", types: 10_000, draw: func(g generator) ([]solver.Item, int64) {
		return subsetSumOfMultiples(g.increasing(10_000, 100_000), 6), g.capacity() | 1
	}},
	{name: "ceiling", types: 10_000, draw: func(g generator) ([]solver.Item, int64) {
		return priced(g.increasing(10_000, 100_000), func(w int64) int64 { return (w + 2) / 3 * 3 }), g.capacity()
	}},
	{name: "convex", types: 10_000, draw: func(g generator) ([]solver.Item, int64) {
		return priced(g.increasing(10_000, 200_000), func(w int64) int64 { return w + w*w/2e6 }), g.capacity()
	}},
	{name: "concave", types: 10_000, draw: func(g generator) ([]solver.Item, int64) {
		return priced(g.increasing(50_000, 200_000), func(w int64) int64 { return int64(1000 * math.Sqrt(float64(w))) }), g.capacity()
	}},
	{name: "saw", types: 10_000, draw: saw},
	{name: "nsds2", types: 20_000, draw: postponedPeriodicity},
	{name: "hi", types: 10_000, draw: noCollectiveDominance},
	{name: "hi-many-pieces", types: 10_000, draw: func(g generator) ([]solver.Item, int64) {
		items, capacity := noCollectiveDominance(g)
		return items, 10 * capacity
	}},
	{name: "realistic-random", types: 16_384, draw: realisticRandom},
	{name: "breq", types: 131_072, draw: bottomRightEllipseQuadrant},
	{name: "scaled-prices", types: 10_000, draw: func(g generator) ([]solver.Item, int64) {
		items, capacity := almostStronglyCorrelated(g)
		for i := range items {
			items[i].Profit *= 1e6
		}
		return items, capacity
	}},
	{name: "huge-capacity-uncorrelated", types: 1000, draw: func(g generator) ([]solver.Item, int64) {
		return priced(g.uniform(1, 1000), func(int64) int64 { return g.between(1, 1000) }), g.hugeCapacity()
	}},
	{name: "huge-capacity-strongly-correlated", types: 10_000, draw: func(g generator) ([]solver.Item, int64) {
		return priced(g.increasing(50_000, 100_000), plus(100)), g.hugeCapacity()
	}},
	{name: "huge-capacity-subset-sum", types: 1000, draw: func(g generator) ([]solver.Item, int64) {
		return subsetSumOfMultiples(g.uniform(50, 500), 2), g.hugeCapacity() | 1
	}},
	{name: "huge-weights-1e12", types: 8, draw: func(g generator) ([]solver.Item, int64) {
		return priced(g.uniform(1e12, 2e12), g.near(1e9)), g.hugeCapacity()
	}},
	{name: "huge-weights-1e18", types: 8, draw: func(g generator) ([]solver.Item, int64) {
		return priced(g.uniform(1e17, 1e18), g.near(1e14)), g.between(8e18, 9e18)
	}},
}

func (g generator) capacity() int64     { return g.between(1e6, 1e7) }
func (g generator) hugeCapacity() int64 { return g.between(9e14, 1e15) }

func almostStronglyCorrelated(g generator) ([]solver.Item, int64) {
	const top = 100_000
	return priced(g.uniform(top/10, top), func(w int64) int64 { return w + top/10 + g.between(-top/500, top/500) }), g.capacity()
}

func subsetSumOfMultiples(numbers []int64, divisor int64) []solver.Item {
	for i := range numbers {
		numbers[i] *= divisor
	}
	return priced(numbers, plus(0))
}

// saw makes the lightest type the densest, with profits that never fall.
func saw(g generator) ([]solver.Item, int64) {
	const offset = 5
	items := priced(g.increasing(10_000, 200_000), plus(offset))
	for i := 1; i < len(items); i++ {
		w := items[i].Weight
		items[i].Profit = g.between(items[i-1].Profit, w+w/items[0].Weight*offset)
	}
	return items, g.capacity()
}

// postponedPeriodicity has no simple dominance, and a capacity too small for
// the densest type to take over.
func postponedPeriodicity(g generator) ([]solver.Item, int64) {
	const step = 500
	items := priced(g.increasing(20_000, 1e6+g.n), func(w int64) int64 { return w + g.between(1, step) })
	for i := 1; i < len(items); i++ {
		if before := items[i-1].Profit; items[i].Profit < before {
			items[i].Profit = before + g.between(1, step/4)
		}
	}
	return items, g.between(1e6+g.n, 2e6)
}

// noCollectiveDominance makes each type denser than every lighter one.
func noCollectiveDominance(g generator) ([]solver.Item, int64) {
	items := priced(g.increasing(g.n, 1e6+g.n), plus(0))
	for i := 1; i < len(items); i++ {
		items[i].Profit = items[i].Weight*items[i-1].Profit/items[i-1].Weight + int64(i)
	}
	return items, g.capacity()
}

// realisticRandom pairs sorted weights with sorted profits.
func realisticRandom(g generator) ([]solver.Item, int64) {
	top := 1024 * g.n
	items := priced(g.increasing(top/16, top), plus(0))
	for i, profit := range g.increasing(top/16, top) {
		items[i].Profit = profit
	}
	return items, 2*top + g.between(0, top/16)
}

// bottomRightEllipseQuadrant puts the types on a curve that rises ever faster.
func bottomRightEllipseQuadrant(g generator) ([]solver.Item, int64) {
	top := 128 * g.n
	return priced(g.increasing(1, top), func(w int64) int64 {
		return max(1, 16*top-int64(16*math.Sqrt(float64(top*top-w*w))))
	}), top
}

// pricingFamilies imitate the dual prices of column generation for cutting
// stock. A roll is worth 2⁴⁰, and a piece its share of that, give or take an
// error that shrinks as the run goes on.
func pricingFamilies() (list []family) {
	for _, size := range []struct {
		types int
		roll  int64
	}{{50, 1000}, {200, 10_000}, {900, 70_000}} {
		for _, precision := range []int64{10, 300, 10_000} {
			list = append(list, family{
				name: fmt.Sprintf("pricing-%d-%d", size.types, precision), types: size.types,
				draw: func(g generator) ([]solver.Item, int64) {
					roll := g.between(size.roll, size.roll*8/7)
					return priced(g.increasing(roll/100, roll*9/10), func(w int64) int64 {
						share := w << 40 / roll
						return share + g.between(-share/precision, share/precision/10)
					}), roll
				},
			})
		}
	}
	return list
}
