// Package jsongrid lays out the tables that a JSON file may hold.
package jsongrid

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// Read reads an array of records, an object that holds one, an object of columns
// or of records, or JSON Lines. Wanted is the name of a table, or "".
//
// It takes the first shape in which a table has the required columns. Failing that
// it takes the likeliest header, so that the error lists the right names.
func Read(open stream.Opener, wanted string, options *layout.Options) error {
	f, err := load(open)
	if err != nil {
		return err
	}
	all := cursor{jsonValue: jsonValue{file: f}, end: len(f.tokens)}
	if all.only().isArray() && all.end == 2 {
		return nil
	}
	options.Facts.Capacity = capacityOf(all.only())
	var names []string
	var likeliest *layout.Header
	for s := arrays; s < contents || s == contents && wanted != ""; s++ {
		chosen, h, err := layout.Choose(func(yield func(table, *grid.Grid) bool) {
			for t := range s.tables(all) {
				if len(names) <= grid.ListedNames && !slices.Contains(names, t.Name) {
					names = append(names, t.Name)
				}
				if cmp.Or(wanted, t.Name) == t.Name && !yield(t, t.Grid) {
					return
				}
			}
		}, options, "table")
		switch {
		case err != nil:
			return err
		case h == nil:
		case h.IsComplete() && (s != oneRecord || h.Fit() > 0):
			if wanted == "" {
				h.Err = cmp.Or(chosen.checkWrapper(options), h.Err)
			}
			return h.Read()
		case likeliest == nil || h.Beats(likeliest):
			likeliest = h
		}
	}
	if likeliest != nil {
		return likeliest.Read()
	} else if names != nil {
		return fmt.Errorf("no table under the key %s; the keys with tables are %s", cell.Quote(wanted), grid.ListNames(names))
	}
	return errors.New(`found no array of objects, such as [{"weight": 3, "profit": 4}]`)
}

// capacityOf returns the number that an object has under the key capacity, alone or
// in a list of one as OR-Tools has it, or "".
func capacityOf(v jsonValue) string {
	for key, value := range v.members {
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

// A shape is a way to find tables in a file.
type shape int

// The shapes, the likeliest first.
const (
	arrays    shape = iota // of records, or JSON Lines
	topKeys                // the file's own members are its columns, or its items
	oneRecord              // the file is one item
	innerKeys              // as topKeys, in an object inside the file
	contents               // inside the first record of an array at the top
)

// tables yields those of this shape, given all the values at the top of a file.
func (s shape) tables(all cursor) iter.Seq[table] {
	return func(yield func(table) bool) {
		switch top := all.only(); {
		case s == arrays && top.file == nil, s == oneRecord && top.isObject():
			yield(place{}.records(all))
		case s == contents:
			for outer := range arrays.tables(all) {
				if outer.isSingle() && !outer.inside(yield) {
					return
				}
			}
		case top.file != nil:
			place{value: top}.visit(0, func(p place) bool {
				if s == arrays && (p.value.startsWithRecord() || p.path == "" && p.value.isArray()) {
					return yield(p.records(p.value.cursor()))
				}
				wanted := p.value.isObject() && (s == topKeys && p.path == "" || s == innerKeys && p.path != "")
				return !wanted || (!p.value.holdsRecords() || yield(p.records(p.value.cursor()))) && p.yieldColumns(yield)
			})
		}
	}
}

// A table is one way to read a part of a file. Its name is the keys that lead
// to it, or a dot for the file itself.
type table struct {
	*grid.Grid
	// rows is at the first of its records, if it has any.
	rows cursor
}

func (t table) isSingle() bool { return t.rows.only().file != nil }

// inside yields the tables of records within t's first record.
func (t table) inside(yield func(table) bool) bool {
	_, first, ok := t.rows.next()
	return !ok || place{path: strings.TrimPrefix(t.Name, "."), value: first}.visit(0, func(p place) bool {
		return p.value == first || !p.value.startsWithRecord() && !p.value.holdsRecords() || yield(p.records(p.value.cursor()))
	})
}

// checkWrapper looks for items inside the first record of a table, which may then
// be their container, with its own total weight and profit.
func (t table) checkWrapper(options *layout.Options) (err error) {
	t.inside(func(inner table) bool {
		complete, outer, name := layout.FindHeader(inner.Grid, options).IsComplete(), cell.Label(t.Name), cell.Label(inner.Name)
		if t.isSingle() && (complete || !inner.isSingle()) {
			err = fmt.Errorf("the only item has records of its own under %s; read those with --table %[1]s, or the one that holds them with --table %s", name, outer)
		} else if complete {
			err = fmt.Errorf("each item has items of its own under %s; read the outer ones with --table %s, or move the inner ones into one array", name, outer)
		}
		return err == nil
	})
	return err
}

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
	const maxWrapping = 4 // how many objects deep a table is sought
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
