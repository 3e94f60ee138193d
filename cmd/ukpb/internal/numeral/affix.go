package numeral

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/currency"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/lazy"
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
	// These are the two ways to make a spreadsheet keep a number as text: ="12" and '12.
	if bytes.HasPrefix(before, []byte(`="`)) && bytes.HasSuffix(after, []byte(`"`)) {
		before, after = before[2:], after[:len(after)-1]
	} else {
		before = bytes.TrimPrefix(before, []byte("'"))
	}
	left, right := currencyIn(before, '('), currencyIn(after, ')')
	minuses, brackets := 0, bytes.Count(before, []byte("("))
	for _, dash := range dashes {
		minuses += bytes.Count(before, []byte(string(dash))) + bytes.Count(after, []byte(string(dash)))
	}
	if len(n.digits) == 0 && minuses == 1 && left != "" { // the accounting format shows zero so
		n.digits, minuses = []byte{'0'}, 0
	}
	n.Negative, n.Currency = minuses+brackets > 0, left+right
	return brackets == bytes.Count(after, []byte(")")) && minuses+brackets+bytes.Count(before, []byte("+")) <= 1 && !bytes.Contains(after, []byte("+")) &&
		(left == "" || IsCurrency(left)) && (right == "" || IsCurrency(right))
}

// currencyIn returns whatever but signs stands on one side of the digits.
func currencyIn(affix []byte, bracket rune) string {
	return string(bytes.TrimFunc(affix, func(r rune) bool { return r == bracket || r == '+' || strings.ContainsRune(dashes, r) || IsPadding(r) }))
}

// IsPadding reports whether r is a space or one of the invisible characters
// that exports leave around a cell.
func IsPadding(r rune) bool {
	return unicode.IsSpace(r) || r == 0 || r == '\x1a' || r == '\uFEFF' || r == '\u200B' || r == '\u200E' || r == '\u200F'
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

// measure matches a number with its sign and currency, and then a unit such as
// GiB, m³, €/kg or "per hour".
var measure = lazy.Regexp(`^(\D*\d(?:[\d.,'’_\p{Zs}]*\d)?(?:[eE][-+]?\d+)?)\p{Zs}*([\pL°%/"″\p{Sc}][\pL\p{No}\p{Sc}°%/. ]{0,19}[23]?)$`)

// multipliers change the scale of a number, so they are not to be dropped.
var multipliers = strings.Fields(`k K M MM B mn bn thousand million billion Tsd Mio Mrd 千 万 億 亿`)

// ParseMeasure is [Parse] for a number that may have a unit after it, such as "2.5 kg".
// A currency by itself is no unit here.
func ParseMeasure(text []byte) (n Numeral, ok bool) {
	const longest = 256
	if n, ok = Parse(text); ok || len(text) == 0 || len(text) > longest || isDigit(text[len(text)-1]) && (len(text) < 3 || isDigit(text[len(text)-2])) {
		return n, ok
	}
	parts := measure().FindSubmatch(text)
	if parts == nil {
		return Numeral{}, false
	}
	n, ok = Parse(parts[1])
	n.Unit = string(parts[2])
	first, _, _ := strings.Cut(n.Unit, " ")
	return n, ok && !IsCurrency(n.Unit) && !slices.Contains(multipliers, strings.TrimSuffix(first, "."))
}

// SameUnit reports whether two units differ at most as "hour" and "hours" do.
// Letter case counts, as it does in Gb and GB.
func SameUnit(a, b string) bool {
	return a == b || len(a) > 1 && b == a+"s" || len(b) > 1 && a == b+"s"
}
