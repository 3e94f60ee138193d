package input

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/xlsx"
	"github.com/ukpb/ukpb/internal/cell"
)

// readWorkbook reads the one visible sheet that holds items, or the one named.
func readWorkbook(file *io.SectionReader, options Options) error {
	if err := options.allow("a workbook", "--sheet"+layoutFlags); err != nil {
		return err
	}
	book, err := xlsx.Open(file, file.Size())
	if err != nil {
		return err
	}
	var names []string
	var visible []grid.Named
	for _, sheet := range book.Sheets {
		if names = append(names, sheet.Name); sheet.Visible {
			visible = append(visible, grid.Named{Name: sheet.Name, Grid: sheet.Grid()})
		}
	}
	if options.Sheet != "" {
		at := grid.IndexName(names, options.Sheet)
		if number, err := strconv.Atoi(options.Sheet); at < 0 && err == nil && number <= len(names) {
			at = number - 1
		}
		if at < 0 {
			return fmt.Errorf("no sheet %s; the workbook has %s", cell.Quote(options.Sheet), grid.ListNames(names))
		}
		return layout.Read(layout.FindHeader(book.Sheets[at].Grid(), options.Options), options.Options)
	}
	if len(visible) == 0 {
		return fmt.Errorf("no sheet is visible; choose one with --sheet: %s", grid.ListNames(names))
	}
	chosen, h, err := layout.Choose(slices.All(visible), options.Options, "sheet", "--sheet")
	if err != nil {
		return err
	} else if len(names) > 1 {
		options.Note(fmt.Sprintf("reading sheet %s of %s; --sheet chooses another", cell.Label(visible[chosen].Name), grid.ListNames(names)))
	}
	return layout.Read(h, options.Options)
}
