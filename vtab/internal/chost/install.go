// Package chost is the adapter for a SQLite written in C: the one inside
// mattn/go-sqlite3, and any that loads the library. It makes every call through
// a table of function pointers, so it needs no SQLite header or library.
package chost

// #include <stdlib.h>
// #include "shim.h"
import "C"

import (
	"errors"
	"sync"
	"unsafe"

	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/vtab/internal/table"
)

// chosen is the sqlite3_api_routines from which ukpb_sqlite was filled.
var chosen struct {
	sync.Mutex
	routines unsafe.Pointer
}

var errSecondSQLite = errors.New("ukpb is already in use by another copy of SQLite in this process; " +
	"load a copy of the library's file instead")

// Install is an extension's entry point: it defines the functions on the
// connection db and returns a result code. On failure it may store a text in
// message, a char**. routines is SQLite's sqlite3_api_routines.
func Install(db, message, routines unsafe.Pointer) int {
	code := C.int(C.SQLITE_ERROR)
	err := table.Guard(func() error {
		if err := choose(routines); err != nil {
			return err
		}
		code = define((*C.sqlite3)(db))
		return nil
	})
	if err != nil && message != nil {
		text := C.CString(err.Error())
		defer C.free(unsafe.Pointer(text))
		C.ukpb_set_message(routines, (**C.char)(message), text)
	}
	return int(code)
}

// choose settles which SQLite the shim calls. A callback cannot tell which one
// called it, so there can be only one.
func choose(routines unsafe.Pointer) error {
	chosen.Lock()
	defer chosen.Unlock()
	if chosen.routines == routines {
		return nil
	}
	if chosen.routines != nil {
		return errSecondSQLite
	}
	if err := table.CheckVersion(int(C.ukpb_version_of(routines))); err != nil {
		return err
	}
	C.ukpb_use_routines(routines)
	chosen.routines = routines
	return nil
}

// SQLite keeps these for as long as any connection, so they are never freed.
var (
	versionName, versionText = C.CString(table.VersionFunction), C.CString(query.Version)
	readName, readMisuse     = C.CString(table.ReadFunction), C.CString(table.ReadMisuse)
	definitions              = newDefinitions()
)

func newDefinitions() []C.ukpb_definition {
	memory := C.calloc(C.size_t(len(query.Functions)), C.sizeof_ukpb_definition)
	list := unsafe.Slice((*C.ukpb_definition)(memory), len(query.Functions))
	for i, f := range query.Functions {
		list[i] = C.ukpb_definition{function: C.int(i), columns: C.int(len(f.Columns) + len(f.Arguments)), name: C.CString(f.Name), schema: C.CString(table.Schema(f))}
	}
	return list
}

func define(db *C.sqlite3) C.int {
	code := C.ukpb_define_version(db, versionName, versionText)
	if code == C.SQLITE_BUSY {
		// Loaded a second time, from a statement: the functions are there.
		return C.SQLITE_OK
	}
	if code == C.SQLITE_OK {
		code = C.ukpb_define_reader(db, readName, readMisuse)
	}
	for i := 0; i < len(definitions) && code == C.SQLITE_OK; i++ {
		code = C.ukpb_define_table(db, &definitions[i])
	}
	return code
}
