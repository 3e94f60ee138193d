package meet

import (
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
)

// A lattice is all the whole combinations of some independent columns.
type lattice struct {
	generators  []generator
	determinant wide.Int
}

// A generator is one of those columns.
type generator struct {
	column int
	vector []int64
	// How much of it goes into a vector is the vector times dual, over the
	// determinant. Floats tell about the same from approximate.
	dual        []wide.Int
	approximate []float64
	longest     float64 // of its coordinates
}

// span makes a lattice of the basic columns that have many counts: as many as the tight
// rows can tell apart. Those whose bounds are kept come first.
func (sp *space) span(o *origin, rows []int, keptBounds map[int]bool) error {
	p, l := o.program, &sp.lattice
	columns := slices.DeleteFunc(slices.Clone(o.vertex.Basic), func(j int) bool { return p.Columns[j].High.Int64() < latticeCounts })
	if len(columns) == 0 {
		return nil
	}
	slices.SortStableFunc(columns, func(a, b int) int { return p.Columns[b].High.Cmp(p.Columns[a].High) })
	inverse, err := ip.NewInverse(o.search.Meter, len(rows))
	unused := slices.DeleteFunc(slices.Clone(rows), func(i int) bool { return !o.isTight(i) })
	for c := 0; c < len(columns) && len(l.generators) < mostLattice && err == nil; c++ {
		g, projected := generator{column: columns[c], vector: make([]int64, len(rows)+1)}, ip.Column{}
		sp.project(p, []model.Pick{{Item: g.column, Count: wide.Of(1)}}, g.vector)
		for k := range rows {
			projected.Put(k, wide.Of(g.vector[k]))
		}
		at := slices.IndexFunc(unused, func(i int) bool { return !inverse.Coordinate(sp.places[i], projected.Entries).IsZero() })
		if at < 0 {
			continue
		}
		position := sp.places[unused[at]]
		g.dual, unused, err = inverse.Row(position), slices.Delete(unused, at, at+1), inverse.Exchange(o.search.Meter, position, projected.Entries)
		if keptBounds[g.column] {
			l.generators = slices.Insert(l.generators, 0, g)
		} else {
			l.generators = append(l.generators, g)
		}
	}
	l.determinant = inverse.Determinant
	exponent := l.determinant.BitLen()
	for b := range l.generators {
		g := &l.generators[b]
		g.vector = slices.Insert(g.vector, len(rows), make([]int64, len(l.generators))...)
		g.vector[len(rows)+b] = 1
		for _, x := range g.dual {
			g.approximate = append(g.approximate, wide.Approximate(x, exponent)/wide.Approximate(l.determinant, exponent))
		}
		g.longest = float64(max(slices.Max(g.vector), -slices.Min(g.vector)))
		if keptBounds[g.column] {
			low, high := clamp(o.room(g.column, -1).Neg()), clamp(o.room(g.column, 1))
			sp.axes = append(sp.axes, axis{low: low, high: high, pricedEnd: low, window: high - low})
		}
	}
	return err
}

// reduce adds to a vector the point of the lattice that brings it near 0, and
// reports whether the numbers allowed that. Any point would be correct. This one
// makes vectors that differ by a point equal.
func (l *lattice) reduce(vector []int64) bool {
	var times [mostLattice]float64
	for b := range l.generators {
		g := &l.generators[b]
		sum := 0.4871 // not a half, where vectors often lie
		for k, x := range g.approximate {
			sum += float64(x * float64(vector[k]))
		}
		if times[b] = math.Floor(sum); !(math.Abs(times[b])*g.longest < coordinateLimit/(2*mostLattice)) {
			return false
		}
	}
	for b := range l.generators {
		if times := int64(times[b]); times != 0 {
			for k, x := range l.generators[b].vector {
				vector[k] -= times * x
			}
		}
	}
	return true
}

func (l *lattice) has(column int) bool {
	return slices.ContainsFunc(l.generators, func(g generator) bool { return g.column == column })
}

// fewShifts reports whether the slack that the axes allow spans few enough points
// of the lattice for lists of so many states.
func (l *lattice) fewShifts(axes []axis, states int) bool {
	points := 1.0
	for _, g := range l.generators {
		var span float64
		for k, x := range g.approximate {
			span += float64(math.Abs(x) * float64(axes[k].window))
		}
		points = float64(points * (1 + span/3))
	}
	return 64*(points-2) <= float64(states)
}

// coordinate returns how much of the generator goes into a vector, times the
// determinant.
func (g *generator) coordinate(vector []int64) (sum wide.Int) {
	for k, x := range g.dual {
		sum = sum.Add(x.Times(vector[k]))
	}
	return sum
}
