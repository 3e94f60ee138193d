package source

import (
	"bytes"
	"fmt"
	"slices"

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
	return err == nil && isNumber && n.Sub(m).Sign() == 0
}

// fold drops letter case and outer spaces.
func fold(text []byte) []byte { return bytes.ToLower(bytes.TrimSpace(text)) }

// Selects reports whether a row, as Add takes it, is read: whether it meets
// [Spec.Where], and has no quantity of 0.
func (b *Builder) Selects(row []cell.Value) bool {
	for i, condition := range b.spec.Where {
		v := &row[b.filterColumns[i].slot]
		if !slices.ContainsFunc(condition.Values, func(literal catalog.Literal) bool { return equal(v, literal, b.folds) }) {
			return false
		}
	}
	if !b.skipsZero {
		return true
	}
	quantity, err := decimal.Read(&row[b.slots[maxCount]])
	return err != nil || quantity.Sign() != 0
}

// A search follows one condition of [Spec.Where] through the rows.
type search struct {
	// missing holds the values that no row has had yet, and found what rows had.
	missing []catalog.Literal
	found   []string
}

func (b *Builder) follow(row []cell.Value) {
	for i := range b.searches {
		s, v := &b.searches[i], &row[b.filterColumns[i].slot]
		s.missing = slices.DeleteFunc(s.missing, func(literal catalog.Literal) bool { return equal(v, literal, b.folds) })
		if len(s.missing) > 0 && len(s.found) < mostListed && !v.IsBlank() && !slices.Contains(s.found, v.Quoted()) {
			s.found = append(s.found, v.Quoted())
		}
	}
}

// checkSearches refuses a value that no row had, which is most likely misspelt.
func (b *Builder) checkSearches() error {
	for i, s := range b.searches {
		if len(s.missing) > 0 {
			return b.table.Blame(fmt.Errorf("%s: %w", b.spec.Spell("where", ""), noRowHas(cell.Label(b.spec.Where[i].Column)+" "+cell.Quote(s.missing[0].Text), s.found)))
		}
	}
	return nil
}

func noRowHas(subject string, values []string) error {
	if len(values) == 0 {
		return fmt.Errorf("no row has %s, or any other value there", subject)
	}
	verb := "are"
	if len(values) == mostListed {
		verb = "include"
	}
	return fmt.Errorf("no row has %s; the values %s %s", subject, verb, listSome(len(values), func(i int) string { return values[i] }))
}
