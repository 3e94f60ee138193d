package jsongrid

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// A record is a row as the file has it, or else the reason why it cannot be read.
type record struct {
	grid.Row
	key []byte
	err error
}

// lay makes a grid of records, the first of which names the columns. The limits
// around them become more columns. So do their keys, if addID is set.
func (p place) lay(g *grid.Grid, addID bool, records iter.Seq[record]) *grid.Grid {
	g.Name, g.Records = cmp.Or(p.path, "."), true
	g.Rows = func(yield func(grid.Row, error) bool) {
		var names, fields []grid.Field
		var clash error
		for r := range records {
			isHeader, err := names == nil, cmp.Or(r.err, clash)
			if r.Fields = append(fields[:0], r.Fields...); isHeader {
				names, r.key = slices.Clone(r.Fields), []byte("id")
			} else if len(r.Fields) > len(names) {
				err = fmt.Errorf("%d values under %d columns", len(r.Fields), len(names))
			}
			for i, l := range p.limits {
				if isHeader && hasName(r.Fields, string(l.key), strings.HasPrefix) {
					clash = fmt.Errorf("%s stands both in the items and beside them; keep one of the two", l.key)
				}
				if isHeader {
					r.Fields = append(r.Fields, grid.Field{Text: l.key})
				} else if len(r.Fields) > 0 {
					r.Set(len(names)+i, l.field())
				}
			}
			if addID {
				r.Set(len(names)+len(p.limits), grid.Field{Text: r.key})
			}
			if fields = r.Fields; err != nil {
				err = g.Errorf(max(r.Line, 1), ": %w", err)
			}
			if !yield(r.Row, err) || err != nil {
				return
			}
		}
	}
	return g
}

func hasName(names []grid.Field, wanted string, like func(name, wanted string) bool) bool {
	return slices.ContainsFunc(names, func(f grid.Field) bool { return like(catalog.Loosen(string(f.Text)), catalog.Loosen(wanted)) })
}

// records lays out objects under a header of their keys, and arrays under the
// place's columns if it has any.
func (p place) records() table {
	l, previous, keyed := &recordLayout{columnOf: map[string]int{}}, 0, p.kind == object
	g := &grid.Grid{Unnumbered: keyed, Focus: func(_ []int, spellings map[int]catalog.Spelling) { l.spellings = spellings }}
	g.Keys = keyed || slices.Contains([]jsontext.Kind{none, null, object}, p.first().kind)
	var header record
	for member := range p.members {
		if g.Unnumbered, previous = g.Unnumbered || member.line == previous, member.line; g.Keys && member.kind == object && header.err == nil {
			header.err = l.collectKeys(member)
		}
	}
	if header.Fields, g.Named = l.header, g.Keys || p.columns.kind != none; !g.Keys {
		header.Fields, header.err = new(recordLayout).spread(p.columns, false)
	}
	return table{p.lay(g, keyed && !hasName(l.header, "id", strings.EqualFold), func(yield func(record) bool) {
		if g.Named && !yield(header) {
			return
		}
		var r record
		for member := range p.members {
			if r.key, r.Line = member.key, r.Line+1; !g.Unnumbered {
				r.Line = member.line
			}
			if r.Fields, r.err = l.spread(member, g.Keys); !yield(r) {
				return
			}
		}
	}), p.value}
}

// A recordLayout gives each member of a record its column.
type recordLayout struct {
	header []grid.Field
	// columnOf holds each key in lower case.
	columnOf map[string]int
	// spellings holds the keys that stand in for another.
	spellings map[int]catalog.Spelling

	fields []grid.Field
	// from holds the column of the key that gave each field, plus 1, or else 0.
	from []int
}

func (l *recordLayout) collectKeys(record value) error {
	i := 0
	for member := range record.members {
		if l.column(member.key, i) < 0 {
			l.columnOf[strings.ToLower(string(member.key))], l.header = len(l.header), append(l.header, grid.Field{Text: member.key})
			l.fields, l.from = append(l.fields, grid.Field{}), append(l.from, 0)
		}
		if i++; len(l.header) > grid.MaxColumns {
			return grid.ErrTooWide
		}
	}
	return nil
}

