package catalog

import (
	"regexp"
	"slices"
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

// units are those that a name may end in without brackets, as does length_mm.
var units = strings.Fields("mm cm dm m km in inch inches ft feet yd mg g grams kg t tons tonnes oz lb lbs " +
	"usd eur gbp jpy cny chf cad aud nzd inr brl mxn sek nok dkk pln czk huf zar krw $ € £ ¥")

// cutUnit is [cutBrackets], and also parts "weight kg" or weightKg.
func cutUnit(name string) (quantity, unit string) {
	if quantity, unit = cutBrackets(name); unit != "" {
		return quantity, unit
	}
	if all := words(quantity); len(all) > 1 && slices.Contains(units, Loosen(all[len(all)-1])) && Loosen(all[len(all)-2]) != "per" {
		unit = all[len(all)-1]
		return quantity[:strings.LastIndex(quantity, unit)], unit
	}
	return quantity, ""
}

// SameName reports whether two sources spell one name, perhaps loosely or with a unit.
func SameName(a, b string) bool {
	a, _ = cutUnit(a)
	b, _ = cutUnit(b)
	return Loosen(a) == Loosen(b) && Loosen(a) != ""
}

// UnitOf returns the length, mass or currency that a name ends in, in one spelling, or "".
func UnitOf(name string) string {
	_, unit := cutUnit(name)
	if unit = Loosen(unit); !slices.Contains(units, unit) || unit == "$" || unit == "¥" { // several currencies have these signs
		return ""
	}
	return strings.NewReplacer("inches", "in", "inch", "in", "feet", "ft", "grams", "g", "tonnes", "t", "tons", "t", "lbs", "lb", "€", "eur", "£", "gbp").Replace(unit)
}

// isRate reports whether a unit makes its column another quantity.
func isRate(unit string) bool {
	return strings.ContainsAny(unit, "%/") || slices.Contains(strings.Fields(strings.ToLower(unit)), "per")
}

// words parts "Unit cost", unit_cost and unitCost alike.
func words(name string) (all []string) {
	if len(name) > longestName {
		return nil
	}
	for _, field := range strings.FieldsFunc(name, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsPunct(r) && r != '%' && r != '/' }) {
		start, previous := 0, rune(0)
		for i, r := range field {
			if unicode.IsUpper(r) && unicode.IsLower(previous) {
				all, start = append(all, field[start:i]), i
			}
			previous = r
		}
		all = append(all, field[start:])
	}
	return all
}

// EndsInWord reports whether a name's last word is the given one, or its plural.
func EndsInWord(name, word string) bool {
	all := words(name)
	return len(all) > 0 && slices.Contains([]string{word, plural(word)}, Loosen(all[len(all)-1]))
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
		if unicode.IsSpace(r) || strings.ContainsRune("_-*#:.'?\ufeff", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

func plural(name string) string {
	if stem, ok := strings.CutSuffix(name, "ity"); ok {
		return stem + "ities"
	}
	return name + "s"
}

// RowidAlias returns a name for a table's rowid that none of its columns hides, or
// "" if they hide all three.
func RowidAlias(columns []string) string {
	for _, alias := range [...]string{"rowid", "_rowid_", "oid"} {
		if !slices.ContainsFunc(columns, func(column string) bool { return strings.EqualFold(column, alias) }) {
			return alias
		}
	}
	return ""
}
