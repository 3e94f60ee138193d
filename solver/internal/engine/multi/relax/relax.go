// Package relax solves the linear relaxation of a program: in floats where they
// serve, group by group where there are many groups, and otherwise exactly.
package relax

import (
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/relax/lp"
)

// A Vertex is an optimum of the relaxation, or a proposal for one. If its Scale
// is 0, its prices prove that there is no solution, and it has no point.
type Vertex struct {
	ip.Lagrangian
	// Point is the optimum rounded to whole counts, which may break rows.
	Point []wide.Int
	// Basic lists the columns whose counts the rows determine, ascending.
	Basic []int
	rests []float64 // what rounding took from each count
}

// Total returns about the sum of the unrounded counts times some weights, rounded down.
func (v *Vertex) Total(weights []int64) (total wide.Int) {
	parts := 1e-9
	for j, weight := range weights {
		total, parts = total.Add(v.Point[j].Times(weight)), parts+float64(v.rests[j]*float64(weight))
	}
	return total.Plus(int64(math.Floor(parts)))
}

// place sets the count of a column, given as it is and rounded.
func (v *Vertex) place(p *ip.Program, j int, count float64, rounded int64, basic bool) {
	v.Point[j] = ip.Row{High: p.Columns[j].High}.Clamp(wide.Of(rounded))
	if v.rests[j] = count - float64(v.Point[j].Int64()); basic {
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
	v.Point, v.rests = make([]wide.Int, len(p.Columns)), make([]float64, len(p.Columns))
	switch {
	case p.CountBits > FloatBits:
	case len(list) >= decomposedGroups && 3*len(list) > 2*len(p.Rows):
		proposed, err = v.proposeByGroups(s, p, ip.Gather(list, len(p.Rows), len(p.Columns)))
	default:
		proposed, err = v.propose(s, p)
	}
	if err == nil && proposed {
		v.Lagrangian, err = ip.Price(s.Meter, p, v.Prices)
	}
	if err == nil && (!proposed || v.Scale.IsZero() && v.Value.Sign() >= 0) {
		v, _, err = Exact(s.Meter, p)
	}
	if err != nil || v.Scale.IsZero() {
		return v, groups, err
	}
	groups = ip.Gather(slices.DeleteFunc(list, func(g ip.Group) bool { return !settled(p, &v, g) }), len(p.Rows), len(p.Columns))
	v.Basic = slices.DeleteFunc(v.Basic, func(j int) bool { return groups.HasColumn[j] })
	return v, groups, nil
}

// propose sets the prices and the point from floats, unless those fail.
func (v *Vertex) propose(s *ip.Search, p *ip.Program) (ok bool, err error) {
	f, err := NewFloat(s, p)
	if err != nil {
		return false, err
	}
	status, err := f.Solve()
	if err != nil || status == lp.Failed {
		return false, err
	}
	f.Prices(status, &v.Prices)
	for j := range p.Columns {
		v.place(p, j, f.Value(j), int64(math.Round(f.Value(j))), f.IsBasic(j))
	}
	return true, nil
}

// proposeByGroups is propose for a program that is mostly groups.
func (v *Vertex) proposeByGroups(s *ip.Search, p *ip.Program, groups ip.Groups) (ok bool, err error) {
	t, err := NewTable(s.Meter, p, p.Shape, p.Rows, groups)
	if err != nil {
		return false, err
	}
	mix, err := t.Decompose(s.Meter)
	if mix == nil || err != nil {
		return false, err
	}
	t.Round(s.Tamper, mix.Multipliers, mix.Counts == nil, &v.Prices)
	for j, count := range mix.Counts {
		v.place(p, j, count, mix.Point[j], count > wholeWithin && count < t.most[j]-wholeWithin)
	}
	return true, nil
}

// fewPieces is the most that a group may hold for all its choices to be listed.
const fewPieces = 64

// settled reports whether the point keeps a group, and has few cheap ways to change
// it. A large group has many if its slack is free, or if two members are basic and
// so can be traded for nothing. It then does better as an ordinary row.
func settled(p *ip.Program, v *Vertex, g ip.Group) bool {
	var pieces wide.Int
	basics := 0
	for _, j := range g.Members {
		pieces = pieces.Add(v.Point[j])
		if _, basic := slices.BinarySearch(v.Basic, j); basic {
			basics++
		}
	}
	row := p.Rows[g.Row]
	return row.Holds(pieces) && (row.High.Int64() <= fewPieces || basics < 2 && !v.Rows[g.Row].IsZero() && pieces.BitLen() < 60)
}
