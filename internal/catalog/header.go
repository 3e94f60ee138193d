package catalog

import (
	"slices"
	"strings"
)

// A Header is the names of a source's columns, ready to be searched. SQL and
// the command find a column by one rule, in which the first of these wins:
//
//  1. Its very name, in any letter case: weight, or value for the profit.
//  2. A loose spelling: "Max count", maxCount, "Weight (kg)" or weight_kg.
//  3. A loose spelling of its plural: weights.
//  4. A loose spelling with a longer unit in words: "Weight (metric tons)".
//  5. For a count, one "per" something: "Max count (per order)". A weight or a
//     profit per something is another quantity.
type Header struct {
	Names []string
	// Keys is set if the names are the keys of JSON objects, where two spellings
	// with no difference in their units are one column.
	Keys bool

	// normalize is nil for a table.
	normalize func(string) string
	// These hold each name's loose spelling without a short unit, and with it,
	// once one is needed.
	loose, whole []string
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
	longUnit
	perUnit
)

// Find returns the indexes of the columns that match c best, and the name that
// they match. More than one is an ambiguity, for the caller to report.
func (h *Header) Find(c Column) (matches []int, wanted string) {
	matches, wanted = h.find(c.Names(), h.loosest(c))
	if len(matches) != 1 && c.Otherwise != "" {
		matches, wanted = h.find([]string{c.Otherwise}, h.loosest(c))
	}
	if matches == nil && c.Chosen != "" && c.Constant != "" { // a flag's number names no column
		c.Chosen = ""
		return h.Find(c)
	}
	if h.Keys && len(matches) > 1 && h.haveOneUnit(matches) {
		matches = matches[:1]
	}
	return matches, wanted
}

// loosest returns the least likeness that will do for c.
func (h *Header) loosest(c Column) likeness {
	switch {
	case c.Role <= Profit && c.Chosen == "":
		return longUnit
	case c.Role <= MaxCount && c.Chosen == "":
		return perUnit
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
	if like >= longUnit {
		return h.matchLongUnit(Loosen(wanted), like == perUnit)
	}
	names, key := h.Names, Trim(wanted)
	if like != veryName {
		names, key = h.looseNames(), h.loosen(wanted)
	}
	if like == pluralName {
		key = plural(key)
	}
	for i, name := range names {
		// The unit may be a part of the wanted name.
		withUnit := like != veryName && h.whole[i] == key
		if (withUnit || strings.EqualFold(Trim(name), key)) && (key != "" || like == veryName) {
			matches = append(matches, i)
		}
	}
	return matches
}

func (h *Header) matchLongUnit(key string, per bool) (matches []int) {
	for i, name := range h.Names {
		quantity, unit := cutBrackets(name)
		if unit == "" || strings.ContainsAny(unit, "%/") || isPer(unit) != per {
			continue
		}
		if quantity = h.loosen(quantity); quantity == key || quantity == plural(key) {
			matches = append(matches, i)
		}
	}
	return matches
}

// IsFile reports whether h is a [LooseHeader].
func (h *Header) IsFile() bool { return h.normalize != nil }

// Without returns a header in which nothing finds the given columns.
func (h *Header) Without(columns []int) *Header {
	if len(columns) == 0 {
		return h
	}
	rest := &Header{Names: slices.Clone(h.Names), Keys: h.Keys, normalize: h.normalize}
	for _, column := range columns {
		if column >= 0 {
			rest.Names[column] = ""
		}
	}
	return rest
}

// FindOther returns the one column that has one of c's other names, or -1.
func (h *Header) FindOther(c Column) int {
	var all []int
	for _, name := range *c.Others {
		matches, _ := h.find([]string{name}, longUnit)
		all = append(all, matches...)
	}
	if len(all) != 1 {
		return -1
	}
	return all[0]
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
		if len(matches) != 1 || h.loosest(want) < pluralName {
			continue
		}
		best, _ := h.find([]string{wanted}, h.loosest(want))
		all := slices.Concat(best, h.match(wanted, looseName), h.match(wanted, pluralName))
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

// Unclaimed returns a column such as "Max count (pcs/day)" that has no role, and
// the limit that it may be, or -1. To pass over it could give an answer that
// breaks the limit. found holds the column of each of wants, or -1.
func (h *Header) Unclaimed(wants []Column, found []int) (int, Column) {
	for column, name := range h.Names {
		bracket := strings.IndexAny(name, "([")
		if bracket < 0 || slices.Contains(found, column) {
			continue
		}
		start := h.loosen(name[:bracket])
		for i, want := range wants {
			if want.IsLimit() && found[i] < 0 && slices.ContainsFunc(want.Names(), func(name string) bool { return start == Loosen(name) }) {
				return column, want
			}
		}
	}
	return -1, Column{}
}

func (h *Header) looseNames() []string {
	if h.loose == nil {
		h.loose, h.whole = make([]string, len(h.Names)), make([]string, len(h.Names))
		for i, name := range h.Names {
			h.whole[i] = h.loosen(name)
			h.loose[i] = h.whole[i]
			if quantity, unit := cutUnit(name); unit != "" && shortUnit.MatchString(unit) {
				h.loose[i] = h.loosen(quantity)
			}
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
