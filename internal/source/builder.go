// Package source turns rows of cells into the solver's items. A [Builder]
// finds the columns and checks each row, and [Builder.Finish] scales the
// decimals to whole numbers.
package source

import (
	"fmt"
	"slices"

	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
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
	// Where, if set, drops the rows that fail it as they come. It has a condition
	// for each [catalog.Filter] column. Without it, those are for an [Index].
	Where []catalog.Condition
	// First, if set, holds the conditions by which an [Index] will first be asked. A
	// reader may then leave out other rows: see [Builder.Narrow].
	First []catalog.Condition
	// Doubts are those that a column without a role may raise.
	Doubts []*catalog.Doubt
	// SkipNames leaves the name column unread.
	SkipNames bool
	// EveryColumn makes Header want all the columns.
	EveryColumn bool
	// MemoryLimit is the room for ids, names and wide numbers, if above MinRoom.
	MemoryLimit int64
	// Spell writes an option as the user would, for the advice in errors. With
	// no value, it writes just the name.
	Spell func(key, value string) string
	// SpellWhere writes the option that reads only the rows with one of the values.
	SpellWhere func(column string, values []string) string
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
// then gives its table, unless Index gives its rows for filters to choose from.
type Builder struct {
	spec Spec
	layout
	// spare holds the index of a column for a role that finds none, or absent.
	spare [roles]int

	position int64
	// held counts the bytes that are limited by room.
	held, room int64
	account    budget.Account

	table   *Table
	numbers [maxCount + 1]numbers
	uses    []numbers
	// limited tells that some row has a minimum or a maximum.
	limited bool
	// index, if not nil, takes the rows as they are, for a filter to choose from.
	index *Index
	// searches has an entry for each condition of [Spec.Where].
	searches []search
	// notesFees tells that a group's fee may stand in a row that is left out.
	notesFees bool
}

// NewBuilder returns an empty Builder.
func NewBuilder(spec Spec) *Builder {
	b := &Builder{spec: spec, room: max(spec.MemoryLimit, MinRoom), table: &Table{label: spec.Label, spell: spec.Spell, spellWhere: spec.SpellWhere}}
	for _, condition := range spec.Where {
		b.searches = append(b.searches, search{missing: slices.Clone(condition.Values)})
	}
	for r := range b.spare {
		b.spare[r] = absent
	}
	for _, column := range spec.Columns {
		switch column.Role {
		case catalog.Use:
			b.uses = append(b.uses, numbers{})
			b.table.uses = append(b.table.uses, use{name: column.Chosen})
		case catalog.Group:
			b.table.groups = append(b.table.groups, lookup{name: column.Chosen})
		case catalog.Filter:
			if spec.Where == nil {
				b.index = &Index{builder: b}
			}
		}
	}
	return b
}

// Wants returns the columns that [Builder.Header] will look for.
func (b *Builder) Wants() []catalog.Column { return b.spec.Columns }

// Locate returns the index in a header of each of [Builder.Wants], or -1. With
// an error it still gives those that it found. It changes nothing.
func (b *Builder) Locate(header *catalog.Header) ([]int, error) {
	found, err := locate(&b.spec, header)
	return found.columns, err
}

// Header finds the columns among the source's, and returns the indexes of
// those that Add must be given, each once, in the order it expects them. It may
// be called again, until the first row is added.
func (b *Builder) Header(columns []string, key Key) (wanted []int, err error) {
	return b.HeaderOf(catalog.TableHeader(columns), key)
}

// HeaderOf is [Builder.Header] for a source that has its own kind of header.
func (b *Builder) HeaderOf(header *catalog.Header, key Key) (wanted []int, err error) {
	l, wanted, err := newLayout(&b.spec, header, key, b.spare)
	if err != nil {
		return nil, b.table.Blame(err)
	}
	b.adopt(l)
	return wanted, nil
}

// HeaderWithoutRowid is [Builder.Header] for a view or a table WITHOUT ROWID.
// Without an id column, the id is a primary key of one column, or else a first
// column such as item_id.
func (b *Builder) HeaderWithoutRowid(columns, primaryKey []string) (wanted []int, err error) {
	if len(primaryKey) == 1 {
		b.spare[id] = slices.Index(columns, primaryKey[0])
	} else if len(columns) > 0 && catalog.EndsInWord(columns[0], "id") {
		b.spare[id] = 0
	}
	return b.Header(columns, Keyless)
}

// NameColumn gives the names a column, by its index in the next header, unless
// they have one. It may still raise a doubt, since the user did not choose it.
func (b *Builder) NameColumn(index int) { b.spare[name] = index }

func (b *Builder) adopt(l layout) {
	t := b.table
	for i := range l.terms {
		if c := &l.terms[i]; c.Key == "fee_per" && c.slot != absent && (b.index != nil || b.searches != nil) {
			c.charging, b.notesFees = &lookup{folds: l.folds}, true
		}
	}
	b.layout, t.columns, t.doubtful = l, l.labels, slices.Clone(l.doubtful)
	t.keyless, t.capped = l.key == Keyless && !b.HasID(), l.has(maxCount)
	t.terms, t.folds, t.header, t.roleNames = slices.Clone(l.terms), l.folds, l.header, l.names
	for i := range t.groups {
		t.groups[i].folds = l.folds
	}
	for i, column := range l.useColumns {
		t.uses[i].chosen = column.chosen
	}
	if (b.index != nil || b.searches != nil || l.skipsZero) && slices.ContainsFunc(b.spec.Columns, func(c catalog.Column) bool { return c.Linked }) {
		t.everyID = &lookup{folds: l.folds}
	}
}

// ReadJSON is Header and Add for a JSON array of objects. The columns are the
// keys of all the objects, and a key that an object lacks is NULL there.
func (b *Builder) ReadJSON(text []byte) error { return readJSON(b, text) }

// MayLimit reports whether a cell of a row, as Add takes it, is in a doubtful
// column that may be a limit or a role's rival. A file's reader should write it as a plain number.
func (b *Builder) MayLimit(slot int) bool {
	return slices.ContainsFunc(b.doubtful, func(d Doubtful) bool {
		return d.slot == slot && (d.Kind == catalog.Ceiling || d.Kind == catalog.Size || d.Kind == catalog.Rival)
	})
}

// HasID reports whether Header found an id column, so that a rowid is of no use.
func (b *Builder) HasID() bool { return b.slots[id] != absent }

// Add takes the wanted cells of the next row. It keeps neither row nor its
// bytes. After an error, the Builder is of no more use.
func (b *Builder) Add(row []cell.Value, key int64) error {
	if b.position++; b.position%rowsPerPoll == 0 || b.position > MaxRows {
		if err := b.checkpoint(); err != nil {
			return err
		}
	}
	if err := b.account.Draw(b.rowSize(row)); err != nil {
		return b.table.Blame(err)
	}
	if b.searches != nil {
		b.follow(row)
	}
	if b.table.everyID != nil {
		b.noteID(row, key)
	}
	if b.notesFees {
		b.noteFees(row)
	}
	switch {
	case b.index != nil:
		return b.keep(row, key)
	case (b.searches != nil || b.skipsZero) && !b.Selects(row):
		return nil
	// The commonest row costs no call. A negative profit takes the long way too.
	case b.plain && arePlain(&row[b.slots[weight]], &row[b.slots[profit]]):
		b.numbers[weight].mantissas.add(row[b.slots[weight]].Int)
		b.numbers[profit].mantissas.add(row[b.slots[profit]].Int)
	case b.slots[weight] == absent && len(row) == b.width && isBlank(row):
		return nil
	default:
		if err := b.addNumbers(row); err != nil {
			return b.refuse(row, key, err)
		}
	}
	if b.useColumns != nil {
		if err := b.addUses(row); err != nil {
			return b.refuse(row, key, err)
		}
	}
	b.addLabels(row, key)
	if b.held > b.room {
		return b.table.BlameRow(b.table.rows, b.noRoom())
	}
	b.table.rows++
	return nil
}

// rowSize returns about the most that keeping a row takes.
func (b *Builder) rowSize(row []cell.Value) int64 {
	size := int64(len(row)*bytesPerCell + (len(b.groupColumns)+len(b.filterColumns))*bytesPerValue)
	for i := range row {
		if v := &row[i]; v.Kind == cell.Text || v.Kind == cell.Blob {
			size += int64(len(v.Bytes))
		}
	}
	return size
}

func (b *Builder) draw(bytes int64) error {
	if err := b.account.Draw(bytes); err != nil {
		return b.table.Blame(err)
	}
	return nil
}

// perRow returns a slice with an element for each row.
func perRow[T any](b *Builder) ([]T, error) {
	s, err := budget.Make[T](&b.account, b.table.rows)
	if err != nil {
		return nil, b.table.Blame(err)
	}
	return s, nil
}

func arePlain(w, p *cell.Value) bool {
	return w.Kind == cell.Integer && p.Kind == cell.Integer && w.Int|p.Int >= 0
}

// keep stores a row unchecked, since a filter may never choose it.
func (b *Builder) keep(row []cell.Value, key int64) error {
	if len(row) == b.width && isBlank(row) {
		return nil
	}
	if b.held += b.index.add(row, key, b.position); b.held > b.room {
		return b.table.Blame(b.noRoom())
	}
	return nil
}

func (b *Builder) noRoom() error {
	return fmt.Errorf("the ids, names and long numbers so far pass the limit of %d bytes; shorten them, or raise memory_limit", b.room)
}

func (b *Builder) checkpoint() error {
	if b.position > MaxRows {
		return b.table.Blame(fmt.Errorf("more than %d rows, which is the limit; leave some out, or solve them in groups", MaxRows))
	}
	return b.spec.Poll()
}
