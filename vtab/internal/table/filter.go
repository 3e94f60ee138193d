package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/ukpb/ukpb/internal/catalog"
)

// A filter lets SQLite's indexes find the rows that may meet the option where. A
// column's affinity and collation only let more rows pass, which the builder drops.
type filter struct {
	host Host
	from relation
	// columns are those of a row, and key is empty for a view.
	columns, key []string
	// texts are the parameters of the tests, from ?2 on.
	tests, texts []string
}

// SQLite 3.31 binds fewer than 1,000 values. Without an index it tries each number
// on each row, so with many of them a whole reading is quicker.
const mostTexts, mostNumbers = 900, 16

// add makes the test for one column, and reports whether SQLite can take it.
func (f *filter) add(slot int, values []catalog.Literal) bool {
	column, declared := terms(f.columns[slot])[0], f.host.Declared(f.from.schema, f.from.name, f.columns[slot])
	var parameters, ways, numbers, numerals []string
	// CAST gives 0 for a numeral after a space that is not ASCII.
	spells := "CAST(" + column + " AS REAL) = 0"
	for _, value := range values {
		if !value.IsNumber {
			f.texts = append(f.texts, value.Text)
			parameters = append(parameters, fmt.Sprint("?", 1+len(f.texts)))
		}
		n, isNumber := value.Number()
		x, _ := strconv.ParseFloat(strings.TrimSpace(value.Text), 64)
		if isNumber {
			margin := 1e-7 + 1e-12*math.Abs(x) // ten times as far as a trace is from its number
			near := fmt.Sprint(" BETWEEN ", x-margin, " AND ", x+margin)
			numbers, spells = append(numbers, column+near), spells+" OR CAST("+column+" AS REAL)"+near
		}
		if value.IsNumber {
			numerals = append(numerals, numeralRanges(column, strings.Trim(strings.Replace(n.String(), ".", "", 1), "-0"))...)
		}
		if len(f.texts) > mostTexts || len(numbers) > mostNumbers || isNumber && math.Abs(x) > 1e300 || !utf8.ValidString(value.Text) || strings.ContainsRune(value.Text, 0) {
			return false
		}
	}
	// Texts sort after numbers and before BLOBs, whatever the collation.
	afterNumbers, fromEmpty := column+" BETWEEN 9e999 AND x''", column+" BETWEEN '' AND x''"
	switch {
	case len(f.key) == 0 && numbers != nil: // a view may compare its numbers as text
		ways, numerals = numbers, []string{afterNumbers, fromEmpty}
	case !hasTextAffinity(declared.Type):
		ways, numerals = numbers, []string{afterNumbers}[:min(len(numerals), 1)]
	case numerals != nil && !is(declared.Collation, "binary", "nocase", "rtrim"):
		return false
	case numerals != nil: // spaces, signs and zeros come before 1, and other spaces after 9
		numerals = append(numerals, column+" BETWEEN '' AND '1'", column+" BETWEEN ':' AND x''")
	}
	if len(numerals) > 0 {
		ways = append(ways, "("+strings.Join(numerals, " OR ")+") AND ("+spells+")")
	}
	if parameters != nil || ways == nil {
		ways = append(ways, column+" IN ("+strings.Join(parameters, ", ")+")")
	}
	f.tests = append(f.tests, "("+strings.Join(ways, " OR ")+")")
	return true
}

// numeralRanges returns the ranges of the texts that begin with the significant
// digits of a number, with a point among them or none: 1.25e2, 125, 1250e-1 and 125e0.
func numeralRanges(column, digits string) (ranges []string) {
	const enough = 8
	between := func(n int, from, to string) string {
		return column + " BETWEEN '" + digits[:n] + from + "' AND '" + digits[:n] + to + "'"
	}
	for n := 1; n < min(len(digits), enough); n++ {
		ranges = append(ranges, between(n, ".", "/"))
	}
	if len(digits) > enough {
		return append(ranges, between(enough, "", "\U0010ffff"))
	}
	return append(ranges, between(len(digits), "", "1"), between(len(digits), ":", "\U0010ffff"))
}

// hasTextAffinity reports whether SQLite stores the numbers of such a column as text.
func hasTextAffinity(typeName string) bool {
	has := func(part string) bool { return strings.Contains(strings.ToUpper(typeName), part) }
	return !has("INT") && slices.ContainsFunc([]string{"CHAR", "CLOB", "TEXT"}, has)
}

// clause goes by the key, which keeps a table's order whichever index finds the rows.
func (f *filter) clause() string {
	where := "WHERE " + strings.Join(append(f.tests, "1"), " AND ")
	if len(f.key) == 0 {
		return where
	}
	return fmt.Sprintf("WHERE (%s) IN (SELECT %[1]s FROM %s AS s %s)", strings.Join(terms(f.key...), ", "), f.from.sql(), where)
}
