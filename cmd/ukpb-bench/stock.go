package main

import (
	"fmt"
	"math/big"

	"github.com/ukpb/ukpb/solver"
)

// stockFamilies returns Pisinger's four classes at two ranges of weight, each
// as 0/1 and with stocks of 5 to 10. The capacity takes about half the stock.
func stockFamilies() (list []family) {
	for _, stock := range []struct {
		name        string
		least, most int64
	}{{"0-1", 1, 1}, {"bounded", 5, 10}} {
		for _, top := range []int64{1000, 10_000} {
			for _, class := range []struct {
				name   string
				profit func(generator) func(weight int64) int64
			}{
				{"uncorrelated", func(g generator) func(int64) int64 { return func(int64) int64 { return g.between(1, top) } }},
				{"weakly-correlated", func(g generator) func(int64) int64 { return g.near(top / 10) }},
				{"strongly-correlated", func(generator) func(int64) int64 { return plus(top / 10) }},
				{"subset-sum", func(generator) func(int64) int64 { return plus(0) }},
			} {
				list = append(list, family{
					name:  fmt.Sprintf("%s-%s-%d", stock.name, class.name, top),
					types: 10_000,
					draw: func(g generator) ([]solver.Item, int64) {
						return priced(g.uniform(1, top), class.profit(g)), g.n * top * (stock.least + stock.most) / 8
					},
					stock: func(g generator) solver.Stock {
						return solver.Stock{Max: big.NewInt(g.between(stock.least, stock.most))}
					},
				})
			}
		}
	}
	return list
}
