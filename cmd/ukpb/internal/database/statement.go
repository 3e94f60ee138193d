package database

import (
	"context"
	"errors"
	"strings"

	"modernc.org/libc"
	sqlite3 "modernc.org/sqlite/lib"

	"github.com/ukpb/ukpb/internal/cell"
)

// A Statement is one prepared statement of a script.
type Statement struct {
	db     *DB
	handle uintptr
}

// A ScriptError is the failure of one statement.
type ScriptError struct {
	// Offset is where in the script the fault, or else its statement, starts.
	Offset int
	Err    error
}

func (e *ScriptError) Error() string { return e.Err.Error() }

func (e *ScriptError) Unwrap() error { return e.Err }

// Run prepares each statement of a script in turn and passes it to use, which
// runs it with [Statement.Rows]. It stops at the first error.
func (db *DB) Run(ctx context.Context, script string, use func(*Statement) error) error {
	if at := strings.IndexByte(script, 0); at >= 0 {
		return &ScriptError{Offset: at, Err: errors.New("the SQL holds a NUL character")}
	}
	start, err := libc.CString(script)
	if err != nil {
		return err
	}
	defer libc.Xfree(db.tls, start)
	defer db.interruptOn(ctx)()
	for offset := 0; offset < len(script) && ctx.Err() == nil; {
		statement, length, err := db.prepare(start + uintptr(offset))
		if err != nil {
			offset += max(0, int(sqlite3.Xsqlite3_error_offset(db.tls, db.handle)))
		} else if statement.handle != 0 { // a comment prepares to nothing
			err = use(statement)
			sqlite3.Xsqlite3_finalize(db.tls, statement.handle)
		}
		if err != nil && ctx.Err() == nil {
			return &ScriptError{Offset: offset, Err: err}
		}
		offset += length
	}
	return ctx.Err()
}

// prepare compiles the first statement of sql, and returns its length too.
func (db *DB) prepare(sql uintptr) (*Statement, int, error) {
	handle := db.tls.Alloc(2 * pointerSize)
	defer db.tls.Free(2 * pointerSize)
	tail := handle + uintptr(pointerSize)
	if sqlite3.Xsqlite3_prepare_v2(db.tls, db.handle, sql, -1, handle, tail) != sqlite3.SQLITE_OK {
		return nil, 0, db.lastError()
	}
	return &Statement{db: db, handle: libc.AtomicLoadPUintptr(handle)}, int(libc.AtomicLoadPUintptr(tail) - sql), nil
}

// Columns returns the names of the result's columns.
func (s *Statement) Columns() []string {
	names := make([]string, sqlite3.Xsqlite3_column_count(s.db.tls, s.handle))
	for i := range names {
		names[i] = libc.GoString(sqlite3.Xsqlite3_column_name(s.db.tls, s.handle, int32(i)))
	}
	return names
}

// Rows runs the statement and calls visit for each row, which is valid only
// during the call.
func (s *Statement) Rows(visit func(row []cell.Value) error) error {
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

func (s *Statement) cell(i int32) cell.Value {
	tls := s.db.tls
	switch sqlite3.Xsqlite3_column_type(tls, s.handle, i) {
	case sqlite3.SQLITE_INTEGER:
		return cell.OfInt(sqlite3.Xsqlite3_column_int64(tls, s.handle, i))
	case sqlite3.SQLITE_FLOAT:
		return cell.OfFloat(sqlite3.Xsqlite3_column_double(tls, s.handle, i))
	case sqlite3.SQLITE_TEXT:
		return cell.OfText(s.bytes(sqlite3.Xsqlite3_column_text(tls, s.handle, i), i))
	case sqlite3.SQLITE_BLOB:
		return cell.Value{Kind: cell.Blob, Bytes: s.bytes(sqlite3.Xsqlite3_column_blob(tls, s.handle, i), i)}
	default:
		return cell.Value{}
	}
}

func (s *Statement) bytes(data uintptr, i int32) []byte {
	return libc.GoBytes(data, int(sqlite3.Xsqlite3_column_bytes(s.db.tls, s.handle, i)))
}
