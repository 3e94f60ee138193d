// Package jsongrid lays out the tables that a JSON file may hold.
package jsongrid

import (
	"cmp"
	"iter"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
)

// maxWrapping is how many objects deep a table is sought.
const maxWrapping = 4

// A Document is a valid JSON file.
type Document struct {
	// all steps through the values at the top. Top is the only one, if there is one.
	all   cursor
	top   jsonValue
	lines lineCounter
}

// A Table is one way to read a part of a document, named by the keys that lead to it.
type Table struct {
	grid.Named
	// records is at the first of its records, if it has any.
	records cursor
}

// Read loads and checks a file.
func Read(open stream.Opener) (*Document, error) {
	f, err := load(open)
	if err != nil {
		return nil, err
	}
	all := cursor{jsonValue: jsonValue{file: f}, end: len(f.tokens)}
	return &Document{all: all, top: all.only(), lines: lineCounter{text: f.text}}, nil
}

// IsEmpty reports whether the file is an array of nothing.
func (d *Document) IsEmpty() bool {
	c := d.all
	if d.top.isArray() {
		c = d.top.cursor()
	}
	return c.at >= c.end
}

// Capacity returns the number that the file's outermost object has under the key
// capacity, alone or in a list of one as OR-Tools has it, or "".
func (d *Document) Capacity() string {
	if !d.top.isObject() {
		return ""
	}
	for key, value := range d.top.members {
		if name := strings.ToLower(string(key)); (name == "capacity" || name == "capacities") && unwrap(value).field().IsTyped() {
			return string(unwrap(value).field().Text)
		}
	}
	return ""
}

// unwrap returns the only element of an array, and any other value as it is.
func unwrap(v jsonValue) jsonValue {
	if v.isArray() {
		return cmp.Or(v.cursor().only(), v)
	}
	return v
}

// Arrays yields the arrays of records, or the JSON Lines.
func (d *Document) Arrays(yield func(Table) bool) {
	if d.top.file == nil {
		yield(d.records(place{}, d.all))
		return
	}
	for p := range places(d.top) {
		if (p.value.startsWithRecord() || p.path == "" && p.value.isArray()) && !yield(d.records(p, p.value.cursor())) {
			return
		}
	}
}

// Record returns a file that is one object as a table of one record.
func (d *Document) Record() (Table, bool) {
	if !d.top.isObject() {
		return Table{}, false
	}
	return d.records(place{}, d.all), true
}

// Keyed yields the objects that have a member for each column, as pandas writes
// by default, or one for each item. The file's own object comes first.
func (d *Document) Keyed(yield func(Table) bool) {
	if !d.top.isObject() {
		return
	}
	for p := range places(d.top) {
		if !p.value.isObject() {
			continue
		}
		for _, g := range [...]*grid.Grid{withLimits(columnGrid(p.value), limitsIn(p.value, p.limits)), withLimits(memberGrid(p.value), p.limits)} {
			if g != nil && !yield(Table{Named: grid.Named{Name: p.path, Grid: g}}) {
				return
			}
		}
	}
}

// Inside yields the tables of records within the first record of a table.
func (d *Document) Inside(t Table) iter.Seq[Table] {
	return func(yield func(Table) bool) {
		_, first, ok := t.records.next()
		if !ok || !first.isObject() {
			return
		}
		for p := range places(first) {
			var inner Table
			isInner := p.path != ""
			p.path = strings.TrimPrefix(t.Name+"."+p.path, ".")
			if p.value.startsWithRecord() {
				inner = d.records(p, p.value.cursor())
			} else if p.value.isObject() && isInner {
				inner = Table{grid.Named{Name: p.path, Grid: memberGrid(p.value)}, p.value.cursor()}
			}
			if inner.Grid != nil && !yield(inner) {
				return
			}
		}
	}
}

// Tables yields all that can be read: the arrays, what is inside those of one
// record, the file as one record, and the keyed objects.
func (d *Document) Tables(yield func(Table) bool) {
	for table := range d.Arrays {
		if !yield(table) {
			return
		}
		for inner := range d.Inside(table) {
			if table.IsSingle() && !yield(inner) {
				return
			}
		}
	}
	if record, ok := d.Record(); !ok || yield(record) {
		d.Keyed(yield)
	}
}

// IsSingle reports whether t has just one record.
func (t Table) IsSingle() bool { return t.records.only().file != nil }

// HasNumbers reports whether t's first record has two numbers, as an item has.
func (t Table) HasNumbers() bool {
	numbers := 0
	if _, first, ok := t.records.next(); ok && first.isContainer() {
		for _, value := range first.members {
			if value.field().IsTyped() {
				numbers++
			}
		}
	}
	return numbers >= 2
}

func (d *Document) records(p place, records cursor) Table {
	return Table{grid.Named{Name: p.path, Grid: withLimits(recordGrid(&d.lines, p.columns, records), p.limits)}, records}
}

// A place is a value that keys lead to. Columns is its neighbour of that name, as
// pandas and many APIs write {"columns": [names], "data": [[cells]]}.
type place struct {
	path           string
	value, columns jsonValue
	// limits are those in the objects around the value.
	limits []limit
}

// places yields a value, and the arrays and objects that its keys lead to.
func places(top jsonValue) iter.Seq[place] {
	return func(yield func(place) bool) { place{value: top}.visit(0, yield) }
}

func (p place) visit(depth int, yield func(place) bool) bool {
	if !yield(p) {
		return false
	}
	if !p.value.isObject() || depth == maxWrapping {
		return true
	}
	var columns jsonValue
	limits := limitsIn(p.value, p.limits)
	for key, member := range p.value.members {
		if string(key) == "columns" && member.isArray() && member.length() > 0 {
			columns = member
		}
	}
	for key, member := range p.value.members {
		if member.isContainer() && !(place{strings.TrimPrefix(p.path+"."+string(key), "."), member, columns, limits}).visit(depth+1, yield) {
			return false
		}
	}
	return true
}
