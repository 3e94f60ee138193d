// Package delimited cuts CSV and its kin into rows, with encoding/csv.
package delimited

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
)

// Blanks is the delimiter of a file that has any run of spaces and tabs between
// its fields.
const Blanks = 0xFF

// Delimiters returns those that a text with this start may have, the likeliest first.
func Delimiters(start []byte) []byte {
	usual := []byte{',', ';', '\t', '|', Blanks}
	// A wrong one costs a search for the header through all the rows that could be titles.
	// The first line may be the header, or Excel's "sep=;".
	first, _, _ := bytes.Cut(start, []byte("\n"))
	if at := slices.IndexFunc(usual, func(c byte) bool { return bytes.IndexByte(first, c) >= 0 }); at > 0 {
		usual[0], usual[at] = usual[at], usual[0]
	}
	return usual
}

// Grid returns the rows of a text, and one blank row for each gap.
func Grid(open stream.Opener, delimiter byte) *grid.Grid {
	g := &grid.Grid{Delimiter: delimiter}
	if delimiter == Blanks {
		g.Delimiter, g.Collapsed = ' ', true
	}
	g.Rows = func(yield func(grid.Row, error) bool) {
		r := newReader(open(), g)
		for last := r.lines; ; last = r.lines {
			row, err := r.row()
			if errors.Is(err, io.EOF) || row.Line > last+1 && !yield(grid.Row{Line: row.Line - 1}, nil) || !yield(row, err) || err != nil {
				return
			}
		}
	}
	return g
}

type reader struct {
	from   *intake
	buffer *bufio.Reader // which csv shares
	csv    *csv.Reader
	lines  int
	// typed is for [reader.retry], and nil until that needs it.
	typed *regexp.Regexp
	// text backs fields.
	text   []byte
	fields []grid.Field
}

// comment matches a line above the header, but not "#N/A" or "#8 screw".
var comment = regexp.MustCompile(`^ *(#( .*)?)?\n`)

func newReader(from io.Reader, g *grid.Grid) *reader {
	r := &reader{from: &intake{Grid: g, gauge: stream.Gauge{From: from}}}
	r.buffer = bufio.NewReaderSize(r.from, 1<<16)
	for ; ; r.lines++ {
		start, _ := r.buffer.Peek(1 << 12) // any failure comes again
		line := comment.Find(start)
		if line == nil || !g.Collapsed && bytes.IndexByte(line, g.Delimiter) >= 0 { // as in "# weight,profit"
			break
		}
		_, _ = r.buffer.Discard(len(r.from.take(len(line))))
	}
	r.csv = csv.NewReader(r.buffer)
	r.csv.Comma, r.csv.FieldsPerRecord, r.csv.ReuseRecord, r.csv.TrimLeadingSpace = rune(g.Delimiter), -1, true, g.Collapsed
	return r
}

// longestTyped keeps [reader.retry], which is slow, from lines that no person typed.
const longestTyped = 1 << 20

var errOpenQuote = errors.New(`a quote opens a cell and none closes it; write a " inside a quoted cell as ""`)

// row cuts a line without quotes itself. With encoding/csv for every line, the
// whole command takes a third longer.
func (r *reader) row() (grid.Row, error) {
	ahead := r.from.held.Bytes()
	end := bytes.IndexByte(ahead, '\n')
	if end < 0 || end >= grid.MaxColumns || r.from.Collapsed || bytes.IndexByte(ahead[:end], '"') >= 0 {
		return r.parse()
	}
	_, _ = r.buffer.Discard(len(r.from.take(end + 1)))
	r.fields, r.lines = r.fields[:0], r.lines+1
	for text := range bytes.SplitSeq(ahead[:end], []byte{r.from.Delimiter}) {
		r.fields = append(r.fields, grid.Field{Text: grid.Trim(text)})
	}
	return grid.Row{Line: r.lines, Fields: r.fields}, nil
}

func (r *reader) parse() (row grid.Row, err error) {
	record, err := r.csv.Read()
	written := r.from.take(r.from.held.Len() - r.buffer.Buffered())
	for ; len(written) > 0 && written[0] == '\n'; r.lines++ {
		written = written[1:]
	}
	written = bytes.TrimSuffix(written, []byte("\n"))
	row.Line, r.lines = r.lines+1, r.lines+1+bytes.Count(written, []byte("\n"))
	if err != nil {
		// LazyQuotes would take 12" pipe, but lets an open quote swallow the rows below.
		switch _, misquoted := errors.AsType[*csv.ParseError](err); {
		case misquoted && row.Line == r.lines && len(written) < longestTyped:
			record, err = r.retry(string(written))
		case misquoted, errors.Is(err, stream.ErrLongPiece) && row.Line < r.lines:
			err = errOpenQuote
		case !errors.Is(err, stream.ErrLongPiece) && !errors.Is(err, grid.ErrTooWide):
			return row, err // which is not about this row
		}
	}
	if r.from.Collapsed && len(record) > 0 && bytes.HasSuffix(written, []byte(" ")) {
		record = record[:len(record)-1]
	}
	if len(record) > grid.MaxColumns {
		err = grid.ErrTooWide
	}
	if err != nil {
		return row, grid.LineErrorf(row.Line, ": %w", err)
	}
	r.text, r.fields = r.text[:0], r.fields[:0]
	for _, text := range record {
		r.text = append(r.text, text...)
		r.fields = append(r.fields, grid.Field{Text: grid.Trim(r.text[len(r.text)-len(text):])})
	}
	row.Fields = r.fields
	return row, nil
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
