package residue

import (
	"math"
	"sort"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/bound"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
)

// Meet grows the table to at most size states, and joins pairs of them into
// solutions. It reports whether that has tried every solution below the threshold.
//
// Take the pieces of such a solution from the greatest cost down, until they
// cost half the threshold or more. That head is a path in the table of that
// radius, and one more piece. The tail that is left costs less than the radius,
// so it is in the table too. A table of half the radius is far smaller: about
// the square root of the whole, where paths seldom coincide.
func (t *Table) Meet(n *group.Narrow, roundings []bound.Rounding, size int) (complete bool) {
	complete = t.Grow(size, math.MaxInt64)
	t.Index()
	t.matchStates(n, bound.Rounding{})
	for _, r := range roundings {
		if !complete && !t.hopeless(r.Path) {
			t.matchStates(n, r)
		}
	}
	if t.Shrink(n.Cutoff, 0); !n.Open() || !complete && t.Reach() < t.radius {
		return false
	}
	t.matchHeads(n)
	return true
}

// Shrink lowers the threshold of [Table.Meet], and tells it that every solution
// below that has a piece which costs at least dearest. With that piece as its
// head, the tail costs less than the difference.
func (t *Table) Shrink(threshold, dearest int64) {
	t.threshold, t.dearest = min(t.threshold, threshold), max(t.dearest, dearest)
	t.radius = max(min((t.threshold+1)/2, t.threshold-t.dearest), 1)
}

// matchStates completes each state after a rounding.
func (t *Table) matchStates(n *group.Narrow, r bound.Rounding) {
	for id := 0; id < len(t.states) && n.Open(); id++ {
		head := t.Join(r.Path, t.states[id].Path)
		if head.Weight > t.Room || t.states[id].dropped() || t.estimate.Total(&t.Group, head) >= n.Cutoff {
			continue
		}
		tail, cost, work := t.index.complete(&t.Group, head, n.Cutoff)
		if cost < n.Cutoff {
			n.Accept(cost, t.appendPicks(t.appendPicks(r.AppendPicks(n.Picks[:0]), int32(id)), tail))
		}
		t.Spend(work)
	}
}

// matchHeads completes each state with a piece that takes it past the radius.
func (t *Table) matchHeads(n *group.Narrow) {
	for id := 1; id < len(t.states) && n.Open(); id++ {
		from := &t.states[id]
		if from.dropped() || from.Cost >= t.radius || from.Cost+t.candidates[from.last].Cost < t.radius {
			continue
		}
		threshold, work := min(t.threshold, n.Cutoff), StateWork
		first := sort.Search(len(t.moves), func(i int) bool { return from.Cost+t.moves[i].Cost >= t.radius })
		for i := first; i < len(t.moves); i++ {
			m := &t.moves[i]
			head := t.Join(from.Path, m.Path)
			if m.piece > from.last || head.Cost >= threshold {
				break
			}
			if work++; head.Weight > t.Room || t.estimate.Total(&t.Group, head) >= threshold {
				continue
			}
			tail, cost, lookups := t.index.complete(&t.Group, head, n.Cutoff)
			if work += lookups; cost < n.Cutoff {
				picks := group.AddPiece(n.Picks[:0], t.candidates[m.piece].Item)
				n.Accept(cost, t.appendPicks(t.appendPicks(picks, int32(id)), tail))
				threshold = min(threshold, n.Cutoff)
			}
		}
		t.Spend(work)
	}
}

// Lookup appends the pieces of the best solution below the cutoff that is one state of
// the index and slack. It returns its cost, or the cutoff if there is none.
func (t *Table) Lookup(g *group.Group, cutoff int64, picks []model.Pick) (_ []model.Pick, cost int64) {
	state, cost, _ := t.index.complete(g, group.Path{}, cutoff)
	return t.appendPicks(picks, state), cost
}
