package input

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/jsongrid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
	"github.com/ukpb/ukpb/internal/cell"
)

// readJSON reads an array of records, an object that holds one, an object of
// columns or of records, or JSON Lines.
func readJSON(text stream.Opener, options Options) error {
	if err := options.allow("JSON", "--table"+layoutFlags); err != nil {
		return err
	}
	document, err := jsongrid.Read(text)
	if err != nil || document.IsEmpty() {
		return err
	}
	h, err := chooseTable(document, options)
	if err != nil {
		return err
	}
	options.Facts.Capacity = document.Capacity()
	return layout.Read(h, options.Options)
}

// chooseTable takes the first shape in which a table has the required columns.
// Failing that it returns the likeliest header, so that the error lists the right names.
func chooseTable(document *jsongrid.Document, options Options) (likeliest *layout.Header, err error) {
	var names []string
	for shape := jsongrid.Arrays; shape < jsongrid.Contents || shape == jsongrid.Contents && options.Table != ""; shape++ {
		table, h, err := layout.Choose(func(yield func(jsongrid.Table, grid.Named) bool) {
			for t := range document.Tables(shape) {
				if len(names) <= grid.ListedNames && !slices.Contains(names, t.Name) {
					names = append(names, t.Name)
				}
				if cmp.Or(options.Table, t.Name) == t.Name && !yield(t, t.Named) {
					return
				}
			}
		}, options.Options, "table", "--table")
		switch {
		case err != nil:
			return nil, err
		case h == nil:
		case h.IsComplete() && (shape != jsongrid.OneRecord || h.Fit(nil) > 0):
			return h, checkWrapper(table, options)
		case likeliest == nil || h.Beats(likeliest):
			likeliest = h
		}
	}
	if likeliest == nil && names != nil {
		err = fmt.Errorf("no table under the key %s; the keys with tables are %s", cell.Quote(options.Table), grid.ListNames(names))
	} else if likeliest == nil {
		err = errors.New(`found no array of objects, such as [{"weight": 3, "profit": 4}]`)
	}
	return likeliest, err
}

// checkWrapper looks for items inside the first record of a table, which may then
// be their container, with its own total weight and profit.
func checkWrapper(table jsongrid.Table, options Options) error {
	for inner := range table.Inside {
		complete := layout.FindHeader(inner.Grid, options.Options).IsComplete()
		outer, name := cell.Label(table.Name), cell.Label(inner.Name)
		switch {
		case options.Table != "":
			return nil
		case table.IsSingle() && (complete || !inner.IsSingle()):
			return fmt.Errorf("the only item has records of its own under %s; read those with --table %[1]s, or the one that holds them with --table %s", name, outer)
		case complete:
			return fmt.Errorf("each item has items of its own under %s; read the outer ones with --table %s, or move the inner ones into one array", name, outer)
		}
	}
	return nil
}
