package libhost

import (
	"modernc.org/libc"
	lib "modernc.org/sqlite/lib"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/vtab/internal/table"
)

// readValues fills cells from an array of sqlite3_value, whose bytes it borrows.
func readValues(tls *libc.TLS, values []uintptr, cells []cell.Value) error {
	for i, value := range values {
		to := &cells[i]
		switch lib.Xsqlite3_value_type(tls, value) {
		case lib.SQLITE_INTEGER:
			to.Kind, to.Int = cell.Integer, lib.Xsqlite3_value_int64(tls, value)
		case lib.SQLITE_FLOAT:
			to.Kind, to.Float = cell.Real, lib.Xsqlite3_value_double(tls, value)
		case lib.SQLITE_TEXT:
			text := lib.Xsqlite3_value_text(tls, value)
			if text == 0 {
				return table.ErrNoMemory
			}
			to.Kind, to.Bytes = cell.Text, array[byte](text, lib.Xsqlite3_value_bytes(tls, value))
		case lib.SQLITE_BLOB:
			blob, size := lib.Xsqlite3_value_blob(tls, value), lib.Xsqlite3_value_bytes(tls, value)
			if blob == 0 && size > 0 {
				return table.ErrNoMemory
			}
			to.Kind, to.Bytes = cell.Blob, array[byte](blob, size)
		default:
			to.Kind = cell.Null
		}
	}
	return nil
}

// setResult makes value the result of a sqlite3_context, which starts as NULL.
func setResult(tls *libc.TLS, context uintptr, value *cell.Value) {
	switch value.Kind {
	case cell.Integer:
		lib.Xsqlite3_result_int64(tls, context, value.Int)
	case cell.Real:
		lib.Xsqlite3_result_double(tls, context, value.Float)
	case cell.Text, cell.Blob:
		bytes, size, free := cString(tls, value.Bytes), uint64(len(value.Bytes)), functionPointer(lib.Xsqlite3_free)
		switch {
		case bytes == 0:
			lib.Xsqlite3_result_error_nomem(tls, context)
		case value.Kind == cell.Text:
			lib.Xsqlite3_result_text64(tls, context, bytes, size, free, lib.SQLITE_UTF8)
		default:
			lib.Xsqlite3_result_blob64(tls, context, bytes, size, free)
		}
	}
}
