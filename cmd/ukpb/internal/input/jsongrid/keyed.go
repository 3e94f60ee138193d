package jsongrid

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// columnGrid reads {"weight": [3, 5], …} or {"weight": {"a": 3, "b": 5}, …}.
// It returns nil if there are no lists.
func columnGrid(object jsonValue) *grid.Grid {
	t := columnTable{inUse: []int{0}} // enough for a look at the first rows
	hasKeys := true
	for key, member := range object.members {
		if len(t.names) == grid.MaxColumns {
			return nil
		}
		// OR-Tools keeps its weights in a list of dimensions.
		if inner := unwrap(member); inner.isArray() {
			member = inner
		}
		if member.isContainer() {
			t.names, t.columns, hasKeys = append(t.names, grid.Field{Text: key}), append(t.columns, member), hasKeys && member.isObject()
		}
	}
	if t.columns == nil {
		return nil
	}
	g := keyedGrid(t.names, hasKeys, t.walk)
	g.Focus = func(on grid.Focus) *grid.Grid {
		t.inUse = nil
		for _, c := range on.Columns {
			if c.Index < len(t.columns) {
				t.inUse = append(t.inUse, c.Index)
			}
		}
		return g
	}
	return g
}

type columnTable struct {
	names   []grid.Field
	columns []jsonValue
	// inUse holds the lists that are read. They must agree, and others need not.
	inUse []int
}

func (t *columnTable) walk(yield func(key []byte, fields []grid.Field) bool) error {
	if len(t.inUse) == 0 {
		return errors.New("no list holds items")
	}
	cursors, fields, keys := make([]cursor, len(t.columns)), make([]grid.Field, len(t.columns)), make([][]byte, len(t.columns))
	more := make([]bool, len(t.columns))
	for i, column := range t.columns {
		cursors[i] = column.cursor()
	}
	for first := t.inUse[0]; ; {
		for i := range cursors {
			var value jsonValue
			if keys[i], value, more[i] = cursors[i].next(); more[i] {
				fields[i] = value.field()
			} else {
				fields[i] = grid.Field{}
			}
		}
		for _, i := range t.inUse {
			if more[i] != more[first] || !bytes.Equal(keys[i], keys[first]) {
				return fmt.Errorf("the columns %s and %s differ in length or in their keys", cell.Quote(t.names[first].Text), cell.Quote(t.names[i].Text))
			}
		}
		if !more[first] || !yield(keys[first], fields) {
			return nil
		}
	}
}

// memberGrid reads {"a": {"weight": 3, …}, "b": {"weight": 5, …}}, or returns nil.
func memberGrid(object jsonValue) *grid.Grid {
	for _, member := range object.members {
		if !member.isObject() {
			return nil
		}
	}
	layout, err := newRecordLayout(jsonValue{}, object.cursor())
	if err != nil || len(layout.header) == 0 {
		return nil
	}
	g := keyedGrid(layout.header, true, func(yield func([]byte, []grid.Field) bool) error {
		for key, record := range object.members {
			if fields, err := layout.spread(record); err != nil || !yield(key, fields) {
				return err
			}
		}
		return nil
	})
	g.Keys, g.Focus = true, func(on grid.Focus) *grid.Grid { return layout.focus(on, g) }
	return g
}

func isID(key []byte) bool { return catalog.Loosen(string(key)) == "id" }

// keyedGrid numbers the rows that walk yields. Their keys serve as ids, unless a
// column does.
func keyedGrid(names []grid.Field, hasKeys bool, walk func(yield func(key []byte, fields []grid.Field) bool) error) *grid.Grid {
	addID := hasKeys && !slices.ContainsFunc(names, func(f grid.Field) bool { return isID(f.Text) })
	g := &grid.Grid{Unnumbered: true, Plain: true, Records: true, Named: true}
	g.Rows = func(yield func(grid.Row, error) bool) {
		var r grid.Row
		send := func(key []byte, fields []grid.Field) bool {
			if r.Fields = append(r.Fields[:0], fields...); addID {
				r.Fields = append(r.Fields, grid.Field{Text: key})
			}
			more := yield(r, nil)
			r.Line++
			return more
		}
		if send([]byte("id"), names) {
			if err := walk(send); err != nil {
				yield(grid.Row{}, g.Errorf(r.Line, ": %w", err))
			}
		}
	}
	return g
}
