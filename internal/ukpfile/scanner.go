package ukpfile

import (
	"bufio"
	"errors"
	"io"
)

// maxWord is far more than the digits of any number that ukpb takes.
const maxWord = 1 << 16

// A scanner splits a file into words, and skips comments. It is one word ahead.
type scanner struct {
	from *bufio.Reader
	// data is what has been taken from there, and not yet read.
	data []byte
	// word is empty at the end, and valid until the scanner moves.
	word []byte
	line int
	err  error
}

func newScanner(from io.Reader) *scanner {
	s := &scanner{from: bufio.NewReaderSize(from, maxWord), line: 1}
	const byteOrderMark = "\uFEFF"
	if start, _ := s.from.Peek(len(byteOrderMark)); string(start) == byteOrderMark {
		_, s.err = s.from.Discard(len(byteOrderMark))
	}
	s.advance()
	return s
}

// take returns the word, and moves to the next.
func (s *scanner) take() string {
	word := string(s.word)
	s.advance()
	return word
}

// advance reads the next word. A colon ends a word.
func (s *scanner) advance() {
	s.word = s.word[:0]
	for comment, previous := false, byte(0); len(s.data) > 0 || s.refill(); s.data = s.data[1:] {
		c := s.data[0]
		if !comment && c != '#' && !isSpace(c) {
			break
		}
		if c == '\r' || c == '\n' && previous != '\r' {
			s.line++
		}
		comment, previous = (comment || c == '#') && c != '\r' && c != '\n', c
	}
	for len(s.data) > 0 || s.refill() {
		end := 0
		for end < len(s.data) && s.data[end] != ':' && s.data[end] != '#' && !isSpace(s.data[end]) {
			end++
		}
		ended := end < len(s.data)
		if ended && s.data[end] == ':' {
			end++
		}
		if s.word, s.data = append(s.word, s.data[:end]...), s.data[end:]; len(s.word) > maxWord {
			s.word, s.data, s.err = nil, nil, faultf(s.line, "a word is longer than the limit of %d bytes", maxWord)
		}
		if ended {
			return
		}
	}
}

// refill reports whether there is more data.
func (s *scanner) refill() bool {
	if s.err == nil {
		if _, s.err = s.from.Peek(1); s.err == nil {
			s.data, _ = s.from.Peek(s.from.Buffered())
			_, s.err = s.from.Discard(len(s.data)) // which leaves the bytes in place
		}
	}
	return len(s.data) > 0
}

func isSpace(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }

// fill copies the next words into row. If lined, they must make up one line.
func (s *scanner) fill(row [][]byte, lined bool) (line int, ok bool) {
	line = s.line
	for i := range row {
		if len(s.word) == 0 || lined && s.line != line {
			return line, false
		}
		row[i] = append(row[i][:0], s.word...)
		s.advance()
	}
	return line, !lined || s.endsLine(line)
}

// endsLine reports whether no word is left on a line.
func (s *scanner) endsLine(line int) bool { return len(s.word) == 0 || s.line != line }

// result puts a failure to read before the fault that it caused. It reads to the
// end, where a compressed file is checked.
func (s *scanner) result(fault error) error {
	if s.err == nil && fault == nil {
		_, s.err = io.Copy(io.Discard, s.from)
	}
	if s.err != nil && !errors.Is(s.err, io.EOF) {
		return s.err
	}
	return fault
}
