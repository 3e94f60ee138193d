package source

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/jsonwalk"
)

// The limits on a JSON source.
const (
	MaxJSONSize = 512 << 20
	MaxJSONKeys = 10_000
)

// ReadJSON is Header and Add for a JSON array of objects. The columns are the
// keys of all the objects, and a key that an object lacks is NULL there.
func (b *Builder) ReadJSON(text []byte) error {
	if len(text) > MaxJSONSize {
		return b.Blame(fmt.Errorf("%d bytes of JSON, and the limit is %d; use a table", len(text), MaxJSONSize))
	}
	text = bytes.TrimPrefix(text, []byte("\ufeff"))
	r := jsonReader{builder: b, byKey: map[string]int{}, byName: map[string]int{}}
	err := jsonwalk.Records(text, b.poll, r.noteMember, func() error { return r.note(member{key: absent}) })
	if err != nil || len(r.columns) == 0 {
		return b.Blame(err)
	}
	err = r.findColumns()
	for i := 0; i < r.members.len() && err == nil; i++ {
		if m := r.members.at(i); m.key == absent {
			err = r.flush()
		} else {
			err = r.fill(&r.keys[m.key], text[m.start:m.end])
		}
	}
	return err
}

// A jsonReader notes where each value is, since any object may bring a new column.
// Only then does it make the rows.
type jsonReader struct {
	builder *Builder
	members list[member]
	keys    []jsonKey
	columns []string
	// byKey finds a key as it is written, and byName a column by its folded name.
	byKey, byName map[string]int
	// next is the key after the last one, which is most often the one to come.
	next int
	// targets has an entry for each of columns.
	targets []target

	row []cell.Value
	// filled holds the claim of the key that gave each cell of row.
	filled []claim
	// unread tells whether the object has a value in a column that is not wanted.
	unread bool
}

// A member is the index of a key, and the place of its value in the text. One whose
// key is absent ends an object.
type member struct{ key, start, end int32 }

type jsonKey struct {
	quoted []byte
	column int
}

// A target is the cell of a row that a key fills.
type target struct {
	slot  int
	claim claim
}

// A claim settles which of two keys in one object gives a cell its value.
type claim uint8

const (
	unclaimed claim = iota
	otherSpelling
	ownName
)

func (r *jsonReader) noteMember(quoted []byte, start, end int) error {
	key, known := r.next, r.next < len(r.keys) && bytes.Equal(r.keys[r.next].quoted, quoted)
	if !known {
		key, known = r.byKey[string(quoted)]
	}
	if !known {
		if key = len(r.keys); key == MaxJSONKeys {
			return fmt.Errorf("more than %d different keys, which is the limit", MaxJSONKeys)
		}
		column := string(jsonwalk.Unquote(quoted))
		folded := strings.ToLower(catalog.Trim(column))
		if _, known := r.byName[folded]; !known {
			r.byName[folded], r.columns = len(r.columns), append(r.columns, column)
		}
		r.byKey[string(quoted)], r.keys = key, append(r.keys, jsonKey{quoted, r.byName[folded]})
	}
	return r.note(member{int32(key), int32(start), int32(end)})
}

func (r *jsonReader) note(m member) error {
	const bytesPerMember = 12
	r.next = int(m.key) + 1
	r.members.add(m)
	return r.builder.account.Draw(bytesPerMember)
}

// findColumns lets every spelling of a key, such as max_count and maxCount,
// fill the same cell.
func (r *jsonReader) findColumns() error {
	header := catalog.TableHeader(r.columns)
	header.Keys = true
	wanted, err := r.builder.HeaderOf(header, Position)
	if err != nil {
		return err
	}
	r.targets, r.row, r.filled = make([]target, len(r.columns)), make([]cell.Value, len(wanted)), make([]claim, len(wanted))
	for slot, column := range wanted {
		r.targets[column] = target{slot, ownName}
	}
	// Most often every key has a role, and so none is another's spelling.
	if found := r.builder.indexes(); !slices.ContainsFunc(r.keys, func(key jsonKey) bool { return !slices.Contains(found, key.column) }) {
		return nil
	}
	for column, spelling := range header.Spellings(r.builder.spec.Columns) {
		if slot := slices.Index(wanted, spelling.Of); slot != absent {
			r.targets[column] = target{slot, otherSpelling}
			if !spelling.Yields {
				r.targets[spelling.Of].claim = otherSpelling
			}
		}
	}
	return nil
}

func (r *jsonReader) fill(key *jsonKey, value []byte) error {
	switch to := r.targets[key.column]; {
	case to.claim == unclaimed:
		if !r.unread {
			v := jsonCell(value)
			r.unread = !v.IsBlank()
		}
	case to.claim == r.filled[to.slot]:
		return r.builder.Blame(fmt.Errorf("object %d has the key %s twice", r.builder.position+1, cell.Quote(jsonwalk.Unquote(key.quoted))))
	case to.claim > r.filled[to.slot]:
		r.row[to.slot], r.filled[to.slot] = jsonCell(value), to.claim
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
// digits, and stays TEXT unless an INTEGER or a REAL reads back as just that, or
// it is a trace of floating point.
func jsonCell(value []byte) cell.Value {
	switch value[0] {
	case 'n':
		return cell.Value{}
	case '"':
		return cell.OfText(jsonwalk.Unquote(value))
	}
	if n, err := decimal.Parse(value); err == nil {
		if v, ok := n.Numeric(); ok {
			return v
		}
		if jsonwalk.IsInfinity(value) {
			return cell.OfFloat(math.Inf(n.Sign()))
		}
	}
	return decimal.Written(value)
}
