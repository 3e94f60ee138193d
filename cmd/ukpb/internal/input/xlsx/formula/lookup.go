package formula

import "strings"

// index is INDEX(area, row, column).
func index(e *Engine, args []operand) (operand, bool) {
	if len(args) < 2 || len(args) > 3 || args[0].area.sheet == nil {
		return operand{}, false
	}
	a := args[0].area
	rows, columns := a.size()
	row, column := e.single(args[1]).asNumber(), number(0)
	if len(args) == 3 {
		column = e.single(args[2]).asNumber()
	} else if rows == 1 {
		row, column = column, row
	}
	switch {
	case row.failed():
		return operand{Value: row}, true
	case column.failed():
		return operand{Value: column}, true
	case min(row.Number, column.Number) < 0 || row.Number >= float64(rows+1) || column.Number >= float64(columns+1):
		return operand{Value: badReference}, true
	}
	// A 0 stands for all the rows, or all the columns.
	if n := int(row.Number); n > 0 {
		a, rows = a.part(n-1, 0, 1, columns), 1
	}
	if n := int(column.Number); n > 0 {
		a = a.part(0, n-1, rows, 1)
	}
	return operand{area: a}, true
}

// match is MATCH(key, column, 0).
func match(e *Engine, args []operand) (operand, bool) {
	if len(args) != 3 || args[1].area.first.Column != args[1].area.last.Column {
		return operand{}, false
	}
	row, ok := find(e, args[0], args[1].area, args[2])
	return operand{Value: row}, ok
}

// lookUp is VLOOKUP(key, table, column, FALSE).
func lookUp(e *Engine, args []operand) (operand, bool) {
	if len(args) != 4 || e.single(args[2]).Number < 1 {
		return operand{}, false
	}
	row, ok := find(e, args[0], args[1].area, args[3])
	if !ok {
		return operand{}, false
	}
	return index(e, []operand{args[1], {Value: row}, args[2]})
}

// find returns the number of the first row of a table that starts with a key. It
// reports false unless the mode and the key ask for just that.
func find(e *Engine, key operand, table area, mode operand) (row Value, ok bool) {
	v, how := e.single(key), e.single(mode).asNumber()
	if table.sheet == nil || how != number(0) || strings.ContainsAny(v.Text, "*?~") {
		return unknown, false
	}
	if v.failed() {
		return v, true
	}
	rows, _ := table.filled().size()
	rowOf, ok := indexColumn(e, table.part(0, 0, rows, 1))
	if !ok {
		return unknown, true
	}
	if at, found := rowOf[v.folded()]; found && v.Kind != Blank {
		return number(float64(at + 1)), true
	}
	return notAvailable, true
}

// folded is the same for values that a lookup takes for equal.
func (v Value) folded() Value { return Value{v.Kind, shown(v.Number), strings.ToLower(v.Text)} }

func indexColumn(e *Engine, column area) (map[Value]int, bool) {
	if rowOf, ok := e.indexes[column]; ok {
		return rowOf, true
	}
	rows, _ := column.size()
	if !e.afford(rows, 1) {
		return nil, false
	}
	rowOf := map[Value]int{}
	for row := range rows {
		v := e.at(operand{area: column}, row, 0).folded()
		if v.Kind == Unknown || !e.keep(entrySize+len(v.Text)) {
			return nil, false
		}
		if _, seen := rowOf[v]; !seen {
			rowOf[v] = row
		}
	}
	// A range that moves down with its formula is not met again.
	const mostIndexes = 64
	if len(e.indexes) == mostIndexes {
		clear(e.indexes)
	}
	e.indexes[column] = rowOf
	return rowOf, true
}
