package catalog

import (
	"regexp"
	"strings"
	"unicode"
)

// Trim drops the spaces and the byte order mark around a column's name.
func Trim(name string) string {
	return strings.TrimFunc(name, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' })
}

// shortUnit matches kg or €, but neither % nor €/kg, which would make the column
// another quantity.
var shortUnit = regexp.MustCompile(`^[\pL\pN\p{Sc}.]{1,6}$`)

// cutBrackets parts "Weight (kg)" or "Weight [kg]" into "Weight " and "kg".
func cutBrackets(name string) (quantity, unit string) {
	if name = Trim(name); strings.HasSuffix(name, ")") || strings.HasSuffix(name, "]") {
		if at := strings.LastIndexAny(name, "(["); at >= 0 {
			return name[:at], name[at+1 : len(name)-1]
		}
	}
	return name, ""
}

// longestName is the most bytes in a name that has a loose spelling.
const longestName = 256

// Loosen drops the case, spacing and decoration that vary in a column's name.
func Loosen(name string) string {
	if len(name) > longestName {
		return ""
	}
	return strings.Map(func(r rune) rune {
		if r >= '！' && r <= '～' { // the full-width forms of ASCII
			r += '!' - '！'
		}
		if unicode.IsSpace(r) || strings.ContainsRune("_-*#:.'\ufeff", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

func plural(name string) string {
	if stem, ok := strings.CutSuffix(name, "ity"); ok {
		return stem + "ities"
	}
	if name == "" {
		return ""
	}
	return name + "s"
}
