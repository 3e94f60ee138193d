package main

import (
	"fmt"

	"github.com/ukpb/ukpb/solver"
)

// The everyday kinds are tables whose numbers are a whole unit in disguise.
// They are given as the solver gets them: decimals scaled to whole numbers.
var everydayClasses = []class{
	{"hours", func(g generator, _ int64) []solver.Item { // minutes/60 to 9 places, at 85 an hour
		items := priced(g.uniform(10, 480), func(minutes int64) int64 { return (minutes*8500 + 30) / 60 })
		for i := range items {
			items[i].Weight = (items[i].Weight*1e9 + 30) / 60
		}
		return items
	}},
	{"kilos-from-pounds", func(g generator, _ int64) []solver.Item { // to 3 places
		weights := g.uniform(50, 2000)
		for i, pounds := range weights {
			weights[i] = (pounds*45_359_237 + 50_000) / 100_000
		}
		return priced(weights, plus(0))
	}},
	{"prices-ending-in-99", func(g generator, _ int64) []solver.Item {
		weights := g.uniform(1, 1000)
		for i, whole := range weights {
			weights[i] = 100*whole + 99
		}
		return priced(weights, plus(0))
	}},
}

// everydayFamilies returns each kind at 50 and 1,000 rows, with and without
// stock. The capacity is about 20 average rows.
func everydayFamilies() (list []family) {
	for _, c := range everydayClasses {
		for _, types := range []int{50, 1000} {
			f := family{name: fmt.Sprintf("%s-%d", c.name, types), types: types, draw: func(g generator) ([]solver.Item, int64) {
				items := c.draw(g, 0)
				return items, totalWeight(items) / g.n * g.between(1500, 2500) / 100
			}}
			list = append(list, f)
			f.name, f.stock = f.name+"-each-once", oneEach
			list = append(list, f)
		}
	}
	return list
}
