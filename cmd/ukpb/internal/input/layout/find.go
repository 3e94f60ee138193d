package layout

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/source"
)

// maxTitleRows is how many filled rows may stand above the header.
const maxTitleRows = 1000

// A FlagError means that the flags do not suit the kind of file.
type FlagError string

func (e FlagError) Error() string { return string(e) }

// FindHeader returns the first row that names the required columns. Failing
// that it returns the likeliest row, so that the error lists the right names.
func FindHeader(g *grid.Grid, options Options) *Header {
	if options.Names != nil {
		return statedHeader(g, options)
	}
	above := matchHeader(g, grid.Row{}, options.Builder)
	best := above
	best.missing, best.Err = 1, errors.New("the file has no header")
	var search search
	for r, err := range g.Rows {
		if err = cmp.Or(err, search.draw(r)); err != nil {
			best.Err = err
			return best
		}
		if count, _ := r.Filled(); count == 0 || !g.Records && options.Skip.Has(r.Line) {
			continue
		}
		h := matchHeader(g, r, options.Builder).under(above, r, options.Builder)
		if !g.Named && search.isItem(h) {
			h.found, h.missing = 0, 1
		}
		// Where constants make any row complete, only a name can show a later one to be the header.
		if above = h; h.Beats(best) && (h.found > 0 || !best.IsComplete()) {
			best = h
		}
		if search.pass(r); best.IsComplete() && best.found > 0 || search.rows > maxTitleRows || g.Records {
			break
		}
	}
	if !g.Named && isHeadless(best) {
		best.Err = fmt.Errorf("there is no header, as %s holds numbers: %s; name the columns with --columns, as in --columns %s",
			g.Place(best.line), grid.ListNames(best.names.Names), exampleNames(options.Builder, best.filled))
	}
	return best
}

// isHeadless reports whether even the likeliest header is a row of items.
func isHeadless(h *Header) bool {
	return (h.found == 0 || !h.IsComplete() && h.isNumbered()) && h.numbers > 0 && (h.IsComplete() || 2*h.numbers >= h.filled)
}

func exampleNames(builder *source.Builder, width int) string {
	var names []string
	for _, want := range builder.Wants() {
		if want.Role <= catalog.Profit {
			names = append(names, want.Key)
		}
	}
	if len(names) < width {
		names = slices.Insert(names, 0, "id")
	}
	return strings.Join(names, ",")
}

// statedHeader is the one that --columns gives.
func statedHeader(g *grid.Grid, options Options) *Header {
	var r grid.Row
	for _, name := range options.Names {
		r.Fields = append(r.Fields, grid.Field{Text: grid.Trim([]byte(name))})
	}
	h := matchHeader(g, r, options.Builder)
	if g.Named {
		h.Err = FlagError("--columns is for a file with no header, and this one names its columns")
	}
	return h
}

// A search is what the rows above a candidate for the header have shown.
type search struct {
	rows int
	// numeric tells of each column whether it has had a number.
	numeric []bool
	account budget.Account
}

// draw pays for a copy of the row's names.
func (s *search) draw(r grid.Row) error {
	size := 0
	for _, f := range r.Fields {
		size += len(f.Text)
	}
	return s.account.Draw(2 * int64(size))
}

func (s *search) pass(r grid.Row) {
	s.rows++
	s.numeric = append(s.numeric, make([]bool, max(0, len(r.Fields)-len(s.numeric)))...)
	for i, f := range r.Fields {
		s.numeric[i] = s.numeric[i] || grid.IsNumber(f)
	}
}

// isItem reports whether h only seems to be a header, because flags such as
// --weight 2 name numbers in it. A true one, as of years, has no numbers above
// it, and has a column for each such flag.
func (s *search) isItem(h *Header) bool {
	underNumbers := !slices.ContainsFunc(h.inUse, func(c grid.Column) bool { return c.Index >= len(s.numeric) || !s.numeric[c.Index] })
	return h.isNumbered() && (underNumbers || h.constants > 0 && (s.rows > 0 || h.numbers == h.filled))
}
