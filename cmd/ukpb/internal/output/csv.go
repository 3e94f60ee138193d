package output

import (
	"regexp"
	"strings"

	"github.com/ukpb/ukpb/internal/cell"
)

const formulaSigns = "-=+@＝＋－＠"

var (
	leadingFormula = regexp.MustCompile(`^[\s\pZ]*[` + formulaSigns + `]`)
	// A spreadsheet that splits at semicolons or tabs starts a cell after
	// them, even inside our quotes.
	innerFormula = regexp.MustCompile(`([;\t])([` + formulaSigns + `])`)
	isDecimal    = regexp.MustCompile(`^-?\d+(\.\d+)?([eE][-+]?\d+)?$`).MatchString
)

func (t *Table) addCSV(row []cell.Value) {
	record := make([]string, len(row))
	for i, value := range row {
		if record[i] = Text(value); t.columns[i].isWords(value) {
			record[i] = inert(record[i])
		}
	}
	t.holdCSV(record)
}

func (t *Table) holdCSV(record []string) {
	_ = t.csv.WriteAll([][]string{record}) // A Buffer cannot fail.
}

// inert puts an apostrophe before whatever a spreadsheet would run as a formula.
func inert(text string) string {
	text = escape(strings.ReplaceAll(text, "\r\n", "\n"), "\t\n")
	if !strings.ContainsAny(text, formulaSigns) || isDecimal(text) {
		return text
	}
	if leadingFormula.MatchString(text) {
		text = "'" + text
	}
	return innerFormula.ReplaceAllString(text, "$1'$2")
}
