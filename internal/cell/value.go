// Package cell is the value of one cell of a table, as SQLite types it. Cells
// carry rows from a host or a file to the solver, and answers back.
package cell

import (
	"bytes"
	"cmp"
	"encoding/hex"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A Kind is one of SQLite's storage classes.
type Kind uint8

// The five storage classes.
const (
	Null Kind = iota
	Integer
	Real
	Text
	Blob
)

// A Value is one cell. The zero value is NULL. Only the field that Kind names
// is ever read, so a reader may reuse a Value and leave the others stale.
type Value struct {
	Kind  Kind
	Int   int64
	Float float64
	// Bytes holds a TEXT or BLOB, and is borrowed: whoever receives a Value
	// must not change the bytes, and copies them to keep them.
	Bytes []byte
}

// OfInt returns an INTEGER.
func OfInt(x int64) Value { return Value{Kind: Integer, Int: x} }

// OfFloat returns a REAL.
func OfFloat(x float64) Value { return Value{Kind: Real, Float: x} }

// OfText returns a TEXT that borrows text.
func OfText(text []byte) Value { return Value{Kind: Text, Bytes: text} }

// OfString returns a TEXT.
func OfString(text string) Value { return OfText([]byte(text)) }

// IsBlank reports whether v is NULL, or TEXT of nothing but spaces.
func (v *Value) IsBlank() bool {
	return v.Kind == Null || v.Kind == Text && len(bytes.TrimSpace(v.Bytes)) == 0
}

// String returns v as plain text, which is empty for NULL. A REAL has the
// fewest digits that identify it, so a number in an answer prints exactly.
func (v Value) String() string {
	switch v.Kind {
	case Integer:
		return strconv.FormatInt(v.Int, 10)
	case Real:
		if size := math.Abs(v.Float); size != 0 && (size < 1e-21 || size >= 1e21) {
			return strconv.FormatFloat(v.Float, 'e', -1, 64)
		}
		return strconv.FormatFloat(v.Float, 'f', -1, 64)
	case Text, Blob:
		return string(v.Bytes)
	default:
		return ""
	}
}

// Quoted returns v as an error message shows it: short, on one line, and free
// of control characters.
func (v Value) Quoted() string {
	switch v.Kind {
	case Null:
		return "NULL"
	case Text:
		return Quote(v.Bytes)
	case Blob:
		const shown = quoteLimit / 4
		if len(v.Bytes) > shown {
			return "x'" + hex.EncodeToString(v.Bytes[:shown]) + "'..."
		}
		return "x'" + hex.EncodeToString(v.Bytes) + "'"
	default:
		return v.String()
	}
}

// quoteLimit is how many bytes of a user's text an error message repeats.
const quoteLimit = 64

// Quote returns text in double quotes, escaped and, if long, shortened.
func Quote[T string | []byte](text T) string {
	if len(text) <= quoteLimit {
		return strconv.Quote(string(text))
	}
	end := quoteLimit
	for end > quoteLimit-utf8.UTFMax && !utf8.RuneStart(text[end]) {
		end--
	}
	return strconv.Quote(string(text[:end])) + "..."
}

// Label returns the name of a table or column for an error message: bare where
// that is safe and clear, and otherwise as [Quote] does.
func Label(name string) string {
	quoted := Quote(name)
	if name == "" || quoted[1:len(quoted)-1] != name || bytes.ContainsAny([]byte(name), " ,") {
		return quoted
	}
	return name
}

// MostListed is how many names, values or lines a message lists.
const MostListed = 40

// List returns the labels of the first names, for a message.
func List(names []string) string {
	var labels []string
	for _, name := range names[:min(len(names), MostListed)] {
		labels = append(labels, Label(name))
	}
	if len(names) > MostListed {
		return strings.Join(labels, ", ") + " and " + strconv.Itoa(len(names)-MostListed) + " more"
	}
	return cmp.Or(strings.Join(labels, ", "), "none")
}
