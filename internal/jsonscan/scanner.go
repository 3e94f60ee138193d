// Package jsonscan checks JSON and cuts it into values, which stay slices of
// the text. encoding/json would allocate for each one, and cannot be interrupted.
package jsonscan

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"

	"github.com/ukpb/ukpb/internal/cell"
)

// MaxDepth is how deep brackets may nest.
const MaxDepth = 100

// Records reads an array of objects. It calls member for each key and value,
// end after each object, and poll now and then. Keys are still in quotes.
func Records(text []byte, poll func() error, member func(key, value []byte) error, end func() error) error {
	s := scanner{text: bytes.TrimPrefix(text, []byte("\ufeff")), poll: poll}
	if s.peek() != '[' {
		return s.expected("an array of objects")
	}
	return s.last(s.sequence(']', func() error {
		if s.peek() != '{' {
			return s.expected("an object")
		}
		if err := s.object(2, member); err != nil {
			return err
		}
		return end()
	}))
}

// Object calls member for each key and value of a short object.
func Object(text []byte, member func(key, value []byte) error) error {
	s := scanner{text: text}
	if s.peek() != '{' {
		return s.expected("an object")
	}
	return s.last(s.object(1, member))
}

// Array calls element for each value of a short array.
func Array(text []byte, element func(value []byte) error) error {
	s := scanner{text: text}
	if s.peek() != '[' {
		return s.expected("an array")
	}
	return s.last(s.sequence(']', func() error {
		value, err := s.value(1)
		if err != nil {
			return err
		}
		return element(value)
	}))
}

// IsInfinity reports whether a value is what SQLite writes for an infinite
// REAL. Any other spelling of that number is meant as the number.
func IsInfinity(value []byte) bool {
	return string(bytes.TrimPrefix(value, []byte("-"))) == "9.0e+999"
}

type scanner struct {
	text []byte
	at   int

	poll     func() error
	polledAt int
}

const bytesPerPoll = 1 << 18

// peek skips spaces and returns the next byte, or 0 at the end.
func (s *scanner) peek() byte {
	for ; s.at < len(s.text); s.at++ {
		if c := s.text[s.at]; c > ' ' || c != ' ' && c != '\n' && c != '\r' && c != '\t' {
			return c
		}
	}
	return 0
}

// last returns err, or else an error for any text after the outermost value.
func (s *scanner) last(err error) error {
	if s.peek(); err == nil && s.at < len(s.text) {
		return s.expected("nothing more")
	}
	return err
}

// accept steps over the next byte if it is c.
func (s *scanner) accept(c byte) bool {
	if s.at == len(s.text) || s.text[s.at] != c {
		return false
	}
	s.at++
	return true
}

func (s *scanner) expected(what string) error {
	const shown = 20
	found := "the end"
	if rest := s.text[s.at:]; len(rest) > 0 {
		found = cell.Quote(rest[:min(len(rest), shown)])
	}
	return fmt.Errorf("expected %s at byte %d of the JSON, and found %s", what, s.at+1, found)
}

// sequence steps over the brackets and commas of an array or object, and calls
// element to step over what is between them.
func (s *scanner) sequence(closer byte, element func() error) error {
	if s.at++; s.peek() == closer {
		s.at++
		return nil
	}
	for {
		if s.poll != nil && s.at-s.polledAt > bytesPerPoll {
			s.polledAt = s.at
			if err := s.poll(); err != nil {
				return err
			}
		}
		if err := element(); err != nil {
			return err
		}
		switch s.peek() {
		case ',':
			s.at++
		case closer:
			s.at++
			return nil
		default:
			return s.expected("a comma or " + string(closer))
		}
	}
}

// object calls member with the text of each key and value.
func (s *scanner) object(depth int, member func(key, value []byte) error) error {
	return s.sequence('}', func() error {
		if s.peek() != '"' {
			return s.expected("a key in double quotes")
		}
		key, err := s.value(depth)
		if err != nil {
			return err
		}
		if s.peek(); !s.accept(':') {
			return s.expected("a colon")
		}
		value, err := s.value(depth)
		if err != nil {
			return err
		}
		return member(key, value)
	})
}

// value returns the text of the next value, which is inside depth brackets.
func (s *scanner) value(depth int) (text []byte, err error) {
	first := s.peek()
	start := s.at
	switch {
	case first == '"':
		err = s.quoted()
	case first == '-' || isDigit(first):
		err = s.number()
	case first != '[' && first != '{':
		err = s.literal()
	case depth == MaxDepth:
		err = fmt.Errorf("JSON nested more than %d deep, which is the limit", MaxDepth)
	case first == '{':
		err = s.object(depth+1, func(_, _ []byte) error { return nil })
	default:
		err = s.sequence(']', func() error {
			_, err := s.value(depth + 1)
			return err
		})
	}
	return s.text[start:s.at], err
}

func (s *scanner) literal() error {
	for _, word := range [...]string{"null", "true", "false"} {
		if bytes.HasPrefix(s.text[s.at:], []byte(word)) {
			s.at += len(word)
			return nil
		}
	}
	return s.expected("a value")
}

func (s *scanner) number() error {
	s.accept('-')
	valid := s.accept('0') || s.digits()
	if valid && s.accept('.') {
		valid = s.digits()
	}
	if valid && (s.accept('e') || s.accept('E')) {
		if !s.accept('+') {
			s.accept('-')
		}
		valid = s.digits()
	}
	if !valid {
		return s.expected("a digit")
	}
	return nil
}

func (s *scanner) digits() bool {
	start := s.at
	for s.at < len(s.text) && isDigit(s.text[s.at]) {
		s.at++
	}
	return s.at > start
}

func (s *scanner) quoted() error {
	for s.at++; s.at < len(s.text) && s.text[s.at] >= ' '; s.at++ {
		switch s.text[s.at] {
		case '"':
			s.at++
			return nil
		case '\\':
			length := escapeLength(s.text[s.at+1:])
			if length == 0 {
				return s.expected("a valid escape")
			}
			s.at += length
		}
	}
	return s.expected("a closing quote")
}

// escapeLength returns how much of the text after a backslash belongs to the
// escape, or 0 if that is not valid.
func escapeLength(text []byte) int {
	const unicode = len("u0000")
	switch {
	case len(text) > 0 && strings.IndexByte(`"\/bfnrt`, text[0]) >= 0:
		return 1
	case len(text) >= unicode && text[0] == 'u' && len(bytes.TrimLeft(text[1:unicode], "0123456789abcdefABCDEF")) == 0:
		return unicode
	default:
		return 0
	}
}

// Unquote returns the content of a valid JSON string.
func Unquote(quoted []byte) []byte {
	if bytes.IndexByte(quoted, '\\') >= 0 {
		var text string
		if json.Unmarshal(quoted, &text) == nil {
			return []byte(text)
		}
	}
	return quoted[1 : len(quoted)-1]
}

func isDigit(c byte) bool { return c-'0' <= 9 }
