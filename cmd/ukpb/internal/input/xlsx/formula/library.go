package formula

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
)

// A library is a scratch workbook in which excelize computes one call at a time.
// It holds the values of the ranges that calls were given, and none of their
// formulas.
type library struct {
	book   *excelize.File
	sheets map[*Sheet]string
	copied map[area]bool
	// rows is the last row in any copy. excelize fills in those above, and the
	// cells to the left of each.
	rows int
}

// callSheet holds the call, in its first cell.
const callSheet = "Sheet1"

// libraryCellSize is about what excelize takes for a cell, or for an empty row.
const libraryCellSize = 300

var (
	// elementwise functions take single values, and an array one value at a time.
	elementwise = strings.Fields("LEN LEFT RIGHT MID UPPER LOWER TRIM SEARCH FIND EXACT VALUE NOT N " +
		"YEAR MONTH DAY WEEKDAY SIGN SQRT POWER EXP LN LOG LOG10 ISEVEN ISODD")
	// arrayValued functions give more than the one value that excelize tells.
	arrayValued = strings.Fields("TRANSPOSE MMULT MINVERSE MUNIT FREQUENCY UNIQUE SORT SORTBY TREND GROWTH")
	// fussy functions give #VALUE! for bad arguments. From any other, it may
	// mean that excelize lacks the function.
	fussy = strings.Fields("VALUE NUMBERVALUE DATEVALUE TIMEVALUE FIND SEARCH LEFT RIGHT MID SQRT LN")
	// tolerant functions pass over a fault in a range, unless it is what they find.
	tolerant = strings.Fields("COUNTIF COUNTIFS COUNTBLANK VLOOKUP HLOOKUP XLOOKUP LOOKUP MATCH AGGREGATE")
	// positional functions ask about the workbook itself.
	positional = strings.Fields("ISFORMULA FORMULATEXT SHEET SHEETS ANCHORARRAY")
)

func callLibrary(e *Engine, name string, args []operand) operand {
	call := func(args []operand) Value {
		text, failure := writeCall(e, name, args)
		if failure.failed() {
			return failure
		}
		if !e.afford(libraryWork, 1) {
			return unknown
		}
		return e.library.compute(name, text)
	}
	switch {
	case slices.Contains(positional, name), hasManyKeys(name, args):
		return operand{Value: unknown}
	case slices.Contains(arrayValued, name):
		text, _ := writeCall(e, name, args)
		return operand{Value: unknown, call: text}
	case slices.Contains(elementwise, name):
		return e.apply(name, func(values []Value) Value {
			args := make([]operand, len(values))
			for i, v := range values {
				args[i].Value = v
			}
			return call(args)
		}, args...)
	case len(args) == 0 || strings.HasPrefix(name, "RAND"):
		return operand{Value: call(args)}
	default:
		return operand{Value: e.remember(name, args, func() Value { return call(args) })}
	}
}

// hasManyKeys reports whether a call has an array of things to look for, of which
// excelize would take only the first.
func hasManyKeys(name string, args []operand) bool {
	for i, o := range args {
		isKey := false
		switch name {
		case "VLOOKUP", "HLOOKUP", "XLOOKUP", "LOOKUP", "MATCH", "RANK":
			isKey = i == 0
		case "SUMIF", "AVERAGEIF", "COUNTIF", "COUNTIFS", "LARGE", "SMALL":
			isKey = i%2 == 1
		case "SUMIFS", "AVERAGEIFS", "MINIFS", "MAXIFS": //nolint:misspell // the function has that name
			isKey = i > 0 && i%2 == 0
		}
		if isKey && !o.isSingle() {
			return true
		}
	}
	return false
}

// writeCall returns the text of a call, or the failure of an argument.
func writeCall(e *Engine, name string, args []operand) (string, Value) {
	texts := make([]string, len(args))
	for i, o := range args {
		var failure Value
		switch {
		case o.call != "":
			texts[i] = o.call
		case o.area.sheet != nil && (!o.isSingle() || e.single(o).Kind == Text):
			// A cell's text counts otherwise than one given outright.
			texts[i], failure = copyArea(e, o.area, slices.Contains(tolerant, name))
		case o.area.sheet != nil || o.array == nil:
			v := e.single(o)
			if failure = v; v.Kind == Blank {
				texts[i] = callSheet + "!B1"
			} else if !v.failed() {
				texts[i] = v.literal()
			}
		default:
			texts[i], failure = writeArray(e, o.array)
		}
		if failure.failed() {
			return "", fromArgument(name, failure)
		}
	}
	return name + "(" + strings.Join(texts, ",") + ")", Value{}
}

