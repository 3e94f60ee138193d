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
	all := value{file: f, end: len(f.tokens)}
	top := all.only()
	if top.kind == array && top.first().kind == none {
		return nil
	}
	options.Facts.Capacity = capacityOf(top)
	var names []string
	var likeliest *layout.Header
	for s := arrays; s < contents || s == contents && wanted != ""; s++ {
		chosen, h, err := layout.Choose(func(yield func(table, *grid.Grid) bool) {
			for t := range s.tables(all) {
				if len(names) <= cell.MostListed && !slices.Contains(names, t.Name) {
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
		return fmt.Errorf("no table under the key %s; the keys with tables are %s", cell.Quote(wanted), cell.List(names))
	}
	return errors.New(`found no array of objects, such as [{"weight": 3, "profit": 4}]`)
}

// capacityOf returns the number that an object has under the key capacity, alone or
// in a list of one as OR-Tools has it, or "".
func capacityOf(v value) string {
	for member := range v.members {
		if name := strings.ToLower(string(member.key)); (name == "capacity" || name == "capacities") && unwrap(member).kind == number {
			return string(unwrap(member).text)
		}
	}
	return ""
}

// unwrap returns the only element of an array, and any other value as it is.
func unwrap(v value) value {
	if v.kind == array && v.only().kind != none {
		return v.only()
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
func (s shape) tables(all value) iter.Seq[table] {
	return func(yield func(table) bool) {
		switch top := all.only(); {
		case s == arrays && top.kind == none, s == oneRecord && top.kind == object:
			yield(place{value: all}.records())
		case s == contents:
			for outer := range arrays.tables(all) {
				if outer.isSingle() && !outer.inside(yield) {
					return
				}
			}
		case s != oneRecord:
			place{value: top}.visit(0, func(p place) bool {
				if s == arrays && (p.startsWithRecord() || p.path == "" && p.kind == array) {
					return yield(p.records())
				}
				wanted := p.kind == object && (s == topKeys && p.path == "" || s == innerKeys && p.path != "")
				return !wanted || (!p.holdsRecords() || yield(p.records())) && p.yieldColumns(yield)
			})
		}
	}
}

// A table is one way to read a part of a file. Its name is the keys that lead
// to it, or a dot for the file itself.
type table struct {
	*grid.Grid
	// rows holds its records, if it has any.
	rows value
}

func (t table) isSingle() bool { return t.rows.only().kind != none }

// inside yields the tables of records within t's first record.
func (t table) inside(yield func(table) bool) bool {
	first := t.rows.first()
	return place{path: strings.TrimPrefix(t.Name, "."), value: first}.visit(0, func(p place) bool {
		return len(p.text) == len(first.text) || !p.startsWithRecord() && !p.holdsRecords() || yield(p.records())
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
	value
	path string
	// columns is the value's neighbour of that name, as pandas and many APIs write
	// {"columns": [names], "data": [[cells]]}.
	columns value
	// limits holds each lone min_count or max_count around the value, which holds for
	// every row. A lone weight or value is not read so, as it may well be a total.
	limits []value
}

// within returns the place of the members of p's object.
func (p place) within() place {
	p.columns = value{}
	for member := range p.members {
		if loose := catalog.Loosen(string(member.key)); (loose == "mincount" || loose == "maxcount") && !member.isContainer() && member.kind != null {
			p.limits = append(slices.Clip(p.limits), member)
		} else if string(member.key) == "columns" && member.kind == array && member.first().kind != none {
			p.columns = member
		}
	}
	return p
}

// visit yields p, and the arrays and objects that its keys lead to.
func (p place) visit(depth int, yield func(place) bool) bool {
	const maxWrapping = 4 // how many objects deep a table is sought
	if more := yield(p); !more || p.kind != object || depth == maxWrapping {
		return more
	}
	var inner place
	for member := range p.members {
		if !member.isContainer() {
			continue
		} else if inner.kind == none { // most objects are records, and hold none
			inner = p.within()
		}
		if inner.value, inner.path = member, strings.TrimPrefix(p.path+"."+string(member.key), "."); !inner.visit(depth+1, yield) {
			return false
		}
	}
	return true
}
