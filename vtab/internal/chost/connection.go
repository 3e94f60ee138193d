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

func (c connection) Running() (statements []string) {
	for prepared := C.ukpb_next_running(c.db, nil); prepared != nil; prepared = C.ukpb_next_running(c.db, prepared) {
		statements = append(statements, C.GoString(C.ukpb_sql(prepared)))
	}
	return statements
}

func (c connection) Declared(schema, name, column string) table.Column {
	names := C.CString(schema + "\x00" + name + "\x00" + column)
	defer C.free(unsafe.Pointer(names))
	d := C.ukpb_declared(c.db, names)
	return table.Column{Type: C.GoString(d.type_name), Collation: C.GoString(d.collation), InKey: d.in_key != 0}
}

func (c connection) Interrupted() bool { return C.ukpb_interrupted(c.db) != 0 }

func (c connection) Run(statement string, sink *table.Sink, texts ...string) ([]string, error) {
	var handle cgo.Handle
	if sink != nil {
		handle = cgo.NewHandle(sink)
		defer handle.Delete()
	}
	text := C.CString(statement + "\x00" + strings.Join(texts, "\x00"))
	defer C.free(unsafe.Pointer(text))
	outcome := C.ukpb_run(c.db, text, C.uintptr_t(handle), C.int(len(texts)))
	defer C.ukpb_finalize(outcome.statement)
	if outcome.code != C.SQLITE_OK {
		return nil, &table.Error{Code: int(outcome.code), Message: C.GoString(outcome.message)}
	}
	names := make([]string, outcome.columns)
	for i := range outcome.columns {
		name := C.ukpb_column_name(outcome.statement, i)
		if name == nil {
			return nil, table.ErrNoMemory
		}
		names[i] = C.GoString(name)
	}
	return names, nil
}

// ukpbAccept takes a batch of whole rows, and returns false to stop the scan.
//
//export ukpbAccept
func ukpbAccept(handle C.uintptr_t, cells *C.ukpb_cell, count C.int) bool {
	sink := cgo.Handle(handle).Value().(*table.Sink)
	return sink.Guard(func() error {
		for row := range slices.Chunk(unsafe.Slice(cells, count), len(sink.Row)) {
			fromC(row, sink.Row)
			if err := sink.Accept(sink.Row); err != nil {
				return err
			}
		}
		return nil
	})
}
