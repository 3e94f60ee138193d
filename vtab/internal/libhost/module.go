package libhost

import (
	"sync"

	"modernc.org/libc"
	lib "modernc.org/sqlite/lib"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/vtab/internal/table"
)

// module serves every table function. Without xCreate, a table exists under
// the module's name and no other.
var module = lib.Tsqlite3_module{
	FxConnect:    functionPointer(connect),
	FxBestIndex:  functionPointer(bestIndex),
	FxDisconnect: functionPointer(disconnect),
	FxOpen:       functionPointer(open),
	FxClose:      functionPointer(closeCursor),
	FxFilter:     functionPointer(filter),
	FxNext:       functionPointer(next),
	FxEof:        functionPointer(eof),
	FxColumn:     functionPointer(column),
	FxRowid:      functionPointer(rowid),
}

// A vtab and a cursor live in SQLite's memory, so they hold no Go pointers.
type (
	vtab struct {
		lib.Tsqlite3_vtab
		db       uintptr
		function int // in query.Functions
	}
	cursor struct {
		lib.Tsqlite3_vtab_cursor
		eof bool
	}
)

// cursors maps the address of each open cursor to its *table.Cursor.
var cursors sync.Map

// guard runs the work of one of a table's methods, and returns its result code.
func guard(tls *libc.TLS, tab uintptr, work func() error) int32 {
	err := table.Guard(work)
	if err == nil {
		return lib.SQLITE_OK
	}
	if text := err.Error(); text != "" {
		message := &at[vtab](tab).FzErrMsg
		lib.Xsqlite3_free(tls, *message)
		*message = cString(tls, text)
	}
	return int32(table.Code(err))
}

// guardCursor is guard for one of a cursor's methods.
func guardCursor(tls *libc.TLS, address uintptr, work func(*cursor, *table.Cursor) error) int32 {
	c := at[cursor](address)
	return guard(tls, c.FpVtab, func() error {
		logic, _ := cursors.Load(address)
		return work(c, logic.(*table.Cursor))
	})
}

func connect(tls *libc.TLS, db, function uintptr, _ int32, _, result, _ uintptr) int32 {
	return withCString(tls, table.Schema(query.Functions[function]), func(schema uintptr) int32 {
		if code := lib.Xsqlite3_declare_vtab(tls, db, schema); code != lib.SQLITE_OK {
			return code
		}
		tab := allocate[vtab](tls)
		if tab == 0 {
			return lib.SQLITE_NOMEM
		}
		*at[vtab](tab) = vtab{db: db, function: int(function)}
		*at[uintptr](result) = tab
		return lib.SQLITE_OK
	})
}

func disconnect(tls *libc.TLS, tab uintptr) int32 {
	lib.Xsqlite3_free(tls, at[vtab](tab).FzErrMsg)
	lib.Xsqlite3_free(tls, tab)
	return lib.SQLITE_OK
}

func bestIndex(tls *libc.TLS, tab, indexInfo uintptr) int32 {
	return guard(tls, tab, func() error {
		info := at[lib.Tsqlite3_index_info](indexInfo)
		constraints := make([]table.Constraint, info.FnConstraint)
		for i, c := range array[lib.Tsqlite3_index_constraint](info.FaConstraint, info.FnConstraint) {
			constraints[i] = table.Constraint{Column: int(c.FiColumn), Operator: c.Fop, Usable: c.Fusable != 0}
		}
		plan, err := table.BestIndex(query.Functions[at[vtab](tab).function], constraints, info.FcolUsed)
		usage := array[lib.Tsqlite3_index_constraint_usage](info.FaConstraintUsage, info.FnConstraint)
		for position, i := range plan.Arguments {
			usage[i].FargvIndex, usage[i].Fomit = int32(position+1), 1
		}
		info.FidxNum, info.FestimatedCost, info.FestimatedRows = int32(plan.Number), plan.Cost, plan.Rows
		return err
	})
}

func open(tls *libc.TLS, tab, result uintptr) int32 {
	return guard(tls, tab, func() error {
		logic := table.Open(query.Functions[at[vtab](tab).function], connection{tls, at[vtab](tab).db})
		address := allocate[cursor](tls)
		if address == 0 {
			return table.ErrNoMemory
		}
		cursors.Store(address, logic)
		*at[uintptr](result) = address
		return nil
	})
}

func closeCursor(tls *libc.TLS, address uintptr) int32 {
	cursors.Delete(address)
	lib.Xsqlite3_free(tls, address)
	return lib.SQLITE_OK
}

func filter(tls *libc.TLS, address uintptr, plan int32, _ uintptr, argc int32, argv uintptr) int32 {
	return guardCursor(tls, address, func(c *cursor, logic *table.Cursor) error {
		// SQLite would not notice a cancelled context between two quick calls.
		if (connection{tls, at[vtab](c.FpVtab).db}).Interrupted() {
			return table.ErrInterrupted
		}
		var values [table.MaxArguments]cell.Value
		if err := readValues(tls, array[uintptr](argv, argc), values[:]); err != nil {
			return err
		}
		err := logic.Filter(int(plan), values[:argc])
		c.eof = logic.EOF()
		return err
	})
}

func next(tls *libc.TLS, address uintptr) int32 {
	return guardCursor(tls, address, func(c *cursor, logic *table.Cursor) error {
		err := logic.Next()
		c.eof = logic.EOF()
		return err
	})
}

func eof(_ *libc.TLS, address uintptr) int32 {
	return libc.Bool32(at[cursor](address).eof)
}

func column(tls *libc.TLS, address, context uintptr, index int32) int32 {
	return guardCursor(tls, address, func(_ *cursor, logic *table.Cursor) error {
		value, err := logic.Cell(int(index))
		if err == nil {
			setResult(tls, context, &value)
		}
		return err
	})
}

func rowid(tls *libc.TLS, address, result uintptr) int32 {
	return guardCursor(tls, address, func(_ *cursor, logic *table.Cursor) error {
		*at[int64](result) = logic.Rowid()
		return nil
	})
}
