// Package delimited cuts CSV and its kin into rows.
package delimited

import (
	"bytes"
	"errors"
	"regexp"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
)

// separatorLine is how a file tells Excel its delimiter.
var separatorLine = regexp.MustCompile(`(?i)^"?sep=([\t -~])"?[,;\t]*[\r\n]`)

// Delimiters returns those that text may have, the likeliest first.
func Delimiters(text []byte) []byte {
	const usual = ",;\t|"
	if stated := separatorLine.FindSubmatch(text[:min(len(text), 1<<10)]); stated != nil {
		// A file edited since may have another delimiter than it states.
		return append([]byte{stated[1][0]}, usual...)
	}
	return []byte(usual)
}

// Grid returns the rows of text.
func Grid(text []byte, delimiter byte) *grid.Grid {
	text = bytes.TrimSuffix(text, []byte("\x1a")) // the end-of-file mark of DOS
	rows := func(yield func(grid.Row, error) bool) {
		s := splitter{text: text, delimiter: delimiter, line: 1}
		s.ends[delimiter], s.ends['\n'], s.ends['\r'] = true, true, true
		for s.at < len(text) {
			if r, err := s.row(); !yield(r, err) || err != nil {
				return
			}
		}
	}
	return &grid.Grid{Rows: rows, Delimiter: delimiter, Plain: delimiter == ','}
}

// A splitter cuts text into rows. Unlike encoding/csv it takes a lone CR for a
// line end, allows spaces around quotes, and copies nothing.
type splitter struct {
	text      []byte
	delimiter byte
	ends      [256]bool // the bytes that end a field
	at, line  int
	fields    []grid.Field
}

func (s *splitter) row() (grid.Row, error) {
	line := s.line
	s.fields = s.fields[:0]
	if s.text[s.at] == '#' && s.isComment() {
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
		if s.at == len(s.text) || s.text[s.at] != s.delimiter {
			s.endLine()
			return grid.Row{Line: line, Fields: s.fields}, nil
		}
		s.at++
	}
}

// isComment skips a line that starts with # and has no delimiter. One that has
// may be an item, such as "#8 screw".
func (s *splitter) isComment() bool {
	end := s.fieldEnd(s.at)
	if end < len(s.text) && s.text[end] == s.delimiter {
		return false
	}
	s.at = end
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
		return nil, errOpenQuote
	}
	inside, end := s.text[open:closing], s.fieldEnd(closing+1)
	breaks := grid.CountLineEnds(inside)
	if len(grid.Trim(s.text[closing+1:end])) > 0 {
		if breaks > 0 {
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
