package input

import (
	"fmt"
	"strconv"

	"github.com/xuri/excelize/v2"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/xlsx"
	"github.com/ukpb/ukpb/internal/cell"
)

// readWorkbook reads the one visible sheet that holds items, or the one named.
func readWorkbook(data []byte, options Options) error {
	if err := options.allow("a workbook", "--sheet --skip --totals"); err != nil {
		return err
	}
	var h *layout.Header
	err := xlsx.Open(data, func(book *excelize.File) (err error) {
		var name string
		if name, h, err = chooseSheet(book, options); err == nil && h.IsComplete() {
			h.Grid, err = xlsx.Typed(book, name, h.Line, h.InUse, options.Skip, options.Note)
		}
		return err
	})
	if err != nil {
		return err
	}
	return readTable(h, options)
}

func chooseSheet(book *excelize.File, options Options) (string, *layout.Header, error) {
	names := book.GetSheetList()
	if options.Sheet != "" {
		at := grid.IndexName(names, options.Sheet)
		if number, err := strconv.Atoi(options.Sheet); at < 0 && err == nil && number <= len(names) {
			at = number - 1
		}
		if at < 0 {
			return "", nil, fmt.Errorf("no sheet %s; the workbook has %s", cell.Quote(options.Sheet), grid.ListNames(names))
		}
		return names[at], layout.FindHeader(xlsx.Grid(book, names[at]), options.Options), nil
	}
	var visible []grid.Named
	for _, name := range names {
		if shown, err := book.GetSheetVisible(name); shown && err == nil {
			visible = append(visible, grid.Named{Name: name, Grid: xlsx.Grid(book, name)})
		}
	}
	if len(visible) == 0 {
		return "", nil, fmt.Errorf("no sheet is visible; choose one with --sheet: %s", grid.ListNames(names))
	}
	name, h, err := layout.Choose(visible, options.Options, "sheet", "--sheet")
	if err == nil && len(names) > 1 {
		options.Note(fmt.Sprintf("reading sheet %s of %s; --sheet chooses another", cell.Label(name), grid.ListNames(names)))
	}
	return name, h, err
}
