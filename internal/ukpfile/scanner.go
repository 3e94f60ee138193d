package ukpfile

import (
	"bufio"
	"bytes"
	"cmp"
	"fmt"
	"io"
)

// maxWord is far more than the digits of any number that ukpb takes.
const maxWord = 1 << 16

// A scanner splits a file into words, and skips comments. It is one word ahead, and
// finds no more after a fault.
type scanner struct {
	words *bufio.Scanner
	// word is empty at the end, and valid until the scanner moves.
	word  []byte
	line  int
	fault error
	// These tell of the last byte between two words.
	inComment, afterCR bool
}

func newScanner(from io.Reader) *scanner {
	s := &scanner{words: bufio.NewScanner(from), line: 1}
	s.words.Buffer(make([]byte, maxWord), maxWord)
	s.words.Split(s.split)
	s.advance()
	return s
}

// failf notes a fault, unless there is one already.
func (s *scanner) failf(format string, args ...any) {
	s.word, s.fault = nil, cmp.Or[error](s.fault, FormatError(fmt.Sprintf(format, args...)))
}

// skips moves past a keyword, if that is next.
func (s *scanner) skips(keyword string) bool {
	return bytes.EqualFold(s.word, []byte(keyword)) && s.take() != ""
}

// take returns the word, and moves to the next.
func (s *scanner) take() string {
	word := string(s.word)
	s.advance()
	return word
}

func (s *scanner) advance() {
	if s.word = nil; s.fault == nil && s.words.Scan() {
		s.word = s.words.Bytes()
	}
}

// split is [bufio.ScanWords] that counts lines and skips comments. A colon ends a word.
func (s *scanner) split(data []byte, atEOF bool) (start int, word []byte, err error) {
	for ; start < len(data) && (s.inComment || isBreak(data[start])); start++ {
		c := data[start]
		if c == '\r' || c == '\n' && !s.afterCR {
			s.line++
		}
		s.inComment, s.afterCR = (s.inComment || c == '#') && c != '\r' && c != '\n', c == '\r'
	}
	for end := start; end < len(data); end++ {
		if s.afterCR = false; isBreak(data[end]) {
			return end, data[start:end], nil
		} else if data[end] == ':' || atEOF && end == len(data)-1 {
			return end + 1, data[start : end+1], nil
		}
	}
	return start, nil, nil
}

func isBreak(c byte) bool { return c == ' ' || c == '#' || '\t' <= c && c <= '\r' }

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
