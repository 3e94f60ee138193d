// Package jsonwalk visits the members and elements of JSON as jsontext finds them.
// Each stays a slice of the text, so a number keeps its digits, and a key its quotes.
package jsonwalk

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/ukpb/ukpb/internal/cell"
)

// MaxDepth is how deep brackets may nest.
const MaxDepth = 100

// Records reads an array of objects. It calls member with each key and the place
// of its value, end after each object, and poll now and then.
func Records(text []byte, poll func() error, member func(key []byte, start, end int) error, end func() error) error {
	w := start(text, poll)
	visit := func(key, value []byte) error { return member(key, w.offset()-len(value), w.offset()) }
	return w.finish(w.inside('[', "an array of objects", func() error {
		if err := w.members(visit); err != nil {
			return err
		}
		return end()
	}))
}

// Object calls member for each key and value of a short object.
func Object(text []byte, member func(key, value []byte) error) error {
	w := start(text, nil)
	return w.finish(w.members(member))
}

// Array calls element for each value of a short array.
func Array(text []byte, element func(value []byte) error) error {
	w := start(text, nil)
	return w.finish(w.inside('[', "an array", func() error {
		value, err := w.value()
		if err != nil {
			return err
		}
		return element(value)
	}))
}

// Unquote returns the content of a valid JSON string.
func Unquote(quoted []byte) []byte {
	if bytes.IndexByte(quoted, '\\') < 0 {
		return quoted[1 : len(quoted)-1]
	}
	text, _ := jsontext.AppendUnquote(nil, quoted) // it can only report what it has replaced with U+FFFD
	return text
}

// IsInfinity reports whether a value is what SQLite writes for an infinite
// REAL. Any other spelling of that number is meant as the number.
func IsInfinity(value []byte) bool {
	return string(bytes.TrimPrefix(value, []byte("-"))) == "9.0e+999"
}

type walker struct {
	decoder jsontext.Decoder
	// The decoder reads a bytes.Buffer in place, so its values stay valid.
	buffer bytes.Buffer
	text   []byte

	poll     func() error
	polledAt int
}

const shortText = 1 << 16

// A join parses options for each of its rows.
var walkers = sync.Pool{New: func() any { return new(walker) }}

// SQLite's text need not be UTF-8, and the callers know which keys are the same.
var lenient = jsontext.NewDecoder(new(bytes.Buffer), jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true)).Options()

func start(text []byte, poll func() error) *walker {
	w := walkers.Get().(*walker)
	w.buffer, w.text, w.poll, w.polledAt = *bytes.NewBuffer(text), text, poll, 0
	w.decoder.Reset(&w.buffer, lenient)
	return w
}

// finish returns err, or else an error for any text after the outermost value.
func (w *walker) finish(err error) error {
	if rest := bytes.TrimLeft(w.text[w.offset():], " \t\r\n"); err == nil && len(rest) > 0 {
		err = w.fault(len(w.text)-len(rest), "expected nothing more")
	} else if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		err = w.fault(int(syntax.ByteOffset), syntax.Err.Error())
	}
	if w.poll = nil; len(w.text) <= shortText { // it keeps what it has read alive
		walkers.Put(w)
	}
	return err
}

func (w *walker) offset() int { return int(w.decoder.InputOffset()) }

func (w *walker) fault(at int, what string) error {
	const shown = 20
	rest := w.text[min(at, len(w.text)):]
	if len(rest) == 0 {
		return errors.New("the JSON ends too soon")
	}
	return fmt.Errorf("byte %d of the JSON, at %s: %s", at+1, cell.Quote(rest[:min(len(rest), shown)]), what)
}

// inside calls next until it has read all that is in an array or an object.
func (w *walker) inside(opener jsontext.Kind, what string, next func() error) error {
	before := w.text[w.offset():]
	if token, err := w.decoder.ReadToken(); errors.Is(err, io.EOF) || err == nil && token.Kind() != opener {
		return w.fault(len(w.text)-len(bytes.TrimLeft(before, ", \t\r\n")), "expected "+what)
	} else if err != nil {
		return err
	}
	for kind := w.decoder.PeekKind(); kind != ']' && kind != '}'; kind = w.decoder.PeekKind() {
		if err := cmp.Or(next(), w.pollIfDue()); err != nil {
			return err
		}
	}
	_, err := w.decoder.ReadToken()
	return err
}

func (w *walker) members(visit func(key, value []byte) error) error {
	return w.inside('{', "an object", func() error {
		key, err := w.decoder.ReadValue()
		if err != nil {
			return err
		}
		value, err := w.value()
		if err != nil {
			return err
		}
		return visit(key, value)
	})
}

// value returns the text of the next value. In a long text it goes through brackets
// a token at a time, so that it can be interrupted.
func (w *walker) value() ([]byte, error) {
	if kind := w.decoder.PeekKind(); w.poll == nil || kind != '[' && kind != '{' {
		return w.decoder.ReadValue()
	}
	depth := w.decoder.StackDepth()
	_, err := w.decoder.ReadToken()
	first := w.offset() - 1
	for err == nil && w.decoder.StackDepth() > depth {
		if w.decoder.StackDepth() > MaxDepth {
			return nil, fmt.Errorf("JSON nested more than %d deep, which is the limit", MaxDepth)
		}
		_, err = w.decoder.ReadToken()
		err = cmp.Or(err, w.pollIfDue())
	}
	return w.text[first:w.offset()], err
}

func (w *walker) pollIfDue() error {
	const bytesPerPoll = 1 << 18
	if w.poll == nil || w.offset()-w.polledAt < bytesPerPoll {
		return nil
	}
	w.polledAt = w.offset()
	return w.poll()
}
