package jsongrid

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/grid"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// A limit is a lone min_count or max_count beside a table, which holds for each of
// its rows. A lone weight or value is not read so, as it may well be a total.
type limit struct{ key, value grid.Field }

// limitsIn adds those of an object to those around it.
func limitsIn(object jsonValue, around []limit) []limit {
	for key, value := range object.members {
		if loose := catalog.Loosen(string(key)); (loose == "mincount" || loose == "maxcount") && !value.isContainer() && !value.isNull() {
			around = append(slices.Clip(around), limit{grid.Field{Text: key}, value.field()})
		}
	}
	return around
}

// withLimits gives a grid, which may be nil, a last column for each limit.
func withLimits(g *grid.Grid, limits []limit) *grid.Grid {
	if g == nil || len(limits) == 0 {
		return g
	}
	l, wider := limits[0], *g
	wider.Focus = func(on grid.Focus) *grid.Grid {
		on.Width--
		maps.DeleteFunc(on.Spellings, func(column int, s catalog.Spelling) bool { return max(column, s.Of) >= on.Width })
		g.Focus(on)
		return &wider
	}
	isRival := func(name grid.Field) bool {
		return strings.HasPrefix(catalog.Loosen(string(name.Text)), catalog.Loosen(string(l.key.Text)))
	}
	wider.Rows = func(yield func(grid.Row, error) bool) {
		column, clash, fields := -1, false, []grid.Field(nil)
		for r, err := range g.Rows {
			r.Fields = append(fields[:0], r.Fields...)
			switch {
			case column < 0:
				column, clash, r.Fields = len(r.Fields), slices.ContainsFunc(r.Fields, isRival), append(r.Fields, l.key)
			case clash:
				err = fmt.Errorf("%s stands both in the items and beside them; keep one of the two", cell.Label(string(l.key.Text)))
			case len(r.Fields) > 0:
				r.Set(column, l.value)
			}
			if fields = r.Fields; !yield(r, err) || err != nil {
				return
			}
		}
	}
	return withLimits(&wider, limits[1:])
}
