package jsongrid

import (
	"bytes"
	"iter"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/internal/jsonscan"
)

// A jsonValue is a piece of a text that encoding/json has found valid. Cutting
// it up ourselves keeps each number's digits and each record's line.
type jsonValue struct {
	text   []byte
	offset int // in the file
}

func (v jsonValue) isObject() bool { return v.text[0] == '{' }

func (v jsonValue) isArray() bool { return v.text[0] == '[' }

func (v jsonValue) isNull() bool { return v.text[0] == 'n' }

// startsWithRecord reports whether v is an array that may hold items.
func (v jsonValue) startsWithRecord() bool {
	return v.isArray() && bytes.IndexByte([]byte("{[n"), v.text[skipJSONSpace(v.text, 1)]) >= 0
}

func (v jsonValue) isNumber() bool { return v.text[0] == '-' || v.text[0]-'0' <= 9 }

// A cursor steps through the members of an object, the elements of an array, or
// the values at the top of a file.
type cursor struct {
	jsonValue
	at, end int
	keyed   bool
}

func (v jsonValue) cursor() cursor {
	return cursor{v, skipJSONSpace(v.text, 1), len(v.text) - 1, v.isObject()}
}

func (c *cursor) next() (key []byte, member jsonValue, ok bool) {
	if c.at >= c.end {
		return nil, jsonValue{}, false
	}
	if c.keyed {
		end := skipJSONValue(c.text, c.at)
		key, c.at = jsonscan.Unquote(c.text[c.at:end]), skipJSONSpace(c.text, end)
	}
	start, end := c.at, skipJSONValue(c.text, c.at)
	c.at = skipJSONSpace(c.text, end)
	return key, jsonValue{c.text[start:end], c.offset + start}, true
}

// all yields the rest, and leaves c as it is.
func (c cursor) all(yield func([]byte, jsonValue) bool) {
	for key, member, ok := c.next(); ok && yield(key, member); {
		key, member, ok = c.next()
	}
}

func (v jsonValue) members() iter.Seq2[[]byte, jsonValue] { return v.cursor().all }

func (v jsonValue) isContainer() bool { return v.isObject() || v.isArray() }

func (v jsonValue) length() (length int) {
	for range v.members() {
		length++
	}
	return length
}

func (v jsonValue) field() grid.Field {
	switch {
	case v.isNull():
		return grid.Field{}
	case v.text[0] == '"':
		return grid.Field{Text: grid.Trim(jsonscan.Unquote(v.text)), Kind: grid.Quoted}
	case v.isNumber():
		return grid.Field{Text: v.text, Kind: grid.Exact}
	default:
		return grid.Field{Text: v.text, Kind: grid.Quoted}
	}
}

// isJSONSpace counts commas and colons too: in valid JSON they tell nothing new.
func isJSONSpace(c byte) bool { return c <= ' ' || c == ',' || c == ':' }

func skipJSONSpace(text []byte, at int) int {
	for at < len(text) && isJSONSpace(text[at]) {
		at++
	}
	return at
}

// skipJSONValue returns the end of a value. Of text that is not valid, it returns
// some stretch that is not empty.
func skipJSONValue(text []byte, at int) int {
	switch text[at] {
	case '"':
		return skipString(text, at)
	case '[', '{':
	default:
		for at++; at < len(text) && !isJSONSpace(text[at]) && !isMarkup[text[at]]; {
			at++
		}
		return at
	}
	for depth := 0; at < len(text); at++ {
		switch c := text[at]; {
		case !isMarkup[c]:
		case c == '"':
			at = skipString(text, at) - 1
		case c == '[' || c == '{':
			depth++
		case depth == 1:
			return at + 1
		default:
			depth--
		}
	}
	return len(text)
}

var isMarkup = [256]bool{'"': true, '[': true, ']': true, '{': true, '}': true}

func skipString(text []byte, at int) int {
	for at++; at < len(text); at++ {
		if c := text[at]; c == '"' {
			return at + 1
		} else if c == '\\' {
			at++
		}
	}
	return len(text)
}
