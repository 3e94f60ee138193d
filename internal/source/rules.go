package source

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/budget"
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
	switch b.Size += bigSize(128) * int64(b.rows); {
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

// Rules returns the table's rules, with the pairs that the options give.
func (t *Table) Rules(o *catalog.Options, poll func() error) (solver.Rules, error) {
	r := t.rules
	if o.Requires.Key+o.Excludes.Key == "" {
		return r, nil
	}
	p := pairing{chore: chore{Table: t, poll: poll}, rowsByID: lookup{folds: t.folds}}
	for row := range p.every(1) {
		p.draw(p.rowsByID.add(new(t.ID(row))))
	}
	p.rowsByID.sort(&p.chore)
	r.Requires, r.Excludes = p.find(&o.Requires), p.find(&o.Excludes)
	if i := slices.IndexFunc(r.Excludes, func(p solver.Pair) bool { return p[0] == p[1] }); i >= 0 {
		p.fail(t.BlameRow(r.Excludes[i][0], fmt.Errorf("%s: the row excludes itself; list only the others", t.spec.Spell("excludes", ""))))
	}
	return r, p.err
}

// A pairing finds the rows of pairs of ids.
type pairing struct {
	chore
	rowsByID lookup
	// key is the option at hand, which has given so many pairs, of which these are kept.
	key   string
	given int
	pairs []solver.Pair
}

// find drops a pair with a row that where left out, but keeps a required one as
// [solver.Absent]. A row may be paired with itself.
func (p *pairing) find(given *catalog.Pairs) []solver.Pair {
	if p.key, p.pairs = given.Key, nil; p.err != nil {
		return nil
	}
	p.fail(p.Blame(given.Each(func(first, second catalog.Literal) error {
		row, err := p.rowOf(first)
		if err != nil {
			return err
		}
		return p.add(row, second)
	})))
	if c := p.column(catalog.Links, given.Column); c != nil {
		for row := range p.every(1) {
			p.fail(p.BlameRow(row, p.addCell(row, c.cells.at(row))))
		}
	}
	return p.pairs
}

func (p *pairing) rowOf(id catalog.Literal) (int, error) {
	rows, fault, advice := p.rowsByID.find(id), "no row has", ""
	switch {
	case len(rows) == 1:
		return rows[0], nil
	case len(rows) > 1:
		fault = "more than one row has"
	case p.everyID.has(id):
		return solver.Absent, nil
	case !p.HasID():
		advice = "; name the column of ids with " + p.spec.Spell("id", "COLUMN")
	case strings.Contains(id.Text, " "):
		advice = "; put commas between several"
	}
	if !id.IsNumber {
		id.Text = cell.Quote(id.Text)
	}
	return 0, fmt.Errorf("%s: %s the id %.70s%s", p.spec.Spell(p.key, ""), fault, id.Text, advice)
}

func (p *pairing) add(row int, id catalog.Literal) error {
	other, err := p.rowOf(id)
	if p.given++; !p.reaches(p.given) || err != nil || row == solver.Absent || other == solver.Absent && p.key != "requires" {
		return cmp.Or(p.err, err)
	}
	if p.pairs, err = budget.Grow(&p.account, p.pairs, 1); err == nil {
		p.pairs = append(p.pairs, solver.Pair{row, other})
	}
	return err
}

// addCell reads one id, a list of them, or a JSON array.
func (p *pairing) addCell(row int, v cell.Value) error {
	text := v.String()
	switch {
	case v.IsBlank(), namesNoRow(v) && !p.isID(text):
		return nil
	case v.Kind == cell.Integer || v.Kind == cell.Real:
		return p.add(row, literalOf(v))
	case !strings.HasPrefix(strings.TrimSpace(text), "[") || p.isID(text):
		return p.addList(row, text, "\n;,")
	}
	ids, err := catalog.AppendIDs(nil, v.Bytes)
	if err != nil {
		return fmt.Errorf("%s: %s is no JSON array of ids: %w", p.spec.Spell(p.key, ""), v.Quoted(), err)
	}
	for i := 0; i < len(ids) && err == nil; i++ {
		err = p.add(row, ids[i])
	}
	return err
}

// addList parts a text at each of the separators in turn. A part that is an id as it
// stands is not taken apart, so "Smith, J; Jones, K" can be two ids.
func (p *pairing) addList(row int, text, separators string) error {
	if separators == "" || p.isID(text) {
		return p.add(row, catalog.Literal{Text: text})
	}
	for part := range strings.SplitSeq(text, separators[:1]) {
		if part = strings.TrimSpace(part); part == "" {
			continue
		}
		if err := p.addList(row, part, separators[1:]); err != nil {
			return err
		}
	}
	return nil
}

func (p *pairing) isID(text string) bool {
	return p.rowsByID.has(catalog.Literal{Text: text}) || p.everyID.has(catalog.Literal{Text: text})
}

// namesNoRow reports whether a cell of ids is blank, or says so.
func namesNoRow(v cell.Value) bool {
	return v.IsBlank() || slices.Contains([]string{"-", "–", "—", "none", "n/a", "[]"}, string(fold(v.Bytes)))
}
