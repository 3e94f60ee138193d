package jsongrid

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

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

// table makes a grid of records, the first of which names the columns. The limits
// around them become more columns. So do their keys, if addID is set.
func (p place) table(g *grid.Grid, addID bool, records iter.Seq[record]) table {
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
				if isHeader && hasName(r.Fields, string(l.key.Text), strings.HasPrefix) {
					clash = fmt.Errorf("%s stands both in the items and beside them; keep one of the two", l.key.Text)
				}
				if isHeader {
					r.Fields = append(r.Fields, l.key)
				} else if len(r.Fields) > 0 {
					r.Set(len(names)+i, l.value)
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
	return table{Grid: g}
}

func hasName(names []grid.Field, wanted string, like func(name, wanted string) bool) bool {
	return slices.ContainsFunc(names, func(f grid.Field) bool { return like(catalog.Loosen(string(f.Text)), catalog.Loosen(wanted)) })
}

// records lays out objects under a header of their keys, and arrays under the
// place's columns if it has any.
func (p place) records(rows cursor) table {
	l, previous := new(recordLayout), 0
	g := &grid.Grid{Unnumbered: rows.keyed, Focus: func(_ []int, spellings map[int]catalog.Spelling) { l.spellings = spellings }}
	var header record
	if first := rows.jsonValue; rows.at == rows.end || rows.keyed || first.isObject() || first.isNull() {
		g.Named, g.Keys, header.err = true, true, l.collectKeys(rows)
		header.Fields = l.header
	} else if g.Named = p.columns.file != nil; g.Named {
		header.Fields, header.err = new(recordLayout).spread(p.columns)
	}
	for _, value := range rows.all {
		g.Unnumbered, previous = g.Unnumbered || value.line() == previous, value.line()
	}
	t := p.table(g, rows.keyed && !hasName(l.header, "id", strings.EqualFold), func(yield func(record) bool) {
		var r record
		var value jsonValue
		for c, more := rows, !g.Named || yield(header); more && c.at < c.end; more = yield(r) {
			r.key, value, _ = c.next()
			if r.Line++; !g.Unnumbered {
				r.Line = value.line()
			}
			r.Fields, r.err = l.spread(value)
		}
	})
	t.rows = rows
	return t
}

// A recordLayout gives each member of a record its column.
type recordLayout struct {
	header []grid.Field
	// columnOf holds each key in lower case. It is nil if the records are arrays.
	columnOf map[string]int
	// spellings holds the keys that stand in for another.
	spellings map[int]catalog.Spelling

	fields []grid.Field
	// from holds the column of the key that gave each field, plus 1, or else 0.
	from []int
}

func (l *recordLayout) collectKeys(records cursor) error {
	l.columnOf = map[string]int{}
	for _, record := range records.all {
		for members, i := record.cursor(), 0; members.keyed && members.at < members.end; i++ {
			if key, _, _ := members.next(); l.column(key, i) < 0 {
				l.columnOf[strings.ToLower(string(key))], l.header = len(l.header), append(l.header, grid.Field{Text: key})
			}
			if len(l.header) > grid.MaxColumns {
				return grid.ErrTooWide
			}
		}
	}
	l.fields, l.from = make([]grid.Field, len(l.header)), make([]int, len(l.header))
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

func (l *recordLayout) spread(record jsonValue) ([]grid.Field, error) {
	switch {
	case record.isNull():
		return nil, nil
	case record.isObject() != (l.columnOf != nil):
		return nil, fmt.Errorf("%s is not a record like the first", cell.Quote(record.field().Text))
	case record.isObject():
		return l.fields, l.spreadObject(record.cursor())
	case !record.isArray():
		return []grid.Field{record.field()}, nil
	}
	l.fields = l.fields[:0]
	for _, value := range record.members {
		if l.fields = append(l.fields, value.field()); len(l.fields) > grid.MaxColumns {
			return nil, grid.ErrTooWide
		}
	}
	return l.fields, nil
}

func (l *recordLayout) spreadObject(members cursor) error {
	clear(l.fields)
	clear(l.from)
	for i := 0; members.at < members.end; i++ {
		key, value, _ := members.next()
		column := l.column(key, i)
		if l.from[column] > 0 {
			return fmt.Errorf("the key %s is there twice", cell.Quote(key))
		}
		l.fields[column], l.from[column] = value.field(), column+1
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
	var lists []cursor
	for key, member := range p.value.members {
		// OR-Tools keeps its weights in a list of dimensions.
		if inner := unwrap(member); inner.isArray() {
			member = inner
		}
		if member.isContainer() && len(names) <= grid.MaxColumns {
			names, lists = append(names, grid.Field{Text: key}), append(lists, member.cursor())
		}
	}
	// The lists that are read must agree, and others need not.
	inUse := []int{0}
	g := &grid.Grid{Unnumbered: true, Named: true, Focus: func(columns []int, _ map[int]catalog.Spelling) {
		inUse = slices.DeleteFunc(slices.Clone(columns), func(c int) bool { return c >= len(lists) })
	}}
	addID := !slices.ContainsFunc(lists, func(c cursor) bool { return !c.keyed }) && !hasName(names, "id", strings.EqualFold)
	return names == nil || len(names) > grid.MaxColumns || yield(p.within().table(g, addID, func(yield func(record) bool) {
		r, cursors := record{Row: grid.Row{Fields: slices.Clone(names)}}, slices.Clone(lists)
		keys, more := make([][]byte, len(lists)), make([]bool, len(lists))
		for yield(r) {
			for i := range cursors {
				var value jsonValue
				keys[i], value, more[i] = cursors[i].next()
				r.Fields[i] = value.field()
			}
			if r.Line++; len(inUse) == 0 {
				r.err = errors.New("no list holds items")
				continue
			}
			first := inUse[0]
			for _, c := range inUse {
				if more[c] != more[first] || !bytes.Equal(keys[c], keys[first]) {
					r.err = fmt.Errorf("the columns %s and %s differ in length or in their keys", cell.Quote(names[first].Text), cell.Quote(names[c].Text))
				}
			}
			if r.key = keys[first]; !more[first] && r.err == nil {
				return
			}
		}
	}))
}
