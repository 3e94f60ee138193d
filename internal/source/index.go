package source

import (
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
		others := x.otherSpellings(&b.chore, i, condition)
		matches[i], b.collated = x.values[i].find(append(slices.Clip(condition.Values), others...)...), b.collated || others != nil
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

// otherSpellings returns the texts that the i-th filter's collation equates with its values. It refuses
// a value that just misses. Any other miss is no error, since a join may ask for a group that has no rows.
func (x *Index) otherSpellings(work *chore, i int, c catalog.Condition) (others []catalog.Literal) {
	column, f := &x.values[i], x.filters[i]
	for k, value := range c.Values {
		found := value.IsNumber || column.has(value) || value.IsBoolean && column.has(c.Values[k+1])
		if !found && x.narrowed {
			work.fail(ErrNarrowed)
		}
		if work.err != nil || value.IsNumber || found && f.equates == nil {
			continue
		}
		near := column.nearly(work, value.Text)
		if !found && len(near) > 0 {
			work.fail(work.Blame(fmt.Errorf("where: no row has %s %s, but some have %s; letter case and spaces count, so pass %s",
				cell.Label(c.Column), cell.Quote(value.Text), cell.Quote(near[0]), x.spec.SpellWhere(c.Column, near))))
		}
		for _, text := range near {
			if found && text != value.Text && f.equates([]byte(text), value.Text) {
				others = append(others, catalog.Literal{Text: text})
			}
		}
	}
	return others
}
