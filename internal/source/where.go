package source

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
)

// equal compares a cell with the user's value. Two texts are equal if they are
// spelled alike, so '007' is not '7', and if folds is set, letter case and outer
// spaces aside. If either side is a number they are compared as numbers, so 7
// equals both.
func equal(v *cell.Value, literal catalog.Literal, folds bool) bool {
	if v.Kind == cell.Text && !literal.IsNumber {
		return string(v.Bytes) == literal.Text || folds && bytes.EqualFold(bytes.TrimSpace(v.Bytes), bytes.TrimSpace([]byte(literal.Text)))
	}
	n, err := decimal.Read(v)
	m, isNumber := literal.Number()
	return err == nil && isNumber && n.Cmp(m) == 0
}

// literalOf returns what to look for to find a cell.
func literalOf(v cell.Value) catalog.Literal {
	return catalog.Literal{Text: v.String(), IsNumber: v.Kind == cell.Integer || v.Kind == cell.Real}
}

// fold drops letter case and outer spaces.
func fold(text []byte) []byte { return bytes.ToLower(bytes.TrimSpace(text)) }

func (l *layout) meets(v *cell.Value, c catalog.Condition) bool {
	return slices.ContainsFunc(c.Values, func(literal catalog.Literal) bool { return equal(v, literal, l.folds) })
}

// Selects reports whether a row, as Add takes it, is read: whether it meets
// [Spec.Where], and has no quantity of 0.
func (b *Builder) Selects(row []cell.Value) bool {
	for i := range b.searches {
		if !b.meets(&row[b.filters[i].slot], b.spec.Where[i]) {
			return false
		}
	}
	if !b.skipsZero {
		return true
	}
	quantity, err := decimal.Read(&row[b.role[maxCount].slot])
	return err != nil || quantity.Sign() != 0
}

// A search follows one condition of [Spec.Where] through the rows.
type search struct {
	// missing holds the values that no row has had yet, and found what rows had.
	missing []catalog.Literal
	found   []string
}

// note records what counts of a row even if it is left out: its id, its group's fee,
// and that it has a value which where asks for.
func (b *Builder) note(row []cell.Value, key int64) {
	if b.everyID != nil && b.HasID() {
		b.held += b.everyID.add(&row[b.role[id].slot])
	} else if b.everyID != nil {
		b.held += b.everyID.add(new(b.shown(cell.OfInt(b.implicitID(key)))))
	}
	for i := range b.named {
		if c := &b.named[i]; c.charging != nil && !row[c.slot].IsBlank() {
			b.held += c.charging.add(&row[b.column(catalog.Group, c.Per).slot])
		}
	}
	for i := range b.searches {
		s, v := &b.searches[i], &row[b.filters[i].slot]
		s.missing = slices.DeleteFunc(s.missing, func(literal catalog.Literal) bool { return equal(v, literal, b.folds) })
		if len(s.missing) > 0 && len(s.found) < cell.MostListed && !v.IsBlank() && !slices.Contains(s.found, v.Quoted()) {
			s.found = append(s.found, v.Quoted())
		}
	}
}

// checkSearches refuses a value that no row had, which is most likely misspelt.
func (b *Builder) checkSearches() {
	for i, s := range b.searches {
		if len(s.missing) > 0 {
			b.fail(b.noRowHas("where", cell.Label(b.spec.Where[i].Column)+" "+cell.Quote(s.missing[0].Text), s.found))
		}
	}
}

// noRowHas returns the error for a value that an option names, given the first that rows have.
func (t *Table) noRowHas(key, subject string, values []string) error {
	others := "; the values are "
	switch len(values) {
	case 0:
		others = ", or any other value there"
	case cell.MostListed:
		others = "; the values include "
	}
	return t.Blame(fmt.Errorf("%s: no row has %s%s%s", t.spec.Spell(key, ""), subject, others, strings.Join(values, ", ")))
}
