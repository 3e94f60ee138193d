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
	"unsafe"

	"github.com/ukpb/ukpb/vtab/internal/chost"
)

//export sqlite3_ukpb_init
func sqlite3_ukpb_init(db, message, routines unsafe.Pointer) C.int {
	return C.int(chost.Install(db, message, routines))
}
