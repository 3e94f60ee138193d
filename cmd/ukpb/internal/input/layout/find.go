package layout

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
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
	rows, mostNumbers := 0, 0
	for r, err := range g.Rows {
		if err != nil {
			best.Err = err
			return best
		}
		if count, _ := r.Filled(); count == 0 || !g.Records && options.Skip.Has(r.Line) {
			continue
		}
		h := matchHeader(g, r, options.Builder).under(above, r, options.Builder)
		h.underNumbers, mostNumbers = mostNumbers >= h.numbers, max(mostNumbers, h.numbers)
		// Where constants make any row complete, only a name can show a later one to be the header.
		if above = h; h.Beats(best) && (h.found > 0 || !best.IsComplete()) {
			best = h
		}
		if rows++; best.IsComplete() && best.found > 0 || rows > maxTitleRows || g.Records {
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
