// Package source turns rows of cells into the solver's items. A [Builder]
// finds the columns and checks each row, and [Builder.Finish] scales the
// decimals to whole numbers.
package source

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
)

const (
	// MaxRows is how many rows a source may have.
	MaxRows = 20_000_000
	// MinRoom is how many bytes of ids, names and numbers past 64 bits a source
	// may hold, however low the memory limit is.
	MinRoom = 256 << 20

	// Rows of the longest numbers take some tens of microseconds each.
	rowsPerPoll = 1 << 9
)

// A MaybeBlankError is the error for a row whose wanted cells are all blank.
// Read with [Spec.EveryColumn], the row is skipped if the rest are blank too.
type MaybeBlankError struct{ error }

// A Spec says how to read a source.
type Spec struct {
	// Label is what errors call the source.
	Label string
	// Columns are those to find.
	Columns []catalog.Column
	// SkipNames leaves the name column unread.
	SkipNames bool
	// EveryColumn makes Header want all the columns.
	EveryColumn bool
	// MemoryLimit is the room for ids, names and wide numbers, if above MinRoom.
	MemoryLimit int64
	// Spell writes an option as the user would, for the advice in errors.
	Spell func(key, value string) string
	// Poll is called now and then, and an error from it ends the work.
	Poll func() error
}

// A Key says what the number passed with each row to [Builder.Add] means.
type Key uint8

const (
	// Position ignores the number. Without an id column, a row's id is its
	// 1-based position.
	Position Key = iota
	// Rowid makes the number the row's id, where there is no id column.
	Rowid
	// Line is like Position, but errors cite the number as a file's line.
	Line
)

// A Builder collects a source: first Header, then Add for each row.
type Builder struct {
	spec Spec
	key  Key
	// slots holds each role's index in the rows given to Add, or absent.
	slots [roles]int
	// width is the number of columns in the source.
	width int
	// plain tells that there is no column of minimums or maximums.
	plain bool

	position int64
	// held counts the bytes that are limited by room.
	held, room int64

	table   *Table
	numbers [maxCount + 1]numbers
	// limited tells that some row has a limit.
	limited bool
}

// NewBuilder returns an empty Builder.
func NewBuilder(spec Spec) *Builder {
	return &Builder{spec: spec, room: max(spec.MemoryLimit, MinRoom), table: &Table{label: spec.Label}}
}

// Header finds the columns among the source's, and returns the indexes of
// those that Add must be given, each once, in the order it expects them. It may
// be called again, until the first row is added.
func (b *Builder) Header(columns []string, key Key) (wanted []int, err error) {
	found, err := b.spec.locate(columns)
	if err != nil {
		return nil, b.table.Blame(err)
	}
	if b.spec.SkipNames {
		found[name] = absent
	}
	for i := range columns {
		if b.spec.EveryColumn || slices.Contains(found[:], i) {
			wanted = append(wanted, i)
		}
	}
	for r, column := range found {
		b.slots[r] = slices.Index(wanted, column)
		if b.table.columns[r] = ""; column != absent {
			b.table.columns[r] = cell.Label(catalog.Trim(columns[column]))
		}
	}
	b.key, b.width = key, len(columns)
	b.plain = found[minCount] == absent && found[maxCount] == absent
	return wanted, nil
}

// HasID reports whether Header found an id column, so that a rowid is of no use.
func (b *Builder) HasID() bool { return b.slots[id] != absent }

// IsNumeric reports whether the i-th wanted column is read as a number.
func (b *Builder) IsNumeric(i int) bool { return slices.Contains(b.slots[:maxCount+1], i) }

// Add takes the wanted cells of the next row. It keeps neither row nor its
// bytes. After an error, the Builder is of no more use.
func (b *Builder) Add(row []cell.Value, key int64) error {
	if b.position++; b.position%rowsPerPoll == 0 || b.position > MaxRows {
		if err := b.checkpoint(); err != nil {
			return err
		}
	}
	// The commonest row costs no call. A negative profit takes the long way too.
	if w, p := &row[b.slots[weight]], &row[b.slots[profit]]; b.plain && w.Kind == cell.Integer && p.Kind == cell.Integer && w.Int|p.Int >= 0 {
		b.numbers[weight].mantissas.add(w.Int)
		b.numbers[profit].mantissas.add(p.Int)
	} else if err := b.addNumbers(row); err != nil {
		return b.refuse(row, key, err)
	}
	b.addLabels(row, key)
	if b.held > b.room {
		return b.table.BlameRow(b.table.rows, fmt.Errorf(
			"the ids, names and long numbers so far pass the limit of %d bytes; shorten them, or raise memory_limit", b.room))
	}
	b.table.rows++
	return nil
}

func (b *Builder) checkpoint() error {
	if b.position > MaxRows {
		return b.table.Blame(fmt.Errorf("more than %d rows, which is the limit; leave some out, or solve them in groups", MaxRows))
	}
	return b.spec.Poll()
}

// refuse returns the error for a row with a bad number, or nil to skip a blank row.
func (b *Builder) refuse(row []cell.Value, key int64, err error) error {
	if !slices.ContainsFunc(row, func(v cell.Value) bool { return !v.IsBlank() }) {
		if len(row) == b.width {
			return nil
		}
		err = MaybeBlankError{err}
	}
	b.addLabels(row, key)
	return b.table.BlameRow(b.table.rows, err)
}

// addNumbers stores nothing for a row without a weight, which may yet be skipped.
func (b *Builder) addNumbers(row []cell.Value) error {
	for r := weight; r <= profit; r++ {
		v, column := &row[b.slots[r]], &b.numbers[r]
		if scaled, ok := decimal.Guess(v, column.places); ok && scaled >= 0 {
			column.push(scaled, -column.places)
			continue
		}
		n, err := decimal.Read(v)
		if err == nil && r == weight && n.Sign() < 0 {
			err = errNegative
		}
		if err != nil {
			return b.cellError(r, v, err)
		}
		b.held += int64(column.add(n))
	}
	if b.plain {
		return nil
	}
	return b.addLimits(row)
}

func (b *Builder) addLabels(row []cell.Value, key int64) {
	t := b.table
	if b.key == Line {
		t.lines.addInt(key)
	}
	switch {
	case b.HasID():
		b.held += int64(t.ids.add(&row[b.slots[id]]))
	case b.key == Rowid:
		t.ids.addInt(key)
	default:
		t.ids.addInt(b.position)
	}
	if b.slots[name] != absent {
		b.held += int64(t.names.add(&row[b.slots[name]]))
	}
}

var (
	errNegative = errors.New("is negative")
	errFraction = errors.New("is not a whole number")
)

func (b *Builder) cellError(r catalog.Role, v *cell.Value, err error) error {
	column := b.table.columns[r]
	switch {
	case v.Kind == cell.Null:
		return fmt.Errorf("%s is NULL; fill it in, or leave the row out", column)
	case v.IsBlank():
		return fmt.Errorf("%s is blank; fill it in, or leave the row out", column)
	default:
		return fmt.Errorf("%s %s %w", column, v.Quoted(), err)
	}
}
