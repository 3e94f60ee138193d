package table

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/cell"
)

// A Sink takes the rows of a scan. For each, the host fills Row with bytes that are
// only borrowed, and calls Accept, under [Sink.Guard].
type Sink struct {
	Row    []cell.Value
	Accept func(row []cell.Value) error
	err    error
}

// Guard runs work, and reports whether the scan may go on. If not, the host must
// fail the statement. The sink keeps the error, of which SQLite would keep only the text.
func (s *Sink) Guard(work func() error) bool {
	s.err = Guard(work)
	return s.err == nil
}

// maxWidth keeps a call of ReadFunction within SQLite's limit on arguments,
// which was 127 until 3.48.
const maxWidth = 100

// scan passes each row of SELECT terms FROM from to accept. where is a WHERE
// clause, or empty, and the texts are its parameters from ?2 on.
func scan(host Host, terms []string, from, where string, texts []string, accept func([]cell.Value) error) error {
	if len(terms) > maxWidth {
		return scanInParts(host, terms, from, where, texts, accept)
	}
	statement := fmt.Sprintf("SELECT %s(?1, %s) FROM %s %s", ReadFunction, strings.Join(terms, ", "), from, where)
	sink := &Sink{Row: make([]cell.Value, len(terms)), Accept: accept}
	_, err := host.Run(statement, sink, texts...)
	return cmp.Or(sink.err, err)
}

// scanInParts has SQLite fold each wide row into several narrow ones, and joins
// them again. CROSS JOIN keeps the parts of a row together and in order.
func scanInParts(host Host, terms []string, from, where string, texts []string, accept func([]cell.Value) error) error {
	folded := make([]string, maxWidth)
	var parts []string
	for i, term := range terms {
		if i%maxWidth == 0 {
			parts = append(parts, fmt.Sprintf("(%d)", i/maxWidth))
		}
		folded[i%maxWidth] += fmt.Sprintf(" WHEN %d THEN %s", i/maxWidth, term)
	}
	for i, branches := range folded {
		folded[i] = "CASE part.column1" + branches + " END"
	}
	from += " CROSS JOIN (VALUES " + strings.Join(parts, ", ") + ") AS part"

	var account budget.Account
	row, filled := make([]cell.Value, len(terms)), 0
	return scan(host, folded, from, where, texts, func(part []cell.Value) error {
		for _, value := range part[:min(maxWidth, len(row)-filled)] {
			if err := keep(&account, &row[filled], value); err != nil {
				return err
			}
			filled++
		}
		if filled < len(row) {
			return nil
		}
		filled = 0
		return accept(row)
	})
}

// keep copies a borrowed value, into the room that kept already has.
func keep(account *budget.Account, kept *cell.Value, value cell.Value) (err error) {
	room := kept.Bytes[:0]
	if value.Kind == cell.Text || value.Kind == cell.Blob {
		if room, err = budget.Grow(account, room, len(value.Bytes)); err != nil {
			return err
		}
		room = append(room, value.Bytes...)
	}
	*kept = value
	kept.Bytes = room
	return nil
}
