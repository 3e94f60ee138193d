package source

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// An Index is a source that has been read once, for the option where to choose
// from many times. It holds the cells as they came, so a row that is not chosen
// can neither fail a check nor change the scale of the others.
type Index struct {
	// builder read the source, and knows where a row has each value.
	builder *Builder
	// columns has an entry for each cell of a row.
	columns         []cells
	keys, positions cells
	// filters has an entry for each [catalog.Filter] column.
	filters []lookup
	// only, if set, holds the conditions for which the rows were narrowed.
	only []catalog.Condition
}

// ErrNarrowed means that the source must be read again, without [Spec.First].
var ErrNarrowed = errors.New("only some rows were read")

// Narrow offers the reader, after Header, each condition of [Spec.First], with its
// column's index in a row. If it returns true, the reader may leave out rows that fail
// one. It may not if they count for their positions, their ids or their fees.
func (b *Builder) Narrow(take func(slot int, values []catalog.Literal) bool) bool {
	if b.spec.First == nil || b.table.everyID != nil || b.notesFees || b.key != Rowid && !b.HasID() {
		return false
	}
	for i, condition := range b.spec.First {
		if !take(b.filterColumns[i].slot, condition.Values) {
			return false
		}
	}
	b.index.only = b.spec.First
	return true
}

// add keeps a row, and returns how many bytes its text and its new values took.
func (x *Index) add(row []cell.Value, key, position int64) (size int64) {
	if x.columns == nil {
		x.columns, x.filters = make([]cells, len(row)), make([]lookup, len(x.builder.filterColumns))
	}
	for i := range row {
		size += int64(x.columns[i].add(&row[i]))
	}
	for i, column := range x.builder.filterColumns {
		size += x.filters[i].add(&row[column.slot])
	}
	x.keys.addInt(key)
	x.positions.addInt(position)
	return size
}

// Select returns the table of the rows that meet every condition. The spec must
// have the columns with which the index was read, and the conditions their order.
func (x *Index) Select(spec Spec, where []catalog.Condition) (*Table, error) {
	if x.only != nil && !slices.EqualFunc(x.only, where, catalog.Condition.Equal) {
		return nil, ErrNarrowed
	}
	b := NewBuilder(spec)
	b.index = nil
	b.adopt(x.builder.layout)
	rows, err := x.find(where)
	if err != nil {
		return nil, b.table.Blame(err)
	}
	row := make([]cell.Value, len(x.columns))
	for n, i := range rows {
		for slot := range row {
			row[slot] = x.columns[slot].at(i)
		}
		b.position = x.positions.at(i).Int - 1
		if err := cmp.Or(b.pollAt(n), b.Add(row, x.keys.at(i).Int)); err != nil {
			return nil, err
		}
	}
	t, err := b.Finish()
	if t != nil {
		t.everyID = x.builder.table.everyID
	}
	return t, err
}

// find refuses a value that just misses. Any other miss is no error, since a join
// may ask for a group that has no rows.
func (x *Index) find(where []catalog.Condition) ([]int, error) {
	if x.filters == nil {
		x.filters = make([]lookup, len(where))
	}
	matches := make([][]int, len(where))
	for i, condition := range where {
		sets := make([][]int, len(condition.Values))
		for j, value := range condition.Values {
			sets[j] = x.filters[i].find(value)
		}
		matches[i] = union(sets)
		for j, value := range condition.Values {
			if len(sets[j]) > 0 || value.IsNumber || value.IsBoolean && len(sets[j+1]) > 0 {
				continue
			} else if x.only != nil {
				return nil, ErrNarrowed
			}
			if near := x.filters[i].nearly(value.Text); len(near) > 0 {
				return nil, fmt.Errorf("where: no row has %s %s, but some have %s; letter case and spaces count, so pass %s",
					cell.Label(condition.Column), cell.Quote(value.Text), cell.Quote(near[0]), x.builder.spec.SpellWhere(condition.Column, near))
			}
		}
	}
	// Each of the fewest rows is sought among the others.
	slices.SortFunc(matches, func(a, b []int) int { return len(a) - len(b) })
	rows := slices.Clone(matches[0])
	for _, others := range matches[1:] {
		rows = slices.DeleteFunc(rows, func(row int) bool {
			_, found := slices.BinarySearch(others, row)
			return !found
		})
	}
	return rows, nil
}
