// Package ukpfile reads the instance formats of the knapsack literature.
//
// A .ukp file gives the number of types after "n:" (or "m:") and the capacity
// after "c:". A weight and a profit per line follow, between "begin data" and
// "end data", and the rest of the file is ignored. A .sukp file holds only the
// number of types, the capacity and the pairs. [ScanLines] reads the formats of
// the 0/1 problem. In all of them, "#" starts a comment.
package ukpfile

import (
	"bytes"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// A Visitor takes one item type as the file spells it, valid until it returns. A
// nil one only has the file checked.
type Visitor func(line int, words [][]byte) error

// A FormatError means that a file is not in the format that it was read in.
type FormatError struct {
	// Line is 0 if the fault is not on any one.
	Line  int
	Fault string
}

func (e FormatError) Error() string {
	if e.Line == 0 {
		return e.Fault
	}
	return fmt.Sprintf("line %d: %s", e.Line, e.Fault)
}

func faultf(line int, format string, args ...any) error {
	return FormatError{line, fmt.Sprintf(format, args...)}
}

// Detect reports whether a text starts as an instance does. If it starts with bare
// numbers, words is how many its first line has.
func Detect(start []byte) (ok bool, words int) {
	head, err := readHeader(newScanner(bytes.NewReader(start)))
	if err != nil || head.keyed || !isDigits(head.capacity) {
		return err == nil && head.keyed, 0
	}
	s := newScanner(bytes.NewReader(start))
	for line := s.line; !s.endsLine(line); s.advance() {
		words++
	}
	return true, words
}

func isDigits(word string) bool { return word != "" && strings.Trim(word, "0123456789") == "" }

// Scan visits each weight and profit of a .ukp or .sukp file, and returns the
// capacity as the file spells it. A file with more or fewer pairs than it
// declares is an error.
func Scan(from io.Reader, visit Visitor) (capacity string, err error) {
	s := newScanner(from)
	head, err := readHeader(s)
	if err == nil {
		err = readPairs(s, head, visit)
	}
	return head.capacity, s.result(err)
}

type header struct {
	types, capacity string
	keyed           bool // .ukp rather than .sukp
}

func readHeader(s *scanner) (head header, err error) {
	if isDigits(string(s.word)) {
		if head.types, head.capacity = s.take(), s.take(); head.capacity == "" {
			return header{}, faultf(0, "the capacity is missing after the number of types")
		}
		return head, nil
	}
	for head.keyed = true; ; {
		line, word := s.line, s.take()
		if strings.EqualFold(word, "begin") && strings.EqualFold(s.take(), "data") {
			if head.types == "" || head.capacity == "" {
				return header{}, faultf(line, `"n:" and "c:" must come before "begin data"`)
			}
			return head, nil
		}
		key, hasColon := strings.CutSuffix(strings.ToLower(word), ":")
		hasColon = hasColon || s.take() == ":"
		switch {
		case word == "":
			return header{}, faultf(0, `"begin data" is missing`)
		case hasColon && (key == "n" || key == "m") && head.types == "":
			head.types = s.take()
		case hasColon && key == "c" && head.capacity == "":
			head.capacity = s.take()
		default:
			return header{}, faultf(line, `found %.40q where one "n:", one "c:" and "begin data" belong`, word)
		}
	}
}

func readCount(word string) (int, error) {
	count, err := strconv.Atoi(word)
	if err != nil || count < 0 {
		return 0, faultf(0, "the number of types %.40q is not a count", word)
	}
	return count, nil
}

func readPairs(s *scanner, head header, visit Visitor) error {
	declared, err := readCount(head.types)
	if err != nil {
		return err
	}
	found := 0
	for pair := make([][]byte, 2); len(s.word) > 0 || head.keyed; found++ {
		if len(s.word) == 0 {
			return faultf(0, `"end data" is missing: the file may be cut short`)
		}
		if line := s.line; head.keyed && bytes.EqualFold(s.word, []byte("end")) {
			if s.advance(); bytes.EqualFold(s.word, []byte("data")) {
				break
			}
			return faultf(line, "expected a weight and a profit")
		}
		line, ok := s.fill(pair, head.keyed)
		if !ok {
			return faultf(line, "expected a weight and a profit")
		}
		if visit != nil {
			if err := visit(line, pair); err != nil {
				return err
			}
		}
	}
	if found != declared {
		return faultf(0, "the file declares %d types but holds %d", declared, found)
	}
	return nil
}

// ScanLines is [Scan] for a file with the number of types first, and then a line
// of some words for each. The capacity stands before those, as in kplib, or after
// them, as Jooken writes it. A 0 or 1 for each type may follow, which is
// Pisinger's solution.
func ScanLines(from io.Reader, width int, visit Visitor) (capacity string, err error) {
	s := newScanner(from)
	capacity, err = readLines(s, width, visit)
	return capacity, s.result(err)
}

func readLines(s *scanner, width int, visit Visitor) (capacity string, err error) {
	first := s.line
	declared, err := readCount(s.take())
	if err != nil {
		return "", err
	}
	row := make([][]byte, width)
	// The next word is the capacity if it ends its line, and else starts an item.
	line, whole := s.fill(row[:1], true)
	if whole {
		capacity = string(row[0])
	} else if line == first {
		return "", faultf(line, "expected the number of types and the capacity")
	}
	for found := range declared {
		switch {
		case found == 0 && capacity == "":
			_, whole = s.fill(row[1:], true)
		case len(s.word) == 0:
			return "", faultf(0, "the file declares %d types but holds %d", declared, found)
		default:
			line, whole = s.fill(row, true)
		}
		if !whole || len(row[width-1]) == 0 {
			return "", faultf(line, "expected %d numbers", width)
		}
		if visit != nil {
			if err := visit(line, row); err != nil {
				return "", err
			}
		}
	}
	if capacity == "" {
		if line, whole = s.fill(row[:1], true); !whole {
			return "", faultf(line, "expected the capacity, before the %d types or after them", declared)
		}
		capacity = string(row[0])
	}
	return capacity, skipSolution(s, declared)
}

func skipSolution(s *scanner, types int) error {
	line, found := s.line, 0
	for ; string(s.word) == "0" || string(s.word) == "1"; s.advance() {
		found++
	}
	if len(s.word) > 0 || found != 0 && found != types {
		return faultf(line, "the file goes on after the %d types that it declares", types)
	}
	return nil
}
