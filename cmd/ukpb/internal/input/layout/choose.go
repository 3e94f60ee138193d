package layout

import (
	"errors"
	"fmt"
	"iter"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/stream"
)

// Choose returns the one candidate that has the required columns, or else the
// likeliest. The header is nil if there are none.
func Choose[T any](candidates iter.Seq2[T, grid.Named], options Options, what, flag string) (chosen T, best *Header, err error) {
	var complete []string
	for c, table := range candidates {
		h := FindHeader(table.Grid, options)
		// With --columns any grid is complete, so only its rows can tell.
		holdsItems := h.IsComplete() && (options.Names == nil || h.Fit(options.Skip) > 0)
		if holdsItems {
			complete = append(complete, table.Name)
		}
		if best == nil || holdsItems || h.Beats(best) {
			chosen, best = c, h
		}
		if len(complete) > grid.ListedNames {
			break
		}
	}
	if len(complete) > 1 {
		return chosen, nil, fmt.Errorf("more than one %s holds items: %s; choose one with %s", what, grid.ListNames(complete), flag)
	}
	return chosen, best, nil
}

// ChooseDelimiter returns the best header of a text, given as a grid for each
// delimiter that it may have.
func ChooseDelimiter(grids []*grid.Grid, options Options) *Header {
	var best *Header
	for _, g := range grids {
		if best != nil && options.Names == nil && best.IsComplete() && (best.found > 1 || best.found > 0 && g.Collapsed) {
			break
		}
		h := FindHeader(g, options)
		switch {
		case options.Names != nil && best != nil:
			// One name suits any delimiter that is not there, and 10,5 could then pass for a decimal.
			if len(options.Names) > 1 && h.Fit(options.Skip) > best.Fit(options.Skip) {
				best = h
			}
		case g.Collapsed && best != nil:
			// Any title falls apart at its spaces, so the rows must bear that out.
			if h.found > best.found && h.Fit(options.Skip) > 0 || best.filled == 1 && best.Err == nil && h.numbers > 1 && isHeadless(h) {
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
