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
	"github.com/ukpb/ukpb/internal/jsonwalk"
	"github.com/ukpb/ukpb/internal/source"
)

// A file is a JSON text, and where jsontext found each of its tokens. So it can
// be walked many times without being parsed again, which would take twice as long.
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

// A value is a part of a valid text, with the key that it has in an object. The zero value is none.
type value struct {
	key, text []byte
	line      int
	kind      jsontext.Kind
	// Its members are the file's tokens from at up to end.
	file    *file
	at, end int
}

// The kinds of value that matter here.
const none, null, number, quoted, array, object jsontext.Kind = 0, 'n', '0', '"', '[', '{'

func (v value) isContainer() bool { return v.kind == object || v.kind == array }

func (v value) field() grid.Field {
	switch v.kind {
	case none, null:
		return grid.Field{}
	case number:
		return grid.Field{Text: v.text, Kind: grid.Exact}
	case quoted:
		return grid.Field{Text: grid.Trim(jsonwalk.Unquote(v.text)), Kind: grid.Quoted}
	default:
		return grid.Field{Text: v.text, Kind: grid.Quoted}
	}
}

// next takes away the first member and returns it, or else none.
func (v *value) next() (member value) {
	if v.at >= v.end {
		return member
	}
	text, tokens := v.file.text, v.file.tokens
	if v.kind == object {
		member.key = grid.Trim(jsonwalk.Unquote(text[tokens[v.at].start:tokens[v.at].end]))
		v.at++
	}
	first, last := tokens[v.at], v.at
	if member.kind = jsontext.Value(text[first.start:]).Kind(); member.isContainer() {
		last = int(first.end)
	}
	member.text, member.line = text[first.start:tokens[last].end], int(first.line)
	member.file, member.at, member.end, v.at = v.file, v.at+1, last, last+1
	return member
}

// members yields those of an object, the elements of an array, or the values of a file.
func (v value) members(yield func(value) bool) {
	for member := v.next(); member.kind != none && yield(member); {
		member = v.next()
	}
}

func (v value) first() value { return v.next() }

// only returns the one member, or else none.
func (v value) only() value {
	if first := v.next(); v.at >= v.end {
		return first
	}
	return value{}
}

// holdsRecords reports whether v is like {"saw": {…}, "axe": {…}}.
func (v value) holdsRecords() (holds bool) {
	for member := range v.members {
		if holds = v.kind == object && member.kind == object; !holds {
			break
		}
	}
	return holds
}

// startsWithRecord reports whether v is an array that may hold items.
func (v value) startsWithRecord() bool {
	return v.kind == array && (v.first().isContainer() || v.first().kind == null)
}