// column finds the i-th key of a record, which is most often the i-th of the header, or returns -1.
func (l *recordLayout) column(key []byte, i int) int {
	if i < len(l.header) && bytes.Equal(key, l.header[i].Text) {
		return i
	} else if column, ok := l.columnOf[strings.ToLower(string(key))]; ok {
		return column
	}
	return -1
}

func (l *recordLayout) spread(record value, amongObjects bool) ([]grid.Field, error) {
	switch {
	case record.kind == null:
		return nil, nil
	case (record.kind == object) != amongObjects:
		return nil, fmt.Errorf("%s is not a record like the first", cell.Quote(record.field().Text))
	case record.kind == object:
		return l.fields, l.spreadObject(record)
	case record.kind != array:
		return []grid.Field{record.field()}, nil
	}
	l.fields = l.fields[:0]
	for element := range record.members {
		if l.fields = append(l.fields, element.field()); len(l.fields) > grid.MaxColumns {
			return nil, grid.ErrTooWide
		}
	}
	return l.fields, nil
}

func (l *recordLayout) spreadObject(record value) error {
	clear(l.fields)
	clear(l.from)
	column := -1
	for member := range record.members {
		if column = l.column(member.key, column+1); l.from[column] > 0 {
			return fmt.Errorf("the key %s is there twice", cell.Quote(member.key))
		}
		l.fields[column], l.from[column] = member.field(), column+1
	}
	for column, s := range l.spellings {
		switch {
		case max(column, s.Of) >= len(l.from), l.from[column] == 0, l.from[s.Of] == s.Of+1 && s.Yields:
		case l.from[s.Of] == 0:
			l.fields[s.Of], l.from[s.Of] = l.fields[column], column+1
		default:
			return fmt.Errorf("the keys %s and %s are one column; keep one of them", cell.Quote(l.header[l.from[s.Of]-1].Text), cell.Quote(l.header[column].Text))
		}
	}
	return nil
}

// yieldColumns reads {"weight": [3, 5], …} or {"weight": {"a": 3, "b": 5}, …}, if p has any lists.
func (p place) yieldColumns(yield func(table) bool) bool {
	var names []grid.Field
	var lists []value
	for member := range p.members {
		key := member.key
		// OR-Tools keeps its weights in a list of dimensions.
		if inner := unwrap(member); inner.kind == array {
			member = inner
		}
		if member.isContainer() && len(names) <= grid.MaxColumns {
			names, lists = append(names, grid.Field{Text: key}), append(lists, member)
		}
	}
	// The lists that are read must agree, and others need not.
	inUse := []int{0}
	g := &grid.Grid{Unnumbered: true, Named: true, Focus: func(columns []int, _ map[int]catalog.Spelling) {
		inUse = slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return c >= len(lists) })
	}}
	addID := !slices.ContainsFunc(lists, func(list value) bool { return list.kind == array }) && !hasName(names, "id", strings.EqualFold)
	return names == nil || len(names) > grid.MaxColumns || yield(table{Grid: p.within().lay(g, addID, func(yield func(record) bool) {
		r, rest, cells := record{Row: grid.Row{Fields: slices.Clone(names)}}, slices.Clone(lists), make([]value, len(lists))
		for yield(r) {
			for i := range rest {
				cells[i] = rest[i].next()
				r.Fields[i] = cells[i].field()
			}
			if r.Line++; len(inUse) == 0 {
				r.err = errors.New("no list holds items")
				continue
			}
			first := cells[inUse[0]]
			for _, c := range inUse {
				if (cells[c].kind == none) != (first.kind == none) || !bytes.Equal(cells[c].key, first.key) {
					r.err = fmt.Errorf("the columns %s and %s differ in length or in their keys", cell.Quote(names[inUse[0]].Text), cell.Quote(names[c].Text))
				}
			}
			if r.key = first.key; first.kind == none && r.err == nil {
				return
			}
		}
	})})
}
