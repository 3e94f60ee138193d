// Package database runs SQL on the embedded SQLite.
//
// It calls SQLite's own interface, because the database/sql driver turns some
// TEXT into times, returns only the last result of a script, and cannot
// interrupt a statement once its first row is out.
package database

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"unsafe"

	"modernc.org/libc"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/ukpb/ukpb/vtab/modernc"
)

// Memory is the path of a new database in memory.
const Memory = ":memory:"

// busyMilliseconds is how long a statement waits for another process's lock.
const busyMilliseconds = 5000

const pointerSize = int(unsafe.Sizeof(uintptr(0)))

// A DB is one connection. It is not safe for concurrent use.
type DB struct {
	tls    *libc.TLS
	handle uintptr
}

// The modes of [Open].
const (
	Create   = sqlite3.SQLITE_OPEN_READWRITE | sqlite3.SQLITE_OPEN_CREATE
	ReadOnly = sqlite3.SQLITE_OPEN_READONLY
)

// Open opens a database with ukpb's functions, which even a view may call.
func Open(path string, mode int32) (*DB, error) {
	// SQLite takes no absolute path for a URI, whatever characters it has.
	name, err := filepath.Abs(path)
	if path == Memory {
		name, err = path, nil
	}
	cName, uncopied := libc.CString(name)
	if err := cmp.Or(err, uncopied, modernc.Register()); err != nil {
		return nil, err
	}
	db := &DB{tls: libc.NewTLS()}
	out := db.tls.Alloc(pointerSize)
	code := sqlite3.Xsqlite3_open_v2(db.tls, cName, out, mode|sqlite3.SQLITE_OPEN_URI, 0)
	db.handle = libc.AtomicLoadPUintptr(out)
	db.tls.Free(pointerSize)
	libc.Xfree(db.tls, cName)
	if code != sqlite3.SQLITE_OK {
		defer db.Close()
		return nil, fmt.Errorf("%s: %w", path, db.lastError())
	}
	sqlite3.Xsqlite3_busy_timeout(db.tls, db.handle, busyMilliseconds)
	return db, nil
}

// Close closes the connection, and rolls back a transaction left open.
func (db *DB) Close() {
	sqlite3.Xsqlite3_close_v2(db.tls, db.handle)
	db.tls.Close()
}

func (db *DB) lastError() error {
	return errors.New(libc.GoString(sqlite3.Xsqlite3_errmsg(db.tls, db.handle)))
}

// interruptOn stops the running statement when ctx ends. Once the returned
// function is back, the connection will not be touched.
func (db *DB) interruptOn(ctx context.Context) (stop func()) {
	done := make(chan struct{})
	cancel := context.AfterFunc(ctx, func() {
		defer close(done)
		tls := libc.NewTLS() // db.tls belongs to the goroutine that runs the statement
		defer tls.Close()
		sqlite3.Xsqlite3_interrupt(tls, db.handle)
	})
	return func() {
		if !cancel() {
			<-done
		}
	}
}
