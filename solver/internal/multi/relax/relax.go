// Package relax solves the linear relaxation of a program: in floats where they
// serve, group by group where there are many groups, and otherwise exactly.
package relax

import (
	"github.com/ukpb/ukpb/solver/internal/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A Vertex is an optimum of the relaxation, or a proposal for one. If its Scale
// is 0, its prices prove that there is no solution, and it has no point.
type Vertex struct {
	ip.Lagrangian
	// Point is the optimum rounded to whole counts, which may break any row but
	// a group's.
	Point []wide.Int
	// Basic lists the columns outside groups that the rows determine.
	Basic []int
}

const (
	// FloatBits is the length of the longest count that floats can still tell
	// from its neighbours, after the errors of a simplex method.
	FloatBits = 28
	// With counts this long and this few rows, exact prices are cheap and worth
	// having, because they tell a tie from a near tie.
	tieBits, tieRows = 11, 8
)

// Solve relaxes a program in the way that suits it.
func Solve(s *ip.Search, p *ip.Program, groups *ip.Groups) (v Vertex, err error) {
	var proposed bool
	switch bits := p.CountBits(); {
	case len(groups.List) > 0:
		v, proposed, err = decompose(s, p, groups)
	case bits <= tieBits || bits <= FloatBits && len(p.Rows) > tieRows:
		v, proposed, err = propose(s, p)
	}
	if err != nil || proposed && (v.Scale.Sign() > 0 || v.Value.Sign() < 0) {
		return v, err
	}
	v, _, err = Exact(s.Meter, p)
	*groups = ip.NoGroups(p)
	return v, err
}
