// Package everyday draws tables of the kinds that people bring, whose numbers are
// a whole unit in disguise: minutes as hours, kilos as pounds, prices net of tax.
package everyday

import (
	"fmt"
	"hash/crc32"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/ukpb/ukpb/solver"
)

// A Case names one table and what is asked of it.
type Case struct {
	Kind  Kind
	Rows  int
	Stock Stock
	Goal  Goal
}

// A Stock is how many of each row there are.
type Stock struct {
	Name string
	Most int64 // each row has from 1 to so many; 0 for no limit
}

// A Goal is what is asked.
type Goal struct {
	Name                 string
	Cover, Exact, Fewest bool
}

// The stocks and the goals of [Cases].
var (
	Stocks = []Stock{{"unlimited", 0}, {"once", 1}, {"stock", 10}}
	Goals  = []Goal{
		{Name: "solve"}, {Name: "cover", Cover: true}, {Name: "exact", Exact: true},
		{Name: "fewest", Fewest: true}, {Name: "exact-fewest", Exact: true, Fewest: true},
	}
)

// Cases returns every kind at the given sizes, with every stock and goal.
func Cases(sizes ...int) (cases []Case) {
	for _, kind := range Kinds {
		for _, rows := range sizes {
			for _, stock := range Stocks {
				for _, goal := range Goals {
					cases = append(cases, Case{kind, rows, stock, goal})
				}
			}
		}
	}
	return cases
}

func (c Case) String() string {
	return fmt.Sprintf("%s-%d-%s-%s", c.Kind.Name, c.Rows, c.Stock.Name, c.Goal.Name)
}

// A Table is a problem as the solver gets it, with decimals scaled to whole numbers.
type Table struct {
	Items    []solver.BigItem
	Capacity *big.Int
	Options  solver.Options
}

// Draw returns the table in disguise, and its twin in plain whole units. The
// seed also chooses the rate, the unit and how much of the table fits.
func (c Case) Draw(seed uint64) (table, plain Table) {
	r := rand.New(rand.NewPCG(seed, uint64(crc32.ChecksumIEEE([]byte(c.String())))))
	rule := c.Kind.choose(r, c.Rows)
	table.Options = solver.Options{Exact: c.Goal.Exact, Fewest: c.Goal.Fewest}
	if c.Goal.Cover {
		table.Options.Goal = solver.Cover
	}
	var total float64
	weights, profits := make([]float64, c.Rows), make([]float64, c.Rows)
	for i := range weights {
		units, copies := rule.units(i), int64(1)
		if c.Stock.Most > 0 {
			copies += r.Int64N(c.Stock.Most)
			table.Options.Stock = append(table.Options.Stock, solver.Stock{Max: big.NewInt(copies)})
		}
		weights[i] = rule.weight(units)
		total += float64(weights[i] * float64(copies))
		profit := big.NewInt(units)
		if profits[i] = weights[i]; rule.profit != nil {
			profits[i] = rule.profit(units)
			profit = big.NewInt(int64(math.Round(100 * profits[i])))
		}
		plain.Items = append(plain.Items, solver.BigItem{Weight: big.NewInt(units), Profit: profit})
	}
	capacity := math.Ceil(total * oneOf(r, 0.03, 0.1, 0.3, 0.5, 0.8))
	if rule.capacity != nil {
		capacity = rule.capacity(capacity)
	}
	scaled := scale(slices.Concat(weights, []float64{capacity}))
	if rule.fractions {
		for i, item := range plain.Items {
			scaled[i] = item.Weight
		}
		scaled[c.Rows] = big.NewInt(int64(capacity * rule.unitsInOne))
	}
	for i, profit := range scale(profits) {
		table.Items = append(table.Items, solver.BigItem{Weight: scaled[i], Profit: profit})
	}
	table.Capacity = scaled[c.Rows]
	plain.Capacity, plain.Options = big.NewInt(int64(math.Round(capacity*rule.unitsInOne))), table.Options
	return table, plain
}

// scale reads numbers by their 15 significant digits, as SQL does a REAL, and
// multiplies them by the least power of ten that makes them all whole.
func scale(numbers []float64) []*big.Int {
	exact, factor := make([]big.Rat, len(numbers)), big.NewInt(1)
	for i, x := range numbers {
		exact[i].SetString(strconv.FormatFloat(x, 'e', 14, 64))
		for new(big.Int).Mod(factor, exact[i].Denom()).Sign() != 0 {
			factor.Mul(factor, big.NewInt(10))
		}
	}
	whole := make([]*big.Int, len(numbers))
	for i := range exact {
		whole[i] = exact[i].Mul(&exact[i], new(big.Rat).SetInt(factor)).Num()
	}
	return whole
}
