package input

import (
	"bytes"
	"fmt"
	"iter"
	"slices"

	"github.com/ukpb/ukpb/internal/cell"
)

// keyedHeader finds items in an object that has a member for each column, as
// pandas writes by default, or one for each item. It returns nil if neither fits.
func keyedHeader(object jsonValue, options Options) *header {
	for _, g := range []*grid{columnGrid(object), memberGrid(object)} {
		if g == nil {
			continue
		}
		if h := findHeader(g, options); h.isComplete() {
			return h
		}
	}
	return nil
}

// columnGrid reads {"weight": [3, 5], …} or {"weight": {"a": 3, "b": 5}, …}.
func columnGrid(object jsonValue) *grid {
	var names []field
	var columns []jsonValue
	for key, member := range object.members() {
		if !member.isArray() && !member.isObject() || len(names) == maxColumns {
			return nil
		}
		names, columns = append(names, field{text: trim(key)}), append(columns, member)
	}
	hasKeys := len(columns) > 0 && columns[0].isObject()
	return keyedGrid(names, hasKeys, func(yield func([]byte, []field) bool) error {
		cursors := make([]func() ([]byte, jsonValue, bool), len(columns))
		for i, column := range columns {
			next, stop := iter.Pull2(column.members())
			defer stop()
			cursors[i] = next
		}
		for fields := make([]field, len(columns)); ; {
			key, first, more := cursors[0]()
			for i := range fields {
				value := first
				if i > 0 {
					otherKey, other, ok := cursors[i]()
					if value = other; ok != more || !bytes.Equal(otherKey, key) {
						return fmt.Errorf("the columns %s and %s differ in length or in their keys", cell.Quote(names[0].text), cell.Quote(names[i].text))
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
func memberGrid(object jsonValue) *grid {
	records, ok := object.elements(maxRecords)
	if !ok || slices.ContainsFunc(records, func(v jsonValue) bool { return !v.isObject() }) {
		return nil
	}
	layout, err := newRecordLayout(jsonValue{}, records)
	if err != nil {
		return nil
	}
	return keyedGrid(layout.header, true, func(yield func([]byte, []field) bool) error {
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
func keyedGrid(names []field, hasKeys bool, walk func(yield func(key []byte, fields []field) bool) error) *grid {
	addID := hasKeys && !slices.ContainsFunc(names, func(f field) bool { return loosen(string(f.text)) == "id" })
	rows := func(yield func(row, error) bool) {
		var r row
		send := func(key []byte, fields []field) bool {
			if r.fields = append(r.fields[:0], fields...); addID {
				r.fields = append(r.fields, field{text: key})
			}
			more := yield(r, nil)
			r.line++
			return more
		}
		if len(names) > 0 && send([]byte("id"), names) {
			if err := walk(send); err != nil {
				yield(row{}, fmt.Errorf("item %d: %w", r.line, err))
			}
		}
	}
	return &grid{rows: rows, unnumbered: true, plain: true, records: true}
}
