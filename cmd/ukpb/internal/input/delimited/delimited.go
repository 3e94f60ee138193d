// Package delimited cuts CSV and its kin into rows.
package delimited

import (
	"bytes"
	"cmp"
	"errors"
	"regexp"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
)

// separatorLine is how a file tells Excel its delimiter.
var separatorLine = regexp.MustCompile(`(?i)^"?sep=([\t -~])"?[,;\t]*[\r\n]`)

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
	g := &grid.Grid{Delimiter: delimiter, Plain: delimiter == ','}
	if delimiter == Blanks {
		g.Delimiter, g.Collapsed = ' ', true
	}
	g.Rows = func(yield func(grid.Row, error) bool) {
		s := splitter{window: stream.NewWindow(open()), collapse: g.Collapsed, line: 1}
		s.ends[g.Delimiter], s.ends['\n'], s.ends['\r'] = true, true, true
		s.ends['\t'] = s.ends['\t'] || s.collapse
		for s.at < len(s.text) || !s.window.Ended {
			if r, err := s.next(); !yield(r, err) || err != nil {
				return
			}
		}
	}
	return g
}

// A splitter cuts text into rows. Unlike encoding/csv it takes a lone CR for a
// line end, allows spaces around quotes, and copies nothing.
type splitter struct {
	window   *stream.Window
	text     []byte    // the window's
	ends     [256]bool // the bytes that end a field
	collapse bool
	at, line int
	fields   []grid.Field
}

// next returns the next row. One that reaches the end of the window may go on, so
// it is read again from a longer one.
func (s *splitter) next() (grid.Row, error) {
	for line := s.line; ; {
		start := s.at
		r, err := s.row()
		if s.at < len(s.text) || s.window.Ended || errors.Is(err, grid.ErrTooWide) {
			return r, err
		}
		s.window.Data = s.text[start:]
		if failure := s.window.More(); errors.Is(failure, stream.ErrLongPiece) {
			return grid.Row{}, cmp.Or(err, grid.LineErrorf(line, ": %w", failure))
		} else if failure != nil {
			return grid.Row{}, failure
		}
		if s.text, s.at, s.line = s.window.Data, 0, line; s.window.Ended {
			s.text = bytes.TrimSuffix(s.text, []byte("\x1a")) // the end-of-file mark of DOS
		}
	}
}

func (s *splitter) row() (grid.Row, error) {
	line := s.line
	s.fields = s.fields[:0]
	if s.skipBlanks(); s.at < len(s.text) && s.text[s.at] == '#' && s.isComment() {
		return grid.Row{Line: line}, nil
	}
	for {
		text, err := s.field()
		if err == nil && len(s.fields) == grid.MaxColumns {
			err = grid.ErrTooWide
		}
		if err != nil {
			return grid.Row{}, grid.LineErrorf(s.line, ": %w", err)
		}
		s.fields = append(s.fields, grid.Field{Text: text})
		if s.skipBlanks(); s.endsLine(s.at) {
			s.endLine()
			return grid.Row{Line: line, Fields: s.fields}, nil
		}
		if !s.collapse {
			s.at++
		}
	}
}

func (s *splitter) skipBlanks() {
	for s.collapse && s.at < len(s.text) && (s.text[s.at] == ' ' || s.text[s.at] == '\t') {
		s.at++
	}
}

func (s *splitter) endsLine(at int) bool {
	return at == len(s.text) || s.text[at] == '\n' || s.text[at] == '\r'
}

// isComment skips a line that starts with # and has no delimiter. One that has
// may be an item, such as "#8 screw". Between blanks, a # by itself starts a comment.
func (s *splitter) isComment() bool {
	end := s.fieldEnd(s.at)
	if !s.endsLine(end) && (!s.collapse || end > s.at+1) {
		return false
	}
	for s.at = end; !s.endsLine(s.at); {
		s.at++
	}
	s.endLine()
	return true
}

func (s *splitter) endLine() {
	s.line++
	if bytes.HasPrefix(s.text[s.at:], []byte("\r\n")) {
		s.at++
	}
	s.at = min(s.at+1, len(s.text))
}

func (s *splitter) fieldEnd(at int) int {
	for at < len(s.text) && !s.ends[s.text[at]] {
		at++
	}
	return at
}

func (s *splitter) field() ([]byte, error) {
	start := s.at
	s.at = s.fieldEnd(start)
	text := grid.Trim(s.text[start:s.at])
	if len(text) == 0 || text[0] != '"' {
		return text, nil
	}
	open := start + bytes.IndexByte(s.text[start:], '"') + 1
	closing := closingQuote(s.text, open)
	if closing < 0 {
		s.at = len(s.text)
		return nil, errOpenQuote
	}
	inside, end := s.text[open:closing], s.fieldEnd(closing+1)
	breaks := grid.CountLineEnds(inside)
	if len(grid.Trim(s.text[closing+1:end])) > 0 {
		if s.at = end; breaks > 0 {
			return nil, errOpenQuote
		}
		inside = s.text[start:end] // as in: "Big" box
	} else if bytes.IndexByte(inside, '"') >= 0 {
		inside = bytes.ReplaceAll(inside, []byte(`""`), []byte(`"`))
	}
	s.at, s.line = end, s.line+breaks
	return grid.Trim(inside), nil
}

var errOpenQuote = errors.New(`a quote opens a cell and none closes it; write a " inside a quoted cell as ""`)

// closingQuote returns the index of the first quote from at that is not doubled.
func closingQuote(text []byte, at int) int {
	for {
		next := bytes.IndexByte(text[at:], '"')
		if next < 0 {
			return -1
		}
		at += next + 1
		if at == len(text) || text[at] != '"' {
			return at - 1
		}
		at++
	}
}
