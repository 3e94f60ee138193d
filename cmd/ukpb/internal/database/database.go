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
	"strings"
	"unsafe"

	"modernc.org/libc"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/ukpb/ukpb/internal/cell"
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

// A Statement is one prepared statement of a script.
type Statement struct {
	db     *DB
	handle uintptr
}

// Run prepares each statement of a script in turn and passes it to use, which runs it
// with [Statement.Rows]. It stops at the first error, and returns where in the script
// the fault, or else its statement, starts.
func (db *DB) Run(ctx context.Context, script string, use func(Statement) error) (offset int, err error) {
	if at := strings.IndexByte(script, 0); at >= 0 {
		return at, errors.New("the SQL holds a NUL character")
	}
	start, err := libc.CString(script)
	if err != nil {
		return 0, err
	}
	defer libc.Xfree(db.tls, start)
	defer db.interruptOn(ctx)()
	handle := db.tls.Alloc(2 * pointerSize)
	defer db.tls.Free(2 * pointerSize)
	for tail := handle + uintptr(pointerSize); offset < len(script) && ctx.Err() == nil; offset = int(libc.AtomicLoadPUintptr(tail) - start) {
		if sqlite3.Xsqlite3_prepare_v2(db.tls, db.handle, start+uintptr(offset), -1, handle, tail) != sqlite3.SQLITE_OK {
			return offset + max(0, int(sqlite3.Xsqlite3_error_offset(db.tls, db.handle))), cmp.Or(ctx.Err(), db.lastError())
		}
		if s := (Statement{db, libc.AtomicLoadPUintptr(handle)}); s.handle != 0 { // a comment prepares to nothing
			err = use(s)
			sqlite3.Xsqlite3_finalize(db.tls, s.handle)
		}
		if err != nil {
			break
		}
	}
	return offset, cmp.Or(ctx.Err(), err)
}

// Query visits the rows of a script.
func (db *DB) Query(ctx context.Context, script string, visit func(row []cell.Value) error) error {
	_, err := db.Run(ctx, script, func(s Statement) error { return s.Rows(visit) })
	return err
}

// Columns returns the names of the result's columns.
func (s Statement) Columns() []string {
	names := make([]string, sqlite3.Xsqlite3_column_count(s.db.tls, s.handle))
	for i := range names {
		names[i] = libc.GoString(sqlite3.Xsqlite3_column_name(s.db.tls, s.handle, int32(i)))
	}
	return names
}

// Rows runs the statement and calls visit for each row, which is valid only
// during the call.
func (s Statement) Rows(visit func(row []cell.Value) error) error {
	row := make([]cell.Value, sqlite3.Xsqlite3_column_count(s.db.tls, s.handle))
	for {
		switch sqlite3.Xsqlite3_step(s.db.tls, s.handle) {
		case sqlite3.SQLITE_DONE:
			return nil
		case sqlite3.SQLITE_ROW:
			for i := range row {
				row[i] = s.cell(int32(i))
			}
			if err := visit(row); err != nil {
				return err
			}
		default:
			return s.db.lastError()
		}
	}
}

func (s Statement) cell(i int32) cell.Value {
	tls := s.db.tls
	bytes := func(data uintptr) []byte {
		return libc.GoBytes(data, int(sqlite3.Xsqlite3_column_bytes(tls, s.handle, i)))
	}
	switch sqlite3.Xsqlite3_column_type(tls, s.handle, i) {
	case sqlite3.SQLITE_INTEGER:
		return cell.OfInt(sqlite3.Xsqlite3_column_int64(tls, s.handle, i))
	case sqlite3.SQLITE_FLOAT:
		return cell.OfFloat(sqlite3.Xsqlite3_column_double(tls, s.handle, i))
	case sqlite3.SQLITE_TEXT:
		return cell.OfText(bytes(sqlite3.Xsqlite3_column_text(tls, s.handle, i)))
	case sqlite3.SQLITE_BLOB:
		return cell.Value{Kind: cell.Blob, Bytes: bytes(sqlite3.Xsqlite3_column_blob(tls, s.handle, i))}
	default:
		return cell.Value{}
	}
}
