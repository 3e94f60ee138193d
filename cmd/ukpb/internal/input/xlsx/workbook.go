// Package xlsx reads the sheets of a workbook.
package xlsx

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
)

// maxWorkbookBytes limits a workbook once unzipped. It is lower than maxBytes
// because a sheet takes several times its size in memory.
const maxWorkbookBytes = 512 << 20

// Open passes a workbook to use.
func Open(data []byte, use func(*excelize.File) error) (err error) {
	if err := checkArchive(data); err != nil {
		return err
	}
	defer func() {
		if fault := recover(); fault != nil { // excelize trusts parts of the file
			err = fmt.Errorf("the workbook is damaged: %v", fault)
		}
	}()
	// The second limit keeps excelize from writing temporary files.
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{
		RawCellValue: true, UnzipSizeLimit: maxWorkbookBytes, UnzipXMLSizeLimit: maxWorkbookBytes,
	})
	if err != nil {
		return fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer book.Close()
	return use(book)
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

// Grid streams a sheet's stored values, all as text.
func Grid(book *excelize.File, sheet string) *grid.Grid {
	return &grid.Grid{Rows: func(yield func(grid.Row, error) bool) {
		rows, err := book.Rows(sheet)
		if err != nil {
			yield(grid.Row{}, err)
			return
		}
		defer rows.Close()
		for line := 1; rows.Next(); line++ {
			texts, err := rows.Columns()
			r := grid.Row{Line: line, Fields: make([]grid.Field, len(texts))}
			for i, text := range texts {
				r.Fields[i].Text = grid.Trim([]byte(text))
			}
			if !yield(r, err) || err != nil {
				return
			}
		}
		if err := rows.Error(); err != nil {
			yield(grid.Row{}, err)
		}
	}}
}
