package bins

import (
	"math"
	"slices"
)

// Rules say which pieces may share a bin, whatever their sizes. They index a
// problem's groups and exclusions by piece.
type Rules struct {
	*Problem
	// GroupsOf and Foes hold each piece's groups, and the pieces that it excludes,
	// in ascending order.
	GroupsOf, Foes [][]int32
}

// NewRules indexes a problem.
func NewRules(p *Problem) *Rules {
	r := &Rules{p, make([][]int32, len(p.Pieces)), make([][]int32, len(p.Pieces))}
	for g, group := range p.Groups {
		for _, piece := range group.Pieces {
			r.GroupsOf[piece] = append(r.GroupsOf[piece], int32(g))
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

// Admits returns how many more copies of a piece the groups, the exclusions and
// the families allow beside these lots. Sizes and MaxPieces are left to the caller.
func (r *Rules) Admits(lots []Lot, piece int) int64 {
	most := int64(math.MaxInt64)
	if has(r.Foes[piece], piece) {
		most = 1
	}
	if len(lots) > 0 && r.Pieces[lots[0].Piece].Family != r.Pieces[piece].Family ||
		len(r.Foes[piece]) > 0 && slices.ContainsFunc(lots, func(l Lot) bool { return has(r.Foes[piece], l.Piece) }) {
		return 0
	}
	for _, g := range r.GroupsOf[piece] {
		left := r.Groups[g].Max
		for _, l := range lots {
			if has(r.GroupsOf[l.Piece], int(g)) {
				left -= l.Count
			}
		}
		most = min(most, left)
	}
	return max(most, 0)
}

func has(ascending []int32, x int) bool {
	_, found := slices.BinarySearch(ascending, int32(x))
	return found
}
