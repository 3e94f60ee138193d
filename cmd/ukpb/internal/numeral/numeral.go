// Package numeral reads numbers as people write them: with a decimal point or
// comma, grouped thousands, a currency, or an accountant's sign.
package numeral

import (
	"bytes"
	"strconv"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// A Mark is a decimal mark. The other one may group thousands.
type Mark byte

// The decimal marks. Unknown is the lack of evidence for either.
const (
	Unknown Mark = 0
	Point   Mark = '.'
	Comma   Mark = ','
)

// A Numeral is a number whose decimal mark may not be known yet.
type Numeral struct {
	// Currency is the sign or code beside the number, and Unit any other word after it.
	Currency, Unit string
	Negative       bool
	// Shows is the only decimal mark with which the number makes sense, if there is one.
	// Doubt is a mark in it that may either start decimals or group thousands, as in 1,200.
	Shows, Doubt Mark

	digits []byte // with their marks and exponent
}

// Parse reports whether text is a number with either decimal mark. The Numeral
// borrows text.
func Parse(text []byte) (Numeral, bool) {
	const fullWidthLead = 0xEF
	if bytes.IndexByte(text, fullWidthLead) >= 0 {
		text = width.Fold.Bytes(text)
	}
	before, digits, after := split(text)
	n := Numeral{digits: digits}
	if len(before)+len(after) > 0 && !n.readAffixes(before, after) {
		return Numeral{}, false
	}
	switch point, comma := fits(n.digits, Point), fits(n.digits, Comma); {
	case point && comma:
		if at := bytes.IndexAny(n.digits, ".,"); at >= 0 {
			n.Doubt = Mark(n.digits[at])
		}
	case point:
		n.Shows = Point
	case comma:
		n.Shows = Comma
	default:
		return n, false
	}
	return n, true
}

// Append appends n as a plain decimal, such as -1200.5. The decimal mark must
// not be contrary to Shows.
func (n Numeral) Append(dst []byte, decimal Mark) []byte {
	if n.Negative {
		dst = append(dst, '-')
	}
	for i, c := range n.digits {
		switch {
		case c == byte(decimal) && i == len(n.digits)-1:
		case c == byte(decimal):
			dst = append(dst, '.')
		case isDigit(c), c == 'e', c == 'E', c == '+', c == '-':
			dst = append(dst, c)
		}
	}
	return dst
}

// Text is [Numeral.Append] as a string.
func (n Numeral) Text(decimal Mark) string { return string(n.Append(nil, decimal)) }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isMark(c byte) bool { return c == byte(Point) || c == byte(Comma) }

// split cuts text around the stretch from its first digit to its last.
func split(text []byte) (before, digits, after []byte) {
	start, end := 0, len(text)
	for start < end && !isDigit(text[start]) {
		start++
	}
	for end > start && !isDigit(text[end-1]) {
		end--
	}
	if start == end {
		return text, nil, nil
	}
	// The point of ".5" is a decimal mark, and that of "Rs.5" is not.
	if start > 0 && isMark(text[start-1]) {
		if r, _ := utf8.DecodeLastRune(text[:start-1]); !unicode.IsLetter(r) {
			start--
		}
	}
	// "12." is whole, and so is the price "12,-".
	if end < len(text) && isMark(text[end]) {
		rest := bytes.TrimLeft(text[end+1:], dashes)
		if text[end] == byte(Point) || len(rest) < len(text[end+1:]) {
			return text[:start], text[start : end+1], rest
		}
	}
	return text[:start], text[start:end], text[end:]
}

// fits reports whether digits are a number with the given decimal mark.
func fits(digits []byte, decimal Mark) bool {
	rest := skipDigits(digits)
	grouped := len(rest) > 0 && rest[0] != byte(decimal) && rest[0] != 'e' && rest[0] != 'E'
	if grouped {
		whole, _, _ := bytes.Cut(digits, []byte{byte(decimal)})
		if !isGrouped(whole) {
			return false
		}
		rest = digits[len(whole):]
	}
	if len(rest) > 0 && rest[0] == byte(decimal) {
		rest = skipDigits(rest[1:])
	}
	if len(rest) == 0 {
		return len(digits) > 0
	}
	return !grouped && isExponent(rest)
}

func skipDigits(text []byte) []byte {
	for len(text) > 0 && isDigit(text[0]) {
		text = text[1:]
	}
	return text
}

func isExponent(text []byte) bool {
	_, err := strconv.Atoi(string(text[1:]))
	return err == nil && (text[0] == 'e' || text[0] == 'E')
}

// isGrouped reports whether whole has groups of three digits (1,234,567) or
// Indian ones (12,34,567), with one kind of separator.
func isGrouped(whole []byte) bool {
	rest := skipDigits(whole)
	first := len(whole) - len(rest)
	separator, size := utf8.DecodeRune(rest)
	if first == 0 || first > 3 || whole[0] == '0' || !isSeparator(separator) {
		return false
	}
	western, indian := true, first <= 2 && separator == rune(Comma)
	for group := range bytes.SplitSeq(rest[size:], rest[:size]) {
		if len(skipDigits(group)) > 0 {
			return false
		}
		rest = rest[size+len(group):]
		western = western && len(group) == 3
		indian = indian && (len(rest) > 0 && len(group) == 2 || len(rest) == 0 && len(group) == 3)
	}
	return western || indian
}

func isSeparator(r rune) bool {
	return r == '.' || r == ',' || r == '\'' || r == '’' || r == '_' || unicode.Is(unicode.Zs, r)
}
