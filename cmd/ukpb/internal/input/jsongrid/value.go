package jsongrid

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"iter"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
)

// A jsonValue is a piece of a text that encoding/json has found valid. Cutting
// it up ourselves keeps each number's digits and each record's line.
type jsonValue struct {
	text   []byte
	offset int // in the file
}

// parseJSON returns the values at the top of a file: one, or one for each line
// of JSON Lines.
func parseJSON(text []byte) ([]jsonValue, error) {
	if json.Valid(text) {
		start := skipJSONSpace(text, 0)
		return []jsonValue{{text: bytes.TrimSpace(text), offset: start}}, nil
	}
	var ends []int // far smaller than the values, should there be too many
	for decoder := json.NewDecoder(bytes.NewReader(text)); ; {
		var raw json.RawMessage
		err := decoder.Decode(&raw)
		end := int(decoder.InputOffset())
		switch {
		case err == nil && len(ends) == maxRecords:
			return nil, errTooLong
		case err == nil:
			ends = append(ends, end)
		case errors.Is(err, io.EOF):
			return cutAt(text, ends), nil
		default:
			// Unmarshal knows the offset of the fault within this value.
			if syntax, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(text[end:], &raw)); ok {
				end, err = end+int(syntax.Offset), syntax
			}
			return nil, grid.LineErrorf(1+grid.CountLineEnds(text[:max(0, end-1)]), ": this is not valid JSON: %w", err)
		}
	}
}

func cutAt(text []byte, ends []int) []jsonValue {
	values, start := make([]jsonValue, len(ends)), 0
	for i, end := range ends {
		start = skipJSONSpace(text, start)
		values[i], start = jsonValue{text: text[start:end], offset: start}, end
	}
	return values
}

func (v jsonValue) isObject() bool { return v.text[0] == '{' }

func (v jsonValue) isArray() bool { return v.text[0] == '[' }

func (v jsonValue) isNull() bool { return v.text[0] == 'n' }

// startsWithRecord reports whether v is an array that may hold items.
func (v jsonValue) startsWithRecord() bool {
	return v.isArray() && bytes.IndexByte([]byte("{[n"), v.text[skipJSONSpace(v.text, 1)]) >= 0
}

// members yields the keys and values of an object, or the elements of an array
// with no keys.
func (v jsonValue) members() iter.Seq2[[]byte, jsonValue] {
	return func(yield func([]byte, jsonValue) bool) {
		for at := skipJSONSpace(v.text, 1); at < len(v.text)-1; {
			var key []byte
			if v.isObject() {
				end := skipJSONValue(v.text, at)
				key, at = unquote(v.text[at:end]), skipJSONSpace(v.text, end)
			}
			end := skipJSONValue(v.text, at)
			if !yield(key, jsonValue{text: v.text[at:end], offset: v.offset + at}) {
				return
			}
			at = skipJSONSpace(v.text, end)
		}
	}
}

func (v jsonValue) length() (length int) {
	for range v.members() {
		length++
	}
	return length
}

// elements counts before it allocates, and gives up past the limit.
func (v jsonValue) elements(limit int) (elements []jsonValue, ok bool) {
	length := v.length()
	if length > limit {
		return nil, false
	}
	elements = make([]jsonValue, 0, length)
	for _, element := range v.members() {
		elements = append(elements, element)
	}
	return elements, true
}

func (v jsonValue) field() grid.Field {
	switch c := v.text[0]; {
	case v.isNull():
		return grid.Field{}
	case c == '"':
		return grid.Field{Text: grid.Trim(unquote(v.text)), Kind: grid.Quoted}
	case c == '-' || c-'0' <= 9:
		return grid.Field{Text: v.text, Kind: grid.Exact}
	default:
		return grid.Field{Text: v.text, Kind: grid.Quoted}
	}
}

func unquote(text []byte) []byte {
	var unescaped string
	if bytes.IndexByte(text, '\\') >= 0 && json.Unmarshal(text, &unescaped) == nil {
		return []byte(unescaped)
	}
	return text[1 : len(text)-1]
}

// isJSONSpace counts commas and colons too: in valid JSON they tell nothing new.
func isJSONSpace(c byte) bool { return c <= ' ' || c == ',' || c == ':' }

func skipJSONSpace(text []byte, at int) int {
	for at < len(text) && isJSONSpace(text[at]) {
		at++
	}
	return at
}

// skipJSONValue returns the end of a value inside an array or an object.
func skipJSONValue(text []byte, at int) int {
	for depth := 0; ; at++ {
		switch c := text[at]; {
		case c == '"':
			for at++; text[at] != '"'; at++ {
				if text[at] == '\\' {
					at++
				}
			}
		case c == '[' || c == '{':
			depth++
		case depth == 0 && (c == ']' || c == '}' || isJSONSpace(c)):
			return at
		case c == ']' || c == '}':
			depth--
		}
	}
}
