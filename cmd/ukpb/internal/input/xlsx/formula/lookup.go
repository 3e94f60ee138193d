package formula

// index is INDEX(table, row, column).
func index(e *Engine, args []operand) (operand, bool) {
	if len(args) < 2 || len(args) > 3 || !args[0].isTable() {
		return operand{}, false
	}
	a := args[0]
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
	return a, true
}

// A search is how a lookup compares its key.
type search uint8

const (
	literally search = iota
	byWildcards
	inOrder // for the last value that is at most the key
	orNextBelow
	orNextAbove
)

// optional returns an argument, or its default if the call ends before it.
func optional(e *Engine, args []operand, at int, otherwise Value) Value {
	if at >= len(args) {
		return otherwise
	}
	return e.single(args[at])
}

// searchOf reads the argument that asks for a search in order, unless it is 0.
func searchOf(mode Value) (how search, ok bool) {
	if mode = mode.asNumber(); mode.Number == 0 {
		return byWildcards, !mode.failed()
	}
	return inOrder, true
}

// match is MATCH(key, line, ordered).
func match(e *Engine, args []operand) (operand, bool) {
	mode := optional(e, args, 2, number(1)).asNumber()
	how, ok := searchOf(mode)
	if mode.Number < 0 {
		how = orNextAbove
	}
	if !ok || len(args) < 2 || len(args) > 3 || !args[1].isLine() {
		return operand{}, false
	}
	return operand{Value: find(e, args[0], args[1], how)}, true
}

// lookUpInTable is VLOOKUP(key, table, column, ordered), or HLOOKUP if across.
func lookUpInTable(e *Engine, args []operand, across bool) (operand, bool) {
	how, ok := searchOf(optional(e, args, 3, number(1)))
	if !ok || len(args) < 3 || len(args) > 4 || !args[1].isTable() || e.single(args[2]).Number < 1 {
		return operand{}, false
	}
	table := args[1]
	rows, columns := table.size()
	if across {
		return index(e, []operand{args[1], args[2], {Value: find(e, args[0], table.part(0, 0, 1, columns), how)}})
	}
	return index(e, []operand{args[1], {Value: find(e, args[0], table.part(0, 0, rows, 1), how)}, args[2]})
}

// lookUpInOrder is LOOKUP(key, line, results).
func lookUpInOrder(e *Engine, args []operand) (operand, bool) {
	if len(args) < 2 || len(args) > 3 || !args[1].isLine() || !args[len(args)-1].isLine() {
		return operand{}, false
	}
	return index(e, []operand{args[len(args)-1], {Value: find(e, args[0], args[1], inOrder)}})
}

var searchByMode = map[Value]search{number(-1): orNextBelow, number(0): literally, number(1): orNextAbove, number(2): byWildcards}

// lookUpByMode is XLOOKUP(key, line, results, otherwise, mode), from the first on.
func lookUpByMode(e *Engine, args []operand) (operand, bool) {
	how, ok := searchByMode[optional(e, args, 4, Value{}).asNumber()]
	if !ok || len(args) < 3 || optional(e, args, 5, number(1)) != number(1) ||
		!args[1].isLine() || !args[2].isLine() || !sameSize(args[1], args[2]) || e.single(args[0]).Kind == Blank {
		return operand{}, false
	}
	at := find(e, args[0], args[1], how)
	if at == notAvailable && !e.single(args[0]).failed() && len(args) > 3 && args[3] != leftOut {
		return args[3], true
	}
	return index(e, []operand{args[2], {Value: at}})
}

// find returns the place of a key in a line, counted from 1.
func find(e *Engine, sought operand, in operand, how search) Value {
	key := e.single(sought)
	if key.failed() {
		return key
	}
	switch l := arrange(e, in); {
	case l == nil:
		return unknown
	case key.Kind == Blank && how == inOrder:
		return l.lastUpTo(number(0))
	case key.Kind == Blank:
		return notAvailable
	case how == inOrder:
		return l.lastUpTo(key)
	case how == orNextBelow:
		return l.nearest(e, key, -1)
	case how == orNextAbove:
		return l.nearest(e, key, 1)
	case how == byWildcards && hasWildcards(key):
		return l.first(e, l.ofKind[Text], wildcardTest(key.Text))
	default:
		return l.first(e, l.alike[key.loose()], func(v Value) bool { return v == key.folded() })
	}
}
