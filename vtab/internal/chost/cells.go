package chost

// #include "shim.h"
import "C"

import (
	"runtime"
	"unsafe"

	"github.com/ukpb/ukpb/internal/cell"
)

// as returns one member of a cell's union.
func as[T int64 | float64 | *byte | uintptr](c *C.ukpb_cell) *T { return (*T)(unsafe.Pointer(&c.as)) }

// fromC fills values from cells, whose bytes it borrows.
func fromC(cells []C.ukpb_cell, values []cell.Value) {
	for i := range cells {
		from, to := &cells[i], &values[i]
		switch from._type {
		case C.SQLITE_INTEGER:
			to.Kind, to.Int = cell.Integer, *as[int64](from)
		case C.SQLITE_FLOAT:
			to.Kind, to.Float = cell.Real, *as[float64](from)
		case C.SQLITE_TEXT:
			to.Kind, to.Bytes = cell.Text, unsafe.Slice(*as[*byte](from), from.size)
		case C.SQLITE_BLOB:
			to.Kind, to.Bytes = cell.Blob, unsafe.Slice(*as[*byte](from), from.size)
		default:
			to.Kind = cell.Null
		}
	}
}

var sqliteTypes = [...]C.int{
	cell.Null: C.SQLITE_NULL, cell.Integer: C.SQLITE_INTEGER, cell.Real: C.SQLITE_FLOAT,
	cell.Text: C.SQLITE_TEXT, cell.Blob: C.SQLITE_BLOB,
}

// toC fills a cell from a value, and pins the bytes that it lends to C.
func toC(from *cell.Value, to *C.ukpb_cell, pinner *runtime.Pinner) {
	to._type = sqliteTypes[from.Kind]
	switch from.Kind {
	case cell.Integer:
		*as[int64](to) = from.Int
	case cell.Real:
		*as[float64](to) = from.Float
	case cell.Text, cell.Blob:
		to.size = C.int(len(from.Bytes))
		if len(from.Bytes) > 0 {
			pinner.Pin(&from.Bytes[0])
			// As a number, lest the collector take the union's last value for a pointer.
			*as[uintptr](to) = uintptr(unsafe.Pointer(&from.Bytes[0]))
		}
	}
}
