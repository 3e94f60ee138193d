package meet

import (
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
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

// span takes as many of the columns as the tight rows can tell apart. Those
// whose bounds are kept come first.
func (l *lattice) span(m *meter.Meter, columns []int, vectors [][]int64, tight []bool, keptBounds map[int]bool) error {
	if len(columns) == 0 {
		return nil
	}
	inverse, err := ip.NewInverse(m, len(tight))
	if err != nil {
		return err
	}
	for c, vector := range vectors {
		var entries []ip.Entry
		for k, x := range vector[:len(tight)] {
			entries = append(entries, ip.Entry{Row: k, Value: wide.Of(x)})
		}
		position := 0
		for position < len(tight) && (!tight[position] || inverse.Coordinate(position, entries).IsZero()) {
			position++
		}
		if position == len(tight) || len(l.generators) == mostLattice {
			continue
		}
		if err := inverse.Exchange(m, position, entries); err != nil {
			return err
		}
		tight[position] = false
		at := len(l.generators)
		if keptBounds[columns[c]] {
			at = 0
		}
		l.generators = slices.Insert(l.generators, at, generator{column: columns[c], vector: vector, dual: inverse.Row(position)})
	}
	l.determinant = inverse.Determinant
	exponent := l.determinant.BitLen()
	for b := range l.generators {
		g := &l.generators[b]
		g.vector = slices.Insert(g.vector, len(tight), make([]int64, len(l.generators))...)
		g.vector[len(tight)+b] = 1
		for _, x := range g.dual {
			g.approximate = append(g.approximate, wide.Approximate(x, exponent)/wide.Approximate(l.determinant, exponent))
		}
		g.longest = float64(max(slices.Max(g.vector), -slices.Min(g.vector)))
	}
	return nil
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
