package lpfile

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"

	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/solver"
)

var one = big.NewInt(1)

// rules writes a constraint for each. They have no names, which the format allows.
func (lp *writer) rules() {
	r := lp.Rules
	for row, step := range r.Steps {
		if step != nil && step.Cmp(one) > 0 {
			lp.relate(row, step, lp.declare(fmt.Sprintf("steps%d", row+1), solver.Stock{}), "= 0")
		}
	}
	for row, least := range r.MinOrders {
		if least != nil && least.Cmp(one) > 0 {
			lp.relate(row, least, lp.flag(row), ">= 0")
		}
	}
	for i, fee := range r.Fees {
		for _, row := range fee.Items {
			lp.relate(lp.flag(row), one, lp.payers[i], "<= 0")
		}
	}
	for _, pair := range r.Requires {
		if pair[1] == solver.Absent {
			lp.line(" " + lp.variables[pair[0]].name + " <= 0")
		} else if pair[0] != pair[1] {
			lp.relate(pair[1], one, lp.flag(pair[0]), ">= 0")
		}
	}
	for _, pair := range r.Excludes {
		lp.relate(lp.flag(pair[0]), big.NewInt(-1), lp.flag(pair[1]), "<= 1")
	}
}

// relate writes x - times·y, and then the relation.
func (lp *writer) relate(x int, times *big.Int, y int, relation string) {
	lp.line(" " + lp.variables[x].name)
	lp.term(decimal.New(-1, 0).Times(times), y)
	lp.word(relation)
}

// flag returns a variable of 0 or 1, which is 1 if the row is taken.
func (lp *writer) flag(row int) int {
	if _, known := lp.flags[row]; !known && lp.variables[row].Max != nil && lp.variables[row].Max.Cmp(one) == 0 && orOne(lp.Rules.MinOrders, row).Cmp(one) <= 0 {
		return row
	} else if !known {
		lp.flags[row] = lp.declare(fmt.Sprintf("taken%d", row+1), solver.Stock{Max: one})
		lp.relate(row, lp.reach(row), lp.flags[row], "<= 0")
	}
	return lp.flags[row]
}

func (lp *writer) reach(row int) *big.Int {
	if lp.reaches[row] == nil {
		lp.err = cmp.Or(lp.err, lp.Table.BlameRow(row, errors.New("an LP file needs a bound on this count, for a rule or --prefer; give the row a max_count")))
		return one
	}
	return lp.reaches[row]
}

func orOne(list []*big.Int, row int) *big.Int {
	if list == nil || list[row] == nil {
		return one
	}
	return list[row]
}

// findReaches bounds each count by its stock and by each ceiling. One that gains
// nothing need not go further than a step past its least, or past every floor.
func (lp *writer) findReaches() {
	t := lp.Table
	enough := make([]*big.Int, t.Len())
	for row := range enough {
		if lp.reaches = append(lp.reaches, lp.variables[row].Max); t.Profit(row).Sign() == 0 || t.Profit(row).Sign() > 0 == lp.Covers {
			enough[row] = new(big.Int).Add(orOne(lp.Rules.MinOrders, row), cmp.Or(lp.variables[row].Min, new(big.Int)))
		}
	}
	lower := func(row int, most *big.Int) {
		if lp.reaches[row] == nil || most.Cmp(lp.reaches[row]) < 0 {
			lp.reaches[row] = most
		}
	}
	weights := solver.Limit{}
	for row := range enough {
		weights.BigUse = append(weights.BigUse, t.WeightScale.Floor(new(big.Int), t.Weight(row)))
	}
	if weights.Max = t.WeightScale.Floor(new(big.Int), lp.Capacity); lp.Covers && !lp.Options.Exact {
		weights.Min, weights.Max = weights.Max, nil
	}
	for _, limit := range append([]solver.Limit{weights}, lp.Limits.Solver...) {
		signed := false
		for k := range max(len(limit.Use), len(limit.BigUse)) {
			signed = signed || source.UseOf(&limit, k).Sign() < 0
		}
		for k := range cmp.Or(len(limit.Items), t.Len()) {
			row, use := k, source.UseOf(&limit, k)
			if limit.Items != nil {
				row = limit.Items[k]
			}
			switch {
			case use.Sign() == 0:
			case signed:
				enough[row] = nil
			case limit.Max != nil:
				lower(row, new(big.Int).Div(limit.Max, use))
				enough[row] = nil
			case enough[row] != nil:
				if past := new(big.Int).Div(limit.Min, use); past.Cmp(enough[row]) > 0 {
					enough[row] = past
				}
			}
		}
	}
	for row, count := range enough {
		if count != nil {
			lower(row, count.Add(count, orOne(lp.Rules.Steps, row)))
		}
	}
}
