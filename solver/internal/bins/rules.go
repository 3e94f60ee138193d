package bins

import (
	"cmp"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// Rules say which pieces may share a bin, whatever their sizes. They index a
// problem's groups and exclusions by piece.
type Rules struct {
	*Problem
	// GroupsOf and Foes hold each piece's groups, and the pieces that it excludes,
	// in ascending order. A group counts only if all its copies together would overfill it.
	GroupsOf, Foes [][]int32
}

// NewRules indexes a problem.
func NewRules(p *Problem) *Rules {
	r := &Rules{p, make([][]int32, len(p.Pieces)), make([][]int32, len(p.Pieces))}
	for g, group := range p.Groups {
		var total wide.Int
		for _, piece := range group.Pieces {
			total = total.Add(p.Pieces[piece].Quantity)
		}
		for i := 0; i < len(group.Pieces) && wide.Of(group.Max).Less(total); i++ {
			r.GroupsOf[group.Pieces[i]] = append(r.GroupsOf[group.Pieces[i]], int32(g))
		}
	}
	if len(p.Excludes) == 0 {
		return r
	}
	degrees, all := make([]int, len(p.Pieces)), make([]int32, 2*len(p.Excludes))
	for _, pair := range p.Excludes {
		degrees[pair[0]]++
		degrees[pair[1]]++
	}
	for i, degree := range degrees {
		r.Foes[i], all = all[:0:degree], all[degree:]
	}
	for _, pair := range p.Excludes {
		a, b := pair[0], pair[1]
		r.Foes[a], r.Foes[b] = append(r.Foes[a], int32(b)), append(r.Foes[b], int32(a))
	}
	for i, foes := range r.Foes {
		slices.Sort(foes)
		r.Foes[i] = slices.Compact(foes)
	}
	return r
}

// WithKinds returns the same pieces and rules, for other bins.
func (r *Rules) WithKinds(kinds []Kind) *Rules {
	rules, problem := *r, *r.Problem
	rules.Problem, problem.Kinds = &problem, kinds
	return &rules
}

// Takes reports whether one copy of a piece may go into an empty bin.
func (r *Rules) Takes(kind *Kind, piece int) bool {
	return kind.Holds(r.Pieces[piece].Sizes) && (kind.Family == 0 || kind.Family == r.Pieces[piece].Family) &&
		!slices.ContainsFunc(r.GroupsOf[piece], func(g int32) bool { return r.Groups[g].Max == 0 })
}

// Compare orders pieces, and calls two equal if no rule tells them apart.
func (r *Rules) Compare(a, b int) int {
	return cmp.Or(cmp.Compare(r.Pieces[a].Family, r.Pieces[b].Family), slices.Compare(r.GroupsOf[a], r.GroupsOf[b]), slices.Compare(r.Foes[a], r.Foes[b]))
}
