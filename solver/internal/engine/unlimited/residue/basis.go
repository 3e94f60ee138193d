package residue

import (
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/bound"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
)

// A BasisSearch is the group relaxation of a [bound.Basis]. Where profits follow
// a smooth curve, an optimum is the basis's fractional solution with a few
// pieces changed, and the usual table would hold each change once for every
// count of the basis's two items.
//
// So treat both as the best item is treated. Against the line through them they
// cost nothing, and trading one for the other moves the sum of the offsets by
// their distance d. What is left is a shortest path in a group of only d
// residues. It bounds the case from below, and settles it unless it needs a
// negative count of one of the two.
//
// The roundings. The line's rate λ is a number in fixed point, and its gain is
// whole, so a solution of the case costs exactly
//
//	λ·need − pieces·gain + Σ (cost + gain − λ·offset) + slack·(its cost ∓ λ)
//
// or more, and no term after the first two is negative. Each term is rounded down:
// Over(x) ≤ λ·x < Over(x) + 1, so a product is taken as Over(x) where it is
// added and as Over(x) + 1 where it is subtracted, and λ itself as its whole
// part or that plus 1. The two items of the basis count as 0. So a path costs no
// more than the excess of its solution, and the least path is a true bound. Its
// solution is only offered, and added up exactly.
type BasisSearch struct {
	table   *Table
	changes []group.Candidate
	sorter  group.Sorter
}

// Run raises the assessment's bound, with tables of at most size states.
func (s *BasisSearch) Run(n *group.Narrow, candidates []group.Candidate, a *bound.Assessment, threshold int64, size int) error {
	lower := int64(math.MaxInt64)
	for i := range a.Bases {
		b := &a.Bases[i]
		fractional := b.Over(b.Pieces, b.Need)
		budget := min(threshold, n.Cutoff) - fractional
		if !b.Settled && b.Far.Offset > 0 && b.Need/(b.Far.Offset-b.Near.Offset) >= leastCopies && budget > 0 && budget < group.Ceiling {
			s.search(basis{b, n, candidates}, budget, size)
		}
		// Solutions that go once more round the group need m more, and the basis
		// says nothing of them.
		lower = min(lower, fractional+b.Excess, b.Over(b.Pieces-b.Sign, b.Need+n.Modulus))
	}
	a.Lower = max(a.Lower, lower)
	return n.Err
}

type basis struct {
	*bound.Basis
	narrow     *group.Narrow
	candidates []group.Candidate
}

func (s *BasisSearch) search(b basis, budget int64, size int) {
	if s.table == nil {
		s.table = new(Table)
	}
	// The group is turned so that slack moves forwards in it.
	n, t := b.narrow, s.table
	turn, slackCost := b.Sign, n.SlackCost+b.Rate.Whole
	if b.Counted && n.Cover {
		turn = -turn
	}
	if turn > 0 {
		slackCost = max(n.SlackCost-b.Rate.Whole-1, 0)
	}
	distance, rest := wide.Of(b.Far.Offset-b.Near.Offset), wide.Of(b.Need).Sub(wide.Product(b.Pieces, b.Near.Offset))
	t.Tab, t.Group = n.Tab, group.Group{
		Modulus: distance.Int64(), Target: rest.Times(turn).Mod(distance).Int64(), SlackCost: min(slackCost, group.Ceiling),
		Capacity: group.Ceiling, Room: group.Ceiling, Loose: true,
	}
	t.Start(s.listChanges(&b, turn, budget), &bound.Estimate{}, budget, budget)
	b.Settled = t.Grow(size, math.MaxInt64)
	if t.Index(); t.Err != nil {
		return
	}
	state, excess, _ := t.index.complete(&t.Group, group.Path{}, budget)
	if b.Excess = min(excess, t.Reach()); excess < budget {
		b.Settled = b.Settled || excess <= t.Reach()
		b.offer(t.appendPicks(nil, state), rest.Plus(-turn*t.Distance(t.states[state].Residue, t.Target)))
	}
}

// listChanges returns the candidates and the best item as moves in the basis's
// group, sorted. Each costs what it lies above the line, rounded down.
func (s *BasisSearch) listChanges(b *basis, turn, budget int64) []group.Candidate {
	n, distance := b.narrow, s.table.Modulus
	if s.changes = s.changes[:0]; !group.Grow(n.Tab, &s.changes, len(b.candidates)+1) {
		return nil
	}
	add := func(item int, pieces, offset, cost int64) {
		if cost += pieces * b.Gain; offset < 0 {
			cost += b.Rate.Over(-offset)
		} else {
			cost = max(cost-b.Rate.Over(offset)-1, 0)
		}
		if move := turn * (offset - pieces*b.Near.Offset) % distance; move != 0 && cost < budget {
			s.changes = append(s.changes, group.Candidate{Path: group.Path{Residue: move + move>>63&distance, Weight: 1, Cost: cost}, Item: item})
		}
	}
	add(n.Problem.Best, 1, 0, 0)
	for _, c := range group.Each(n.Tab, b.candidates) {
		pieces, offset := b.Split(&n.Group, c)
		add(c.Item, pieces, offset, c.Cost)
	}
	return s.sorter.Sort(n, s.changes)
}

// offer completes the changes with the two items, which must add rest to the
// offset that the near one alone would have.
func (b *basis) offer(picks []model.Pick, rest wide.Int) {
	near := wide.Of(b.Pieces)
	for _, pick := range picks {
		pieces, offset := int64(1), int64(0) // of the best item
		if i := slices.IndexFunc(b.candidates, func(c group.Candidate) bool { return c.Item == pick.Item }); i >= 0 {
			pieces, offset = b.Split(&b.narrow.Group, &b.candidates[i])
		}
		rest, near = rest.Sub(pick.Count.Times(offset-pieces*b.Near.Offset)), near.Sub(pick.Count.Times(pieces))
	}
	far := rest.Div(wide.Of(b.Far.Offset - b.Near.Offset))
	picks = append(picks, model.Pick{Item: b.Far.Item, Count: far})
	if b.Near.Weight > 0 {
		picks = append(picks, model.Pick{Item: b.Near.Item, Count: near.Sub(far)})
	}
	if !slices.ContainsFunc(picks, func(pick model.Pick) bool { return pick.Count.Sign() < 0 }) {
		b.narrow.Problem.Offer(picks)
		b.narrow.Raise(b.narrow.Lower)
	}
}
