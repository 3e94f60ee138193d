// Package source turns rows of cells into the solver's items. A [Builder]
// finds the columns and checks each row, and [Builder.Finish] scales the
// decimals to whole numbers.
package source

import (
	"fmt"
	"slices"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

const (
	// MaxRows is how many rows a source may have.
	MaxRows = 20_000_000
	// MinRoom is how many bytes of ids, names and numbers past 64 bits a source
	// may hold, however low the memory limit is.
	MinRoom = 256 << 20
)

// A Spec says how to read a source.
type Spec struct {
	catalog.Speech
	// Label is what errors call the source.
	Label string
	// Columns are those to find, and Doubts those that the others may raise.
	Columns []catalog.Column
	Doubts  []*catalog.Doubt
	// Where has a condition for each [catalog.Filter] column. The command makes one call, so
	// with flags the rows that fail it are dropped as they come. Otherwise they go into an
	// [Index], for which a reader may leave some out, unless EveryRow is set.
	Where []catalog.Condition
	// SkipNames leaves the name column unread, and EveryColumn makes Header want them all.
	SkipNames, EveryRow, EveryColumn bool
	// MemoryLimit is the room for ids, names and wide numbers, if above MinRoom.
	MemoryLimit int64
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
	// Keyless is for a view or a table WITHOUT ROWID. A position would join back
	// to some other row, so without a column that is a key, an id is "row 2".
	Keyless
)

// A Builder collects a source: first Header, then Add for each row. Finish
// then gives its table, or Result its rows for filters to choose from.
type Builder struct {
	chore
	// spareID and spareName are columns for those roles if they find none, or absent.
	spareID, spareName int

	position int64
	// held counts the bytes that are limited by room.
	held, room int64
	numbers    [maxCount + 1]numbers
	// limited tells that some row has a minimum or a maximum.
	limited bool

	// sifts tells that rows may be left out. If index is set it takes them as they are,
	// for a filter to choose from. Otherwise searches has an entry for each.
	sifts    bool
	index    *Index
	searches []search
	// collated tells that a row may have another spelling of a value in where.
	collated bool
	where    []catalog.Condition
}

// NewBuilder returns an empty Builder.
func NewBuilder(spec Spec) *Builder {
	b := newBuilder(spec, newLayout(spec))
	if b.filters != nil && !spec.Flags {
		b.index = &Index{layout: b.layout, values: make([]lookup, len(b.filters))}
		return b
	}
	for _, condition := range spec.Where {
		b.searches = append(b.searches, search{missing: slices.Clone(condition.Values)})
	}
	return b
}

func newBuilder(spec Spec, l *layout) *Builder {
	b := &Builder{chore: chore{Table: new(Table), poll: spec.Poll}, spareID: absent, spareName: absent, room: max(spec.MemoryLimit, MinRoom)}
	b.where = spec.Where
	b.adopt(l)
	return b
}

// Wants returns the columns that [Builder.Header] will look for.
func (b *Builder) Wants() []catalog.Column { return b.spec.Columns }

// Locate returns the index in a header of each of [Builder.Wants], or -1. With
// an error it still gives those that it found. It changes nothing.
func (b *Builder) Locate(header *catalog.Header) ([]int, error) {
	l := newLayout(b.spec)
	err := l.locate(header)
	return l.indexes(), err
}

// Header finds the columns among the source's, and returns the indexes of
// those that Add must be given, each once, in the order it expects them. It may
// be called again, until the first row is added.
func (b *Builder) Header(columns []string, key Key) (wanted []int, err error) {
	return b.HeaderOf(catalog.TableHeader(columns), key)
}

// HeaderOf is [Builder.Header] for a source that has its own kind of header.
func (b *Builder) HeaderOf(header *catalog.Header, key Key) (wanted []int, err error) {
	if b.header != nil {
		*b.layout = *newLayout(b.spec)
	}
	if err = b.locate(header); err == nil {
		wanted, err = b.arrange(key, b.spareID, b.spareName)
	}
	b.sifts = b.filters != nil || b.skipsZero
	b.adopt(b.layout)
	return wanted, b.Blame(err)
}

// HeaderWithoutRowid is [Builder.Header] for a view or a table WITHOUT ROWID.
// Without an id column, the id is a primary key of one column, or else a first
// column such as item_id.
func (b *Builder) HeaderWithoutRowid(columns, primaryKey []string) (wanted []int, err error) {
	if len(primaryKey) == 1 {
		b.spareID = slices.Index(columns, primaryKey[0])
	} else if len(columns) > 0 && catalog.EndsInWord(columns[0], "id") {
		b.spareID = 0
	}
	return b.Header(columns, Keyless)
}

// NameColumn gives the names a column, by its index in the next header, unless
// they have one. It may still raise a doubt, since the user did not choose it.
func (b *Builder) NameColumn(index int) { b.spareName = index }

// MayLimit reports whether a cell of a row, as Add takes it, is in a doubtful
// column that may be a limit or a role's rival. A file's reader should write it as a plain number.
func (b *Builder) MayLimit(slot int) bool {
	return slices.ContainsFunc(b.doubtful, func(d Doubtful) bool {
		return d.slot == slot && (d.Kind == catalog.Ceiling || d.Kind == catalog.Size || d.Kind == catalog.Rival)
	})
}

// Add takes the wanted cells of the next row. It keeps neither row nor its
// bytes. After an error, the Builder is of no more use.
func (b *Builder) Add(row []cell.Value, key int64) error {
	if b.position++; b.position > MaxRows {
		return b.Blame(fmt.Errorf("more than %d rows, which is the limit; leave some out, or solve them in groups", MaxRows))
	} else if b.position%rowsPerPoll == 0 {
		b.err = b.poll()
	}
	if !b.draw(b.rowSize(row)) {
		return b.err
	}
	if b.sifts {
		b.note(row, key)
	}
	// With a weight, a blank row shows itself by failing. With a constant one it would not.
	switch w, p := b.role[weight].slot, b.role[profit].slot; {
	case (w == absent || b.index != nil) && len(row) == b.width && isBlank(row):
		return nil
	case b.index != nil: // unchecked, since a filter may never choose it
		b.held += b.index.add(row, key, b.position)
		return b.Blame(b.checkRoom())
	case b.collated && b.passesOver(row):
		return b.err
	case (b.sifts || b.skipsZero) && !b.Selects(row):
		return nil
	// The commonest row costs no call. A negative profit takes the long way too.
	case b.plain && row[w].Kind == cell.Integer && row[p].Kind == cell.Integer && row[w].Int|row[p].Int >= 0:
		b.numbers[weight].mantissas.add(row[w].Int)
		b.numbers[profit].mantissas.add(row[p].Int)
	default:
		if err := b.addNumbers(row); err != nil {
			return b.refuse(row, key, err)
		}
	}
	if b.addLabels(row, key); b.held > b.room {
		return b.BlameRow(b.rows, b.checkRoom())
	}
	b.rows++
	return nil
}

// bytesPerCell is about what a table holds for a cell that has no text.
const bytesPerCell = 16

// rowSize returns about the most that keeping a row takes.
func (b *Builder) rowSize(row []cell.Value) int64 {
	size := len(row)*bytesPerCell + (len(b.named)+len(b.filters))*bytesPerValue
	for i := range row {
		if v := &row[i]; v.Kind == cell.Text || v.Kind == cell.Blob {
			size += len(v.Bytes)
		}
	}
	return int64(size)
}

func (b *Builder) checkRoom() error {
	if b.held <= b.room {
		return nil
	}
	return fmt.Errorf("the ids, names and long numbers so far pass the limit of %d bytes; shorten them, or raise memory_limit", b.room)
}
