package source

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// An Index is a source that has been read once, for the option where to choose
// from many times. It holds the cells as they came, so a row that is not chosen
// can neither fail a check nor change the scale of the others.
type Index struct {
	*layout
	// columns has an entry for each cell of a row, and values for each filter.
	columns         []cells
	values          []lookup
	keys, positions cells
	// narrowed tells that it may lack rows that fail the conditions of its spec.
	narrowed bool
}

// ErrNarrowed means that the source must be read again, with [Spec.EveryRow].
var ErrNarrowed = errors.New("only some rows were read")

// Narrow offers the reader, after Header, each condition of [Spec.Where], with its
// column's index in a row. If it returns true, the reader may leave out rows that fail
// one. It may not if they count for their positions, their ids or their fees.
func (b *Builder) Narrow(take func(slot int, values []catalog.Literal) bool) bool {
	notesFees := slices.ContainsFunc(b.named, func(c column) bool { return c.charging != nil })
	if b.index == nil || b.spec.EveryRow || b.everyID != nil || notesFees || b.key != Rowid && !b.HasID() {
		return false
	}
	for i, condition := range b.spec.Where {
		if !take(b.filters[i].slot, condition.Values) {
			return false
		}
	}
	b.index.narrowed = true
	return true
}

// Collate asks the reader, after Header, for the collation of each column that where names.
func (b *Builder) Collate(of func(slot int) string) {
	for _, f := range b.filters {
		f.collation = strings.ToUpper(of(f.slot))
	}
}

// add keeps a row, and returns how many bytes its text and its new values took.
func (x *Index) add(row []cell.Value, key, position int64) (size int64) {
	if x.columns == nil {
		x.columns = make([]cells, len(row))
	}
	for i := range row {
		size += x.columns[i].add(&row[i])
	}
	for i, f := range x.filters {
		size += x.values[i].add(&row[f.slot])
	}
	x.keys.addInt(key)
	x.positions.addInt(position)
	return size
}

// Result returns the source's index if it has one, and otherwise what [Builder.Finish] does.
func (b *Builder) Result() (_ *Index, t *Table, err error) {
	if b.index == nil {
		t, err = b.Finish()
		return nil, t, err
	}
	for i := range b.index.values {
		b.index.values[i].sort(&b.chore)
	}
	return b.index, nil, b.err
}

// Select returns the table of the rows that meet every condition of the spec, which must
// have the columns with which the index was read.
func (x *Index) Select(spec Spec) (*Table, error) {
	if x.narrowed && !slices.EqualFunc(x.spec.Where, spec.Where, catalog.Condition.Equal) {
		return nil, ErrNarrowed
	}
	b, row := newBuilder(spec, x.layout), make([]cell.Value, len(x.columns))
	matches := make([][]int, len(spec.Where))
	for i, condition := range spec.Where {
		matches[i] = x.values[i].find(condition.Values...)
		b.fail(b.Blame(x.checkMisses(&x.values[i], x.filters[i].collation, condition)))
	}
	// Each of the fewest rows is sought among the others.
	slices.SortFunc(matches, func(a, b []int) int { return len(a) - len(b) })
	for n := 0; n < len(matches[0]) && b.reaches(n); n++ {
		i := matches[0][n]
		if slices.ContainsFunc(matches[1:], func(others []int) bool { return !hasRow(others, i) }) {
			continue
		}
		for slot := range row {
			row[slot] = x.columns[slot].at(i)
		}
		b.position = x.positions.at(i).Int - 1
		b.err = b.Add(row, x.keys.at(i).Int)
	}
	return b.Finish()
}

func hasRow(ascending []int, row int) bool {
	_, found := slices.BinarySearch(ascending, row)
	return found
}

// checkMisses refuses a value that just misses, or that passes over one which SQL's own =
// would take. Any other miss is no error, since a join may ask for a group that has no rows.
func (x *Index) checkMisses(column *lookup, collation string, c catalog.Condition) error {
	for i, value := range c.Values {
		found := value.IsNumber || column.has(value) || value.IsBoolean && column.has(c.Values[i+1])
		if !found && x.narrowed {
			return ErrNarrowed
		} else if value.IsNumber || found && collation != "NOCASE" && collation != "RTRIM" {
			continue
		}
		near := column.nearly(value.Text)
		passedOver := slices.IndexFunc(near, func(text string) bool {
			return collates(collation, text, value.Text) && !slices.ContainsFunc(c.Values, func(v catalog.Literal) bool { return v.Text == text })
		})
		if passedOver >= 0 || !found && len(near) > 0 {
			rows := "no row"
			if found {
				rows = "a row"
			}
			return fmt.Errorf("where: %s has %s %s, but some have %s; letter case and spaces count, so pass %s",
				rows, cell.Label(c.Column), cell.Quote(value.Text), cell.Quote(near[max(passedOver, 0)]), x.spec.SpellWhere(c.Column, near))
		}
	}
	return nil
}

func collates(collation, a, b string) bool {
	return collation == "NOCASE" && strings.EqualFold(a, b) || collation == "RTRIM" && strings.TrimRight(a, " ") == strings.TrimRight(b, " ")
}
