// Package xlsx reads the cells of a workbook as they were saved.
//
// It asks encoding/xml for them, because excelize's Rows tells neither a cell's
// style, nor whether it has a formula, nor that the sheet was cut short.
package xlsx

import (
	"archive/zip"
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/cell"
)

// maxUnzippedBytes limits a workbook once unzipped. It is above the limit on
// other files because a cell takes some forty bytes of XML.
const maxUnzippedBytes = 2 << 30

type workbook struct {
	parts  map[string]*zip.File // by their names in lower case
	sheets []*sheet
	// shared holds the texts that cells give by number.
	shared []string
	styles
	// unrun is set if the writer left its formulas for a spreadsheet to run.
	unrun   bool
	account budget.Account
}

// Read reads the sheet that is wanted, by its name or number, or else the one visible sheet that holds items.
func Read(file *io.SectionReader, wanted string, options *layout.Options) error {
	w := new(workbook)
	if err := w.load(file); err != nil {
		return err
	}
	var names []string
	var visible []*grid.Grid
	for _, s := range w.sheets {
		if names = append(names, s.name); s.visible {
			visible = append(visible, s.grid())
		}
	}
	at := grid.IndexName(names, wanted)
	if number, err := strconv.Atoi(wanted); at < 0 && err == nil && number <= len(names) {
		at = number - 1
	}
	switch {
	case wanted != "" && at < 0:
		return fmt.Errorf("no sheet %s; the workbook has %s", cell.Quote(wanted), cell.List(names))
	case wanted != "":
		return layout.FindHeader(w.sheets[at].grid(), options).Read()
	case visible == nil:
		return fmt.Errorf("no sheet is visible; choose one with --sheet: %s", cell.List(names))
	}
	chosen, h, err := layout.Choose(slices.All(visible), options, "sheet")
	if err != nil {
		return err
	} else if len(names) > 1 {
		options.Note(fmt.Sprintf("reading sheet %s of %s; --sheet chooses another", cell.Label(visible[chosen].Name), cell.List(names)))
	}
	return h.Read()
}

// load reads all of a workbook but its sheets.
func (w *workbook) load(file *io.SectionReader) (err error) {
	if w.parts, err = listParts(file); err != nil {
		return err
	}
	root, err := w.relationships("")
	main := cmp.Or(root["officeDocument"], "xl/workbook.xml")
	if err == nil && w.parts[partName(main)] == nil {
		return errors.New("this is a zip archive and no workbook; unpack it first")
	}
	related, unrelated := w.relationships(main)
	return cmp.Or(err, unrelated, w.readMain(w.open(main), related),
		w.readStyles(w.open(cmp.Or(related["styles"], "xl/styles.xml"))),
		w.readShared(w.open(cmp.Or(related["sharedStrings"], "xl/sharedStrings.xml"))))
}

func (w *workbook) readMain(p *part, related map[string]string) error {
	for p.next() {
		switch p.Name.Local {
		case "sheet":
			visible := cmp.Or(p.attribute("state"), "visible") == "visible"
			w.sheets = append(w.sheets, &sheet{name: p.attribute("name"), visible: visible, book: w, path: related["#"+p.attribute("id")]})
		case "workbookPr":
			w.from1904 = w.from1904 || isTrue(p.attribute("date1904"))
		case "calcPr":
			w.unrun = isTrue(p.attribute("fullCalcOnLoad")) || !isTrue(cmp.Or(p.attribute("calcOnSave"), "1"))
		}
	}
	return damaged(p.err)
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }

func (w *workbook) readShared(p *part) (err error) {
	for err == nil && p.next() {
		if p.Name.Local == "si" {
			w.shared, err = budget.Grow(&w.account, w.shared, 1)
			w.shared, p.gauge.Piece = append(w.shared, decode[richText](p).String()), 0
		}
	}
	return cmp.Or(err, damaged(p.err))
}
