package jsongrid

import (
	"bytes"
	"fmt"
	"maps"
	"slices"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// recordGrid lays out objects under a header of their keys, and arrays under the
// given columns if there are any.
func recordGrid(counter *lineCounter, columns jsonValue, records cursor) *grid.Grid {
	layout, err := newRecordLayout(columns, records)
	g := &grid.Grid{Plain: true, Records: true, Named: layout.named, Keys: layout.columnOf != nil}
	if records.at < records.end {
		counter.lineAt(records.offset())
	}
	start, lines, previous := *counter, *counter, 0
	for _, record := range records.all {
		line := lines.lineAt(record.offset())
		if g.Unnumbered, previous = line == previous, line; g.Unnumbered {
			break
		}
	}
	g.Focus = func(on grid.Focus) *grid.Grid { return layout.focus(on, g) }
	g.Rows = func(yield func(grid.Row, error) bool) {
		if g.Named && !yield(grid.Row{Fields: layout.header}, err) || err != nil {
			return
		}
		lines, line := start, 0
		for _, record := range records.all {
			if line++; !g.Unnumbered {
				line = lines.lineAt(record.offset())
			}
			fields, err := layout.spread(record)
			if err != nil {
				err = g.Errorf(line, ": %w", err)
			}
			if !yield(grid.Row{Line: line, Fields: fields}, err) || err != nil {
				return
			}
		}
	}
	return g
}

// A recordLayout gives each member of a record its column.
type recordLayout struct {
	named  bool
	header []grid.Field
	// columnOf holds each key as it is written and in lower case. It is nil if
	// the records are arrays.
	columnOf map[string]int
	// spellings holds the keys that stand in for another.
	spellings []spelling
	// width is the most values in an array.
	width int

	fields []grid.Field
	// from holds the column of the key that gave each field, plus 1, or else 0.
	from []int
}

type spelling struct {
	column int
	catalog.Spelling
}

func newRecordLayout(columns jsonValue, records cursor) (*recordLayout, error) {
	l := &recordLayout{width: grid.MaxColumns}
	peek := records
	_, first, ok := peek.next()
	switch {
	case !ok || first.isObject() || first.isNull():
		l.named = true
		return l, l.collectKeys(records)
	case columns.file != nil:
		names, err := l.spread(columns)
		l.named, l.header, l.width = true, slices.Clone(names), len(names)
		return l, err
	default:
		return l, nil
	}
}

func (l *recordLayout) collectKeys(records cursor) error {
	l.columnOf = map[string]int{}
	var account budget.Account
	for _, record := range records.all {
		if !record.isObject() {
			continue
		}
		members := record.cursor()
		for i := 0; ; i++ {
			key, _, more := members.next()
			if !more {
				break
			}
			if _, ok := l.column(key, i); ok {
				continue
			}
			const entrySize = 128
			if err := account.Draw(int64(entrySize + 3*len(key))); err != nil {
				return err
			}
			folded := string(bytes.ToLower(key))
			if _, ok := l.columnOf[folded]; !ok {
				l.columnOf[folded] = len(l.header)
				l.header = append(l.header, grid.Field{Text: key})
			}
			if l.columnOf[string(key)] = l.columnOf[folded]; len(l.header) > grid.MaxColumns {
				return grid.ErrTooWide
			}
		}
	}
	l.fields, l.from = make([]grid.Field, len(l.header)), make([]int, len(l.header))
	return nil
}

// column finds the i-th key of a record, which is most often the i-th of the header.
func (l *recordLayout) column(key []byte, i int) (int, bool) {
	if i < len(l.header) && bytes.Equal(key, l.header[i].Text) {
		return i, true
	}
	column, ok := l.columnOf[string(key)]
	return column, ok
}

// focus learns which keys are one column, or how many values an array may have.
func (l *recordLayout) focus(on grid.Focus, g *grid.Grid) *grid.Grid {
	for _, column := range slices.Sorted(maps.Keys(on.Spellings)) {
		l.spellings = append(l.spellings, spelling{column, on.Spellings[column]})
	}
	l.width = on.Width
	return g
}

func (l *recordLayout) spread(record jsonValue) ([]grid.Field, error) {
	switch {
	case record.isNull():
		return nil, nil
	case record.isObject() && l.columnOf != nil:
		return l.spreadObject(record)
	case record.isObject() || l.columnOf != nil:
		return nil, fmt.Errorf("%s is not a record like the first", cell.Quote(record.field().Text))
	case !record.isArray():
		l.fields = append(l.fields[:0], record.field())
		return l.fields, nil
	}
	l.fields = l.fields[:0]
	for _, value := range record.members {
		switch len(l.fields) {
		case grid.MaxColumns:
			return nil, grid.ErrTooWide
		case l.width:
			return nil, fmt.Errorf("%d values under %d columns", record.length(), l.width)
		}
		l.fields = append(l.fields, value.field())
	}
	return l.fields, nil
}

func (l *recordLayout) spreadObject(record jsonValue) ([]grid.Field, error) {
	clear(l.fields)
	clear(l.from)
	members := record.cursor()
	for i := 0; ; i++ {
		key, value, more := members.next()
		if !more {
			break
		}
		column, _ := l.column(key, i)
		if l.from[column] > 0 {
			return nil, fmt.Errorf("the key %s is there twice", cell.Quote(key))
		}
		l.fields[column], l.from[column] = value.field(), column+1
	}
	for _, s := range l.spellings {
		switch holder := l.from[s.Of] - 1; {
		case l.from[s.column] == 0, holder == s.Of && s.Yields:
		case holder < 0:
			l.fields[s.Of], l.from[s.Of] = l.fields[s.column], s.column+1
		default:
			return nil, fmt.Errorf("the keys %s and %s are one column; keep one of them", cell.Quote(l.header[holder].Text), cell.Quote(l.header[s.column].Text))
		}
	}
	return l.fields, nil
}

// A lineCounter finds the lines of offsets that mostly come in rising order.
type lineCounter struct {
	text         []byte
	offset, ends int
}

func (c *lineCounter) lineAt(offset int) int {
	if offset < c.offset {
		c.offset, c.ends = 0, 0
	}
	c.offset, c.ends = offset, c.ends+grid.CountLineEnds(c.text[c.offset:offset])
	return c.ends + 1
}
