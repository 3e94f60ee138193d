package catalog

import (
	"regexp"
	"strings"
	"unicode"
)

// A Header is the names of a source's columns, ready to be searched.
type Header struct {
	names []string
	// loose holds each name's loose spelling. It is nil if only very names count.
	loose     []string
	normalize func(string) string
}

// ExactHeader returns a header in which only letter case and the spaces around
// a name do not count.
func ExactHeader(names []string) Header { return Header{names: names} }

// LooseHeader returns a header in which "Max count" and "Weight (kg)" are found
// too, unless another column has the very name. The caller brings Unicode's
// normalization, whose tables the library does not link.
func LooseHeader(names []string, normalize func(string) string) Header {
	h := Header{names, make([]string, len(names)), normalize}
	for i, name := range names {
		if strings.HasSuffix(name, ")") || strings.HasSuffix(name, "]") {
			name = unit.ReplaceAllString(name, "")
		}
		h.loose[i] = Loosen(normalize(name))
	}
	return h
}

// Find returns the indexes of the columns that have the best of c's names, and
// that name. More than one is an ambiguity, for the caller to report.
func (h Header) Find(c Column) (matches []int, wanted string) {
	for _, wanted := range c.Names() {
		var alike []int
		for i, name := range h.names {
			if strings.EqualFold(Trim(name), Trim(wanted)) {
				matches = append(matches, i)
			} else if h.loose != nil && h.loose[i] != "" && h.loose[i] == Loosen(h.normalize(wanted)) {
				alike = append(alike, i)
			}
		}
		if matches == nil {
			matches = alike
		}
		if matches != nil {
			return matches, wanted
		}
	}
	return nil, ""
}

// Trim drops the spaces and the byte order mark around a column's name.
func Trim(name string) string {
	return strings.TrimFunc(name, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' })
}

// unit matches "(kg)" or "[€]", but neither "(%)" nor "(€/kg)", which would
// make the column another quantity.
var unit = regexp.MustCompile(`[(\[][\pL\pN\p{Sc}.]{1,6}[)\]]$`)

// Loosen drops the case, spacing and decoration that vary in a column's name.
func Loosen(name string) string {
	const longestName = 256
	if len(name) > longestName {
		return ""
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || strings.ContainsRune("_-*#:.'", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}
