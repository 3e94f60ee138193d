package formula

import (
	"fmt"
	"math"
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
	elementwise = strings.Fields("LEN LEFT RIGHT MID UPPER LOWER TRIM SEARCH FIND EXACT VALUE N " +
		"YEAR MONTH DAY WEEKDAY SIGN SQRT POWER EXP LN LOG LOG10")
	// arrayValued functions give more than the one value that excelize tells.
	arrayValued = strings.Fields("TRANSPOSE MMULT MINVERSE MUNIT FREQUENCY UNIQUE SORT SORTBY TREND GROWTH")
	// fussy functions give #VALUE! for bad arguments. From any other, it may
	// mean that excelize lacks the function.
	fussy = strings.Fields("VALUE NUMBERVALUE DATEVALUE TIMEVALUE FIND SEARCH LEFT RIGHT MID SQRT LN")
	// tolerant functions pass over a fault in a range, unless it is what they find.
	tolerant = strings.Fields("COUNTIF COUNTIFS COUNTBLANK VLOOKUP HLOOKUP XLOOKUP LOOKUP MATCH AGGREGATE")
	// numbersOnly functions pass over the FALSE that an IF leaves in an array.
	numbersOnly = strings.Fields("PRODUCT GEOMEAN HARMEAN AVEDEV DEVSQ MODE PERCENTILE QUARTILE VAR VARP STDEVP VAR.S VAR.P STDEV.P")
	// positional functions ask about the workbook itself.
	positional = strings.Fields("ISFORMULA FORMULATEXT SHEET SHEETS ANCHORARRAY")
)

func callLibrary(e *Engine, name string, args []operand) operand {
	call := func(args []operand) Value {
		text, failure := writeCall(e, name, args)
		if failure.failed() {
			return failure
		}
		if isExcessive(e, name, args) || !e.afford(libraryWork, 1) || !e.keep(demand(e, args)+textDemand*len(text)) {
			return unknown
		}
		v := e.library.compute(name, text)
		// Few of excelize's functions take an array, and the others give #VALUE!.
		if v == badValue && slices.ContainsFunc(args, func(o operand) bool { return o.array != nil }) {
			return unknown
		}
		return v
	}
	switch {
	case slices.Contains(positional, name), hasManyKeys(name, args):
		return operand{Value: unknown}
	case slices.Contains(arrayValued, name):
		return operand{Value: unknown, call: newArrayCall(e, name, args)}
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
		if o.isSingle() {
			if v := e.single(o); adapted(name, i, v) != v {
				o = operand{Value: adapted(name, i, v)}
			}
		}
		var failure Value
		switch {
		case o.call != nil:
			texts[i] = o.call.text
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
			texts[i], failure = writeArray(e, o.array, slices.Contains(numbersOnly, name))
		}
		if failure.failed() {
			return "", fromArgument(name, failure)
		}
	}
	return name + "(" + strings.Join(texts, ",") + ")", Value{}
}

// textArguments says how many of a function's first arguments are texts.
var textArguments = map[string]int{
	"LEN": 1, "LEFT": 1, "RIGHT": 1, "MID": 1, "UPPER": 1, "LOWER": 1, "TRIM": 1, "REPT": 1, "REPLACE": 1,
	"SEARCH": 2, "FIND": 2, "EXACT": 2, "SUBSTITUTE": 3, "CONCAT": math.MaxInt,
}

// adapted returns an argument in a form that excelize reads as a spreadsheet does.
func adapted(function string, position int, v Value) Value {
	switch {
	case v.Kind == Text && function == "VALUE":
		return text(strings.TrimSpace(v.Text))
	case v.Kind != Number:
		return v
	case position < textArguments[function]:
		return text(v.String()) // or else 1234567 would be 1.234567e+06
	case position == 0 && function == "DATE" && 0 <= v.Number && v.Number < 1900:
		return number(v.Number + 1900)
	case position == 0 && (function == "TEXT" || function == "FIXED") && v.Number != math.Trunc(v.Number):
		return number(shown(v.Number) * (1 + 0x1p-51)) // so that 1.005, a little less in binary, rounds up
	default:
		return v
	}
}

// fromArgument returns what a failed argument makes of a call. Only the simplest
// functions are sure to pass a fault on.
func fromArgument(name string, failure Value) Value {
	if slices.Contains(elementwise, name) {
		return failure
	}
	return unknown
}

func writeArray(e *Engine, a *array, withoutTruths bool) (string, Value) {
	if a.rows > mostValues/a.columns || !e.afford(a.rows, a.columns) {
		return "", unknown
	}
	var text strings.Builder
	for i := range a.rows * a.columns {
		v := a.at(i/a.columns, i%a.columns).orZero()
		if v.failed() || text.Len() > mostWritten {
			return "", unknown
		}
		if v.Kind == Truth && withoutTruths {
			v = Value{Kind: Text}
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
	a = copiedPart(a)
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

// copiedPart cuts whole rows and columns down to what the sheet fills.
func copiedPart(a area) area {
	if rows, columns := a.size(); rows == MaxRows || columns == grid.MaxColumns {
		return a.filled()
	}
	return a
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
