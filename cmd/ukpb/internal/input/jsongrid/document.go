// Package jsongrid lays out the tables that a JSON file may hold.
package jsongrid

import (
	"cmp"
	"iter"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
	"github.com/ukpb/ukpb/internal/catalog"
)

// maxWrapping is how many objects deep a table is sought.
const maxWrapping = 4

// A Document is a valid JSON file.
type Document struct {
	// all steps through the values at the top. Top is the only one, if there is one.
	all cursor
	top jsonValue
}

// Read loads and checks a file.
func Read(open stream.Opener) (*Document, error) {
	f, err := load(open)
	if err != nil {
		return nil, err
	}
	all := cursor{jsonValue: jsonValue{file: f}, end: len(f.tokens)}
	return &Document{all, all.only()}, nil
}

// IsEmpty reports whether the file is an array of nothing.
func (d *Document) IsEmpty() bool { return d.top.isArray() && d.all.end == 2 }

// Capacity returns the number that the file's outermost object has under the key
// capacity, alone or in a list of one as OR-Tools has it, or "".
func (d *Document) Capacity() string {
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

// A Shape is a way to find tables in a document.
type Shape int

// The shapes, the likeliest first.
const (
	Arrays    Shape = iota // of records, or JSON Lines
	TopKeys                // the file's own members are its columns, or its items
	OneRecord              // the file is one item
	InnerKeys              // as TopKeys, in an object inside the file
	Contents               // inside the first record of an array at the top
)

// Tables yields those of one shape.
func (d *Document) Tables(shape Shape) iter.Seq[Table] {
	return func(yield func(Table) bool) {
		switch {
		case shape == Arrays && d.top.file == nil, shape == OneRecord && d.top.isObject():
			yield(place{}.records(d.all))
		case shape == Contents:
			for outer := range d.Tables(Arrays) {
				if outer.IsSingle() && !outer.visitInside(yield) {
					return
				}
			}
		case d.top.file != nil:
			place{value: d.top}.visit(0, func(p place) bool {
				if shape == Arrays && (p.value.startsWithRecord() || p.path == "" && p.value.isArray()) {
					return yield(p.records(p.value.cursor()))
				}
				wanted := p.value.isObject() && (shape == TopKeys && p.path == "" || shape == InnerKeys && p.path != "")
				return !wanted || (!p.value.holdsRecords() || yield(p.records(p.value.cursor()))) && p.yieldColumns(yield)
			})
		}
	}
}

// A Table is one way to read a part of a document. Its name is the keys that lead
// to it, or a dot for the file itself.
type Table struct {
	grid.Named
	// rows is at the first of its records, if it has any.
	rows cursor
}

// Inside yields the tables of records within t's first record.
func (t Table) Inside(yield func(Table) bool) { t.visitInside(yield) }

func (t Table) visitInside(yield func(Table) bool) bool {
	_, first, ok := t.rows.next()
	return !ok || place{path: strings.TrimPrefix(t.Name, "."), value: first}.visit(0, func(p place) bool {
		return p.value == first || !p.value.startsWithRecord() && !p.value.holdsRecords() || yield(p.records(p.value.cursor()))
	})
}

// IsSingle reports whether t has just one record.
func (t Table) IsSingle() bool { return t.rows.only().file != nil }

// A place is a value that keys lead to.
type place struct {
	path string
	// columns is the value's neighbour of that name, as pandas and many APIs write
	// {"columns": [names], "data": [[cells]]}.
	value, columns jsonValue
	// limits holds each lone min_count or max_count around the value, which holds for
	// every row. A lone weight or value is not read so, as it may well be a total.
	limits []limit
}

type limit struct{ key, value grid.Field }

// within returns the place of the members of p's object.
func (p place) within() place {
	p.columns = jsonValue{}
	for key, member := range p.value.members {
		if loose := catalog.Loosen(string(key)); (loose == "mincount" || loose == "maxcount") && !member.isContainer() && !member.isNull() {
			p.limits = append(slices.Clip(p.limits), limit{grid.Field{Text: key}, member.field()})
		} else if string(key) == "columns" && member.isArray() && member.last() > member.at+1 {
			p.columns = member
		}
	}
	return p
}

// visit yields p, and the arrays and objects that its keys lead to.
func (p place) visit(depth int, yield func(place) bool) bool {
	if more := yield(p); !more || !p.value.isObject() || depth == maxWrapping {
		return more
	}
	inner := p.within()
	for key, member := range p.value.members {
		if inner.value = member; member.isContainer() {
			if inner.path = strings.TrimPrefix(p.path+"."+string(key), "."); !inner.visit(depth+1, yield) {
				return false
			}
		}
	}
	return true
}
