package solver_test

import (
	"math/big"
	"math/rand/v2"

	"github.com/ukpb/ukpb/solver"
)

// A problem is a small instance, which the oracle solves by a plain table.
type problem struct {
	items    []solver.Item
	capacity int64
	options  solver.Options
}

// An optimum is the oracle's answer: the best value, and its fewest pieces.
type optimum struct {
	feasible      bool
	value, pieces int64
}

func (p problem) better(a, b optimum) bool {
	switch {
	case !a.feasible || !b.feasible:
		return a.feasible
	case a.value == b.value:
		return a.pieces < b.pieces
	default:
		return (a.value < b.value) == (p.options.Goal == solver.Cover)
	}
}

func (p problem) limits(i int) (least, most int64, limited bool) {
	if len(p.options.Stock) == 0 {
		return 0, 0, false
	}
	stock := p.options.Stock[i]
	if stock.Min != nil {
		least = stock.Min.Int64()
	}
	if stock.Max != nil {
		return least, stock.Max.Int64(), true
	}
	return least, 0, false
}

// oracle fills a table by total weight, one type at a time. For a cover, the
// last cell stands for every weight from the demand up.
func (p problem) oracle() optimum {
	cover := p.options.Goal == solver.Cover && !p.options.Exact
	table := make([]optimum, p.capacity+1)
	table[0].feasible = true
	add := func(from, to []optimum, item solver.Item, count int64) {
		for weight := range from {
			cell, reached := from[weight], int64(weight)+count*item.Weight
			if cover {
				reached = min(reached, p.capacity)
			}
			with := optimum{cell.feasible, cell.value + count*item.Profit, cell.pieces + count}
			if reached <= p.capacity && p.better(with, to[reached]) {
				to[reached] = with
			}
		}
	}
	for i, item := range p.items {
		least, most, limited := p.limits(i)
		next := make([]optimum, len(table))
		for count := least; count <= max(least, most); count++ {
			add(table, next, item, count)
		}
		if !limited {
			add(next, next, item, 1)
		}
		table = next
	}
	best := table[p.capacity]
	if p.options.Goal == solver.Pack && !p.options.Exact {
		for _, cell := range table {
			if p.better(cell, best) {
				best = cell
			}
		}
	}
	return best
}

// unbounded reports whether some type is worth taking without end.
func (p problem) unbounded() bool {
	for i, item := range p.items {
		if _, _, limited := p.limits(i); limited {
			continue
		}
		if p.options.Goal == solver.Pack && item.Weight == 0 && item.Profit > 0 ||
			p.options.Goal == solver.Cover && item.Profit < 0 && (item.Weight == 0 || !p.options.Exact) {
			return true
		}
	}
	return false
}

// randomVariant draws from every combination of options, with the odd items
// that real tables hold.
func randomVariant(random *rand.Rand) problem {
	p := problem{capacity: random.Int64N(90), options: solver.Options{
		Goal: solver.Goal(random.IntN(2)), Exact: random.IntN(3) == 0, Fewest: random.IntN(2) == 0,
	}}
	unit, correlated, stocked := 1+random.Int64N(3)/2, random.IntN(2) == 0, random.IntN(2) == 0
	for range random.IntN(7) {
		item := solver.Item{Weight: unit * (1 + random.Int64N(14)), Profit: 1 + random.Int64N(20)}
		if correlated {
			item.Profit = item.Weight + random.Int64N(2)
		}
		switch random.IntN(24) {
		case 0:
			item.Weight = 0
		case 1:
			item.Profit = 0
		case 2:
			item.Profit = -item.Profit
		case 3, 4:
			if len(p.items) > 0 {
				item = p.items[random.IntN(len(p.items))]
			}
		}
		p.items = append(p.items, item)
		if stocked {
			var stock solver.Stock
			least := int64(0)
			if random.IntN(5) == 0 {
				least = random.Int64N(3)
				stock.Min = big.NewInt(least)
			}
			if random.IntN(3) > 0 {
				stock.Max = big.NewInt(least + random.Int64N(6))
			}
			p.options.Stock = append(p.options.Stock, stock)
		}
	}
	return p
}
