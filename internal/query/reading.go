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

// A Reader feeds the source called name to b: [source.Builder.Header], then
// [source.Builder.Add] for each row. It returns their errors as they are.
type Reader func(name string, b *source.Builder) error

// A reading is a source as it was last read: from an argument, and for some columns.
type reading struct {
	from    cell.Value
	columns []catalog.Column
	// wanted is room for those of the next problem. A new reading keeps it as its columns.
	wanted []catalog.Column
	// With an index, the table is the last that the option where has chosen from it.
	index *source.Index
	table *source.Table
	where []catalog.Condition
	shelf shelf
}

func (r *reading) isOf(from cell.Value) bool {
	return from.Kind == r.from.Kind && bytes.Equal(from.Bytes, r.from.Bytes)
}

// read gives p its rows, limits and rules. It reads the source only if the last reading will not do.
func (p *Problem) read(ctx context.Context, r *reading, from cell.Value) (err error) {
	spec := p.spec(ctx, r.wanted[:0])
	r.wanted = spec.Columns
	if err = r.choose(p, spec, from); errors.Is(err, source.ErrNarrowed) {
		*r, spec.EveryRow = reading{}, true
		err = r.choose(p, spec, from)
	}
	if p.table = r.table; err == nil {
		p.limits, err = p.table.Limits(p.options.Limits, spec.Poll)
	}
	if err == nil {
		p.rules, err = p.table.Rules(&p.options, spec.Poll)
	}
	return err
}

var knapsackDoubts = []*catalog.Doubt{catalog.Enabled, catalog.Stock, catalog.MinOrder, catalog.Needs, catalog.Conflicts}

func (p *Problem) spec(ctx context.Context, room []catalog.Column) source.Spec {
	f, usual := p.function, p.function.reads
	if usual == nil && p.covers() {
		usual = catalog.Cover
	} else if usual == nil {
		usual = catalog.Pack
	}
	spec := source.Spec{Speech: p.Speech, Columns: p.options.AppendColumns(room, usual), Doubts: f.doubts, Where: p.options.Where, MemoryLimit: p.memory()}
	for i, c := range spec.Columns { // of two sources, only one need have these
		spec.Columns[i].Optional = c.Role == catalog.Ignored && (p.Owner != "" || f.second != nil) || c.Role == catalog.Family && p.Owner != ""
	}
	spec.SkipNames = p.Owner == "" && !slices.Contains(f.Columns, "name")
	if f.doubts == nil {
		spec.Doubts = knapsackDoubts
	}
	spec.Poll = func() error {
		if err := ctx.Err(); err != nil || p.cursor.watch == nil {
			return err
		}
		return p.cursor.watch(Progress{})
	}
	return spec
}

// choose makes r.table that of the problem.
func (r *reading) choose(p *Problem, spec source.Spec, from cell.Value) (err error) {
	if !r.isOf(from) || !slices.Equal(spec.Columns, r.columns) {
		*r = reading{}
		if err := r.load(spec, from, p.cursor.read); err != nil {
			return err
		}
		room, err := budget.Make[byte](new(budget.Account), len(from.Bytes))
		if err != nil {
			return err
		}
		r.from, r.columns = cell.Value{Kind: from.Kind, Bytes: append(room[:0], from.Bytes...)}, spec.Columns
	}
	if r.index != nil && (r.table == nil || !slices.EqualFunc(r.where, spec.Where, catalog.Condition.Equal)) {
		r.where = spec.Where
		r.table, err = r.index.Select(spec)
	}
	return err
}

var (
	// A table's name may begin with a bracket too, so text that is less plainly
	// JSON is first tried as a name.
	jsonArray = regexp.MustCompile(`^[\s\x{feff}]*\[\s*[{\]]`)
	maybeJSON = regexp.MustCompile(`^\s*[\[{]`)
	maybeSQL  = regexp.MustCompile(`(?i)^[\s(]*(select|with|values)\b`)
)

// isSource takes a BLOB too, which is how readfile() gives a JSON file.
func isSource(v cell.Value) bool {
	return v.Kind == cell.Text || v.Kind == cell.Blob && jsonArray.Match(v.Bytes)
}

func (r *reading) load(spec source.Spec, from cell.Value, read Reader) error {
	text, advice := from.Bytes, ""
	if string(text) == "null" {
		advice = "; a nil slice in Go becomes the JSON null, so pass an empty slice, which is []"
	}
	if !isSource(from) {
		return usageErrorf("source must be the name of a table or view, or a JSON array as text, not %s%s", from.Quoted(), advice)
	}
	if isFile := spec.Flags && spec.Owner == ""; isFile || !jsonArray.Match(text) {
		switch err := r.loadNamed(spec, text, read); {
		case !errors.Is(err, ErrNoSource):
			return err
		case maybeSQL.Match(text):
			return usageErrorf("source %s is SQL, which is never run; make it a view and pass the view's name, or pass its rows as a JSON array",
				cell.Quote(text))
		case !maybeJSON.Match(text):
			return fmt.Errorf("%w: %s%s", ErrNoSource, cell.Label(string(text)), advice)
		}
	}
	if spec.Label = "JSON " + cmp.Or(spec.Owner, "source"); spec.Flags {
		spec.Label = "--" + spec.Owner
	}
	b := source.NewBuilder(spec)
	return r.finish(b, b.ReadJSON(text))
}

func (r *reading) loadNamed(spec source.Spec, name []byte, read Reader) error {
	if len(name) > MaxNameSize {
		return ErrNoSource
	}
	if spec.Label = string(name); !spec.Flags { // the command has made its file's name fit to show
		spec.Label = cell.Label(spec.Label)
	}
	b := source.NewBuilder(spec)
	err := read(string(name), b)
	// Blank rows are rare, so a table's other columns are read only once one turns up.
	if _, ok := errors.AsType[source.MaybeBlankError](err); ok && !spec.Flags {
		spec.EveryColumn = true
		b = source.NewBuilder(spec)
		err = read(string(name), b)
	}
	return r.finish(b, err)
}

// finish takes what the builder holds, unless feeding it has failed.
func (r *reading) finish(b *source.Builder, err error) error {
	if err == nil {
		r.index, r.table, err = b.Result()
	}
	return err
}
