package bins

import "slices"

// IsPlain reports whether a bin has no rule but its weight.
func (p *Problem) IsPlain() bool {
	return p.MaxPieces == 0 && len(p.Groups)+len(p.Excludes) == 0 && len(p.Kinds[0].Capacities) == 1 &&
		!slices.ContainsFunc(p.Pieces, func(piece Piece) bool { return piece.Family != p.Pieces[0].Family })
}

// WithKinds returns the same pieces and rules, for other bins.
func (r *Rules) WithKinds(kinds []Kind) *Rules {
	rules, problem := *r, *r.Problem
	rules.Problem, problem.Kinds = &problem, kinds
	return &rules
}
