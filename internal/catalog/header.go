package catalog

import (
	"slices"
	"strings"
)

// A Header is the names of a source's columns, ready to be searched. SQL and
// the command find a column by one rule: the closest [likeness] wins.
type Header struct {
	Names []string
	// Keys is set if the names are the keys of JSON objects, where two spellings
	// with no difference in their units are one column.
	Keys bool

	// normalize is nil for a table.
	normalize func(string) string
	forms     []forms
}

// The forms of a name are its loose spellings: as a whole, without a short unit,
// and without any unit in brackets that is no share. per tells that this one is a rate.
type forms struct {
	whole, loose, quantity string
	per                    bool
}

// TableHeader returns the header of a table in SQL, where an id or a name is
// found only by its very name.
func TableHeader(names []string) *Header { return LooseHeader(names, nil) }

// LooseHeader returns the header of a file, where an id or a name may be
// spelled loosely too. The caller brings Unicode's normalization, whose tables
// the library does not link.
func LooseHeader(names []string, normalize func(string) string) *Header {
	h := &Header{Names: names, normalize: normalize, forms: make([]forms, len(names))}
	for i, name := range names {
		f := &h.forms[i]
		f.whole = h.loosen(name)
		f.loose = f.whole
		if quantity, unit := cutUnit(name); unit != "" && shortUnit.MatchString(unit) {
			f.loose = h.loosen(quantity)
		}
		if quantity, unit := cutBrackets(name); unit != "" && !strings.ContainsAny(unit, "%/") {
			f.quantity, f.per = h.loosen(quantity), isRate(unit)
		}
	}
	return h
}

// A likeness is how a name matches the wanted one.
type likeness int

const (
	veryName   likeness = iota // in any letter case
	looseName                  // "Max count", maxCount, "Weight (kg)" or weight_kg
	pluralName                 // weights
	longUnit                   // "Weight (metric tons)"
	perUnit                    // "Max count (per order)"
	unlike
)

// likeness compares the name of a column with the wanted one, whose loose spelling is key.
func (h *Header) likeness(column int, wanted, key string) likeness {
	switch f, keys := &h.forms[column], plural(key); {
	case strings.EqualFold(Trim(h.Names[column]), wanted):
		return veryName
	case key == "":
		return unlike
	case f.loose == key, f.whole == key: // the unit may be a part of the wanted name
		return looseName
	case f.loose == keys, f.whole == keys:
		return pluralName
	case f.quantity != key && f.quantity != keys:
		return unlike
	case f.per:
		return perUnit
	default:
		return longUnit
	}
}

// loosest returns the least likeness that will do for c.
func (h *Header) loosest(c Column) likeness {
	switch {
	case c.Role <= Profit && c.Chosen == "": // a weight or a profit per something is another quantity
		return longUnit
	case c.Role <= MaxCount && c.Chosen == "":
		return perUnit
	case c.Role != ID && c.Role != Name:
		return pluralName
	case h.IsFile():
		return looseName
	default:
		return veryName
	}
}

// Find returns the indexes of the columns that match c best, and the name that
// they match. More than one is an ambiguity, for the caller to report.
func (h *Header) Find(c Column) (matches []int, wanted string) {
	matches, wanted = h.find(h.loosest(c), c.Names()...)
	if len(matches) != 1 && c.Otherwise != "" {
		matches, wanted = h.find(h.loosest(c), c.Otherwise)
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

// find prefers, at one likeness, the first of the names.
func (h *Header) find(loosest likeness, names ...string) (matches []int, wanted string) {
	best := loosest + 1
	for _, name := range names {
		trimmed, key := Trim(name), h.loosen(name)
		for column := range h.Names {
			if like := h.likeness(column, trimmed, key); like < best {
				best, matches, wanted = like, []int{column}, name
			} else if like == best && wanted == name {
				matches = append(matches, column)
			}
		}
	}
	return matches, wanted
}

// IsFile reports whether h is a [LooseHeader].
func (h *Header) IsFile() bool { return h.normalize != nil }

// Without returns a header in which nothing finds the given columns.
func (h *Header) Without(columns []int) *Header {
	if len(columns) == 0 {
		return h
	}
	rest := &Header{slices.Clone(h.Names), h.Keys, h.normalize, slices.Clone(h.forms)}
	for _, column := range columns {
		if column >= 0 {
			rest.Names[column], rest.forms[column] = "", forms{}
		}
	}
	return rest
}

// FindOther returns the one column that has one of c's other names, or -1.
func (h *Header) FindOther(c Column) int {
	var all []int
	for _, name := range *c.Others {
		matches, _ := h.find(longUnit, name)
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
		if found = append(found, matches...); len(matches) != 1 || h.loosest(want) < pluralName {
			continue
		}
		var all []int
		wanted, key := Trim(wanted), h.loosen(wanted)
		best := h.likeness(matches[0], wanted, key)
		for column := range h.Names {
			if h.likeness(column, wanted, key) <= max(best, pluralName) {
				all = append(all, column)
			}
		}
		if !h.haveOneUnit(all) {
			continue
		}
		for _, column := range all {
			spellings[column] = Spelling{Of: matches[0], Yields: best == veryName}
		}
	}
	for _, column := range found {
		delete(spellings, column)
	}
	return spellings
}

// haveOneUnit reports whether no two of the columns state different units.
func (h *Header) haveOneUnit(columns []int) bool {
	var units []string
	for _, column := range columns {
		if _, unit := cutUnit(h.Names[column]); unit != "" {
			units = append(units, unit)
		}
	}
	return len(slices.CompactFunc(units, strings.EqualFold)) <= 1
}

// MayBe reports whether a column such as "Max count (pcs/day)" may be the limit c.
// To pass over it could give an answer that breaks the limit.
func (h *Header) MayBe(column int, c Column) bool {
	name := h.Names[column]
	bracket := strings.IndexAny(name, "([")
	return bracket >= 0 && slices.ContainsFunc(c.Names(), func(wanted string) bool { return h.loosen(name[:bracket]) == Loosen(wanted) })
}

func (h *Header) loosen(name string) string {
	if h.normalize != nil && len(name) <= longestName {
		name = h.normalize(name)
	}
	return Loosen(name)
}
