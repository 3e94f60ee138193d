package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/source"
)

// A filter is a WHERE clause on the source s, with its parameters from ?2 on.
type filter struct{ tests, texts []string }

func (f filter) String() string {
	if f.tests == nil {
		return ""
	}
	return "WHERE " + strings.Join(f.tests, " AND ")
}

// newFilter lets SQLite's indexes find the rows that may meet the option where. A
// column's affinity and collation can only let more rows pass, which the builder drops.
func newFilter(host Host, from relation, columns, key []string, matches []source.Match) (f filter) {
	for _, match := range matches {
		column, ways := terms(columns[match.Slot])[0], []string{}
		if match.Texts != nil {
			parameters := make([]string, len(match.Texts))
			for i, text := range match.Texts {
				f.texts = append(f.texts, text)
				parameters[i] = fmt.Sprint("?", 1+len(f.texts))
			}
			ways = append(ways, column+" IN ("+strings.Join(parameters, ", ")+")")
		}
		// CAST gives 0 for a numeral after a space that is not ASCII.
		spelled := "(" + strings.Join(within("CAST("+column+" AS REAL)", append(slices.Clone(match.Numbers), [2]float64{})), " OR ") + ")"
		// Texts sort after numbers and before BLOBs, whatever the collation.
		texts := func(least string) string { return column + " BETWEEN " + least + " AND x'' AND " + spelled }
		switch typeName, _, _ := host.Declared(from.schema, from.name, columns[match.Slot]); {
		case match.Numbers == nil:
		case key == nil: // a view's affinity is unknown, and may make texts of its numbers
			ways = append(append(ways, within(column, match.Numbers)...), texts("9e999"), texts("''"))
		case hasTextAffinity(typeName) && match.Numerals:
			ways = append(ways, spelled)
		case match.Numerals:
			ways = append(append(ways, within(column, match.Numbers)...), texts("9e999"))
		case !hasTextAffinity(typeName):
			ways = append(ways, within(column, match.Numbers)...)
		}
		if len(ways) == 0 {
			ways = []string{"0"}
		}
		f.tests = append(f.tests, "("+strings.Join(ways, " OR ")+")")
	}
	// To go by the key keeps the table's order, whichever index finds the rows.
	if f.tests != nil && key != nil {
		list := strings.Join(terms(key...), ", ")
		f.tests = []string{fmt.Sprintf("(%s) IN (SELECT %[1]s FROM %s AS s %s)", list, from.sql(), f)}
	}
	return f
}

// hasTextAffinity reports whether SQLite stores the numbers of such a column as text.
func hasTextAffinity(typeName string) bool {
	has := func(part string) bool { return strings.Contains(strings.ToUpper(typeName), part) }
	return !has("INT") && (has("CHAR") || has("CLOB") || has("TEXT"))
}

func within(term string, ranges [][2]float64) (tests []string) {
	for _, r := range ranges {
		tests = append(tests, fmt.Sprintf("%s BETWEEN %v AND %v", term, r[0], r[1]))
	}
	return tests
}
