// Package ukpfile reads the two instance formats of the knapsack literature.
//
// A .ukp file gives the number of types after "n:" (or "m:") and the capacity
// after "c:". A weight and a profit per line follow, between "begin data" and
// "end data", and the rest of the file is ignored. A .sukp file holds only the
// number of types, the capacity and the pairs. In both, "#" starts a comment.
package ukpfile

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// A Pair is one item type as the file spells it.
type Pair struct {
	Line           int
	Weight, Profit string
}

// A LineError is a fault on one line of a file.
type LineError struct {
	Line  int
	Fault string
}

func (e LineError) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Fault) }

// Scan calls visit for each pair of a file in either format, and returns the
// capacity as the file spells it. A file with more or fewer pairs than it
// declares is an error.
func Scan(text string, visit func(Pair) error) (capacity string, err error) {
	s := newScanner(text)
	head, err := s.header()
	if err != nil {
		return "", err
	}
	declared, err := strconv.Atoi(head.types)
	if err != nil || declared < 0 {
		return "", fmt.Errorf("the number of types %.40q is not a count", head.types)
	}
	found, err := s.pairs(head.keyed, visit)
	if err != nil {
		return "", err
	}
	if found != declared {
		return "", fmt.Errorf("the file declares %d types but holds %d", declared, found)
	}
	return head.capacity, nil
}

// Detect reports whether text starts as a .ukp or .sukp file does.
func Detect(text string) bool {
	head, err := newScanner(text).header()
	return err == nil && (head.keyed || isDigits(head.types) && isDigits(head.capacity))
}

func isDigits(word string) bool { return strings.Trim(word, "0123456789") == "" }

type header struct {
	types, capacity string
	keyed           bool // .ukp rather than .sukp
}

// A scanner splits a file into words, and skips comments.
type scanner struct {
	rest string
	line int // of the last word
}

func newScanner(text string) *scanner {
	return &scanner{rest: strings.TrimPrefix(text, "\uFEFF"), line: 1}
}

// word returns the next word, or "" at the end. A colon ends a word.
func (s *scanner) word() string {
	s.skip()
	end := 0
	for end < len(s.rest) && !isSpace(s.rest[end]) && s.rest[end] != '#' {
		end++
		if s.rest[end-1] == ':' {
			break
		}
	}
	word := s.rest[:end]
	s.rest = s.rest[end:]
	return word
}

func (s *scanner) skip() {
	for comment := false; s.rest != ""; s.rest = s.rest[1:] {
		switch c := s.rest[0]; {
		case c == '\n', c == '\r' && !strings.HasPrefix(s.rest, "\r\n"):
			s.line++
			comment = false
		case c == '#':
			comment = true
		case !comment && !isSpace(c):
			return
		}
	}
}

func isSpace(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }

func (s *scanner) header() (header, error) {
	word := s.word()
	if word != "" && isDigits(word) {
		head := header{types: word, capacity: s.word()}
		if head.capacity == "" {
			return header{}, errors.New("the capacity is missing after the number of types")
		}
		return head, nil
	}
	head := header{keyed: true}
	for ; !s.marker(word, "begin"); word = s.word() {
		key, hasColon := strings.CutSuffix(strings.ToLower(word), ":")
		hasColon = hasColon || s.word() == ":"
		switch {
		case word == "":
			return header{}, errors.New(`"begin data" is missing`)
		case hasColon && (key == "n" || key == "m") && head.types == "":
			head.types = s.word()
		case hasColon && key == "c" && head.capacity == "":
			head.capacity = s.word()
		default:
			return header{}, LineError{s.line, fmt.Sprintf(`found %.40q where one "n:", one "c:" and "begin data" belong`, word)}
		}
	}
	if head.types == "" || head.capacity == "" {
		return header{}, LineError{s.line, `"n:" and "c:" must come before "begin data"`}
	}
	return head, nil
}

// marker reports whether word starts "begin data" or "end data", and reads the
// second word if so.
func (s *scanner) marker(word, first string) bool {
	return len(word) == len(first) && strings.EqualFold(word, first) && strings.EqualFold(s.word(), "data")
}

func (s *scanner) pairs(keyed bool, visit func(Pair) error) (int, error) {
	for found, previous := 0, 0; ; found++ {
		weight := s.word()
		switch {
		case keyed && weight == "":
			return 0, errors.New(`"end data" is missing: the file may be cut short`)
		case weight == "", keyed && s.marker(weight, "end"):
			return found, nil
		}
		line := s.line
		profit := s.word()
		if profit == "" || keyed && (s.line != line || line == previous) {
			return 0, LineError{line, "expected a weight and a profit"}
		}
		previous = line
		if err := visit(Pair{Line: line, Weight: weight, Profit: profit}); err != nil {
			return 0, err
		}
	}
}
