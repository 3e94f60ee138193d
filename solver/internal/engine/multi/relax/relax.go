// Package relax solves the linear relaxation of a program: in floats where they
// serve, group by group where there are many groups, and otherwise exactly.
package relax

import (
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
)

// A Vertex is an optimum of the relaxation, or a proposal for one. If its Scale
// is 0, its prices prove that there is no solution, and it has no point.
type Vertex struct {
	ip.Lagrangian
	// Point is the optimum rounded to whole counts, which may break rows.
	Point []wide.Int
	// Basic lists the columns whose counts the rows determine.
	Basic []int
	rests []rest
}

// A rest is what rounding took from a count.
type rest struct {
	column int
	part   float64
}

// Total returns about the sum of the unrounded counts times some weights, rounded down.
func (v *Vertex) Total(weights []int64) (total wide.Int) {
	for j, weight := range weights {
		total = total.Add(v.Point[j].Times(weight))
	}
	parts := 1e-9
	for _, r := range v.rests {
		parts += float64(r.part * float64(weights[r.column]))
	}
	return total.Plus(int64(math.Floor(parts)))
}

// place sets the count of a column, given as it is and rounded.
func (v *Vertex) place(p *ip.Program, j int, count, rounded float64, basic bool) {
	if rounded > 0 {
		v.Point[j] = wide.Min(wide.Of(int64(min(rounded, 1<<62))), p.Columns[j].High)
	}
	if part := count - wide.Approximate(v.Point[j], 0); part != 0 && math.Abs(part) < 1<<FloatBits {
		v.rests = append(v.rests, rest{j, part})
	}
	if basic {
		v.Basic = append(v.Basic, j)
	}
}

const (
	// FloatBits is the length of the longest count that floats can still tell
	// from its neighbours, after the errors of a simplex method.
	FloatBits = 28
	// With fewer groups than this a dense LP is as quick, and its point is a true vertex.
	decomposedGroups = 32
)

// Solve relaxes a program in the way that suits it. It also returns the groups
// that are settled at the vertex: see [settled].
func Solve(s *ip.Search, p *ip.Program) (v Vertex, groups ip.Groups, err error) {
	var proposed bool
	list := ip.FindGroups(p)
	switch {
	case p.CountBits() > FloatBits:
	case len(list) >= decomposedGroups && 3*len(list) > 2*len(p.Rows):
		v, proposed, err = proposeByGroups(s, p, ip.Gather(p, list))
	default:
		v, proposed, err = propose(s, p)
	}
	if err == nil && (!proposed || v.Scale.IsZero() && v.Value.Sign() >= 0) {
		v, _, err = Exact(s.Meter, p)
	}
	if err != nil || v.Scale.IsZero() {
		return v, groups, err
	}
	basic := make([]bool, len(p.Columns))
	for _, j := range v.Basic {
		basic[j] = true
	}
	groups = ip.Gather(p, slices.DeleteFunc(list, func(g ip.Group) bool { return !settled(p, &v, g, basic) }))
	v.Basic = slices.DeleteFunc(v.Basic, func(j int) bool { return groups.HasColumn[j] })
	return v, groups, nil
}

// fewPieces is the most that a group may hold for all its choices to be listed.
const fewPieces = 64

// settled reports whether the point keeps a group, and has few cheap ways to change
// it. A large group has many if its slack is free, or if two members are basic and
// so can be traded for nothing. It then does better as an ordinary row.
func settled(p *ip.Program, v *Vertex, g ip.Group, basic []bool) bool {
	var pieces wide.Int
	basics := 0
	for _, j := range g.Members {
		if pieces = pieces.Add(v.Point[j]); basic[j] {
			basics++
		}
	}
	row := p.Rows[g.Row]
	return row.Holds(pieces) && (row.High.Int64() <= fewPieces || basics < 2 && !v.Rows[g.Row].IsZero() && pieces.BitLen() < 60)
}