// fromArgument returns what a failed argument makes of a call. Only the simplest
// functions are sure to pass a fault on.
func fromArgument(name string, failure Value) Value {
	if slices.Contains(elementwise, name) {
		return failure
	}
	return unknown
}

func writeArray(e *Engine, a *array) (string, Value) {
	if !e.afford(a.rows, a.columns) {
		return "", unknown
	}
	var text strings.Builder
	for i := range a.rows * a.columns {
		v := cmp.Or(a.at(i/a.columns, i%a.columns), number(0))
		if v.failed() || !e.keep(libraryCellSize+len(v.Text)) {
			return "", unknown
		}
		separator := ","
		if i%a.columns == 0 {
			separator = ";"
		}
		text.WriteString(separator + v.literal())
	}
	return "{" + text.String()[1:] + "}", Value{}
}

// copyArea puts the values of an area in the library, and returns its name there.
// A fault is copied as its name.
func copyArea(e *Engine, a area, withFaults bool) (string, Value) {
	if rows, columns := a.size(); rows == MaxRows || columns == grid.MaxColumns {
		a = a.filled()
	}
	rows, columns := a.size()
	sheet, err := e.library.sheet(a.sheet)
	if err != nil || !e.afford(rows, columns) || !e.keep(libraryCellSize*max(0, a.last.Row-e.library.rows)) {
		return "", unknown
	}
	e.library.rows = max(e.library.rows, a.last.Row)
	clean := true
	for i := 0; i < rows*columns && !e.library.copied[a]; i++ {
		at := a.part(i/columns, i%columns, 1, 1).first
		v := e.cell(place{a.sheet, at})
		if clean = clean && !v.failed(); v.Kind == Unknown || !clean && !withFaults || !e.keep(libraryCellSize*(1+a.first.Column/columns)+len(v.Text)) || e.library.set(sheet, at, v) != nil {
			return "", unknown
		}
	}
	if clean && rows*columns >= leafRows {
		e.library.copied[a] = true
	}
	return fmt.Sprintf("%s!%v:%v", sheet, a.first, a.last), Value{}
}

func (l *library) open() {
	if l.book == nil {
		l.book, l.sheets, l.copied = excelize.NewFile(), map[*Sheet]string{}, map[area]bool{}
	}
}

// sheet returns the name of a sheet's copy.
func (l *library) sheet(of *Sheet) (name string, err error) {
	if l.open(); l.sheets[of] == "" {
		l.sheets[of] = "Copy_" + strconv.Itoa(len(l.sheets))
		_, err = l.book.NewSheet(l.sheets[of])
	}
	return l.sheets[of], err
}

func (l *library) set(sheet string, at Address, v Value) error {
	switch v.Kind {
	case Number:
		return l.book.SetCellFloat(sheet, at.String(), v.Number, -1, 64)
	case Truth:
		return l.book.SetCellBool(sheet, at.String(), v.Number != 0)
	case Text, Fault:
		return l.book.SetCellStr(sheet, at.String(), v.Text)
	default:
		return nil
	}
}

// compute returns the value of a call. excelize gives it as text in 15 digits,
// so it is asked for the type, and for every digit by joining it to a text.
func (l *library) compute(function, call string) Value {
	result, ok := l.run(call)
	if fault := (Value{Kind: Fault, Text: result}); slices.Contains(faults, fault) && (ok || fault != badValue || slices.Contains(fussy, function)) {
		return fault
	}
	if !ok {
		return unknown
	}
	if result == "TRUE" || result == "FALSE" {
		return truth(result == "TRUE")
	}
	if text(result).asNumber().Kind == Number {
		if digits, ok := l.run("IF(ISNUMBER(" + call + `),""&` + call + `,"")`); ok && digits != "" {
			return text(digits).asNumber()
		}
	}
	return text(result)
}

func (l *library) run(formula string) (result string, ok bool) {
	defer func() {
		if recover() != nil { // excelize trusts the arguments of some functions
			result, ok = "", false
		}
	}()
	if l.open(); l.book.SetCellFormula(callSheet, "A1", formula) != nil {
		return "", false
	}
	result, err := l.book.CalcCellValue(callSheet, "A1", excelize.Options{RawCellValue: true})
	return result, err == nil
}
