package query

import (
	"bytes"
	"cmp"
	"context"
	"regexp"

	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// A Cursor answers the calls that one SQLite cursor makes. It reads the source
// again only for other columns, and keeps the solver's tables for as long as the
// options stay the same.
type Cursor struct {
	// Unread has a bit for each of the function's columns that nobody will ask for.
	Unread uint

	function      *Function
	read          Reader
	watch         Watch
	first, second reading
	// problem, if not nil, was made from the first reading and these options.
	problem *Problem
	options []byte
	// The last answer lives here, which spares each row of a join an allocation.
	answer answer
}

// NewCursor returns a cursor for f. It calls read for a source that is not JSON.
func NewCursor(f *Function, read Reader, watch Watch) *Cursor {
	return &Cursor{function: f, read: read, watch: watch}
}

// Call makes one call, given a value for each of [Function.Arguments] as SQLite
// passed it; absent options are NULL. It keeps none of their bytes. The rows are valid
// until the next call, and nil if another argument is NULL.
func (c *Cursor) Call(ctx context.Context, arguments ...cell.Value) (Rows, error) {
	last := len(arguments) - 1
	if arguments[0].Kind == cell.Null || arguments[last-1].Kind == cell.Null {
		return nil, nil
	}
	var argument cell.Value
	if last > 1 {
		argument = arguments[1]
	}
	if err := c.prepare(ctx, arguments[0], argument, arguments[last]); err != nil {
		return nil, err
	}
	return c.problem.Solve(ctx, argument)
}

// prepare makes c.problem that of the source and the options.
func (c *Cursor) prepare(ctx context.Context, from, argument, options cell.Value) (err error) {
	text := options.Bytes
	if options.Kind == cell.Null {
		text = nil
	} else if options.Kind != cell.Text && (options.Kind != cell.Blob || !jsonObject.Match(text)) {
		return usageErrorf(`options must be JSON text such as '{"exact":true}', not %s`, options.Quoted())
	}
	var p *Problem
	if c.problem != nil && c.first.isOf(from) {
		if bytes.Equal(text, c.options) {
			return nil
		} else if c.first.index != nil {
			p = c.first.shelf.swap(c.problem, c.options, text)
		}
	}
	if c.problem = nil; p == nil {
		p = &Problem{cursor: c, function: c.function}
		// A bad argument is refused before a source is read for it.
		if err = cmp.Or(p.parseOptions(text), p.settleOptions(), c.function.accept(p, argument)); err == nil {
			err = p.read(ctx, &c.first, from)
		}
		if err != nil {
			return err
		}
	}
	c.problem, c.options = p, append(c.options[:0], text...)
	return nil
}

// jsonObject matches the BLOB that Go's json.Marshal gives. For a nil map that is null,
// which gets the same error as in TEXT.
var jsonObject = regexp.MustCompile(`^\s*(\{\s*["}]|null$|$)`)

func (p *Problem) parseOptions(text []byte) error {
	const copies = 5 // that parsing and keeping them make
	if err := new(budget.Account).Draw(copies * int64(min(len(text), catalog.MaxOptionsSize))); err != nil || len(text) == 0 {
		return err
	} else if err := p.options.Parse(text, p.function.Options); err != nil {
		return usageErrorf("options: %v", err)
	}
	return nil
}
