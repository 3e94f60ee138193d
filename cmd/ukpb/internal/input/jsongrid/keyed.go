package jsongrid

import (
	"bytes"
	"fmt"
	"iter"
	"slices"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// columnGrid reads {"weight": [3, 5], …} or {"weight": {"a": 3, "b": 5}, …}.
func columnGrid(object jsonValue) *grid.Grid {
	var names []grid.Field
	var columns []jsonValue
	for key, member := range object.members() {
		if !member.isArray() && !member.isObject() || len(names) == grid.MaxColumns {
			return nil
		}
		names, columns = append(names, grid.Field{Text: grid.Trim(key)}), append(columns, member)
	}
	hasKeys := len(columns) > 0 && columns[0].isObject()
	return keyedGrid(names, hasKeys, func(yield func([]byte, []grid.Field) bool) error {
		cursors := make([]func() ([]byte, jsonValue, bool), len(columns))
		for i, column := range columns {
			next, stop := iter.Pull2(column.members())
			defer stop()
			cursors[i] = next
		}
		for fields := make([]grid.Field, len(columns)); ; {
			key, first, more := cursors[0]()
			for i := range fields {
				value := first
				if i > 0 {
					otherKey, other, ok := cursors[i]()
					if value = other; ok != more || !bytes.Equal(otherKey, key) {
						return fmt.Errorf("the columns %s and %s differ in length or in their keys", cell.Quote(names[0].Text), cell.Quote(names[i].Text))
					}
				}
				if more {
					fields[i] = value.field()
				}
			}
			if !more || !yield(key, fields) {
				return nil
			}
		}
	})
}

// memberGrid reads {"a": {"weight": 3, …}, "b": {"weight": 5, …}}.
func memberGrid(object jsonValue) *grid.Grid {
	records, ok := object.elements(maxRecords)
	if !ok || slices.ContainsFunc(records, func(v jsonValue) bool { return !v.isObject() }) {
		return nil
	}
	layout, err := newRecordLayout(jsonValue{}, records)
	if err != nil {
		return nil
	}
	return keyedGrid(layout.header, true, func(yield func([]byte, []grid.Field) bool) error {
		for key, record := range object.members() {
			if fields, err := layout.spread(record); err != nil || !yield(key, fields) {
				return err
			}
		}
		return nil
	})
}

// keyedGrid numbers the rows that walk yields. Their keys serve as ids, unless a
// column does.
func keyedGrid(names []grid.Field, hasKeys bool, walk func(yield func(key []byte, fields []grid.Field) bool) error) *grid.Grid {
	addID := hasKeys && !slices.ContainsFunc(names, func(f grid.Field) bool { return catalog.Loosen(string(f.Text)) == "id" })
	g := &grid.Grid{Unnumbered: true, Plain: true, Records: true}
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
		if len(names) > 0 && send([]byte("id"), names) {
			if err := walk(send); err != nil {
				yield(grid.Row{}, g.Errorf(r.Line, ": %w", err))
			}
		}
	}
	return g
}
