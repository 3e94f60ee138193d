package jsongrid

import (
	"bytes"
	"fmt"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/internal/cell"
)

// recordGrid lays out objects under a header of their keys, or arrays under the
// given columns or else under the first of them.
func recordGrid(counter *lineCounter, columns jsonValue, records []jsonValue) *grid.Grid {
	g := &grid.Grid{Plain: true, Records: true}
	lines := make([]int, len(records))
	for i, record := range records {
		lines[i] = counter.lineAt(record.offset)
		g.Unnumbered = g.Unnumbered || i > 0 && lines[i] == lines[i-1]
	}
	layout, err := newRecordLayout(columns, records)
	g.Rows = func(yield func(grid.Row, error) bool) {
		if !yield(grid.Row{Fields: layout.header}, err) || err != nil {
			return
		}
		for i := layout.first; i < len(records); i++ {
			line := lines[i]
			if g.Unnumbered {
				line = i + 1
			}
			fields, err := layout.spread(records[i])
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
	header []grid.Field
	// columnOf holds each key as it is written and in lower case. It is nil if
	// the records are arrays.
	columnOf map[string]int
	first    int // the first record that is not the header
	fields   []grid.Field
	seen     []bool
}

func newRecordLayout(columns jsonValue, records []jsonValue) (*recordLayout, error) {
	l := &recordLayout{}
	if len(records) > 0 && records[0].isArray() {
		if columns.text == nil {
			columns, l.first = records[0], 1
		}
		names, ok := columns.elements(grid.MaxColumns)
		if !ok {
			return l, grid.ErrTooWide
		}
		for _, column := range names {
			l.header = append(l.header, column.field())
		}
	} else {
		l.collectKeys(records)
	}
	if len(l.header) > grid.MaxColumns {
		return l, grid.ErrTooWide
	}
	l.fields, l.seen = make([]grid.Field, len(l.header)), make([]bool, len(l.header))
	return l, nil
}

func (l *recordLayout) collectKeys(records []jsonValue) {
	l.columnOf = map[string]int{}
	for _, record := range records {
		if !record.isObject() {
			continue
		}
		for key := range record.members() {
			if _, ok := l.columnOf[string(key)]; ok {
				continue
			}
			folded := string(bytes.ToLower(grid.Trim(key)))
			if _, ok := l.columnOf[folded]; !ok {
				l.columnOf[folded] = len(l.header)
				l.header = append(l.header, grid.Field{Text: grid.Trim(key)})
			}
			l.columnOf[string(key)] = l.columnOf[folded]
			if len(l.header) > grid.MaxColumns {
				return
			}
		}
	}
}

func (l *recordLayout) spread(record jsonValue) ([]grid.Field, error) {
	clear(l.fields)
	clear(l.seen)
	switch {
	case record.isNull():
	case record.isObject() && l.columnOf != nil:
		for key, value := range record.members() {
			column := l.columnOf[string(key)]
			if l.seen[column] {
				return nil, fmt.Errorf("the key %s is there twice", cell.Quote(key))
			}
			l.fields[column], l.seen[column] = value.field(), true
		}
	case record.isArray() && l.columnOf == nil:
		values, ok := record.elements(len(l.fields))
		if !ok {
			return nil, fmt.Errorf("%d values under %d columns", record.length(), len(l.fields))
		}
		for column, value := range values {
			l.fields[column] = value.field()
		}
	default:
		return nil, fmt.Errorf("%s is not a record like the first", cell.Quote(record.text))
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
