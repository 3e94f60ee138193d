package main

import (
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/ukpb/ukpb/solver"
)

// A class draws items with weights up to top.
type class struct {
	name string
	draw func(g generator, top int64) []solver.Item
}

func formula(name string, profit func(g generator, weight, top int64) int64) class {
	return class{name, func(g generator, top int64) []solver.Item {
		return priced(g.uniform(1, top), func(w int64) int64 { return profit(g, w, top) })
	}}
}

// The classes of Pisinger's "Where are the hard knapsack problems?".
var (
	uncorrelated = formula("uncorrelated", func(g generator, _, top int64) int64 { return g.between(1, top) })
	weak         = formula("weakly-correlated", func(g generator, w, top int64) int64 { return g.near(top / 10)(w) })
	strong       = formula("strongly-correlated", func(_ generator, w, top int64) int64 { return w + top/10 })

	classicClasses = []class{
		uncorrelated, weak, strong,
		{"inverse-strongly-correlated", func(g generator, top int64) []solver.Item {
			return priced(g.uniform(1+top/10, top+top/10), plus(-top/10))
		}},
		formula("almost-strongly-correlated", func(g generator, w, top int64) int64 { return g.near(top / 500)(w + top/10) }),
		formula("subset-sum", func(_ generator, w, _ int64) int64 { return w }),
		{"similar-weights", func(g generator, top int64) []solver.Item {
			return priced(g.uniform(100*top, 100*top+top/10), func(int64) int64 { return g.between(1, top) })
		}},
	}
	hardClasses = []class{
		spanner(uncorrelated), spanner(weak), spanner(strong),
		formula("multiple-strongly-correlated", func(_ generator, w, top int64) int64 { return w + top*(3-min(w%6, 1))/10 }),
		formula("profit-ceiling", func(_ generator, w, _ int64) int64 { return (w + 2) / 3 * 3 }),
		formula("circle", func(_ generator, w, top int64) int64 { return int64(2 * math.Sqrt(float64(w*(4*top-w))) / 3) }),
	}
)

// spanner makes every item a multiple, from 1 to 10, of one of two.
func spanner(c class) class {
	return class{"spanner-" + c.name, func(g generator, top int64) []solver.Item {
		pair, items := c.draw(generator{g.Rand, 2}, top), make([]solver.Item, g.n)
		for i := range items {
			of, times := pair[g.IntN(2)], g.between(1, 10)
			items[i] = solver.Item{Weight: times * ((of.Weight + 4) / 5), Profit: times * ((of.Profit + 4) / 5)}
		}
		return items
	}}
}

func oneEach(generator) solver.Stock { return solver.Stock{Max: big.NewInt(1)} }

// classFamilies returns each class at 1,000 and 10,000 types, for each range of
// weights. A stock is from least to most, and the capacity a random share of it.
func classFamilies(prefix string, classes []class, least, most int64, tops ...int64) (list []family) {
	for _, c := range classes {
		for _, types := range []int{1000, 10_000} {
			for _, top := range tops {
				list = append(list, family{
					name: fmt.Sprintf("%s-%s-%d-%d", prefix, c.name, types, top), types: types,
					draw: func(g generator) ([]solver.Item, int64) {
						items := c.draw(g, top)
						return items, max(totalWeight(items)*(least+most)/2*g.between(1, 100)/101, 1)
					},
					stock: func(g generator) solver.Stock { return solver.Stock{Max: big.NewInt(g.between(least, most))} },
				})
			}
		}
	}
	return list
}

func totalWeight(items []solver.Item) (total int64) {
	for _, item := range items {
		total += item.Weight
	}
	return total
}

// jookenFamilies follow Jooken, Leyman and De Causmaecker's "A new class of hard
// problem instances for the 0-1 knapsack problem". Groups of near-equal items
// weigh a little over a half of the capacity, a quarter and so on, and the last
// group is tiny.
func jookenFamilies() (list []family) {
	for _, capacity := range []int64{1e6, 1e8, 1e10} {
		for _, groups := range []int64{2, 6, 10, 14} {
			for _, types := range []int{400, 1000} {
				list = append(list, family{
					name: fmt.Sprintf("jooken-%d-%d-%d", types, capacity, groups), types: types, stock: oneEach,
					draw: func(g generator) (items []solver.Item, _ int64) {
						excess, spread := capacity/[]int64{10, 100, 1e3, 1e4, 1e5, math.MaxInt64}[g.IntN(6)], 100*g.between(1, 3)
						sizes := make([]int64, 0, g.n)
						for group, each := int64(1), g.n*g.between(7, 9)/10/(groups-1); group < groups; group++ {
							sizes = append(sizes, slices.Repeat([]int64{capacity>>group + excess}, int(each))...)
						}
						for _, size := range sizes[:g.n] {
							items = append(items, solver.Item{Weight: size + g.between(1, spread), Profit: size + g.between(1, spread)})
						}
						return items, capacity
					},
				})
			}
		}
	}
	return list
}
