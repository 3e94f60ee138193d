package source

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/solver"
)

// Pairs returns the rows of the pairs of ids that an option gives, for a table that
// was read with the spec. It drops a pair with a row that where left out, but keeps
// a required one as [solver.Absent]. A row may be paired with itself.
func (t *Table) Pairs(spec Spec, given *catalog.Pairs) ([]solver.Pair, error) {
	if given.Key == "" {
		return nil, nil
	}
	p := pairing{table: t, spec: spec, key: given.Key, ids: lookup{folds: t.folds}}
	for row := range t.rows {
		id := t.ID(row)
		if err := p.account.Draw(p.ids.add(&id)); err != nil {
			return nil, t.Blame(err)
		}
	}
	err := p.ids.sort(&p.account)
	if err == nil {
		err = given.Each(func(first, second catalog.Literal) error {
			row, err := p.rowOf(first)
			if err != nil {
				return err
			}
			return p.add(row, second)
		})
	}
	if err != nil {
		return nil, t.Blame(err)
	}
	if i := slices.IndexFunc(t.terms, func(column term) bool { return column.Key == given.Key }); i >= 0 {
		for row := range t.rows {
			if err := p.addCell(row, t.terms[i].cells.at(row)); err != nil {
				return nil, t.BlameRow(row, err)
			}
		}
	}
	return p.pairs, nil
}

// A pairing finds the rows of one option's ids.
type pairing struct {
	table   *Table
	spec    Spec
	key     string
	ids     lookup
	pairs   []solver.Pair
	seen    int
	account budget.Account
}

func (p *pairing) rowOf(id catalog.Literal) (int, error) {
	rows, fault := p.ids.find(id), "no row has"
	switch every := p.table.everyID; {
	case len(rows) == 1:
		return rows[0], nil
	case len(rows) > 1:
		fault = "more than one row has"
	case every != nil && len(every.find(id)) > 0:
		return solver.Absent, nil
	}
	if !id.IsNumber {
		id.Text = cell.Quote(id.Text)
	}
	advice := ""
	if p.table.Column(catalog.ID) == "" && !id.IsNumber {
		advice = "; name the column of ids with " + p.spec.Spell("id", "COLUMN")
	} else if len(rows) == 0 && strings.Contains(id.Text, " ") {
		advice = "; put commas between several"
	}
	return 0, fmt.Errorf("%s: %s the id %.70s%s", p.spec.Spell(p.key, ""), fault, id.Text, advice)
}

func (p *pairing) add(row int, id catalog.Literal) error {
	other, err := p.rowOf(id)
	if p.seen++; err == nil && p.seen%rowsPerPoll == 0 {
		err = p.spec.Poll()
	}
	if err != nil || row == solver.Absent || other == solver.Absent && p.key != "requires" {
		return err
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
		return p.add(row, catalog.Literal{Text: text, IsNumber: true})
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
	id, every := catalog.Literal{Text: text}, p.table.everyID
	return len(p.ids.find(id)) > 0 || every != nil && len(every.find(id)) > 0
}

// namesNoRow reports whether a cell of ids is blank, or says so.
func namesNoRow(v cell.Value) bool {
	return v.IsBlank() || slices.Contains([]string{"-", "–", "—", "none", "n/a", "[]"}, string(fold(v.Bytes)))
}

// noteID records the id of a row that where may leave out.
func (b *Builder) noteID(row []cell.Value, key int64) {
	id := cell.OfInt(b.position)
	switch {
	case b.HasID():
		id = row[b.slots[catalog.ID]]
	case b.key == Rowid:
		id = cell.OfInt(key)
	case b.table.keyless:
		id = cell.OfString("row " + id.String())
	}
	b.held += b.table.everyID.add(&id)
}

func (b *Builder) sortIDs() error {
	if b.table.everyID == nil {
		return nil
	}
	return b.table.everyID.sort(&b.account)
}
