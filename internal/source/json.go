package source

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
)

// The limits on a JSON source.
const (
	MaxJSONSize  = 512 << 20
	MaxJSONDepth = 100
	MaxJSONKeys  = 10_000
)

// ReadJSON is Header and Add for a JSON array of objects. The columns are the
// keys of all the objects, and a key that an object lacks is NULL there.
func (b *Builder) ReadJSON(text []byte) error {
	if len(text) > MaxJSONSize {
		return b.table.Blame(fmt.Errorf("%d bytes of JSON, and the limit is %d; use a table", len(text), MaxJSONSize))
	}
	r := jsonReader{builder: b, byKey: map[string]int{}, byName: map[string]int{}}
	if err := r.scan(text, r.noteKey, func() error { return nil }); err != nil {
		return b.table.Blame(err)
	}
	if len(r.columns) == 0 {
		return nil
	}
	wanted, err := b.Header(r.columns, Position)
	if err != nil {
		return err
	}
	r.wanted, r.row, r.filled = wanted, make([]cell.Value, len(wanted)), make([]bool, len(wanted))
	return r.scan(text, r.fill, r.flush)
}

// A jsonReader goes over the text twice: for the columns, then for the rows.
type jsonReader struct {
	builder *Builder
	columns []string
	// Both map to an index in columns: the key as written, and its folded name.
	byKey, byName map[string]int

	wanted []int
	row    []cell.Value
	filled []bool
	// unread tells whether the object has a value in a column that is not wanted.
	unread bool
}

// scan calls member for each key and value, and end after each object.
func (r *jsonReader) scan(text []byte, member func(key, value []byte) error, end func() error) error {
	s := scanner{text: bytes.TrimPrefix(text, []byte("\ufeff")), poll: r.builder.spec.Poll}
	if s.peek() != '[' {
		return s.expected("an array of objects")
	}
	err := s.sequence(']', func() error {
		if s.peek() != '{' {
			return s.expected("an object")
		}
		if err := s.object(2, member); err != nil {
			return err
		}
		return end()
	})
	if err != nil {
		return err
	}
	if s.peek(); s.at < len(s.text) {
		return s.expected("nothing more")
	}
	return nil
}

func (r *jsonReader) noteKey(key, _ []byte) error {
	if _, known := r.byKey[string(key)]; known {
		return nil
	}
	if len(r.byKey) == MaxJSONKeys {
		return fmt.Errorf("more than %d different keys, which is the limit", MaxJSONKeys)
	}
	column := string(unquote(key))
	folded := strings.ToLower(catalog.Trim(column))
	if _, known := r.byName[folded]; !known {
		r.byName[folded] = len(r.columns)
		r.columns = append(r.columns, column)
	}
	r.byKey[string(key)] = r.byName[folded]
	return nil
}

func (r *jsonReader) fill(key, value []byte) error {
	switch slot := slices.Index(r.wanted, r.byKey[string(key)]); {
	case slot == absent:
		if !r.unread {
			v := jsonCell(value)
			r.unread = !v.IsBlank()
		}
	case r.filled[slot]:
		return r.builder.table.Blame(fmt.Errorf("object %d has the key %s twice", r.builder.position+1, cell.Quote(unquote(key))))
	default:
		r.row[slot], r.filled[slot] = jsonCell(value), true
	}
	return nil
}

func (r *jsonReader) flush() error {
	// For telling a blank row, only the keys with a value count as its columns.
	if r.builder.width = len(r.row); r.unread {
		r.builder.width++
	}
	err := r.builder.Add(r.row, 0)
	clear(r.row)
	clear(r.filled)
	r.unread = false
	return err
}

// jsonCell returns a valid JSON value as a cell. A number is read from its
// digits, and stays TEXT unless an INTEGER or a REAL reads back as just that.
func jsonCell(value []byte) cell.Value {
	switch value[0] {
	case 'n':
		return cell.Value{}
	case '"':
		return cell.OfText(unquote(value))
	}
	if n, err := decimal.Parse(value); err == nil {
		if v, ok := n.Numeric(); ok {
			return v
		}
	}
	return cell.OfText(value)
}
