package chost

// #include <stdlib.h>
// #include "shim.h"
import "C"

import (
	"runtime/cgo"
	"slices"
	"strings"
	"unsafe"

	"github.com/ukpb/ukpb/vtab/internal/table"
)

// A connection is the [table.Host] for one sqlite3 handle.
type connection struct {
	db *C.sqlite3
}

// A reading is a scan under way, which the aggregate finds through ?1.
type reading struct {
	sink *table.Sink
	err  error
}

func (c connection) Running() (statements []string) {
	for prepared := C.ukpb_next_running(c.db, nil); prepared != nil; prepared = C.ukpb_next_running(c.db, prepared) {
		statements = append(statements, C.GoString(C.ukpb_sql(prepared)))
	}
	return statements
}

func (c connection) Columns(statement string) (names []string, err error) {
	err = c.run(statement, 0, nil, func(prepared *C.sqlite3_stmt) error {
		for i := range C.ukpb_column_count(prepared) {
			name := C.ukpb_column_name(prepared, i)
			if name == nil {
				return table.ErrNoMemory
			}
			names = append(names, C.GoString(name))
		}
		return nil
	})
	return names, err
}

func (c connection) Declared(schema, name, column string) table.Column {
	names := C.CString(schema + "\x00" + name + "\x00" + column)
	defer C.free(unsafe.Pointer(names))
	d := C.ukpb_declared(c.db, names)
	return table.Column{Type: C.GoString(d.type_name), Collation: C.GoString(d.collation), InKey: d.in_key != 0}
}

func (c connection) Scan(statement string, texts []string, sink *table.Sink) error {
	r := &reading{sink: sink}
	handle := cgo.NewHandle(r)
	defer handle.Delete()
	err := c.run(statement, handle, texts, func(*C.sqlite3_stmt) error { return nil })
	if r.err != nil {
		return r.err
	}
	return err
}

func (c connection) Interrupted() bool { return C.ukpb_interrupted(c.db) != 0 }

// run takes a statement to its first row, with ?1 bound to the handle unless
// that is 0 and then the texts, and lets inspect see it there.
func (c connection) run(statement string, handle cgo.Handle, texts []string, inspect func(*C.sqlite3_stmt) error) error {
	text := C.CString(statement + "\x00" + strings.Join(texts, "\x00"))
	defer C.free(unsafe.Pointer(text))
	outcome := C.ukpb_run(c.db, text, C.uintptr_t(handle), C.int(len(texts)))
	defer C.ukpb_finalize(outcome.statement)
	if outcome.code != C.SQLITE_OK {
		return &table.Error{Code: int(outcome.code), Message: C.GoString(outcome.message)}
	}
	return inspect(outcome.statement)
}

// ukpbAccept takes a batch of whole rows, and returns 0 to stop the scan.
//
//export ukpbAccept
func ukpbAccept(handle C.uintptr_t, cells *C.ukpb_cell, count C.int) C.int {
	r := cgo.Handle(handle).Value().(*reading)
	r.err = table.Guard(func() error {
		for row := range slices.Chunk(unsafe.Slice(cells, count), len(r.sink.Row)) {
			fromC(row, r.sink.Row)
			if err := r.sink.Accept(r.sink.Row); err != nil {
				return err
			}
		}
		return nil
	})
	if r.err != nil {
		return 0
	}
	return 1
}
