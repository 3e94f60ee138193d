// Package ukpfile reads the instance formats of the knapsack literature.
//
// A .ukp file gives the number of types after "n:" (or "m:") and the capacity
// after "c:". A weight and a profit per line follow, between "begin data" and
// "end data", and the rest of the file is ignored. A .sukp file holds only the
// number of types, the capacity and the pairs. In all formats, "#" starts a comment.
//
// Those of the 0/1 problem have the number of types first, and then a line for each.
// The capacity stands before those, as in kplib, or after them, as Jooken writes it.
// A 0 or 1 for each type may follow, which is Pisinger's solution.
package ukpfile

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
)

// A Visitor takes one item type as the file spells it, valid until it returns.
type Visitor func(line int, words [][]byte) error

// A FormatError means that a file is not in the format that it was read in.
type FormatError string

func (e FormatError) Error() string { return string(e) }

// Detect reports whether a text starts as an instance does. If it starts with bare
// numbers, words is how many its first line has.
func Detect(start []byte) (ok bool, words int) {
	s := newScanner(bytes.NewReader(start))
	if !isDigits(s.word) {
		s.readKeys()
		return s.fault == nil, 0
	}
	line := s.line
	s.advance()
	if !isDigits(s.word) {
		return false, 0
	}
	for words = 1; !s.endsLine(line); s.advance() {
		words++
	}
	return true, words
}

func isDigits(word []byte) bool { return len(word) > 0 && len(bytes.Trim(word, "0123456789")) == 0 }

// Scan visits each item, and returns the capacity as the file spells it. Width is 0 for
// a .ukp or .sukp file, and else the words of an item's line in a format of the 0/1
// problem. A file with more or fewer items than it declares is an error.
func Scan(from io.Reader, width int, visit Visitor) (capacity string, err error) {
	s := newScanner(from)
	if width == 0 {
		capacity = s.readPairs(visit)
	} else {
		capacity = s.readLines(make([][]byte, width), visit)
	}
	// A failure to read comes before the fault that it caused.
	if err = s.words.Err(); errors.Is(err, bufio.ErrTooLong) {
		err = FormatError(fmt.Sprintf("line %d: a word is longer than the limit of %d bytes", s.line, maxWord))
	} else if err == nil && s.fault == nil {
		_, err = io.Copy(io.Discard, from) // a compressed file is checked at its end
	}
	return capacity, cmp.Or(err, s.fault)
}

// readKeys reads the head of a .ukp file.
func (s *scanner) readKeys() (types, capacity string) {
	for s.fault == nil {
		line := s.line
		word := s.take()
		key, hasColon := strings.CutSuffix(strings.ToLower(word), ":")
		switch hasColon = hasColon || s.skips(":"); {
		case word == "":
			s.failf(`"begin data" is missing`)
		case !hasColon && key == "begin" && s.skips("data"):
			if types == "" || capacity == "" {
				s.failf(`line %d: "n:" and "c:" must come before "begin data"`, line)
			}
			return types, capacity
		case hasColon && (key == "n" || key == "m") && types == "":
			types = s.take()
		case hasColon && key == "c" && capacity == "":
			capacity = s.take()
		default:
			s.failf(`line %d: found %.40q where one "n:", one "c:" and "begin data" belong`, line, word)
		}
	}
	return "", ""
}

func (s *scanner) count(word string) int {
	count, err := strconv.Atoi(word)
	if err != nil || count < 0 {
		s.failf("the number of types %.40q is not a count", word)
	}
	return count
}

func (s *scanner) readPairs(visit Visitor) (capacity string) {
	var types string
	keyed := !isDigits(s.word)
	if keyed {
		types, capacity = s.readKeys()
	} else if types, capacity = s.take(), s.take(); capacity == "" {
		s.failf("the capacity is missing after the number of types")
	}
	declared, found := s.count(types), 0
	for pair := make([][]byte, 2); len(s.word) > 0 && (!keyed || !bytes.EqualFold(s.word, []byte("end"))); found++ {
		if line, ok := s.fill(pair, keyed); !ok {
			s.failf("line %d: expected a weight and a profit", line)
		} else if s.fault = visit(line, pair); s.fault != nil {
			return ""
		}
	}
	if keyed && (!s.skips("end") || !s.skips("data")) {
		s.failf(`"end data" is missing: the file may be cut short`)
	} else if found != declared {
		s.failf("the file declares %d types but holds %d", declared, found)
	}
	return capacity
}

func (s *scanner) readLines(row [][]byte, visit Visitor) (capacity string) {
	first := s.line
	declared := s.count(s.take())
	// The next word is the capacity if it ends its line, and else starts an item.
	line, whole := s.fill(row[:1], true)
	if whole {
		capacity = string(row[0])
	} else if line == first {
		s.failf("line %d: expected the number of types and the capacity", line)
	}
	for found := 0; found < declared && s.fault == nil; found++ {
		switch {
		case found == 0 && capacity == "":
			_, whole = s.fill(row[1:], true)
		case len(s.word) == 0:
			s.failf("the file declares %d types but holds %d", declared, found)
		default:
			line, whole = s.fill(row, true)
		}
		if s.fault == nil && whole && len(row[len(row)-1]) > 0 {
			s.fault = visit(line, row)
		} else {
			s.failf("line %d: expected %d numbers", line, len(row))
		}
	}
	if capacity == "" {
		if line, whole = s.fill(row[:1], true); !whole {
			s.failf("line %d: expected the capacity, before the %d types or after them", line, declared)
		}
		capacity = string(row[0])
	}
	line, solved := s.line, 0
	for s.skips("0") || s.skips("1") {
		solved++
	}
	if len(s.word) > 0 || solved != 0 && solved != declared {
		s.failf("line %d: the file goes on after the %d types that it declares", line, declared)
	}
	return capacity
}
