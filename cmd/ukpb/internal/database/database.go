// Package database runs SQL on the embedded SQLite.
//
// It calls SQLite's own interface, because the database/sql driver turns some
// TEXT into times, returns only the last result of a script, and cannot
// interrupt a statement once its first row is out.
package database

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"unsafe"

	"modernc.org/libc"
	_ "modernc.org/sqlite" // applies the driver's start-up fixes to the library
	sqlite3 "modernc.org/sqlite/lib"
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

// Open opens a database for writing, and creates it if need be.
func Open(path string) (*DB, error) {
	return open(path, sqlite3.SQLITE_OPEN_READWRITE|sqlite3.SQLITE_OPEN_CREATE)
}

// OpenReadOnly opens an existing database for reading.
func OpenReadOnly(path string) (*DB, error) {
	return open(path, sqlite3.SQLITE_OPEN_READONLY)
}

func open(path string, flags int32) (*DB, error) {
	name := path
	if path != Memory {
		// SQLite takes no absolute path for a URI, whatever characters it has.
		var err error
		if name, err = filepath.Abs(path); err != nil {
			return nil, err
		}
	}
	cName, err := libc.CString(name)
	if err != nil {
		return nil, err
	}
	db := &DB{tls: libc.NewTLS()}
	out := db.tls.Alloc(pointerSize)
	code := sqlite3.Xsqlite3_open_v2(db.tls, cName, out, flags|sqlite3.SQLITE_OPEN_URI, 0)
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
