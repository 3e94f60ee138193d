package output

import (
	"encoding/csv"
	"io"
	"regexp"
	"strings"
)

const formulaSigns = "-=+@＝＋－＠"

var (
	leadingFormula = regexp.MustCompile(`^[\s\pZ]*[` + formulaSigns + `]`)
	// A spreadsheet that splits at semicolons or tabs starts a cell after
	// them, even inside our quotes.
	innerFormula = regexp.MustCompile(`([;\t])([` + formulaSigns + `])`)
	isDecimal    = regexp.MustCompile(`^-?\d+(\.\d+)?([eE][-+]?\d+)?$`).MatchString
)

func writeCSV(w io.Writer, t *Table, header bool) error {
	out := csv.NewWriter(w)
	record := make([]string, len(t.columns))
	if header {
		for column, name := range t.columns {
			record[column] = inert(name)
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	for row := range t.Len() {
		for column := range record {
			text, k := t.at(row, column)
			if k == words {
				text = inert(text)
			}
			record[column] = text
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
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
