package source

import (
	"bytes"
	"fmt"
	"unicode"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/solver"
)

// Column returns the name of a role's column, or "".
func (t *Table) Column(role catalog.Role) string { return t.role[role].name }

// Has reports whether the source has a column that an option names. One with no
// columns at all, as an empty JSON array, lacks none.
func (t *Table) Has(name string) bool {
	if t.header == nil {
		return true
	}
	matches, _ := t.header.Find(catalog.Column{Role: catalog.Filter, Chosen: name})
	return matches != nil
}

// Folds reports whether the source's values pass over letter case and outer spaces.
func (t *Table) Folds() bool { return t.folds }

// Uses returns the numbers of a column that a limit names, by row.
func (t *Table) Uses(column string) func(row int) decimal.Number {
	return t.column(catalog.Use, column).numbers.at
}

// Family returns a row's cell in the column of the option by, or NULL.
func (t *Table) Family(row int) cell.Value {
	if c := t.column(catalog.Family, ""); c != nil {
		return c.cells.at(row)
	}
	return cell.Value{}
}

// Groups returns each row's value in a column whose groups a limit names.
func (t *Table) Groups(column string) map[int]cell.Value {
	values := map[int]cell.Value{}
	for _, g := range t.column(catalog.Group, column).values.groups() {
		for _, row := range g.rows {
			values[row] = g.value
		}
	}
	return values
}

// A Shared is a doubtful column that the pieces and their bins both have.
type Shared struct{ ofPieces, ofBins *Doubtful }

// SharedWith returns the columns that [Table.CheckIn] holds a plan against.
func (t *Table) SharedWith(bins *Table) (shared []Shared) {
	for j := range bins.doubtful {
		for i := range t.doubtful {
			if d, e := &t.doubtful[i], &bins.doubtful[j]; d.Kind == e.Kind && catalog.SameName(d.Name, e.Name) {
				shared = append(shared, Shared{d, e})
			}
		}
	}
	return shared
}

// CheckIn fails if a shared column may keep the picks out of the bin, or the payment, in a row of its source.
func (t *Table) CheckIn(shared []Shared, picks []solver.Pick, bins *Table, row int) error {
	for _, s := range shared {
		d, own := s.ofPieces, s.ofBins.Cell(row)
		room, err := sizeIn(own)
		isSize, left := d.Kind == catalog.Size && err == nil && room.Sign() >= 0, room
		for _, pick := range picks {
			v := d.Cell(pick.Item)
			if d.Kind == catalog.Apart && !v.IsBlank() && !own.IsBlank() && !alike(v, own) {
				fault := "%s is %s, and the plan cuts %s from it; to keep each to its own stock, pass %s; %s"
				if d.Doubt == catalog.Party {
					fault = "%s is %s, and the plan matches it to an invoice of %s; to keep each to its own invoices, pass %s; %s"
				}
				return bins.BlameRow(row, fmt.Errorf(fault,
					cell.Label(s.ofBins.Name), own.Quoted(), v.Quoted(), t.spec.Spell("by", d.Name), t.otherwise(d)))
			} else if size, err := sizeIn(v); isSize && err == nil {
				left = left.Sub(size.Times(pick.Count))
			}
		}
		if isSize && left.Sign() < 0 {
			return bins.BlameRow(row, fmt.Errorf("%s is %s, and the plan puts %s in one such bin; if the column is a size, pass %s; %s",
				cell.Label(s.ofBins.Name), room.Brief(), room.Sub(left).Brief(), t.spec.Spell("at_most", d.Name+"="+s.ofBins.Name), t.otherwise(d)))
		}
	}
	return nil
}

// sizeIn reads a number that may have a unit after it, as has 16 GB.
func sizeIn(v cell.Value) (decimal.Number, error) {
	v.Bytes = bytes.TrimRightFunc(v.Bytes, unicode.IsLetter)
	return decimal.Read(&v)
}
