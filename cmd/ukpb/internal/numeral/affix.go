package numeral

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/currency"
)

// dashes all stand for a minus: the hyphen, the minus sign and three dashes.
const dashes = "-−‒–—"

// currencyWords are the common ways to write a currency that are neither one
// symbol nor an ISO code.
var currencyWords = strings.Fields(`US$ A$ AU$ C$ CA$ HK$ MX$ NT$ NZ$ R$ S$ CN¥ JP¥
	Fr Fr. Ft Kč kr kr. Kr lei R RM RMB Rp Rs Rs. TL zł грн лв. руб руб. 円 元 원`)

// readAffixes reads the sign and currency around the digits, and reports
// whether that is all there is.
func (n *Numeral) readAffixes(before, after []byte) bool {
	before, after = unwrapText(before, after)
	left, right := readAffix(before, '('), readAffix(after, ')')
	if len(n.digits) == 0 {
		// The accounting format shows zero as a currency and a dash.
		if left.minuses != 1 || len(left.currency) == 0 {
			return false
		}
		n.digits, left.minuses = []byte{'0'}, 0
	}
	negatives := left.minuses + right.minuses + left.brackets
	n.negative = negatives > 0
	n.Currency = string(left.currency) + string(right.currency)
	return left.brackets == right.brackets && negatives+left.pluses <= 1 && right.pluses == 0 &&
		(len(left.currency) == 0 || IsCurrency(string(left.currency))) &&
		(len(right.currency) == 0 || IsCurrency(string(right.currency)))
}

// unwrapText undoes the two ways to make a spreadsheet keep a number as text:
// '12 and ="12".
func unwrapText(before, after []byte) (_, _ []byte) {
	if bytes.HasPrefix(before, []byte(`="`)) && bytes.HasSuffix(after, []byte(`"`)) {
		return before[2:], after[:len(after)-1]
	}
	return bytes.TrimPrefix(before, []byte("'")), after
}

// An affix is what stands on one side of the digits.
type affix struct {
	minuses, pluses, brackets int
	currency                  []byte // whatever else there is
}

func readAffix(text []byte, bracket rune) affix {
	var a affix
	a.currency = bytes.TrimFunc(text, func(r rune) bool { return r == bracket || r == '+' || isDash(r) || IsPadding(r) })
	for _, r := range string(text) {
		switch {
		case r == bracket:
			a.brackets++
		case r == '+':
			a.pluses++
		case isDash(r):
			a.minuses++
		}
	}
	return a
}

func isDash(r rune) bool { return strings.ContainsRune(dashes, r) }

// IsPadding reports whether r is a space or one of the invisible characters
// that exports leave around a cell.
func IsPadding(r rune) bool {
	return unicode.IsSpace(r) || r == 0 || r == '\uFEFF' || r == '\u200B' || r == '\u200E' || r == '\u200F'
}

// IsCurrency reports whether word is a currency's symbol or code. The cent is
// left out, because it changes the scale of a number.
func IsCurrency(word string) bool {
	if r, size := utf8.DecodeRuneInString(word); size == len(word) && unicode.Is(unicode.Sc, r) {
		return r != '¢'
	}
	if slices.Contains(currencyWords, word) {
		return true
	}
	_, err := currency.ParseISO(word)
	return err == nil && word == strings.ToUpper(word)
}

// GroupsWithComma reports whether n's currency is one whose users write 1,200
// for twelve hundred.
func (n Numeral) GroupsWithComma() bool {
	return slices.Contains([]string{"$", "US$", "£", "¥", "₹", "₩"}, n.Currency)
}
