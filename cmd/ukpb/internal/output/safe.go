package output

import (
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Safe returns text with each character that could steer a terminal, and each
// byte that is not UTF-8, written as an escape such as \x1b.
func Safe(text string) string { return escape(text, "", inASCII) }

func inASCII(char string) string { return strings.Trim(strconv.QuoteToASCII(char), `"`) }

// escape spells each such character anew, unless it is one of keep.
func escape(text, keep string, spell func(char string) string) string {
	if !strings.ContainsFunc(text, func(r rune) bool { return r == utf8.RuneError || steers(r) }) {
		return text
	}
	var safe strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		char := text[:size]
		if r == utf8.RuneError && size == 1 || steers(r) && !strings.ContainsRune(keep, r) {
			char = spell(char)
		}
		safe.WriteString(char)
		text = text[size:]
	}
	return safe.String()
}

// steers reports whether r moves the cursor, starts a control sequence or
// reorders the text around it.
func steers(r rune) bool {
	return unicode.IsControl(r) || r > unicode.MaxLatin1 && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

const formulaSigns = "-=+@＝＋－＠"

var (
	leadingFormula = regexp.MustCompile(`^[\s\pZ]*[` + formulaSigns + `]`)
	// A spreadsheet that splits at semicolons or tabs starts a cell after
	// them, even inside our quotes.
	innerFormula = regexp.MustCompile(`([;\t])([` + formulaSigns + `])`)
	isDecimal    = regexp.MustCompile(`^-?\d+(\.\d+)?([eE][-+]?\d+)?$`).MatchString
)

// inert puts an apostrophe before whatever a spreadsheet would run as a formula.
func inert(text string) string {
	text = escape(strings.ReplaceAll(text, "\r\n", "\n"), "\t\n", inASCII)
	if !strings.ContainsAny(text, formulaSigns) || isDecimal(text) {
		return text
	}
	if leadingFormula.MatchString(text) {
		text = "'" + text
	}
	return innerFormula.ReplaceAllString(text, "$1'$2")
}
