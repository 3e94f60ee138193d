package query

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"regexp"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/source"
)

// MaxNameSize is how many bytes the name of a table may be.
const MaxNameSize = 1 << 16

// A Cursor answers the calls that one SQLite cursor makes. It keeps the source
// and the solver's tables for as long as the source and options stay the same.
type Cursor struct {
	function Function
	read     Reader
	watch    Watch

	// options were parsed from optionsText.
	options     Options
	optionsText []byte
	// problem, if not nil, was read from the source argument from.
	problem *Problem
	from    []byte
}

// NewCursor returns a cursor for f. It calls read for a source that is not JSON.
func NewCursor(f Function, read Reader, watch Watch) *Cursor {
	return &Cursor{function: f, read: read, watch: watch}
}

// Call answers one call, given its arguments as SQLite passed them; absent
// options are NULL. It keeps none of their bytes. The rows are valid until the
// next call. Its errors, and the rows', begin with the function's name.
func (c *Cursor) Call(ctx context.Context, from, capacity, options cell.Value) (*Rows, error) {
	if from.Kind == cell.Null || capacity.Kind == cell.Null {
		return &Rows{}, nil
	}
	rows, err := c.call(ctx, from, capacity, options)
	if err != nil {
		return nil, c.function.blame(err)
	}
	rows.inSQL = true
	return rows, nil
}

func (c *Cursor) call(ctx context.Context, from, capacity, options cell.Value) (*Rows, error) {
	if err := c.setOptions(options); err != nil {
		return nil, err
	}
	amount, err := readAmount(c.options.amountName(c.function), capacity)
	if err != nil {
		return nil, err
	}
	if err := c.prepare(ctx, from); err != nil {
		return nil, err
	}
	return c.problem.solve(ctx, amount)
}

func (c *Cursor) setOptions(v cell.Value) (err error) {
	var text []byte
	switch v.Kind {
	case cell.Null:
	case cell.Text:
		text = v.Bytes
	default:
		return usageErrorf(`options must be JSON text such as '{"exact":true}', not %s`, v.Quoted())
	}
	if bytes.Equal(text, c.optionsText) {
		return nil
	}
	var options Options
	if len(text) > 0 {
		if options, err = ParseOptions(text); err != nil {
			return err
		}
	}
	if err := options.check(c.function, spellJSON); err != nil {
		return err
	}
	c.options, c.optionsText = options, append(c.optionsText[:0], text...)
	return nil
}

// prepare makes c.problem that of the source and the current options.
func (c *Cursor) prepare(ctx context.Context, from cell.Value) error {
	// readfile() gives a JSON file as a BLOB.
	if from.Kind != cell.Text && (from.Kind != cell.Blob || !jsonArray.Match(from.Bytes)) {
		return usageErrorf("source must be the name of a table or view, or a JSON array as text, not %s", from.Quoted())
	}
	old := c.problem
	same := old != nil && bytes.Equal(from.Bytes, c.from)
	if same && old.options == c.options {
		return nil
	}
	p := &Problem{function: c.function, options: c.options, spell: spellJSON, watch: c.watch}
	if same && old.options.Columns == c.options.Columns && old.covers() == p.covers() {
		c.problem, p.table = p, old.table
		return nil
	}
	c.problem = nil
	if err := c.load(ctx, p, from.Bytes); err != nil {
		return err
	}
	c.problem, c.from = p, append(c.from[:0], from.Bytes...)
	return nil
}

var (
	// A table's name may begin with a bracket too, so text that is less plainly
	// JSON is first tried as a name.
	jsonArray = regexp.MustCompile(`^[\s\x{feff}]*\[\s*[{\]]`)
	maybeJSON = regexp.MustCompile(`^\s*[\[{]`)
	maybeSQL  = regexp.MustCompile(`(?i)^[\s(]*(select|with|values)\b`)
)

func (c *Cursor) load(ctx context.Context, p *Problem, from []byte) error {
	if !jsonArray.Match(from) {
		err := c.loadTable(ctx, p, from)
		switch {
		case !errors.Is(err, ErrNoSource):
			return err
		case maybeSQL.Match(from):
			return usageErrorf("source %s is SQL, which is never run; make it a view and pass the view's name, or pass its rows as a JSON array",
				cell.Quote(from))
		case !maybeJSON.Match(from):
			return fmt.Errorf("%w: %s", ErrNoSource, cell.Label(string(from)))
		}
	}
	return p.load(p.spec(ctx, "JSON source"), func(b *source.Builder) error { return b.ReadJSON(from) })
}

func (c *Cursor) loadTable(ctx context.Context, p *Problem, from []byte) error {
	if len(from) > MaxNameSize {
		return ErrNoSource
	}
	name := string(from)
	spec := p.spec(ctx, cell.Label(name))
	read := func(b *source.Builder) error { return c.read(name, b) }
	err := p.load(spec, read)
	// Blank rows are rare, so the other columns are read only once one turns up.
	if _, ok := errors.AsType[source.MaybeBlankError](err); ok {
		spec.EveryColumn = true
		return p.load(spec, read)
	}
	return err
}
