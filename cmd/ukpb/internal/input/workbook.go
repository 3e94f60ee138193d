package input

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ukpb/ukpb/internal/cell"
)

// maxWorkbookBytes limits a workbook once unzipped. It is lower than maxBytes
// because a sheet takes several times its size in memory.
const maxWorkbookBytes = 512 << 20

// openWorkbook reads the one visible sheet that holds items, or the one named.
func openWorkbook(data []byte, options Options) (file *File, err error) {
	if err := options.allow("a workbook", "--sheet --skip --totals"); err != nil {
		return nil, err
	}
	if err := checkArchive(data); err != nil {
		return nil, err
	}
	defer func() {
		if fault := recover(); fault != nil { // excelize trusts parts of the file
			file, err = nil, fmt.Errorf("the workbook is damaged: %v", fault)
		}
	}()
	// The second limit keeps excelize from writing temporary files.
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{
		RawCellValue: true, UnzipSizeLimit: maxWorkbookBytes, UnzipXMLSizeLimit: maxWorkbookBytes,
	})
	if err != nil {
		return nil, fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer book.Close()
	chosen, err := chooseSheet(book, options)
	if err != nil {
		return nil, err
	}
	if chosen.header.isComplete() {
		if err := loadSheet(book, chosen, options); err != nil {
			return nil, err
		}
	}
	return openTable(chosen.header, options)
}

// checkArchive refuses a zip file that is no workbook, or too large a one.
func checkArchive(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return fmt.Errorf("the workbook is damaged or cut short: %w", err)
	}
	size := uint64(0)
	refusal := errors.New("this is a zip archive and no workbook; unpack it first")
	for _, part := range archive.File {
		// archive/zip fails a part that is larger than it declares.
		if size += min(part.UncompressedSize64, maxWorkbookBytes+1); size > maxWorkbookBytes {
			return fmt.Errorf("the workbook unpacks to more than the limit of %d MiB; save the sheet as CSV", maxWorkbookBytes>>20)
		}
		switch name := strings.ToLower(part.Name); {
		case name == "mimetype", name == "xl/workbook.bin", strings.HasSuffix(name, ".iwa"):
			return errors.New("this is an .ods, .xlsb or Numbers file; save it as .xlsx or CSV")
		case strings.Contains(name, "workbook"):
			refusal = nil
		}
	}
	return refusal
}

func chooseSheet(book *excelize.File, options Options) (candidate, error) {
	names := book.GetSheetList()
	inspect := func(name string) candidate {
		return candidate{name: name, header: findHeader(sheetGrid(book, name), options)}
	}
	if options.Sheet != "" {
		at := indexName(names, options.Sheet)
		if number, err := strconv.Atoi(options.Sheet); at < 0 && err == nil && number <= len(names) {
			at = number - 1
		}
		if at < 0 {
			return candidate{}, fmt.Errorf("no sheet %s; the workbook has %s", cell.Quote(options.Sheet), listNames(names))
		}
		return inspect(names[at]), nil
	}
	var visible []candidate
	for _, name := range names {
		if shown, err := book.GetSheetVisible(name); shown && err == nil {
			visible = append(visible, inspect(name))
		}
	}
	if len(visible) == 0 {
		return candidate{}, fmt.Errorf("no sheet is visible; choose one with --sheet: %s", listNames(names))
	}
	chosen, err := choose(visible, "sheet", "--sheet")
	if err == nil && len(names) > 1 {
		options.Note(fmt.Sprintf("reading sheet %s of %s; --sheet chooses another", cell.Label(chosen.name), listNames(names)))
	}
	return chosen, err
}

// sheetGrid streams a sheet's stored values, all as text.
func sheetGrid(book *excelize.File, sheet string) *grid {
	return &grid{rows: func(yield func(row, error) bool) {
		rows, err := book.Rows(sheet)
		if err != nil {
			yield(row{}, err)
			return
		}
		defer rows.Close()
		for line := 1; rows.Next(); line++ {
			texts, err := rows.Columns()
			r := row{line: line, fields: make([]field, len(texts))}
			for i, text := range texts {
				r.fields[i].text = trim([]byte(text))
			}
			if !yield(r, err) || err != nil {
				return
			}
		}
		if err := rows.Error(); err != nil {
			yield(row{}, err)
		}
	}}
}
