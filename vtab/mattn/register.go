// Package mattn adds ukpb's SQL functions to the driver
// github.com/mattn/go-sqlite3. It needs no build tag, and works with any of the
// driver's.
package mattn

/*
int sqlite3_libversion_number(void);
int ukpb_mattn_register(void);
*/
import "C"

import (
	"fmt"
	"sync"
	"unsafe"

	_ "github.com/mattn/go-sqlite3" // the SQLite that this package links to

	"github.com/ukpb/ukpb/vtab/internal/chost"
	"github.com/ukpb/ukpb/vtab/internal/table"
)

// Register gives ukpb's functions to every connection that the driver "sqlite3"
// opens from now on. Call it before opening any. Calling it again is harmless.
//
// It fails if the driver is built against a system SQLite that is too old.
func Register() error { return register() }

var register = sync.OnceValue(func() error {
	// Checked here, because a failure in ukpbMattnInstall would fail every open.
	if err := table.CheckVersion(int(C.sqlite3_libversion_number())); err != nil {
		return err
	}
	if code := C.ukpb_mattn_register(); code != 0 {
		return fmt.Errorf("ukpb: sqlite3_auto_extension failed with code %d", code)
	}
	return nil
})

//export ukpbMattnInstall
func ukpbMattnInstall(db, message, routines unsafe.Pointer) C.int {
	return C.int(chost.Install(db, message, routines))
}
