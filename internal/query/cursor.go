package query

import (
	"bytes"
	"cmp"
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

// A Cursor answers the calls that one SQLite cursor makes. It reads the source
// again only for other columns, and keeps the solver's tables for as long as the
// options stay the same.
type Cursor struct {
	// Unread has a bit for each of the function's columns that nobody will ask for.
	Unread uint

	function *Function
	read     Reader
	watch    Watch

	// reading was made from the argument from, for these columns.
	reading reading
	from    cell.Value
	columns []catalog.Column
	shelf   shelf
	// problem, if not nil, was made from the reading and these options.
	problem *Problem
	options []byte
	// rows are those of the last call, or nil if it has none.
	rows Rows
	// second keeps the reading of a second source.
	second *Cursor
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
	text, err := optionsText(options)
	if err != nil {
		return err
	}
	sameSource := from.Kind == c.from.Kind && bytes.Equal(from.Bytes, c.from.Bytes)
	if sameSource && c.problem != nil && bytes.Equal(text, c.options) {
		return nil
	}
	var p *Problem
	if sameSource {
		p = c.shelf.find(text)
	}
	if p == nil {
		if p, err = c.newProblem(text, argument); err != nil {
			return err
		}
		if err := c.fill(ctx, p, from, sameSource); err != nil {
			return err
		}
		if c.reading.index != nil {
			c.shelf.add(text, p)
		}
	}
	c.problem, c.options = p, append(c.options[:0], text...)
	return nil
}

// optionsText takes a BLOB too, which is what Go's json.Marshal gives.
func optionsText(options cell.Value) ([]byte, error) {
	switch {
	case options.Kind == cell.Null:
		return nil, nil
	case options.Kind == cell.Text, options.Kind == cell.Blob && jsonObject.Match(options.Bytes):
		return options.Bytes, nil
	default:
		return nil, usageErrorf(`options must be JSON text such as '{"exact":true}', not %s`, options.Quoted())
	}
}

// fill gives p its rows, and reads the source only if the last reading will not do.
func (c *Cursor) fill(ctx context.Context, p *Problem, from cell.Value, sameSource bool) error {
	spec := p.spec(ctx, "")
	spec.First = p.options.Where
	if err := c.fillBy(spec, p, from, sameSource); !errors.Is(err, source.ErrNarrowed) {
		return err
	}
	spec.First = nil
	return c.fillBy(spec, p, from, false)
}

func (c *Cursor) fillBy(spec source.Spec, p *Problem, from cell.Value, sameSource bool) (err error) {
	if !sameSource || !slices.Equal(spec.Columns, c.columns) {
		c.problem, c.reading, c.shelf, c.from.Kind = nil, reading{}, shelf{}, cell.Null
		if c.reading, err = c.load(spec, from); err != nil {
			return err
		}
		room, err := budget.Grow(new(budget.Account), c.from.Bytes[:0], len(from.Bytes))
		if err != nil {
			return err
		}
		c.from, c.columns = cell.Value{Kind: from.Kind, Bytes: append(room, from.Bytes...)}, spec.Columns
	}
	reading := c.reading
	if c.problem != nil && slices.EqualFunc(c.problem.options.Where, p.options.Where, catalog.Condition.Equal) {
		reading.table = c.problem.table
	}
	spec.Label = reading.label
	return p.use(spec, reading)
}

// newProblem returns a problem that has yet to read its source.
func (c *Cursor) newProblem(options []byte, argument cell.Value) (p *Problem, err error) {
	p = &Problem{function: c.function, watch: c.watch, cursor: c}
	if len(options) > 0 {
		const copies = 5 // that parsing and keeping them make
		if err := new(budget.Account).Draw(copies * int64(min(len(options), catalog.MaxOptionsSize))); err != nil {
			return nil, err
		}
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
	// A nil map is marshalled as null, which gets the same error as in TEXT.
	jsonObject = regexp.MustCompile(`^\s*(\{\s*["}]|null$|$)`)
	maybeSQL   = regexp.MustCompile(`(?i)^[\s(]*(select|with|values)\b`)
)

func (c *Cursor) load(spec source.Spec, from cell.Value) (reading, error) {
	text := from.Bytes
	// readfile() gives a JSON file as a BLOB.
	if from.Kind != cell.Text && (from.Kind != cell.Blob || !jsonArray.Match(text)) {
		return reading{}, usageErrorf("source must be the name of a table or view, or a JSON array as text, not %s%s", from.Quoted(), nullAdvice(from))
	}
	if !jsonArray.Match(text) {
		r, err := c.loadTable(spec, text)
		switch {
		case !errors.Is(err, ErrNoSource):
			return r, err
		case maybeSQL.Match(text):
			return r, usageErrorf("source %s is SQL, which is never run; make it a view and pass the view's name, or pass its rows as a JSON array",
				cell.Quote(text))
		case !maybeJSON.Match(text):
			return r, fmt.Errorf("%w: %s%s", ErrNoSource, cell.Label(string(text)), nullAdvice(from))
		}
	}
	spec.Label = "JSON " + cmp.Or(c.function.owner, "source")
	return readSource(spec, func(b *source.Builder) error { return b.ReadJSON(text) })
}

func nullAdvice(from cell.Value) string {
	if from.String() != "null" {
		return ""
	}
	return "; a nil slice in Go becomes the JSON null, so pass an empty slice, which is []"
}

func (c *Cursor) loadTable(spec source.Spec, from []byte) (reading, error) {
	if len(from) > MaxNameSize {
		return reading{}, ErrNoSource
	}
	name := string(from)
	spec.Label = cell.Label(name)
	read := func(b *source.Builder) error { return c.read(name, b) }
	r, err := readSource(spec, read)
	// Blank rows are rare, so the other columns are read only once one turns up.
	if _, ok := errors.AsType[source.MaybeBlankError](err); ok {
		spec.EveryColumn = true
		return readSource(spec, read)
	}
	return r, err
}
