package formula

import (
	"fmt"
	"slices"
	"strings"
)

// An operand is one value, an area of a sheet, or an array of values.
type operand struct {
	Value
	area  area // if its sheet is set
	array *array
	call  *arrayCall
}

// leftOut is an argument with nothing between its commas.
var leftOut operand

// An array computes its values as they are asked for.
type array struct {
	rows, columns int
	at            func(row, column int) Value
	// name is the same for arrays that are computed alike.
	name string
}

func (o operand) size() (rows, columns int) {
	switch {
	case o.array != nil:
		return o.array.rows, o.array.columns
	case o.area.sheet != nil:
		return o.area.size()
	default:
		return 1, 1
	}
}

func (o operand) isTable() bool { return o.array != nil || o.area.sheet != nil }

func (o operand) isLine() bool {
	rows, columns := o.size()
	return o.isTable() && min(rows, columns) == 1
}

// part is [area.part] for any table.
func (o operand) part(row, column, rows, columns int) operand {
	whole := o.array
	if whole == nil {
		return operand{area: o.area.part(row, column, rows, columns)}
	}
	if rows == 1 && columns == 1 {
		return operand{Value: whole.at(row, column)}
	}
	at := func(r, c int) Value { return whole.at(row+r, column+c) }
	return operand{array: &array{rows, columns, at, fmt.Sprint(whole.name, []int{row, column, rows, columns})}}
}

func sameSize(a, b operand) bool {
	rows, columns := a.size()
	otherRows, otherColumns := b.size()
	return rows == otherRows && columns == otherColumns
}

func (o operand) isSingle() bool {
	rows, columns := o.size()
	return rows == 1 && columns == 1
}

// at returns one value of an operand. A lone row or column repeats.
func (e *Engine) at(o operand, row, column int) Value {
	rows, columns := o.size()
	if rows == 1 {
		row = 0
	}
	if columns == 1 {
		column = 0
	}
	switch {
	case row >= rows || column >= columns:
		return notAvailable
	case o.array != nil:
		return o.array.at(row, column)
	case o.area.sheet != nil:
		return e.beside(o.area, row, column)
	default:
		return o.Value
	}
}

// beside returns the cell so far from the first of an area, within it or not.
func (e *Engine) beside(a area, row, column int) Value {
	return e.cell(place{a.sheet, a.part(row, column, 1, 1).first})
}

// single returns the value of an operand that has only one.
func (e *Engine) single(o operand) Value {
	if !o.isSingle() {
		return unknown
	}
	return e.at(o, 0, 0)
}

// A scalar is an operator, or a function of single values.
type scalar func(args []Value) Value

// apply calls f on its operands, or on each of their values if they have many.
func (e *Engine) apply(name string, f scalar, operands ...operand) operand {
	rows, columns := 1, 1
	for _, o := range operands {
		r, c := o.size()
		rows, columns = max(rows, r), max(columns, c)
	}
	if rows == 1 && columns == 1 {
		return operand{Value: f(e.each(operands, 0, 0))}
	}
	kept := slices.Clone(operands) // so that the caller's may stay on its stack
	at := func(row, column int) Value { return f(e.each(kept, row, column)).orZero() }
	return operand{array: &array{rows, columns, at, e.describe(name, kept)}}
}

func (e *Engine) each(operands []operand, row, column int) []Value {
	values := make([]Value, len(operands))
	for i, o := range operands {
		values[i] = e.at(o, row, column)
	}
	return values
}

// describe names a call by what its operands are.
func (e *Engine) describe(function string, operands []operand) string {
	var name strings.Builder
	name.WriteString(function + "(")
	for _, o := range operands {
		switch {
		case o.array != nil:
			name.WriteString(o.array.name + ",")
		case o.call != nil:
			name.WriteString(o.call.text + ",")
		case o.isSingle():
			v := e.single(o)
			fmt.Fprintf(&name, "%d %v %q,", v.Kind, v.Number, v.Text)
		default:
			fmt.Fprintf(&name, "%q!%v:%v,", o.area.sheet.name, o.area.first, o.area.last)
		}
	}
	return name.String() + ")"
}

// remember computes a call on ranges once, however many cells make it.
func (e *Engine) remember(function string, operands []operand, compute func() Value) Value {
	const mostResults = 1 << 16
	name := e.describe(function, operands)
	v, known := e.results[name]
	if known {
		return v
	}
	if len(e.results) == mostResults {
		clear(e.results)
	}
	if v = compute(); e.keep(entrySize + len(name) + len(v.Text)) {
		e.results[name] = v
	}
	return v
}
