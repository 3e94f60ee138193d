// Package jsongrid lays out the tables that a JSON file may hold.
package jsongrid

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/internal/source"
)

// maxWrapping is how many objects deep the array of items is sought.
const maxWrapping = 4

// maxRecords leaves room for a header above the most rows that a source may have.
const maxRecords = source.MaxRows + 1

var errTooLong = fmt.Errorf("more than the limit of %d rows", source.MaxRows)

// A Document is the ways to read a file as a table.
type Document struct {
	// Empty is set if the file is an array of nothing.
	Empty bool
	// Arrays are the arrays of records, named by their keys, or the JSON Lines.
	Arrays []grid.Named

	top   []jsonValue
	lines lineCounter
}

// Parse checks a file, and finds its arrays.
func Parse(text []byte) (*Document, error) {
	top, err := parseJSON(text)
	if err != nil {
		return nil, err
	}
	d := &Document{top: top, lines: lineCounter{text: text}}
	if len(top) != 1 {
		d.add("", jsonValue{}, top)
		return d, nil
	}
	d.Empty = top[0].isArray() && skipJSONSpace(top[0].text, 1) == len(top[0].text)-1
	return d, d.search("", top[0], jsonValue{}, 0)
}

// Bare returns the readings of a file that is one object: as columns or items
// under their keys, and as a single record. They are nil for any other file.
func (d *Document) Bare() (keyed []*grid.Grid, record *grid.Grid) {
	if len(d.top) != 1 || !d.top[0].isObject() {
		return nil, nil
	}
	keyed = []*grid.Grid{columnGrid(d.top[0]), memberGrid(d.top[0])}
	return slices.DeleteFunc(keyed, func(g *grid.Grid) bool { return g == nil }), recordGrid(&d.lines, jsonValue{}, d.top)
}

// search looks for arrays in a value. Columns is its neighbour of that name, if any.
func (d *Document) search(path string, value, columns jsonValue, depth int) error {
	if value.startsWithRecord() {
		records, ok := value.elements(maxRecords)
		if !ok {
			return errTooLong
		}
		d.add(path, columns, records)
	}
	if !value.isObject() || depth == maxWrapping {
		return nil
	}
	// pandas and many APIs write {"columns": [names], "data": [[cells]]}.
	columns = jsonValue{}
	for key, member := range value.members() {
		if string(key) == "columns" && member.isArray() && member.length() > 0 {
			columns = member
		}
	}
	for key, member := range value.members() {
		if err := d.search(strings.TrimPrefix(path+"."+string(key), "."), member, columns, depth+1); err != nil {
			return err
		}
	}
	return nil
}

func (d *Document) add(path string, columns jsonValue, records []jsonValue) {
	if len(records) > 0 && (records[0].isObject() || records[0].isArray() || records[0].isNull()) {
		d.Arrays = append(d.Arrays, grid.Named{Name: path, Grid: recordGrid(&d.lines, columns, records)})
	}
}
