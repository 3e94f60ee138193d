package decimal

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"github.com/ukpb/ukpb/internal/cell"
)

// Cell returns n in the plainest form that is exact: INTEGER if it is whole and
// fits, REAL if it is a fraction of at most 15 digits, and otherwise TEXT. A
// number with no finite decimal is the nearest REAL.
func (n Number) Cell() cell.Value {
	if v, ok := n.Numeric(); ok {
		return v
	}
	return cell.OfString(n.String())
}

// Numeric is [Number.Cell], but returns false in place of TEXT.
func (n Number) Numeric() (cell.Value, bool) {
	if x, ok := n.Scaled(0); ok {
		return cell.OfInt(x), true
	}
	x, ok := n.float()
	return cell.OfFloat(x), ok
}

// Finite returns n if it is a finite decimal, and otherwise the digits of the
// nearest REAL.
func (n Number) Finite() Number {
	if n.under == 0 {
		return n
	}
	if x, ok := n.float(); ok {
		return printed(x, 0)
	}
	places := n.Scale().places + realDigits
	return NewBig(n.Floor(new(big.Int), places), -places)
}

// Rounded returns a fraction that was read from a trace to the 15 digits of any other REAL.
func (n Number) Rounded() Number {
	x, _ := n.float()
	return printed(x, realDigits)
}

// String returns every digit of [Number.Finite], with no exponent.
func (n Number) String() string {
	if whole, ok := n.Scaled(0); ok {
		return strconv.FormatInt(whole, 10)
	}
	n = n.Finite()
	text := n.mantissa().String()
	if n.exponent >= 0 {
		return text + strings.Repeat("0", n.exponent)
	}
	digits := strings.TrimPrefix(text, "-")
	sign := text[:len(text)-len(digits)]
	digits = strings.Repeat("0", max(1-n.exponent-len(digits), 0)) + digits
	point := len(digits) + n.exponent
	return sign + digits[:point] + "." + digits[point:]
}

// Brief is [Number.String] for an error message. A long number gets an
// exponent, and if it is still long, loses its last digits to an ellipsis.
func (n Number) Brief() string {
	const longest = 48
	n = n.Finite()
	if text := n.String(); len(text) <= longest {
		return text
	}
	text := n.mantissa().String()
	digits := strings.TrimPrefix(text, "-")
	first := text[:len(text)-len(digits)+1]
	rest := strings.TrimRight("."+digits[1:], ".0")
	if len(rest) > longest {
		rest = rest[:longest] + "..."
	}
	return fmt.Sprintf("%s%se%d", first, rest, n.exponent+len(digits)-1)
}
