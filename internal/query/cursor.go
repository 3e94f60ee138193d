package query

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"

	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/source"
)

// MaxNameSize is how many bytes the name of a table may be.
const MaxNameSize = 1 << 16

// A Cursor answers the calls that one SQLite cursor makes. It keeps the source
// and the solver's tables for as long as the source and options stay the same.
type Cursor struct {
	function *Function
	read     Reader
	watch    Watch

	// problem, if not nil, was made from the arguments from and options.
	problem       *Problem
	from, options []byte
	// rows are those of the last call, or nil if it has none.
	rows Rows
}

// NewCursor returns a cursor for f. It calls read for a source that is not JSON.
func NewCursor(f *Function, read Reader, watch Watch) *Cursor {
	return &Cursor{function: f, read: read, watch: watch}
}

// Call makes one call, given a value for each of [Function.Arguments] as SQLite
// passed it; absent options are NULL. It keeps none of their bytes. The cursor
// is then the call's [Rows]. All its errors begin with the function's name.
func (c *Cursor) Call(ctx context.Context, arguments ...cell.Value) error {
	c.rows = nil
	last := len(arguments) - 1
	if arguments[0].Kind == cell.Null || arguments[last-1].Kind == cell.Null {
		return nil
	}
	var argument cell.Value
	if last > 1 {
		argument = arguments[1]
	}
	err := c.prepare(ctx, arguments[0], argument, arguments[last])
	if err == nil {
		c.rows, err = c.problem.Solve(ctx, argument)
	}
	return c.function.blame(err)
}

// Has implements [Rows].
func (c *Cursor) Has(ctx context.Context, row int) (bool, error) {
	if c.rows == nil {
		return false, nil
	}
	has, err := c.rows.Has(ctx, row)
	return has, c.function.blame(err)
}

// Cell implements [Rows].
func (c *Cursor) Cell(ctx context.Context, row, column int) (cell.Value, error) {
	v, err := c.rows.Cell(ctx, row, column)
	return v, c.function.blame(err)
}

// prepare makes c.problem that of the source and the options.
func (c *Cursor) prepare(ctx context.Context, from, argument, options cell.Value) error {
	var text []byte
	if options.Kind == cell.Text {
		text = options.Bytes
	} else if options.Kind != cell.Null {
		return usageErrorf(`options must be JSON text such as '{"exact":true}', not %s`, options.Quoted())
	}
	old := c.problem
	same := old != nil && (from.Kind == cell.Text || from.Kind == cell.Blob) && bytes.Equal(from.Bytes, c.from)
	if same && bytes.Equal(text, c.options) {
		return nil
	}
	p, err := c.newProblem(text, argument)
	if err != nil {
		return err
	}
	c.problem = nil
	if same && slices.Equal(old.columns(), p.columns()) {
		p.table = old.table
	} else if err := c.load(ctx, p, from); err != nil {
		return err
	}
	if c.from, err = budget.Grow(new(budget.Account), c.from[:0], len(from.Bytes)); err != nil {
		return err
	}
	c.problem, c.from, c.options = p, append(c.from, from.Bytes...), append(c.options[:0], text...)
	return nil
}

// newProblem returns a problem that has yet to read its source.
func (c *Cursor) newProblem(options []byte, argument cell.Value) (p *Problem, err error) {
	p = &Problem{function: c.function, spell: spellJSON, watch: c.watch}
	if len(options) > 0 {
		if p.options, err = catalog.Parse(options, c.function.Options); err != nil {
			return nil, usageErrorf("options: %v", err)
		}
	}
	if err := p.checkOptions(); err != nil || c.function.check == nil {
		return p, err
	}
	return p, c.function.check(p, argument)
}

var (
	// A table's name may begin with a bracket too, so text that is less plainly
	// JSON is first tried as a name.
	jsonArray = regexp.MustCompile(`^[\s\x{feff}]*\[\s*[{\]]`)
	maybeJSON = regexp.MustCompile(`^\s*[\[{]`)
	maybeSQL  = regexp.MustCompile(`(?i)^[\s(]*(select|with|values)\b`)
)

func (c *Cursor) load(ctx context.Context, p *Problem, v cell.Value) error {
	from := v.Bytes
	// readfile() gives a JSON file as a BLOB.
	if v.Kind != cell.Text && (v.Kind != cell.Blob || !jsonArray.Match(from)) {
		return usageErrorf("source must be the name of a table or view, or a JSON array as text, not %s", v.Quoted())
	}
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
