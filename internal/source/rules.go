package source

import (
	"fmt"
	"math/big"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/solver"
)

// finishTerm gives the table's rules the minimum orders, the steps or the fees of a column.
func (b *Builder) finishTerm(c *column) {
	var store bigStore
	numbers, scale := perRow[*big.Int](&b.chore), decimal.Scale{}
	if c.IsFee() {
		scale = b.ProfitScale
	}
	for row := range b.every(1) {
		if n := c.at(&c.numbers, row); n.Sign() >= 0 {
			if numbers[row] = store.scaled(n, scale); c.Key == "fee" && n.Sign() > 0 {
				b.rules.Fees = append(b.rules.Fees, solver.Fee{Items: []int{row}, Amount: numbers[row]})
			}
		}
	}
	switch b.size += bigSize(128) * int64(b.rows); {
	case c.Key == "min_order":
		b.rules.MinOrders = numbers
	case c.Key == "step":
		b.rules.Steps = numbers
	case c.Key == "fee_per" && b.err == nil:
		b.fail(b.shareFees(c, numbers))
	}
}

// shareFees gives each group the fee of its rows that have one.
func (t *Table) shareFees(c *column, fees []*big.Int) error {
	for _, g := range t.column(catalog.Group, c.Per).values.groups() {
		var fee *big.Int
		for _, row := range g.rows {
			if fee == nil {
				fee = fees[row]
			} else if fees[row] != nil && fees[row].Cmp(fee) != 0 {
				return t.BlameRow(row, fmt.Errorf("%s is %s here and %s in another row with %s %s; %s needs one fee for each group", c.label,
					t.ProfitScale.Undo(fees[row]).Brief(), t.ProfitScale.Undo(fee).Brief(), cell.Label(c.Per), g.value.Quoted(), t.spec.Spell(c.Key, "")))
			}
		}
		if fee == nil && c.charging.has(literalOf(g.value)) {
			return t.BlameRow(g.rows[0], fmt.Errorf("%s %s has its %s only in a row that %s leaves out; write it in each row",
				cell.Label(c.Per), g.value.Quoted(), c.label, t.spec.Spell("where", "")))
		} else if fee != nil && fee.Sign() > 0 {
			t.rules.Fees = append(t.rules.Fees, solver.Fee{Items: g.rows, Amount: fee})
		}
	}
	return nil
}
