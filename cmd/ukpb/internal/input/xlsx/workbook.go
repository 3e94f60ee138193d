// Package xlsx reads the cells of a workbook as they were saved.
//
// It asks encoding/xml for them, because excelize's Rows tells neither a cell's
// style, nor whether it has a formula, nor that the sheet was cut short.
package xlsx

import (
	"archive/zip"
	"cmp"
	"errors"
	"io"

	"github.com/ukpb/ukpb/internal/budget"
)

// maxUnzippedBytes limits a workbook once unzipped. It is above the limit on
// other files because a cell takes some forty bytes of XML.
const maxUnzippedBytes = 2 << 30

// A Workbook is an open xlsx file.
type Workbook struct {
	Sheets []*Sheet

	parts map[string]*zip.File // by their names in lower case
	// shared holds the texts that cells give by number.
	shared []string
	styles styles
	// unrun is set if the writer left its formulas for a spreadsheet to run.
	unrun   bool
	account budget.Account
}

// Open reads all of a workbook but its sheets.
func Open(file io.ReaderAt, size int64) (w *Workbook, err error) {
	w = new(Workbook)
	if w.parts, err = listParts(file, size); err != nil {
		return nil, err
	}
	root, err := w.relationships("")
	main := cmp.Or(root["officeDocument"], "xl/workbook.xml")
	if err == nil && w.parts[partName(main)] == nil {
		return nil, errors.New("this is a zip archive and no workbook; unpack it first")
	}
	related, unrelated := w.relationships(main)
	return w, cmp.Or(err, unrelated, w.readMain(w.open(main), related),
		w.styles.read(w.open(cmp.Or(related["styles"], "xl/styles.xml"))),
		w.readShared(w.open(cmp.Or(related["sharedStrings"], "xl/sharedStrings.xml"))))
}

func (w *Workbook) readMain(p *part, related map[string]string) error {
	for p.next(0, nil) {
		switch p.Name.Local {
		case "sheet":
			visible := cmp.Or(p.attribute("state"), "visible") == "visible"
			w.Sheets = append(w.Sheets, &Sheet{Name: p.attribute("name"), Visible: visible, book: w, path: related["#"+p.attribute("id")]})
		case "workbookPr":
			w.styles.from1904 = w.styles.from1904 || isTrue(p.attribute("date1904"))
		case "calcPr":
			w.unrun = isTrue(p.attribute("fullCalcOnLoad")) || !isTrue(cmp.Or(p.attribute("calcOnSave"), "1"))
		}
	}
	return damaged(p.err)
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }

func (w *Workbook) readShared(p *part) (err error) {
	for err == nil && p.next(0, nil) {
		if p.Name.Local == "si" {
			w.shared, err = budget.Grow(&w.account, w.shared, 1)
			w.shared, p.gauge.Piece = append(w.shared, p.richText()), 0
		}
	}
	return cmp.Or(err, damaged(p.err))
}
