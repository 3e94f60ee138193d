// Package layout guesses what the rows of a grid mean: which is the header, how
// the numbers are written, and which rows are no items. Where a guess could
// change the answer, it stops and names the flag that settles it.
package layout

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/source"
)

// The values of [Options.Totals] and [Options.Hidden], and of [Options.Debits].
const (
	Skip     = "skip"
	Keep     = "keep"
	Positive = "positive"
	Negative = "negative"
)

// Options hold what the user has said about the layout. Each zero value leaves it
// to the file.
type Options struct {
	// Builder says which columns are wanted, and takes the items.
	Builder *source.Builder
	// Facts takes what else the file tells.
	Facts *Facts
	// Names are those of the columns, for a file with no header.
	Names   []string
	Decimal numeral.Mark
	// Totals and Hidden say what becomes of such rows.
	Totals, Hidden string
	Skip           Lines
	// Minus is the column of debits, or COLUMN=VALUE for the rows that are debits.
	Minus string
	// Debits is Positive or Negative, for the sign that the file gives to a debit.
	Debits string
	// Shared tells that Totals and Minus may be meant for the call's other file.
	Shared bool
	// Notation is that of the lengths in the flags.
	Notation numeral.Notation
	// Note tells the user of something certain, such as a row that was left out.
	Note func(message string)
}

// A FlagError means that the flags do not suit the kind of file.
type FlagError string

func (e FlagError) Error() string { return string(e) }

// Facts are what a file tells beside its items.
type Facts struct {
	// Capacity is the one that an instance or a JSON file brings, or else empty.
	Capacity string
	// DecimalComma is set if some column has decimal commas.
	DecimalComma bool
	// Notation is that of the lengths. Unless it is bare, they were read as inches.
	Notation numeral.Notation
	Roles    []Role
	// Units pairs the name of each numeric column with the unit that its cells or its header state.
	Units [][2]string
}

// UnitOf returns that of a column, or "".
func (f *Facts) UnitOf(column string) string {
	for _, pair := range f.Units {
		if catalog.SameName(pair[0], column) {
			return pair[1]
		}
	}
	return ""
}

// A Role says what was read for one of the function's columns, such as the weight.
type Role struct {
	Key string
	// Column is the file's own header, and Constant a number for every row. One may be empty.
	Column, Constant string
}

// Roles lists those that a header has, given the index there of each of wants.
func Roles(wants []catalog.Column, names []string, found []int) (roles []Role) {
	for i, want := range wants {
		role := Role{Key: want.Key, Constant: want.Constant}
		if found[i] >= 0 {
			role = Role{Key: want.Key, Column: names[found[i]]}
		} else if want.Key == "quantity" {
			role.Constant = cmp.Or(want.Constant, "1")
		}
		if want.Role < catalog.Roles && role.Column+role.Constant != "" {
			roles = append(roles, role)
		}
	}
	return roles
}

// Lines are those to leave out.
type Lines struct {
	Ranges [][2]int
	// Bad stands for every row that has a bad cell, or too many.
	Bad bool
}

// Set adds those of a list such as 7,10-12,40-,bad.
func (l *Lines) Set(list string) error {
	for text := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' }) {
		from, to, isRange := strings.Cut(strings.TrimSpace(text), "-")
		if !isRange {
			to = from
		}
		first, badFirst := strconv.Atoi(from)
		last, badLast := strconv.Atoi(cmp.Or(to, strconv.Itoa(math.MaxInt)))
		switch {
		case text == "bad":
			l.Bad = true
		case badFirst != nil || badLast != nil || first < 1 || last < first:
			return fmt.Errorf("%q is not a line or a range of lines, such as 7, 10-12 or 40-", text)
		default:
			l.Ranges = append(l.Ranges, [2]int{first, last})
		}
	}
	return nil
}

// Has reports whether a line is in one of the ranges.
func (l *Lines) Has(line int) bool {
	return slices.ContainsFunc(l.Ranges, func(r [2]int) bool { return r[0] <= line && line <= r[1] })
}
