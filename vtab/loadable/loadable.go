// Package loadable gives a program built with -buildmode=c-shared the entry
// point of a SQLite extension, as sqlite3_ukpb_init and sqlite3_extension_init.
// It is imported for that alone:
//
//	import _ "github.com/ukpb/ukpb/vtab/loadable"
package loadable

import "C"

import (
	"runtime"
	"unsafe"

	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/vtab/internal/chost"
)

func init() { budget.OwnRuntime() }

//export ukpbLoad
func ukpbLoad(db, message, routines unsafe.Pointer) C.int {
	code := chost.Install(db, message, routines)
	// A Go runtime cannot be unloaded. An ELF file says so itself, and a DLL is pinned.
	if code == 0 && runtime.GOOS == "darwin" {
		return okLoadPermanently
	}
	return C.int(code)
}

const okLoadPermanently = 256 // SQLITE_OK_LOAD_PERMANENTLY
