package input

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
)

// separatorLine is how a file tells Excel its delimiter.
var separatorLine = regexp.MustCompile(`(?i)^"?sep=([\t -~])"?[,;\t]*[\r\n]`)

// openDelimited reads CSV and its kin. The delimiter is the one that yields the
// best header.
func openDelimited(text []byte, options Options) (*File, error) {
	if err := options.allow("a text file", "--delimiter --skip --totals"); err != nil {
		return nil, err
	}
	text = bytes.TrimSuffix(text, []byte("\x1a")) // the end-of-file mark of DOS
	delimiters := []byte(",;\t|")
	if stated := separatorLine.FindSubmatch(text[:min(len(text), 1<<10)]); stated != nil {
		// A file edited since may have another delimiter than it states.
		delimiters = append([]byte{stated[1][0]}, delimiters...)
	}
	if options.Delimiter != 0 {
		delimiters = []byte{options.Delimiter}
	}
	var best, tooWide *header
	for _, delimiter := range delimiters {
		h := findHeader(delimitedGrid(text, delimiter), options)
		if errors.Is(h.err, errTooWide) {
			tooWide = h
		}
		if best == nil || h.beats(best) {
			best = h
		}
	}
	if tooWide != nil && !best.isComplete() {
		best = tooWide // any other delimiter made one cell of the line
	}
	return openTable(best, options)
}

func delimitedGrid(text []byte, delimiter byte) *grid {
	rows := func(yield func(row, error) bool) {
		s := splitter{text: text, delimiter: delimiter, line: 1}
		s.ends[delimiter], s.ends['\n'], s.ends['\r'] = true, true, true
		for s.at < len(text) {
			if r, err := s.row(); !yield(r, err) || err != nil {
				return
			}
		}
	}
	return &grid{rows: rows, delimiter: delimiter, plain: delimiter == ','}
}

// A splitter cuts text into rows. Unlike encoding/csv it takes a lone CR for a
// line end, allows spaces around quotes, and copies nothing.
type splitter struct {
	text      []byte
	delimiter byte
	ends      [256]bool // the bytes that end a field
	at, line  int
	fields    []field
}

func (s *splitter) row() (row, error) {
	line := s.line
	s.fields = s.fields[:0]
	if s.text[s.at] == '#' && s.isComment() {
		return row{line: line}, nil
	}
	for {
		text, err := s.field()
		if err == nil && len(s.fields) == maxColumns {
			err = errTooWide
		}
		if err != nil {
			return row{}, fmt.Errorf("line %d: %w", s.line, err)
		}
		s.fields = append(s.fields, field{text: text})
		if s.at == len(s.text) || s.text[s.at] != s.delimiter {
			s.endLine()
			return row{line: line, fields: s.fields}, nil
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
	text := trim(s.text[start:s.at])
	if len(text) == 0 || text[0] != '"' {
		return text, nil
	}
	open := start + bytes.IndexByte(s.text[start:], '"') + 1
	closing := closingQuote(s.text, open)
	if closing < 0 {
		return nil, errOpenQuote
	}
	inside, end := s.text[open:closing], s.fieldEnd(closing+1)
	breaks := countLineEnds(inside)
	if len(trim(s.text[closing+1:end])) > 0 {
		if breaks > 0 {
			return nil, errOpenQuote
		}
		inside = s.text[start:end] // as in: "Big" box
	} else if bytes.IndexByte(inside, '"') >= 0 {
		inside = bytes.ReplaceAll(inside, []byte(`""`), []byte(`"`))
	}
	s.at, s.line = end, s.line+breaks
	return trim(inside), nil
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

func countLineEnds(text []byte) (count int) {
	for i, c := range text {
		if c == '\r' || c == '\n' && (i == 0 || text[i-1] != '\r') {
			count++
		}
	}
	return count
}
