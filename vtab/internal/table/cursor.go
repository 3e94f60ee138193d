package table

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"fmt"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/internal/source"
)

// A Cursor is one use of a table function in one run of a statement. A join
// calls Filter once for each outer row, and the source is read again only when
// the source or the options change.
type Cursor struct {
	function query.Function
	calls    *query.Cursor

	// What the last Filter was given, and what it found.
	arguments [MaxArguments]cell.Value
	used      uint
	rows      *query.Rows
	rowidBase int64 // zero until a rowid is asked for
}

// Open returns a cursor that calls f on the host's connection.
func Open(f query.Function, host Host) *Cursor {
	read := func(name string, to *source.Builder) error { return readSource(host, name, to) }
	watch := func(query.Progress) error {
		if host.Interrupted() {
			return ErrInterrupted
		}
		return nil
	}
	return &Cursor{function: f, calls: query.NewCursor(f, read, watch)}
}

// Filter makes one call, given a [Plan.Number] and the values of that plan's
// arguments, and returns the number of rows.
func (c *Cursor) Filter(plan int, values []cell.Value) (int, error) {
	c.used = uint(plan) >> MaxArguments
	for i := range c.arguments {
		var value cell.Value
		if plan&(1<<i) != 0 {
			value, values = values[0], values[1:]
		} else if i != optionsArgument {
			return 0, c.function.Missing(i)
		}
		if kept := &c.arguments[i]; !identical(kept, &value) {
			if err := c.function.CheckSize(i, len(value.Bytes)); err != nil {
				return 0, err
			}
			keep(kept, value)
			c.rows, c.rowidBase = nil, 0
		}
	}
	if c.rows == nil {
		rows, err := c.calls.Call(context.Background(),
			c.arguments[sourceArgument], c.arguments[capacityArgument], c.arguments[optionsArgument])
		if err != nil {
			return 0, err
		}
		c.rows = rows
	}
	return c.rows.Len(), nil
}

func identical(a, b *cell.Value) bool {
	return a.Kind == b.Kind && a.Int == b.Int && a.Float == b.Float && bytes.Equal(a.Bytes, b.Bytes)
}

// Used returns a mask of the visible columns that the statement reads.
func (c *Cursor) Used() uint { return c.used }

// Cell returns one cell of the last call. A hidden column repeats its argument,
// so a row still passes if SQLite checks the argument's constraint again.
func (c *Cursor) Cell(row, column int) (cell.Value, error) {
	if argument := column - len(c.function.Columns()); argument >= 0 {
		return c.arguments[argument], nil
	}
	return c.rows.Cell(context.Background(), row, column)
}

// Rowid identifies a row of the last call. SQLite may run each branch of an OR
// on a new cursor and drop the rowids it has seen, so a rowid must be the same
// for the same arguments and differ for others, whatever the cursor's history.
// It counts on from a hash of the arguments.
func (c *Cursor) Rowid(row int) int64 {
	if c.rowidBase == 0 {
		hash := sha256.New()
		for _, argument := range c.arguments {
			// 10 and 10.0 print alike, as they should: SQL calls them equal.
			text := argument.String()
			fmt.Fprintf(hash, "%t %d %s", argument.Kind == cell.Text, len(text), text)
		}
		c.rowidBase = int64(binary.BigEndian.Uint64(hash.Sum(nil))>>2) + 1
	}
	return c.rowidBase + int64(row)
}
