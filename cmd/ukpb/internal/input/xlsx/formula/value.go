package formula

import (
	"cmp"
	"math"
	"strconv"
	"strings"
)

// A Kind is the type of a value. Numbers sort before texts, and those before
// truth values.
type Kind uint8

// The kinds of value.
const (
	Blank Kind = iota
	Number
	Text
	Truth
	// Fault is an error value, such as #DIV/0!, which a formula may catch.
	Fault
	// Unknown is a value that cannot be computed here. No formula catches it.
	Unknown
)

// A Value is what a cell holds or a formula gives.
type Value struct {
	Kind   Kind
	Number float64 // 0 or 1 for a truth value
	Text   string  // or the name of a fault
}

var (
	unknown      = Value{Kind: Unknown}
	badValue     = Value{Kind: Fault, Text: "#VALUE!"}
	badNumber    = Value{Kind: Fault, Text: "#NUM!"}
	badReference = Value{Kind: Fault, Text: "#REF!"}
	byZero       = Value{Kind: Fault, Text: "#DIV/0!"}
	notAvailable = Value{Kind: Fault, Text: "#N/A"}

	faults = []Value{badValue, badNumber, badReference, byZero, notAvailable}
)

func number(x float64) Value {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return badNumber
	}
	return Value{Kind: Number, Number: x}
}

func text(s string) Value { return Value{Kind: Text, Text: s} }

func truth(b bool) Value {
	if b {
		return Value{Kind: Truth, Number: 1}
	}
	return Value{Kind: Truth}
}

func (v Value) failed() bool { return v.Kind >= Fault }

// orZero is for a cell's result and an array's values, which are never blank.
func (v Value) orZero() Value { return cmp.Or(v, number(0)) }

// String returns v as a sheet shows it in the general format.
func (v Value) String() string {
	switch v.Kind {
	case Number:
		return strconv.FormatFloat(shown(v.Number), 'f', -1, 64)
	case Truth:
		return strings.ToUpper(strconv.FormatBool(v.Number != 0))
	default:
		return v.Text
	}
}

// shown rounds x to the 15 digits that a spreadsheet shows, compares and rounds
// by. So 4.35 * 100 is 435, though the binary product is a little less.
func shown(x float64) float64 {
	if x == math.Trunc(x) && math.Abs(x) < 1e15 {
		return x + 0 // which turns -0 into 0
	}
	var digits [32]byte
	rounded, _ := strconv.ParseFloat(string(strconv.AppendFloat(digits[:0], x, 'e', 14, 64)), 64)
	return rounded
}

// asNumber converts v for arithmetic.
func (v Value) asNumber() Value {
	switch {
	case v.failed():
		return v
	case v.Kind != Text:
		return number(v.Number)
	case !strings.ContainsAny(v.Text, "0123456789"):
		return badValue
	}
	x, err := strconv.ParseFloat(strings.TrimSpace(v.Text), 64)
	if err != nil || strings.ContainsAny(v.Text, "xX_") {
		return unknown // "1,5" and "3/4" mean what the spreadsheet's locale says
	}
	return number(x)
}

// compare orders two values. A blank is like the zero of the other's kind.
func compare(a, b Value) int {
	if a.Kind != Blank && b.Kind != Blank && a.Kind != b.Kind {
		return cmp.Compare(a.Kind, b.Kind)
	}
	return cmp.Or(cmp.Compare(shown(a.Number), shown(b.Number)), cmp.Compare(strings.ToLower(a.Text), strings.ToLower(b.Text)))
}

// literal writes v as a formula would. It must not have failed.
func (v Value) literal() string {
	switch v.Kind {
	case Number:
		return strconv.FormatFloat(v.Number, 'f', -1, 64)
	case Truth:
		return v.String()
	default:
		return `"` + strings.ReplaceAll(v.Text, `"`, `""`) + `"`
	}
}
