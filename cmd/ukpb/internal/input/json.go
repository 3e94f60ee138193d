package input

import (
	"errors"
	"fmt"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/jsongrid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/internal/cell"
)

// readJSON reads an array of records, an object that holds one, an object of
// columns or of records, or JSON Lines.
func readJSON(text []byte, options Options) error {
	if err := options.allow("JSON", "--table --skip --totals"); err != nil {
		return err
	}
	document, err := jsongrid.Parse(text)
	if err != nil {
		return err
	}
	if document.Empty {
		options.Opened(Facts{})
		return nil
	}
	h, err := chooseJSON(document, options)
	if err != nil {
		return err
	}
	return readTable(h, options)
}

func chooseJSON(document *jsongrid.Document, options Options) (*layout.Header, error) {
	arrays := document.Arrays
	if options.Table != "" {
		var names []string
		for _, array := range arrays {
			names = append(names, array.Name)
		}
		if at := grid.IndexName(names, options.Table); at >= 0 {
			return layout.FindHeader(arrays[at].Grid, options.Options), nil
		}
		return nil, fmt.Errorf("no array under the key %s; the keys with arrays are %s", cell.Quote(options.Table), grid.ListNames(names))
	}
	if _, h, err := layout.Choose(arrays, options.Options, "array", "--table"); err != nil || h != nil && h.IsComplete() {
		return h, err
	}
	keyed, record := document.Bare()
	for _, g := range keyed {
		if h := layout.FindHeader(g, options.Options); h.IsComplete() {
			return h, nil
		}
	}
	if record != nil {
		arrays = append(arrays, grid.Named{Grid: record}) // JSON Lines of one line
	}
	if len(arrays) == 0 {
		return nil, errors.New(`found no array of objects, such as [{"weight": 3, "profit": 4}]`)
	}
	_, h, err := layout.Choose(arrays, options.Options, "array", "--table")
	return h, err
}
