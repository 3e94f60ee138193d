package layout

import (
	"errors"
	"fmt"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
)

// Choose returns the one candidate that has the required columns, or else the
// likeliest. The header is nil if there are none.
func Choose(candidates []grid.Named, options Options, what, flag string) (name string, best *Header, err error) {
	var complete []string
	for _, c := range candidates {
		h := FindHeader(c.Grid, options)
		if h.IsComplete() {
			complete = append(complete, c.Name)
		}
		if best == nil || h.Beats(best) {
			name, best = c.Name, h
		}
	}
	if len(complete) > 1 {
		return "", nil, fmt.Errorf("more than one %s holds items: %s; choose one with %s", what, grid.ListNames(complete), flag)
	}
	return name, best, nil
}

// ChooseDelimiter returns the best header that any of the delimiters yields.
func ChooseDelimiter(delimiters []byte, split func(delimiter byte) *grid.Grid, options Options) *Header {
	var best, tooWide *Header
	for _, delimiter := range delimiters {
		h := FindHeader(split(delimiter), options)
		if errors.Is(h.Err, grid.ErrTooWide) {
			tooWide = h
		}
		if best == nil || h.Beats(best) {
			best = h
		}
	}
	if tooWide != nil && !best.IsComplete() {
		return tooWide // any other delimiter made one cell of the line
	}
	return best
}
