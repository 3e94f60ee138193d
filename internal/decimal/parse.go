package decimal

import (
	"bytes"
	"errors"
	"fmt"
	"math/big"
	"strconv"

	"github.com/ukpb/ukpb/internal/cell"
)

// MaxDigits is how many digits a number may have on each side of the point,
// when written without an exponent.
const MaxDigits = 2000

// The ways in which a cell fails to be a number. Each reads on from the cell's
// value in a message.
var (
	ErrSyntax   = errors.New("is not a number")
	errNumPy    = fmt.Errorf("%w but a BLOB; if it was a NumPy number, convert it with int() or float() first", ErrSyntax)
	ErrInfinite = errors.New("is not finite")
	ErrTooLarge = fmt.Errorf("has more than %d digits, which is the limit; use a larger unit", MaxDigits)
	ErrTooFine  = fmt.Errorf("has more than %d decimal places, which is the limit; use round()", MaxDigits)
)

// Read returns the number in a cell.
func Read(v *cell.Value) (Number, error) {
	switch v.Kind {
	case cell.Integer:
		return Number{small: v.Int}, nil
	case cell.Real:
		return FromFloat(v.Float)
	case cell.Text:
		return Parse(v.Bytes)
	}
	// Python's sqlite3 binds the bytes of a NumPy int32 or int64.
	if v.Kind == cell.Blob && (len(v.Bytes) == 4 || len(v.Bytes) == 8) {
		return Number{}, errNumPy
	}
	return Number{}, ErrSyntax
}

// Guess is [Read] and [Number.Scaled] in a few instructions, for a cell with no
// more places than those before it in its column. It may return false for any.
func Guess(v *cell.Value, places int) (int64, bool) {
	switch v.Kind {
	case cell.Integer:
		return Shift(v.Int, places)
	case cell.Real:
		return guessFloat(v.Float, places)
	case cell.Text:
		mantissa, exponent, plain := parsePlain(v.Bytes)
		scaled, fits := Shift(mantissa, exponent+places)
		return scaled, plain && fits
	default:
		return 0, false
	}
}

// Parse reads a decimal with an optional sign, exponent and surrounding spaces.
func Parse(text []byte) (Number, error) {
	if mantissa, exponent, ok := parsePlain(text); ok {
		return New(mantissa, exponent), nil
	}
	negative, rest := cutSign(bytes.TrimSpace(text))
	whole, rest := cutDigits(rest)
	var fraction []byte
	if len(rest) > 0 && rest[0] == '.' {
		fraction, rest = cutDigits(rest[1:])
	}
	exponent, ok := parseExponent(rest)
	if !ok || len(whole)+len(fraction) == 0 {
		return Number{}, ErrSyntax
	}
	return fromDigits(negative, whole, fraction, exponent)
}

// parsePlain reads, in one pass, what nearly every cell holds: a few digits
// and at most one point.
func parsePlain(text []byte) (mantissa int64, exponent int, ok bool) {
	if len(text) == 0 || len(text) >= len(powers) {
		return 0, 0, false
	}
	for i, c := range text {
		switch {
		case isDigit(c):
			mantissa = mantissa*10 + int64(c-'0')
		case c == '.' && exponent == 0 && i < len(text)-1:
			exponent = i + 1 - len(text)
		default:
			return 0, 0, false
		}
	}
	return mantissa, exponent, true
}

// fromDigits returns whole.fraction·10^exponent. It checks the limits first,
// so that its work is linear in the text.
func fromDigits(negative bool, whole, fraction []byte, exponent int64) (Number, error) {
	fraction = bytes.TrimRight(fraction, "0")
	exponent -= int64(len(fraction))
	if len(fraction) == 0 {
		trimmed := bytes.TrimRight(whole, "0")
		whole, exponent = trimmed, exponent+int64(len(whole)-len(trimmed))
	}
	if whole = bytes.TrimLeft(whole, "0"); len(whole) == 0 {
		fraction = bytes.TrimLeft(fraction, "0")
	}
	digits := len(whole) + len(fraction)
	switch {
	case digits == 0:
		return Number{}, nil
	case int64(digits)+exponent > MaxDigits:
		return Number{}, ErrTooLarge
	case -exponent > MaxDigits:
		return Number{}, ErrTooFine
	case digits >= len(powers):
		mantissa, _ := new(big.Int).SetString(string(whole)+string(fraction), 10)
		if negative {
			mantissa.Neg(mantissa)
		}
		return NewBig(mantissa, int(exponent)), nil
	}
	mantissa := accumulate(accumulate(0, whole), fraction)
	if negative {
		mantissa = -mantissa
	}
	return Number{small: mantissa, exponent: int(exponent)}, nil
}

// parseExponent reads the end of a number: nothing, or an exponent.
func parseExponent(text []byte) (exponent int64, ok bool) {
	if len(text) == 0 {
		return 0, true
	}
	_, unsigned := cutSign(text[1:])
	digits, rest := cutDigits(unsigned)
	// An exponent that is out of range here comes back as one far past the limit still.
	exponent, _ = strconv.ParseInt(string(text[1:]), 10, 62)
	return exponent, (text[0] == 'e' || text[0] == 'E') && len(digits) > 0 && len(rest) == 0
}

func accumulate(x int64, digits []byte) int64 {
	for _, c := range digits {
		x = x*10 + int64(c-'0')
	}
	return x
}

func cutSign(text []byte) (negative bool, rest []byte) {
	if len(text) > 0 && (text[0] == '-' || text[0] == '+') {
		return text[0] == '-', text[1:]
	}
	return false, text
}

func cutDigits(text []byte) (digits, rest []byte) {
	end := 0
	for end < len(text) && isDigit(text[end]) {
		end++
	}
	return text[:end], text[end:]
}

func isDigit(c byte) bool { return c-'0' <= 9 }
