package jsongrid

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/source"
)

// A file is a JSON text, and where jsontext found each of its tokens. So it can
// be walked many times without being parsed again.
type file struct {
	text   []byte
	tokens []token
}

// A token is text[start:end]. For an opening bracket, end is the index of the closing one.
type token struct{ start, end, line uint32 }

// load reads a file twice: to check and measure it without holding it, which
// refuses one past a limit as it streams by, and then into just the memory that it needs.
func load(open stream.Opener) (f *file, err error) {
	size, tokens, fault := measure(open())
	syntax, isSyntax := errors.AsType[*jsontext.SyntacticError](fault)
	if isSyntax {
		size, tokens = syntax.ByteOffset, 0
	} else if fault != nil {
		return nil, cmp.Or(errors.Unwrap(fault), fault) // without jsontext's words
	}
	f = new(file)
	var account budget.Account
	if f.text, err = budget.Make[byte](&account, size); err == nil {
		_, err = io.ReadFull(open(), f.text)
	}
	if err == nil && isSyntax {
		return nil, fmt.Errorf("line %d: this is not valid JSON: %s", 1+bytes.Count(f.text, []byte("\n")), strings.TrimPrefix(syntax.Error(), "jsontext: "))
	}
	if err == nil {
		f.tokens, err = budget.Make[token](&account, tokens)
	}
	return f, cmp.Or(err, f.index())
}

func measure(from io.Reader) (size int64, tokens int, err error) {
	gauge := &stream.Gauge{From: from}
	for decoder := jsontext.NewDecoder(gauge); ; tokens++ {
		if _, err := decoder.ReadToken(); errors.Is(err, io.EOF) {
			return decoder.InputOffset(), tokens, nil
		} else if err != nil {
			return 0, 0, err
		}
		// A deeper list may hold no items. A header may stand above the rows.
		if gauge.Piece = 0; decoder.StackDepth() <= 1 {
			if kind, length := decoder.StackIndex(decoder.StackDepth()); kind != '{' && length > source.MaxRows+1 {
				return 0, 0, grid.ErrTooLong
			}
		}
	}
}

func (f *file) index() (err error) {
	decoder := jsontext.NewDecoder(bytes.NewBuffer(f.text), jsontext.AllowDuplicateNames(true)) // measure has looked
	open, line := []int(nil), uint32(1)
	for i := 0; i < len(f.tokens) && err == nil; i++ {
		// Between two tokens lie only spaces, commas and colons.
		start := decoder.InputOffset()
		for ; start < int64(len(f.text))-1 && (f.text[start] <= ' ' || f.text[start] == ',' || f.text[start] == ':'); start++ {
			if f.text[start] == '\n' {
				line++
			}
		}
		_, err = decoder.ReadToken()
		f.tokens[i] = token{uint32(start), uint32(decoder.InputOffset()), line}
		if depth := decoder.StackDepth(); depth > len(open) {
			open = append(open, i)
		} else if depth < len(open) {
			f.tokens[open[depth]].end, open = uint32(i), open[:depth]
		}
	}
	return err
}

// A jsonValue is the value that starts at one of a file's tokens. The zero value is none.
type jsonValue struct {
	*file
	at int
}

func (v jsonValue) offset() int { return int(v.tokens[v.at].start) }

func (v jsonValue) line() int { return int(v.tokens[v.at].line) }

func (v jsonValue) isObject() bool { return v.file != nil && v.text[v.offset()] == '{' }

func (v jsonValue) isArray() bool { return v.file != nil && v.text[v.offset()] == '[' }

func (v jsonValue) isNull() bool { return v.file == nil || v.text[v.offset()] == 'n' }

func (v jsonValue) isContainer() bool { return v.isObject() || v.isArray() }

// last returns the index of the value's last token.
func (v jsonValue) last() int {
	if v.isContainer() {
		return int(v.tokens[v.at].end)
	}
	return v.at
}

// startsWithRecord reports whether v is an array that may hold items.
func (v jsonValue) startsWithRecord() bool {
	first := jsonValue{v.file, v.at + 1}
	return v.isArray() && (first.isContainer() || first.isNull())
}

func (v jsonValue) field() grid.Field {
	if v.isNull() {
		return grid.Field{}
	}
	switch text := v.text[v.offset():v.tokens[v.last()].end]; {
	case text[0] == '-' || text[0]-'0' <= 9:
		return grid.Field{Text: text, Kind: grid.Exact}
	case text[0] != '"':
		return grid.Field{Text: text, Kind: grid.Quoted}
	case bytes.IndexByte(text, '\\') < 0:
		return grid.Field{Text: grid.Trim(text[1 : len(text)-1]), Kind: grid.Quoted}
	default:
		text, _ = jsontext.AppendUnquote(nil, text) // it is valid
		return grid.Field{Text: grid.Trim(text), Kind: grid.Quoted}
	}
}

// A cursor steps through the members of an object, the elements of an array, or
// the values at the top of a file.
type cursor struct {
	jsonValue
	end   int
	keyed bool
}

func (v jsonValue) cursor() cursor {
	return cursor{jsonValue{v.file, v.at + 1}, v.last(), v.isObject()}
}

func (c *cursor) next() (key []byte, member jsonValue, ok bool) {
	if c.at >= c.end {
		return nil, jsonValue{}, false
	}
	if c.keyed {
		key = c.field().Text
		c.at++
	}
	member, c.at = c.jsonValue, c.last()+1
	return key, member, true
}

// all yields the rest, and leaves c as it is.
func (c cursor) all(yield func([]byte, jsonValue) bool) {
	for key, member, ok := c.next(); ok && yield(key, member); {
		key, member, ok = c.next()
	}
}

// only returns the one value that is left, or else none.
func (c cursor) only() jsonValue {
	if _, value, _ := c.next(); c.at >= c.end {
		return value
	}
	return jsonValue{}
}

func (v jsonValue) members(yield func([]byte, jsonValue) bool) { v.cursor().all(yield) }

// holdsRecords reports whether v is like {"saw": {…}, "axe": {…}}.
func (v jsonValue) holdsRecords() (holds bool) {
	for _, member := range v.members {
		if holds = v.isObject() && member.isObject(); !holds {
			break
		}
	}
	return holds
}
