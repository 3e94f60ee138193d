package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/jsongrid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
	"github.com/ukpb/ukpb/internal/cell"
)

// wholeFile is what --table calls the outermost table of a JSON file.
const wholeFile = "."

// readJSON reads an array of records, an object that holds one, an object of
// columns or of records, or JSON Lines.
func readJSON(text stream.Opener, options Options) error {
	if err := options.allow("JSON", "--table"+layoutFlags); err != nil {
		return err
	}
	document, err := jsongrid.Read(text)
	if err != nil {
		return err
	}
	if document.IsEmpty() {
		return nil
	}
	h, err := chooseTable(document, options)
	if err != nil {
		return err
	}
	return readTable(h, document.Capacity(), options)
}

func chooseTable(document *jsongrid.Document, options Options) (*layout.Header, error) {
	if options.Table != "" {
		return namedTable(document, options)
	}
	table, h, err := likeliestTable(document, options)
	if err == nil && h.IsComplete() {
		err = checkWrapper(document, table, options)
	}
	return h, err
}

func namedTable(document *jsongrid.Document, options Options) (*layout.Header, error) {
	var names []string
	var best *layout.Header
	for table := range document.Tables {
		name := cmp.Or(table.Name, wholeFile)
		if strings.EqualFold(name, options.Table) {
			h := layout.FindHeader(table.Grid, options.Options)
			if h.IsComplete() && name == options.Table {
				return h, nil
			}
			if best == nil || h.IsComplete() && !best.IsComplete() {
				best = h
			}
		}
		if len(names) <= grid.ListedNames && !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if best == nil {
		return nil, fmt.Errorf("no table under the key %s; the keys with tables are %s", cell.Quote(options.Table), grid.ListNames(names))
	}
	return best, nil
}

// likeliestTable prefers an array of records, then the file's own members as
// columns or items, then the file as one record, and last an object inside it.
func likeliestTable(document *jsongrid.Document, options Options) (jsongrid.Table, *layout.Header, error) {
	array, h, err := layout.Choose(document.Arrays, options.Options, "array", "--table")
	if err != nil || h != nil && h.IsComplete() {
		return array, h, err
	}
	record, isRecord := document.Record()
	if !isRecord && h == nil {
		return array, nil, errors.New(`found no array of objects, such as [{"weight": 3, "profit": 4}]`)
	}
	if !isRecord {
		return array, h, nil
	}
	for table := range document.Keyed {
		if table.Name != "" {
			break
		}
		if keyed := layout.FindHeader(table.Grid, options.Options); keyed.IsComplete() {
			return table, keyed, nil
		}
	}
	whole := layout.FindHeader(record.Grid, options.Options)
	if whole.Fit(nil) > 0 {
		return record, whole, nil
	}
	if table, keyed, err := layout.Choose(document.Keyed, options.Options, "object", "--table"); err != nil || keyed != nil && keyed.IsComplete() {
		return table, keyed, err
	}
	if h == nil || whole.Beats(h) {
		return record, whole, nil
	}
	return array, h, nil
}

// checkWrapper looks for items inside the first record of a table, which may then
// be their container, with its own total weight and profit.
func checkWrapper(document *jsongrid.Document, table jsongrid.Table, options Options) error {
	for inner := range document.Inside(table) {
		complete := layout.FindHeader(inner.Grid, options.Options).IsComplete()
		outer, name := cell.Label(cmp.Or(table.Name, wholeFile)), cell.Label(inner.Name)
		switch {
		case table.IsSingle() && (complete || inner.HasNumbers() && !inner.IsSingle()):
			return fmt.Errorf("the only item has records of its own under %s; read those with --table %[1]s, or the one that holds them with --table %s", name, outer)
		case complete:
			return fmt.Errorf("each item has items of its own under %s; read the outer ones with --table %s, or move the inner ones into one array", name, outer)
		}
	}
	return nil
}
