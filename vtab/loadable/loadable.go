// Package loadable gives a program built with -buildmode=c-shared the entry
// point of a SQLite extension, sqlite3_ukpb_init. It is imported for that alone:
//
//	import _ "github.com/ukpb/ukpb/vtab/loadable"
//
// SQLite derives the entry point's name from the file's, so call the library
// ukpb.so, ukpb.dylib or ukpb.dll, with or without a leading "lib".
package loadable

import "C"

import (
	"runtime"
	"unsafe"

	"github.com/ukpb/ukpb/vtab/internal/chost"
)

//export ukpbLoad
func ukpbLoad(db, message, routines unsafe.Pointer) C.int {
	code := chost.Install(db, message, routines)
	// A Go runtime cannot be unloaded, and only in ELF can the library say so itself.
	if code == 0 && (runtime.GOOS == "windows" || runtime.GOOS == "darwin") {
		return okLoadPermanently
	}
	return C.int(code)
}

const okLoadPermanently = 256 // SQLITE_OK_LOAD_PERMANENTLY
