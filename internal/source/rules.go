package source

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/solver"
)

// A term is a column that a rule names, as it came. With no slot it is the option's number.
type term struct {
	catalog.Column
	namedSlot
	cells cells
	// charging holds, for a column of groups' fees, the groups that have one in any
	// row. It is nil unless where may leave rows out.
	charging *lookup
}

// noteFees records the groups for which a row has a fee.
func (b *Builder) noteFees(row []cell.Value) {
	for i := range b.terms {
		if c := &b.terms[i]; c.charging != nil && !row[c.slot].IsBlank() {
			b.held += c.charging.add(&row[b.groupColumns[b.table.groupIndex(c.Per)].slot])
		}
	}
}

// number returns a row's minimum order, step or fee, and whether it has one.
func (c *term) number(t *Table, row int) (n decimal.Number, has bool, err error) {
	v, label := c.cells.at(row), c.label
	if c.slot == absent {
		v, label = jsonCell([]byte(c.Constant)), t.spell(c.Key, "")
	}
	switch n, err = decimal.Read(&v); {
	case v.IsBlank():
		return n, false, nil
	case err != nil:
	case n.Sign() < 0:
		err = errNegative
	case !c.IsFee() && !n.IsWholeAt(0):
		err = errFraction
	case c.Key == "step" && n.Sign() == 0:
		err = errors.New("is no step; write 1, or leave it blank")
	}
	if err != nil && c.slot == absent {
		return n, false, t.Blame(cellError(label, &v, err))
	} else if err != nil {
		return n, false, t.BlameRow(row, cellError(label, &v, err))
	}
	return n, true, nil
}

// checkTerms refuses a bad number, and makes the profits' scale fine enough for the fees.
func (b *Builder) checkTerms() error {
	t, profits := b.table, &b.numbers[profit]
	for i := range t.terms {
		for row := 0; row < t.rows && t.terms[i].Role == catalog.Term; row++ {
			n, _, err := t.terms[i].number(t, row)
			if err == nil {
				err = b.pollAt(row)
			}
			if profits.scale = profits.scale.Join(n.Scale()); err != nil {
				return err
			}
		}
	}
	return nil
}

// Rules returns the options' rules, for a table that was read with the spec.
func (t *Table) Rules(spec Spec, o *catalog.Options) (r solver.Rules, err error) {
	for i := 0; i < len(t.terms) && err == nil; i++ {
		if t.terms[i].Role == catalog.Term {
			err = (&Builder{spec: spec, table: t}).addTerm(&r, &t.terms[i])
		}
	}
	if err == nil {
		r.Requires, err = t.Pairs(spec, &o.Requires)
	}
	if err == nil {
		r.Excludes, err = t.Pairs(spec, &o.Excludes)
	}
	if i := slices.IndexFunc(r.Excludes, func(p solver.Pair) bool { return p[0] == p[1] }); i >= 0 {
		err = t.BlameRow(r.Excludes[i][0], fmt.Errorf("%s: the row excludes itself; list only the others", t.spell("excludes", "")))
	}
	return r, err
}

func (b *Builder) addTerm(r *solver.Rules, c *term) error {
	t, scale := b.table, decimal.Scale{}
	if c.IsFee() {
		scale = t.ProfitScale
	}
	numbers, err := perRow[*big.Int](b)
	if err != nil {
		return err
	}
	var store bigStore
	err = b.eachRow(func(row int) {
		if n, has, _ := c.number(t, row); has { // checkTerms has seen them all
			if numbers[row] = store.scaled(n, scale); c.Key == "fee" && n.Sign() > 0 {
				r.Fees = append(r.Fees, solver.Fee{Items: []int{row}, Amount: numbers[row]})
			}
		}
	})
	switch {
	case c.Key == "min_order":
		r.MinOrders = numbers
	case c.Key == "step":
		r.Steps = numbers
	case c.Key == "fee_per" && err == nil:
		return t.addSharedFees(r, c, numbers)
	}
	return err
}

// addSharedFees gives each group the fee of its rows that have one.
func (t *Table) addSharedFees(r *solver.Rules, c *term, fees []*big.Int) error {
	for _, g := range t.groupsOf(c.Per).groups() {
		var fee *big.Int
		for _, row := range g.rows {
			if fee == nil {
				fee = fees[row]
			} else if fees[row] != nil && fees[row].Cmp(fee) != 0 {
				return t.BlameRow(row, fmt.Errorf("%s is %s here and %s in another row with %s %s; %s needs one fee for each group", c.label,
					t.ProfitScale.Undo(fees[row]).Brief(), t.ProfitScale.Undo(fee).Brief(), cell.Label(c.Per), g.value.Quoted(), t.spell(c.Key, "")))
			}
		}
		if fee == nil && c.charging != nil && c.charging.has(&g.value) {
			return t.BlameRow(g.rows[0], fmt.Errorf("%s %s has its %s only in a row that %s leaves out; write it in each row",
				cell.Label(c.Per), g.value.Quoted(), c.label, t.spell("where", "")))
		}
		if fee != nil && fee.Sign() > 0 {
			r.Fees = append(r.Fees, solver.Fee{Items: g.rows, Amount: fee})
		}
	}
	return nil
}

func (t *Table) groupsOf(column string) *lookup { return &t.groups[t.groupIndex(column)] }

func (t *Table) groupIndex(column string) int {
	return slices.IndexFunc(t.groups, func(l lookup) bool { return l.name == column })
}
