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
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
)

// blanks is the delimiter of a file that has any run of spaces and tabs between its fields.
const blanks = 0xFF

// Read reads a text that begins with start. Unless a delimiter is stated, the header decides it.
func Read(text stream.Opener, start []byte, stated byte, options *layout.Options) error {
	delimiters := []byte{',', ';', '\t', '|', blanks}
	// A wrong one costs a search for the header through all the rows that could be titles.
	// The first line may be the header, or Excel's "sep=;".
	first, _, _ := bytes.Cut(start, []byte("\n"))
	if at := slices.IndexFunc(delimiters, func(c byte) bool { return bytes.IndexByte(first, c) >= 0 }); stated != 0 {
		delimiters = []byte{stated}
	} else if at > 0 {
		delimiters[0], delimiters[at] = delimiters[at], delimiters[0]
	}
	var grids []*grid.Grid
	for _, delimiter := range delimiters {
		grids = append(grids, newGrid(text, delimiter))
	}
	return layout.ChooseDelimiter(grids, options).Read()
}

// comment matches a line above the header, but not "#N/A" or "#8 screw".
var comment = regexp.MustCompile(`^ *(#( .*)?)?\n`)

func newGrid(open stream.Opener, delimiter byte) *grid.Grid {
	g := &grid.Grid{Delimiter: delimiter}
	if delimiter == blanks {
		g.Delimiter, g.Collapsed = ' ', true
	}
	g.Rows = func(yield func(grid.Row, error) bool) {
		r := &reader{Grid: g, gauge: stream.Gauge{From: open()}}
		r.buffer, r.csv = bufio.NewReader(&r.gauge), csv.NewReader(r)
		r.csv.Comma, r.csv.FieldsPerRecord, r.csv.ReuseRecord, r.csv.TrimLeadingSpace = rune(g.Delimiter), -1, true, g.Collapsed
		for above := true; ; {
			r.progress, r.gauge.Piece = progress{written: r.written[:0]}, 0
			line := r.lines + 1
			err := r.extend()
			// "# weight,profit" is no comment.
			if above = above && err == nil && comment.Match(r.written) && (g.Collapsed || bytes.IndexByte(r.written, g.Delimiter) < 0); above {
				continue
			} else if err == nil {
				err = r.cut(line)
			}
			if err != nil && slices.Contains([]error{errOpenQuote, stream.ErrLongPiece, grid.ErrTooWide}, err) {
				err = g.Errorf(line, ": %w", err)
			}
			if errors.Is(err, io.EOF) || !yield(grid.Row{Line: line, Fields: r.fields}, err) || err != nil {
				return
			}
		}
	}
	return g
}

// A reader hands encoding/csv one line at a time, and so knows where each row ends.
type reader struct {
	*grid.Grid
	gauge  stream.Gauge
	buffer *bufio.Reader
	csv    *csv.Reader
	lines  int
	progress
	// typed is for [reader.retry], and nil until that needs it.
	typed  *regexp.Regexp
	fields []grid.Field
}

// progress is how far the current row has come.
type progress struct {
	// written is the row as the file has it, of which csv was given so much.
	written []byte
	given   int
	// Up to scanned, a long row has so many delimiters outside its quotes.
	scanned, delimiters int
	quoted              bool
}

// extend adds a line to the row. It stops one that is past a limit before any cells are allocated.
func (r *reader) extend() (err error) {
	const endOfFile = "\x1a" // as DOS marks it
	start := len(r.written)
	for err = bufio.ErrBufferFull; errors.Is(err, bufio.ErrBufferFull); {
		var part []byte
		part, err = r.buffer.ReadSlice('\n')
		if r.Collapsed {
			part = bytes.ReplaceAll(part, []byte("\t"), []byte(" "))
		}
		for r.written = append(r.written, part...); len(r.written) >= grid.MaxColumns && r.scanned < len(r.written); r.scanned++ {
			c := r.written[r.scanned]
			if r.quoted = r.quoted != (c == '"'); c == r.Delimiter && !r.quoted {
				r.delimiters++
			}
		}
		if r.delimiters >= grid.MaxColumns {
			return grid.ErrTooWide
		}
	}
	if errors.Is(err, io.EOF) && len(r.written) > start {
		r.written, err = append(bytes.TrimRight(r.written, endOfFile), '\n'), nil
	}
	if err == nil {
		r.lines++
	}
	return err
}

func (r *reader) Read(p []byte) (int, error) {
	if r.given == len(r.written) {
		if err := r.extend(); err != nil {
			return 0, err
		}
	}
	n := copy(p, r.written[r.given:])
	r.given += n
	return n, nil
}

var errOpenQuote = errors.New(`a quote opens a cell and none closes it; write a " inside a quoted cell as ""`)

// split cuts a line whose only quotes are around whole cells, and reports whether it is
// such a one. With encoding/csv for every line, the whole command takes a third longer.
func (r *reader) split(line []byte) bool {
	hasQuotes := bytes.IndexByte(line, '"') >= 0
	for text := range bytes.SplitSeq(line, []byte{r.Delimiter}) {
		if last := len(text) - 1; last > 0 && text[0] == '"' && text[last] == '"' {
			text = text[1:last]
		}
		if hasQuotes && bytes.IndexByte(text, '"') >= 0 || len(r.fields) == grid.MaxColumns {
			return false
		}
		r.fields = append(r.fields, grid.Field{Text: grid.Trim(text)})
	}
	return true
}

// cut sets the fields of the row that starts on a line.
func (r *reader) cut(line int) error {
	// longestTyped keeps [reader.retry], which is slow, from lines that no person typed.
	const longestTyped = 1 << 20
	text := r.written[:len(r.written)-1]
	if r.fields = r.fields[:0]; (len(text) == 0 || !r.Collapsed) && r.split(text) {
		return nil
	}
	record, err := r.csv.Read()
	if err != nil {
		// LazyQuotes would take 12" pipe, but lets an open quote swallow the rows below.
		switch _, misquoted := errors.AsType[*csv.ParseError](err); {
		case misquoted && line == r.lines && len(text) < longestTyped:
			record, err = r.retry(string(text))
		case misquoted, errors.Is(err, stream.ErrLongPiece):
			err = errOpenQuote
		}
	}
	if r.Collapsed && len(record) > 0 && bytes.HasSuffix(r.written, []byte(" \n")) {
		record = record[:len(record)-1]
	}
	if len(record) > grid.MaxColumns {
		return grid.ErrTooWide
	}
	r.written, r.fields = r.written[:0], r.fields[:0] // the one now backs the other
	for _, field := range record {
		r.written = append(r.written, field...)
		r.fields = append(r.fields, grid.Field{Text: grid.Trim(r.written[len(r.written)-len(field):])})
	}
	return err
}

// retry cuts one line whose quotes are as people type them: with spaces around
// them, or as a part of the text, as in 12" pipe and "Big" box.
func (r *reader) retry(line string) (record []string, err error) {
	if r.typed == nil {
		end := fmt.Sprintf(`\x%02x`, r.Delimiter)
		pad := `[^\S` + end + `]*`
		r.typed = regexp.MustCompile(`^(?:` + pad + `"((?:[^"]|"")*)"([^"` + end + `][^` + end + `]*)?|[^` + end + `]*)(` + end + `|$)`)
	}
	for more := true; more && len(record) <= grid.MaxColumns; {
		if r.Collapsed {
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
