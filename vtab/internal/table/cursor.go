package table

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/internal/source"
)

// A Cursor is one use of a table function in one run of a statement. A join
// calls Filter once for each outer row, and the source is read again only when
// the source or the options change.
type Cursor struct {
	function *query.Function
	host     Host
	calls    *query.Cursor
	// onlyNullTests is set once the statement is known to do no more with the options.
	onlyNullTests bool

	// What the last Filter was given. If answered, rows are its result, or nil for none.
	arguments []cell.Value
	used      uint
	answered  bool
	rows      query.Rows
	account   budget.Account
	rowidBase int64 // zero until a rowid is asked for

	row int
	eof bool
}

// Open returns a cursor that calls f on the host's connection.
func Open(f *query.Function, host Host) *Cursor {
	read := func(name string, to *source.Builder) error { return readSource(host, f.Name, name, to) }
	probe := Probe{Host: host}
	watch := func(query.Progress) error {
		if probe.Stopped(time.Now()) {
			return ErrInterrupted
		}
		return nil
	}
	return &Cursor{function: f, host: host, calls: query.NewCursor(f, read, watch), arguments: make([]cell.Value, len(f.Arguments))}
}

// Filter makes one call, given a [Plan.Number] and the values of that plan's
// arguments, and moves to its first row.
func (c *Cursor) Filter(plan int, values []cell.Value) error {
	if err := c.call(plan, values); err != nil {
		return blame(c.function, err)
	} else if c.rows == nil {
		return nil
	}
	return c.Next()
}

func (c *Cursor) call(plan int, values []cell.Value) (err error) {
	c.used, c.row, c.eof = uint(plan)>>usedShift, -1, true
	f, last := c.function, len(c.arguments)-1
	for i, name := range f.Arguments {
		var value cell.Value
		if plan&(1<<i) != 0 {
			value, values = values[0], values[1:]
		} else if i < last {
			return fmt.Errorf("%s is missing; usage: %s(%s [, options]), after any table that gives it an argument", name, f.Name, strings.Join(f.Arguments[:last], ", "))
		}
		if kept := &c.arguments[i]; !identical(kept, &value) {
			if len(value.Bytes) > source.MaxJSONSize {
				return fmt.Errorf("%s has %d bytes, and the limit is %d; put large data in a table", name, len(value.Bytes), source.MaxJSONSize)
			}
			c.answered, c.rowidBase = false, 0
			if err := keep(&c.account, kept, value); err != nil {
				return err
			}
		}
	}
	if plan&optionsLost != 0 && !c.onlyNullTests {
		// SQLite keeps IS NULL to itself under an OR, and after an outer join.
		calls, err := findCalls(c.host, f.Name, "")
		if c.onlyNullTests = calls.nullTests > 0 && calls.nullTests == calls.options; !c.onlyNullTests {
			return cmp.Or(err, errors.New("the statement uses options, but SQLite passes none to the call; put them in the call's brackets, after any table that they come from"))
		}
	}
	if plan&optionsRechecked != 0 && c.arguments[last].Kind == cell.Null {
		return fmt.Errorf("with more than %d conditions on one call, SQLite drops every row if the options are NULL; pass '' instead", mostOmitted)
	}
	if !c.answered {
		c.calls.Unread = ^c.used
		c.rows, err = c.calls.Call(context.Background(), c.arguments...)
		c.answered = err == nil
	}
	return err
}

// Next moves to the next row, which a function may only now work out.
func (c *Cursor) Next() error {
	c.row++
	has, err := c.rows.Has(context.Background(), c.row)
	c.eof = !has
	return blame(c.function, err)
}

// EOF reports whether the cursor is past the last row.
func (c *Cursor) EOF() bool { return c.eof }

func identical(a, b *cell.Value) bool {
	return a.Kind == b.Kind && a.Int == b.Int && a.Float == b.Float && bytes.Equal(a.Bytes, b.Bytes)
}

// Used returns a mask of the visible columns that the statement reads.
func (c *Cursor) Used() uint { return c.used }

// Cell returns one cell of the current row. A hidden column repeats its argument,
// so a row still passes if SQLite checks the argument's constraint again.
func (c *Cursor) Cell(column int) (cell.Value, error) {
	if argument := column - len(c.function.Columns); argument >= 0 {
		return c.arguments[argument], nil
	}
	v, err := c.rows.Cell(context.Background(), c.row, column)
	return v, blame(c.function, err)
}

// Rowid identifies the current row. SQLite may run each branch of an OR
// on a new cursor and drop the rowids it has seen, so a rowid must be the same
// for the same arguments and differ for others, whatever the cursor's history.
// It counts on from a hash of the arguments.
func (c *Cursor) Rowid() int64 {
	if c.rowidBase == 0 {
		hash := sha256.New()
		for _, argument := range c.arguments {
			// 10 and 10.0 print alike, as they should: SQL calls them equal.
			text := argument.String()
			fmt.Fprintf(hash, "%t %d %s", argument.Kind == cell.Text, len(text), text)
		}
		c.rowidBase = int64(binary.BigEndian.Uint64(hash.Sum(nil))>>2) + 1
	}
	return c.rowidBase + int64(c.row)
}
