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
	for comment, previous := false, byte(0); s.err == nil; {
		c, err := s.from.ReadByte()
		switch {
		case err != nil:
			s.err = err
		case len(s.word) > 0 && (isSpace(c) || c == '#'):
			s.err = s.from.UnreadByte()
			return
		case c == '\r', c == '\n' && previous != '\r':
			s.line, comment = s.line+1, false
		case c == '#':
			comment = true
		case comment || isSpace(c):
		case len(s.word) == maxWord:
			s.word, s.err = nil, faultf(s.line, "a word is longer than the limit of %d bytes", maxWord)
		default:
			if s.word = append(s.word, c); c == ':' {
				return
			}
		}
		previous = c
	}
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
