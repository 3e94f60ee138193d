package catalog

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// A Header is the names of a source's columns, ready to be searched. SQL and
// the command find a column by one rule, in which the first of these wins:
//
//  1. Its very name, in any letter case: weight, or value for the profit.
//  2. A loose spelling: "Max count", maxCount or "Weight (kg)".
//  3. A loose spelling of its plural: weights.
type Header struct {
	Names []string
	// Keys is set if the names are the keys of JSON objects, where two spellings
	// with no difference in their units are one column.
	Keys bool

	// normalize is nil for a table.
	normalize func(string) string
	// loose holds each name's loose spelling, once one is needed.
	loose []string
}

// TableHeader returns the header of a table in SQL, where an id or a name is
// found only by its very name.
func TableHeader(names []string) *Header { return &Header{Names: names} }

// LooseHeader returns the header of a file, where an id or a name may be
// spelled loosely too. The caller brings Unicode's normalization, whose tables
// the library does not link.
func LooseHeader(names []string, normalize func(string) string) *Header {
	return &Header{Names: names, normalize: normalize}
}

// A likeness is how a name matches the wanted one.
type likeness int

const (
	veryName likeness = iota
	looseName
	pluralName
)

// Find returns the indexes of the columns that match c best, and the name that
// they match. More than one is an ambiguity, for the caller to report.
func (h *Header) Find(c Column) (matches []int, wanted string) {
	matches, wanted = h.find(c.Names(), h.loosest(c))
	if len(matches) != 1 && c.Otherwise != "" {
		matches, wanted = h.find([]string{c.Otherwise}, h.loosest(c))
	}
	if h.Keys && len(matches) > 1 && h.haveOneUnit(matches) {
		matches = matches[:1]
	}
	return matches, wanted
}

// loosest returns the least likeness that will do for c.
func (h *Header) loosest(c Column) likeness {
	switch {
	case c.Role != ID && c.Role != Name:
		return pluralName
	case h.normalize != nil:
		return looseName
	default:
		return veryName
	}
}

func (h *Header) find(names []string, loosest likeness) ([]int, string) {
	for like := veryName; like <= loosest; like++ {
		for _, wanted := range names {
			if matches := h.match(wanted, like); matches != nil {
				return matches, wanted
			}
		}
	}
	return nil, ""
}

func (h *Header) match(wanted string, like likeness) (matches []int) {
	names, key := h.Names, Trim(wanted)
	if like != veryName {
		names, key = h.looseNames(), h.loosen(wanted)
	}
	if like == pluralName {
		key = plural(key)
	}
	for i, name := range names {
		if strings.EqualFold(Trim(name), key) && (key != "" || like == veryName) {
			matches = append(matches, i)
		}
	}
	return matches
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

// A Spelling is another way to write the key of the column Of.
type Spelling struct {
	Of int
	// Yields is set if Of has the very name that is wanted, and so wins in an
	// object that has both keys. Otherwise such an object is ambiguous.
	Yields bool
}

// Spellings returns, by their indexes, the keys that are one column with a key
// that is found for one of wants.
func (h *Header) Spellings(wants []Column) map[int]Spelling {
	spellings := map[int]Spelling{}
	var found []int
	for _, want := range wants {
		matches, wanted := h.Find(want)
		found = append(found, matches...)
		if len(matches) != 1 || h.loosest(want) != pluralName {
			continue
		}
		all := slices.Concat(matches, h.match(wanted, looseName), h.match(wanted, pluralName))
		if !h.haveOneUnit(all) {
			continue
		}
		for _, column := range all {
			spellings[column] = Spelling{Of: matches[0], Yields: h.match(wanted, veryName) != nil}
		}
	}
	for _, column := range found {
		delete(spellings, column)
	}
	return spellings
}

// haveOneUnit reports whether no two of the columns state different units.
func (h *Header) haveOneUnit(columns []int) bool {
	var first string
	for _, column := range columns {
		_, unit := cutUnit(h.Names[column])
		if first == "" {
			first = unit
		} else if unit != "" && !strings.EqualFold(unit, first) {
			return false
		}
	}
	return true
}

// Unclaimed returns a column such as "Max count (per order)" that has no role,
// and the limit that it may be, or -1. To pass over it could give an answer
// that breaks the limit. found holds the column of each of wants, or -1.
func (h *Header) Unclaimed(wants []Column, found []int) (int, Column) {
	for column, name := range h.Names {
		bracket := strings.IndexAny(name, "([")
		if bracket < 0 || slices.Contains(found, column) {
			continue
		}
		start := h.loosen(name[:bracket])
		for i, want := range wants {
			isLimit := want.Role == MinCount || want.Role == MaxCount
			if isLimit && found[i] < 0 && want.Constant == "" && start == Loosen(want.Key) {
				return column, want
			}
		}
	}
	return -1, Column{}
}

func (h *Header) looseNames() []string {
	if h.loose == nil {
		h.loose = make([]string, len(h.Names))
		for i, name := range h.Names {
			name, _ = cutUnit(name)
			h.loose[i] = h.loosen(name)
		}
	}
	return h.loose
}

func (h *Header) loosen(name string) string {
	if h.normalize != nil && len(name) <= longestName {
		name = h.normalize(name)
	}
	return Loosen(name)
}

// Trim drops the spaces and the byte order mark around a column's name.
func Trim(name string) string {
	return strings.TrimFunc(name, func(r rune) bool { return unicode.IsSpace(r) || r == '\ufeff' })
}

// unit matches "(kg)" or "[€]", but neither "(%)" nor "(€/kg)", which would
// make the column another quantity.
var unit = regexp.MustCompile(`[(\[][\pL\pN\p{Sc}.]{1,6}[)\]]$`)

// cutUnit parts "Weight (kg)" into "Weight " and "kg".
func cutUnit(name string) (quantity, itsUnit string) {
	if name = Trim(name); strings.HasSuffix(name, ")") || strings.HasSuffix(name, "]") {
		if at := unit.FindStringIndex(name); at != nil {
			return name[:at[0]], name[at[0]+1 : at[1]-1]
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
