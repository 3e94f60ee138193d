package layout

import (
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/source"
)

// maxTitleRows is how many filled rows may stand above the header.
const maxTitleRows = 1000

// FindHeader returns the first row that names the required columns. Failing
// that it returns the likeliest row, so that the error lists the right names.
func FindHeader(g *grid.Grid, options *Options) *Header {
	if options.Names != nil {
		var r grid.Row
		for _, name := range options.Names {
			r.Fields = append(r.Fields, grid.Field{Text: grid.Trim([]byte(name))})
		}
		h := matchHeader(g, r, options)
		if g.Named {
			h.Err = FlagError("--columns is for a file with no header, and this one names its columns")
		}
		return h
	}
	above := matchHeader(g, grid.Row{}, options)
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
		h := matchHeader(g, r, options).under(above, r)
		h.underNumbers, mostNumbers = mostNumbers >= h.numbers, max(mostNumbers, h.numbers)
		// Where constants make any row complete, only a name can show a later one to be the header.
		if above = h; h.Beats(best) && (len(h.inUse) > 0 || !best.IsComplete()) {
			best = h
		}
		if rows++; best.IsComplete() && len(best.inUse) > 0 || rows > maxTitleRows || g.Records {
			break
		}
	}
	if !g.Named && isHeadless(best) {
		best.Err = fmt.Errorf("there is no header, as %s holds numbers: %s; name the columns with --columns, as in --columns %s",
			g.Place(best.line), cell.List(best.names.Names), exampleNames(options.Builder, best.filled))
	}
	return best
}

// isHeadless reports whether even the likeliest header is a row of items.
func isHeadless(h *Header) bool {
	return (len(h.inUse) == 0 || !h.IsComplete() && h.isNumbered()) && h.numbers > 0 && (h.IsComplete() || 2*h.numbers >= h.filled)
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

// Choose returns the one candidate that has the required columns, or else the
// likeliest. The header is nil if there are none.
func Choose[T any](candidates iter.Seq2[T, *grid.Grid], options *Options, flag string) (chosen T, best *Header, err error) {
	var complete []string
	for c, g := range candidates {
		h := FindHeader(g, options)
		// With --columns any grid is complete, so only its rows can tell.
		holdsItems := h.IsComplete() && (options.Names == nil || h.Fit() > 0)
		if holdsItems {
			complete = append(complete, g.Name)
		}
		if best == nil || holdsItems || h.Beats(best) {
			chosen, best = c, h
		}
		if len(complete) > cell.MostListed {
			break
		}
	}
	if len(complete) > 1 {
		return chosen, nil, fmt.Errorf("more than one %s holds items: %s; choose one with --%[1]s", flag, cell.List(complete))
	}
	return chosen, best, nil
}

// ChooseDelimiter returns the best header of a text, given as a grid for each
// delimiter that it may have.
func ChooseDelimiter(grids []*grid.Grid, options *Options) *Header {
	var best *Header
	for _, g := range grids {
		if best != nil && options.Names == nil && best.IsComplete() && (len(best.inUse) > 1 || len(best.inUse) > 0 && g.Collapsed) {
			break
		}
		h := FindHeader(g, options)
		switch {
		case options.Names != nil && best != nil:
			// One name suits any delimiter that is not there, and 10,5 could then pass for a decimal.
			if len(options.Names) > 1 && h.Fit() > best.Fit() {
				best = h
			}
		case g.Collapsed && best != nil:
			// Any title falls apart at its spaces, so the rows must bear that out.
			if len(h.inUse) > len(best.inUse) && h.Fit() > 0 || best.filled == 1 && best.Err == nil && h.numbers > 1 && isHeadless(h) {
				best = h
			}
		case h.filled == 0 && (errors.Is(h.Err, grid.ErrTooWide) || errors.Is(h.Err, stream.ErrLongPiece)):
			return h // any other delimiter would make one cell of the line
		case best == nil || h.Beats(best):
			best = h
		}
	}
	return best
}
