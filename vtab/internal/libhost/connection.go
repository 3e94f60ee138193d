package libhost

import (
	"runtime"
	"strings"
	"unsafe"

	"modernc.org/libc"
	lib "modernc.org/sqlite/lib"

	"github.com/ukpb/ukpb/vtab/internal/table"
)

// A connection is the [table.Host] for one sqlite3 handle.
type connection struct {
	tls *libc.TLS
	db  uintptr
}

// sinkType tags the pointer to a [table.Sink]. SQLite wants a static C string.
var sinkType = [...]byte{'u', 'k', 'p', 'b', 0}

func (c connection) Running() (statements []string) {
	for prepared := lib.Xsqlite3_next_stmt(c.tls, c.db, 0); prepared != 0; prepared = lib.Xsqlite3_next_stmt(c.tls, c.db, prepared) {
		if lib.Xsqlite3_stmt_busy(c.tls, prepared) != 0 {
			statements = append(statements, libc.GoString(lib.Xsqlite3_sql(c.tls, prepared)))
		}
	}
	return statements
}

func (c connection) Declared(schema, name, column string) table.Column {
	const word, words = unsafe.Sizeof(uintptr(0)), 3
	text := schema + "\x00" + name + "\x00" + column + "\x00"
	results := c.tls.Alloc(int(words*word) + len(text))
	defer c.tls.Free(int(words*word) + len(text))
	schemaAt := results + words*word
	copy(array[byte](schemaAt, int32(len(text))), text)
	nameAt := schemaAt + uintptr(len(schema)+1)
	if schema == "" {
		schemaAt = 0
	}
	lib.Xsqlite3_table_column_metadata(c.tls, c.db, schemaAt, nameAt, nameAt+uintptr(len(name)+1), results, results+word, 0, results+2*word, 0)
	return table.Column{Type: libc.GoString(*at[uintptr](results)), Collation: libc.GoString(*at[uintptr](results + word)), InKey: *at[int32](results + 2*word) != 0}
}

func (c connection) Run(statement string, sink *table.Sink, texts ...string) ([]string, error) {
	defer c.interruptOnCancel()()
	var pinner runtime.Pinner
	defer pinner.Unpin()
	text := cString(c.tls, statement+"\x00"+strings.Join(texts, "\x00"))
	if text == 0 {
		return nil, table.ErrNoMemory
	}
	defer lib.Xsqlite3_free(c.tls, text)
	const size = int(unsafe.Sizeof(uintptr(0)))
	result := c.tls.Alloc(size)
	defer c.tls.Free(size)

	code := lib.Xsqlite3_prepare_v2(c.tls, c.db, text, -1, result, 0)
	prepared := *at[uintptr](result) // null after a failure, which may be finalized too
	defer lib.Xsqlite3_finalize(c.tls, prepared)
	if code == lib.SQLITE_OK && sink != nil {
		pinner.Pin(sink)
		code = lib.Xsqlite3_bind_pointer(c.tls, prepared, 1, addressOf(sink), addressOf(&sinkType), 0)
	}
	for i, next := 0, text+uintptr(len(statement)+1); i < len(texts) && code == lib.SQLITE_OK; i++ {
		code = lib.Xsqlite3_bind_text(c.tls, prepared, int32(2+i), next, -1, 0)
		next += uintptr(len(texts[i]) + 1)
	}
	if code == lib.SQLITE_OK {
		code = lib.Xsqlite3_step(c.tls, prepared)
	}
	if code != lib.SQLITE_ROW && code != lib.SQLITE_DONE {
		return nil, &table.Error{Code: int(lib.Xsqlite3_extended_errcode(c.tls, c.db)), Message: libc.GoString(lib.Xsqlite3_errmsg(c.tls, c.db))}
	}
	names := make([]string, lib.Xsqlite3_column_count(c.tls, prepared))
	for i := range names {
		name := lib.Xsqlite3_column_name(c.tls, prepared, int32(i))
		if name == 0 {
			return nil, table.ErrNoMemory
		}
		names[i] = libc.GoString(name)
	}
	return names, nil
}

// readRow is the step of [table.ReadFunction].
func readRow(tls *libc.TLS, context uintptr, argc int32, argv uintptr) {
	values := array[uintptr](argv, argc)
	sink := findSink(tls, context, values)
	take := func() error {
		if err := readValues(tls, values[1:], sink.Row); err != nil {
			return err
		}
		return sink.Accept(sink.Row)
	}
	if sink != nil && !sink.Guard(take) {
		lib.Xsqlite3_result_error_code(tls, context, lib.SQLITE_ERROR)
	}
}

// findSink returns the sink that the first value points to, or sets an
// error. It checks the pointer's tag on the first row only.
func findSink(tls *libc.TLS, context uintptr, values []uintptr) *table.Sink {
	state := lib.Xsqlite3_aggregate_context(tls, context, int32(unsafe.Sizeof(uintptr(0))))
	if state == 0 {
		lib.Xsqlite3_result_error_nomem(tls, context)
		return nil
	}
	address := at[uintptr](state)
	if *address == 0 && len(values) > 0 {
		*address = lib.Xsqlite3_value_pointer(tls, values[0], addressOf(&sinkType))
	}
	if *address == 0 {
		message := cString(tls, table.ReadMisuse)
		lib.Xsqlite3_result_error(tls, context, message, -1)
		lib.Xsqlite3_free(tls, message)
	}
	return at[table.Sink](*address)
}

// readEnd is the aggregate's last call, whose result nobody reads.
func readEnd(*libc.TLS, uintptr) {}
