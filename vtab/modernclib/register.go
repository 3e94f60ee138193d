// Package modernclib adds ukpb's SQL functions to the drivers that are built on
// modernc.org/sqlite/lib: github.com/glebarez/sqlite, which is GORM's driver
// without cgo, and zombiezen.com/go/sqlite. It needs no cgo, and registers no
// driver with database/sql.
//
// For the driver modernc.org/sqlite itself, use [github.com/ukpb/ukpb/vtab/modernc],
// with which a cancelled context also stops the later calls of a join.
package modernclib

import "github.com/ukpb/ukpb/vtab/internal/libhost"

// Register gives ukpb's functions to every connection that those drivers open
// from now on. Call it before opening any. Calling it again is harmless.
func Register() error { return libhost.Register() }
