// Package delimited cuts CSV and its kin into rows, with encoding/csv.
package delimited

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
)

// separatorLine is how a file tells Excel its delimiter.
var separatorLine = regexp.MustCompile(`(?i)^"?sep=([\t -!#-~])"?[,;\t]*[\r\n]`)

// Blanks is the delimiter of a file that has any run of spaces and tabs between
// its fields.
const Blanks = 0xFF

// Delimiters returns those that a text with this start may have, the likeliest first.
func Delimiters(start []byte) []byte {
	usual := []byte{',', ';', '\t', '|', Blanks}
	if stated := separatorLine.FindSubmatch(start[:min(len(start), 1<<10)]); stated != nil {
		// A file edited since may have another delimiter than it states.
		return append([]byte{stated[1][0]}, usual...)
	}
	return usual
}

// Grid returns the rows of a text.
func Grid(open stream.Opener, delimiter byte) *grid.Grid {
	g := &grid.Grid{Delimiter: delimiter}
	if delimiter == Blanks {
		g.Delimiter, g.Collapsed = ' ', true
	}
	g.Rows = func(yield func(grid.Row, error) bool) {
		r := newReader(open(), g)
		for r.lines.next() {
			row, err := r.row()
			if !yield(row, err) || err != nil {
				return
			}
		}
		if err := r.lines.scanner.Err(); errors.Is(err, stream.ErrLongPiece) {
			yield(grid.Row{}, grid.LineErrorf(r.lines.count+1, ": %w", err))
		} else if err != nil {
			yield(grid.Row{}, err)
		}
	}
	return g
}

type reader struct {
	lines *lines
	csv   *csv.Reader
	// typed is for [reader.retry], and nil until that needs it.
	typed *regexp.Regexp
	// text backs fields.
	text   []byte
	fields []grid.Field
}

func newReader(from io.Reader, g *grid.Grid) *reader {
	r := &reader{lines: newLines(from, g)}
	r.csv = csv.NewReader(r.lines)
	r.csv.Comma, r.csv.FieldsPerRecord, r.csv.ReuseRecord = rune(g.Delimiter), -1, true
	r.csv.TrimLeadingSpace = g.Collapsed
	return r
}

// longestTyped keeps [reader.retry], which is slow, from lines that no person typed.
const longestTyped = 1 << 20

var errOpenQuote = errors.New(`a quote opens a cell and none closes it; write a " inside a quoted cell as ""`)

// row reads the row that starts on the current line.
func (r *reader) row() (row grid.Row, err error) {
	row.Line, r.fields = r.lines.count, r.fields[:0]
	if line := r.lines.last; r.lines.Collapsed && len(line) > 0 || bytes.IndexByte(line, '"') >= 0 {
		err = r.parse()
	} else { // the commonest line has nothing to parse
		for more := true; more && len(r.fields) <= grid.MaxColumns; {
			var text []byte
			text, line, more = bytes.Cut(line, []byte{r.lines.Delimiter})
			r.fields = append(r.fields, grid.Field{Text: grid.Trim(text)})
		}
	}
	if row.Fields, r.lines.gauge.Piece = r.fields, 0; len(r.fields) > grid.MaxColumns {
		err = grid.ErrTooWide
	}
	if err != nil {
		return row, grid.LineErrorf(row.Line, ": %w", err)
	}
	return row, nil
}

func (r *reader) parse() error {
	first := r.lines.count
	if r.lines.isTooWide() {
		return grid.ErrTooWide
	}
	if err := r.lines.offer(); err != nil {
		return err
	}
	record, err := r.csv.Read()
	// LazyQuotes would take 12" pipe, but lets an open quote swallow the rows below.
	if _, misquoted := errors.AsType[*csv.ParseError](err); misquoted && first == r.lines.count && len(r.lines.offered) < longestTyped {
		record, err = r.retry(string(r.lines.offered[:len(r.lines.offered)-1]))
	} else if misquoted || errors.Is(err, stream.ErrLongPiece) {
		err = errOpenQuote
	}
	r.text = r.text[:0]
	for _, text := range record[:min(len(record), grid.MaxColumns+1)] {
		r.text = append(r.text, text...)
		r.fields = append(r.fields, grid.Field{Text: grid.Trim(r.text[len(r.text)-len(text):])})
	}
	return err
}

// retry cuts one line whose quotes are as people type them: with spaces around
// them, or as a part of the text, as in 12" pipe and "Big" box.
func (r *reader) retry(line string) (record []string, err error) {
	if r.typed == nil {
		end := fmt.Sprintf(`\x%02x`, r.csv.Comma)
		pad := `[^\S` + end + `]*`
		r.typed = regexp.MustCompile(`^(?:` + pad + `"((?:[^"]|"")*)"([^"` + end + `][^` + end + `]*)?|[^` + end + `]*)(` + end + `|$)`)
	}
	for more := true; more && len(record) <= grid.MaxColumns; {
		if r.csv.TrimLeadingSpace {
			line = strings.TrimLeft(line, " ")
		}
		at := r.typed.FindStringSubmatchIndex(line)
		text, quoted := line[:at[6]], at[2] >= 0
		switch {
		case quoted && strings.TrimSpace(text[at[3]+1:]) == "":
			text = strings.ReplaceAll(text[at[2]:at[3]], `""`, `"`)
		case !quoted && strings.HasPrefix(strings.TrimSpace(text), `"`):
			return nil, errOpenQuote
		}
		record, line, more = append(record, text), line[at[7]:], at[7] > at[6]
	}
	return record, nil
}
