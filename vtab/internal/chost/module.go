package chost

// #include <stdlib.h>
// #include "shim.h"
import "C"

import (
	"math/bits"
	"runtime"
	"runtime/cgo"
	"unsafe"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/vtab/internal/table"
)

// A cursor is the Go half of a ukpb_cursor.
type cursor struct {
	*table.Cursor
	// lent pins the bytes of the cells that C holds.
	lent runtime.Pinner
}

// guard runs the work of one of a table's methods, and returns its result code.
func guard(tab *C.sqlite3_vtab, work func() error) C.int {
	err := table.Guard(work)
	if err == nil {
		return C.SQLITE_OK
	}
	if message := err.Error(); message != "" {
		text := C.CString(message)
		defer C.free(unsafe.Pointer(text))
		C.ukpb_set_error(tab, text)
	}
	return C.int(table.Code(err))
}

// guardCursor is guard for one of a cursor's methods. It makes the Go half when
// that is first needed, which spares xOpen a call into Go.
func guardCursor(c *C.ukpb_cursor, work func(*cursor) error) C.int {
	return guard(c.base.pVtab, func() error {
		if c.handle == 0 {
			tab := (*C.ukpb_table)(unsafe.Pointer(c.base.pVtab))
			logic := table.Open(query.Functions[tab.definition.function], connection{tab.db})
			c.handle = C.uintptr_t(cgo.NewHandle(&cursor{Cursor: logic}))
		}
		return work(cgo.Handle(c.handle).Value().(*cursor))
	})
}

//export ukpbBestIndex
func ukpbBestIndex(tab *C.ukpb_table, info *C.sqlite3_index_info) C.int {
	return guard(&tab.base, func() error {
		constraints := make([]table.Constraint, info.nConstraint)
		for i, c := range unsafe.Slice(info.aConstraint, info.nConstraint) {
			constraints[i] = table.Constraint{Column: int(c.iColumn), Operator: uint8(c.op), Usable: c.usable != 0}
		}
		plan, err := table.BestIndex(query.Functions[tab.definition.function], constraints, uint64(info.colUsed))
		usage := unsafe.Slice(info.aConstraintUsage, info.nConstraint)
		for position, i := range plan.Arguments {
			usage[i].argvIndex, usage[i].omit = C.int(position+1), 1
		}
		info.idxNum, info.estimatedCost, info.estimatedRows = C.int(plan.Number), C.double(plan.Cost), C.sqlite3_int64(plan.Rows)
		return err
	})
}

//export ukpbFilter
func ukpbFilter(c *C.ukpb_cursor, plan, count C.int) C.int {
	return guardCursor(c, func(logic *cursor) error {
		var values [table.MaxArguments]cell.Value
		fromC(unsafe.Slice(c.cells, count), values[:])
		return logic.arrive(c, logic.Filter(int(plan), values[:count]))
	})
}

//export ukpbNext
func ukpbNext(c *C.ukpb_cursor) C.int {
	return guardCursor(c, func(logic *cursor) error { return logic.arrive(c, logic.Next()) })
}

// arrive ends a move, by fetching the cells that the statement reads.
func (logic *cursor) arrive(c *C.ukpb_cursor, err error) error {
	c.eof, c.fetched = 1, 0
	logic.lent.Unpin()
	if err != nil || logic.EOF() {
		return err
	}
	c.eof = 0
	return logic.fetch(c, logic.Used())
}

// ukpbFetch fills in a cell that was not foreseen, such as an argument.
//
//export ukpbFetch
func ukpbFetch(c *C.ukpb_cursor, column C.int) C.int {
	return guardCursor(c, func(logic *cursor) error { return logic.fetch(c, 1<<column) })
}

// fetch fills in the cells of the columns in a mask.
func (logic *cursor) fetch(c *C.ukpb_cursor, columns uint) error {
	cells := unsafe.Slice(c.cells, bits.Len(columns))
	for ; columns != 0; columns &= columns - 1 {
		i := bits.TrailingZeros(columns)
		value, err := logic.Cell(i)
		if err != nil {
			return err
		}
		toC(&value, &cells[i], &logic.lent)
		c.fetched |= 1 << i
	}
	return nil
}

//export ukpbRowid
func ukpbRowid(c *C.ukpb_cursor, rowid *C.sqlite3_int64) C.int {
	return guardCursor(c, func(logic *cursor) error {
		*rowid = C.sqlite3_int64(logic.Rowid())
		return nil
	})
}

//export ukpbClose
func ukpbClose(c *C.ukpb_cursor) {
	guardCursor(c, func(logic *cursor) error {
		logic.lent.Unpin()
		cgo.Handle(c.handle).Delete()
		return nil
	})
}
