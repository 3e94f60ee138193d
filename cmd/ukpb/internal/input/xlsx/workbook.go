// Package xlsx streams the sheets of a workbook. It holds only the texts that
// cells share, and the sheets that formulas without a saved value refer to.
package xlsx

import (
	"archive/zip"
	"cmp"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/xlsx/formula"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/xlsx/texts"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/xlsx/xmlscan"
	"github.com/ukpb/ukpb/internal/budget"
)

// maxUnzippedBytes limits a workbook once unzipped. It is above the limit on
// other files because a cell takes some forty bytes of XML.
const maxUnzippedBytes = 2 << 30

// entrySize is about what is held for a sheet, a name or a style, beside its text.
const entrySize = 128

// A Workbook is an open xlsx file.
type Workbook struct {
	Sheets []*Sheet

	parts map[string]*zip.File // by their names in lower case
	// shared holds the keys, in pool, of the texts that cells give by number.
	shared []texts.Key
	pool   texts.Pool
	styles styles
	// definitions holds the formulas that names stand for.
	definitions map[definedName]string
	// unrun is set if the writer left its formulas for a spreadsheet to run.
	unrun   bool
	engine  *formula.Engine
	account budget.Account
}

// A definedName is in lower case. Its sheet is empty if it holds on every sheet.
type definedName struct{ name, sheet string }

// Open reads all of a workbook but its sheets.
func Open(file io.ReaderAt, size int64) (*Workbook, error) {
	w := &Workbook{parts: map[string]*zip.File{}, definitions: map[definedName]string{}}
	w.engine = formula.New(w)
	if err := w.listParts(file, size); err != nil {
		return nil, err
	}
	root, err := w.relationships("")
	if err != nil {
		return nil, err
	}
	main := cmp.Or(root["officeDocument"], "xl/workbook.xml")
	if w.part(main) == nil {
		return nil, errors.New("this is a zip archive and no workbook; unpack it first")
	}
	related, err := w.relationships(main)
	if err != nil {
		return nil, err
	}
	return w, cmp.Or(
		w.scan(main, func(s *xmlscan.Scanner) error { return w.readEntry(s, related) }),
		w.scan(cmp.Or(related["styles"], "xl/styles.xml"), func(s *xmlscan.Scanner) error { return w.styles.read(s, &w.account) }),
		w.scan(cmp.Or(related["sharedStrings"], "xl/sharedStrings.xml"), w.sharedTextReader()),
	)
}

// readEntry takes what it needs from an element of the main part.
func (w *Workbook) readEntry(s *xmlscan.Scanner, related map[string]string) error {
	name, held := s.Attribute("name"), 0
	switch string(s.Name) {
	case "sheet":
		state := s.Attribute("state")
		w.Sheets = append(w.Sheets, &Sheet{Name: name, Visible: state == "" || state == "visible", book: w, part: related["#"+s.Attribute("id")]})
	case "workbookPr":
		w.styles.from1904 = w.styles.from1904 || isTrue(s.Attribute("date1904"))
	case "calcPr":
		w.unrun = isTrue(s.Attribute("fullCalcOnLoad"))
	case "definedName":
		key := definedName{name: strings.ToLower(name)}
		if at, err := strconv.Atoi(s.Attribute("localSheetId")); err == nil && uint(at) < uint(len(w.Sheets)) {
			key.sheet = strings.ToLower(w.Sheets[at].Name)
		}
		w.definitions[key] = string(s.AppendText(nil))
		held = len(w.definitions[key])
	}
	return w.account.Draw(int64(entrySize + len(name) + held))
}

func isTrue(attribute string) bool { return attribute == "1" || attribute == "true" }

func (w *Workbook) sharedTextReader() func(*xmlscan.Scanner) error {
	var text []byte
	return func(s *xmlscan.Scanner) error {
		if !s.Is("si") {
			return nil
		}
		text = appendRichText(text[:0], s)
		key, err := w.pool.Add(text)
		if err == nil {
			w.shared, err = budget.Grow(&w.account, w.shared, 1)
		}
		w.shared = append(w.shared, key)
		return err
	}
}

// Definition is for [formula.Book].
func (w *Workbook) Definition(name, sheet string) string {
	name = strings.ToLower(name)
	return cmp.Or(w.definitions[definedName{name, strings.ToLower(sheet)}], w.definitions[definedName{name: name}])
}

func (w *Workbook) index(sheet string) int {
	return slices.IndexFunc(w.Sheets, func(s *Sheet) bool { return strings.EqualFold(s.Name, sheet) })
}

// Span is for [formula.Book].
func (w *Workbook) Span(first, last string) (names []string) {
	for at, end := w.index(first), w.index(last); 0 <= at && at <= end; at++ {
		names = append(names, w.Sheets[at].Name)
	}
	return names
}

// Load is for [formula.Book].
func (w *Workbook) Load(name string, into *formula.Sheet) (bool, error) {
	at := w.index(name)
	if at < 0 {
		return false, nil
	}
	return true, w.Sheets[at].load(into)
}
