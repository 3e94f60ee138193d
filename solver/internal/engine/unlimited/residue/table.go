// Package residue holds the tables of shortest paths in the group of residues:
// a sparse [Table], the dense [StepOff], and a [BasisSearch] in a smaller group.
package residue

import (
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/bound"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
)

// A Table holds the paths that cost less than a radius, and every single
// candidate. It grows outwards in order of cost, as Dijkstra's algorithm does.
//
// Three rules keep it small. To see that they keep an optimum, take among the
// optima the lightest, and among those the one with the most of the first
// candidate, then of the second, and so on.
//
//   - A path is dropped for one that is no heavier and reaches the same residue at
//     no more cost, with slack if need be. Had the optimum held it, swapping the
//     two would improve on it.
//   - A path is dropped if its estimate reaches the threshold.
//   - Pieces are added from the last candidate to the first (Gilmore and
//     Gomory's order), so each set is built once. A path equal to one in the
//     optimum holds no earlier candidate than that one, or swapping would give
//     more of it; so whichever of two equal paths is kept can go on.
type Table struct {
	group.Group
	*group.Tab
	estimate  bound.Estimate
	threshold int64 // solutions must cost less than this
	radius    int64
	dearest   int64 // see Shrink

	candidates []group.Candidate
	moves      []move // the candidates that no path has replaced, so far

	states    []state // states[0] is the empty path, and 0 ends a list
	slots     []int32 // a hash table of lists of states, by residue
	slotShift uint
	scatter   uint64
	index     index // of the states there were when it was last built

	// States wait in a queue for each magnitude of cost.
	queues [group.Magnitudes]struct{ first, last int32 }
	class  int // the queues before this one are empty
}

type state struct {
	group.Path
	parent   int32
	last     int32 // the candidate added to the parent; inverted once dropped
	sameSlot int32
	queued   int32
}

func (s *state) dropped() bool { return s.last < 0 }

func (s *state) drop() { s.last = ^s.piece() }

// piece returns the last candidate even of a dropped state, which may still be
// the parent of others.
func (s *state) piece() int32 { return max(s.last, ^s.last) }

type move struct {
	group.Path
	piece int32 // the place of the candidate
}

// Start empties the table but for the single candidates, which must be sorted.
// It will hold what solutions below the threshold need, up to the radius.
func (t *Table) Start(candidates []group.Candidate, e *bound.Estimate, threshold, radius int64) {
	t.estimate, t.threshold, t.radius, t.dearest = *e, threshold, radius, 0
	t.candidates, t.moves, t.states, t.class = candidates, t.moves[:0], t.states[:0], 0
	t.slots = t.slots[:0]
	clear(t.queues[:])
	if group.Grow(t.Tab, &t.moves, len(candidates)) && t.makeRoom(2*len(candidates)+1) {
		t.states = append(t.states, state{})
	}
	for i := 0; i < len(candidates) && t.Spend(StateWork); i++ {
		t.insert(candidates[i].Path, 0, int32(i))
	}
}

// StateWork is the work of storing and visiting a state.
const StateWork = 8

// Grow extends states until the table is complete, or holds size states, or the
// meter's work reaches maxWork.
func (t *Table) Grow(size int, maxWork int64) (complete bool) {
	for end := group.Magnitude(t.radius - 1); t.class <= end; t.class++ {
		for queue := &t.queues[t.class]; queue.first != 0; {
			if len(t.states) >= size || t.Meter.Work() >= maxWork || !t.makeRoom(len(t.moves)+1) {
				return false
			}
			id := queue.first
			queue.first = t.states[id].queued
			t.Spend(StateWork + t.extend(id))
		}
	}
	return true
}

// Adopt goes on with a better estimate.
func (t *Table) Adopt(e *bound.Estimate) {
	t.estimate = *e
	t.moves = slices.DeleteFunc(t.moves, func(m move) bool { return t.hopeless(m.Path) })
}

func (t *Table) hopeless(p group.Path) bool { return t.estimate.Total(&t.Group, p) >= t.threshold }

// Reach returns a cost below which the table lacks no path.
func (t *Table) Reach() int64 { return min(group.LeastOf(t.class), t.radius) }

// Len returns the number of states.
func (t *Table) Len() int { return len(t.states) }

// Index prepares the states there are now for lookups.
func (t *Table) Index() { t.index.build(t) }

// extend adds each allowed piece to a state, and returns how many it tried.
func (t *Table) extend(id int32) int {
	state := &t.states[id]
	from, last := state.Path, state.last
	if state.dropped() || t.hopeless(from) {
		return 0
	}
	// A single candidate leaves its queue before any path that may add it, so
	// one that a path has replaced never becomes a move.
	if state.parent == 0 {
		t.moves = append(t.moves, move{from, last})
	}
	for i := range t.moves {
		m := &t.moves[i]
		if m.piece > last || from.Cost+m.Cost >= t.radius {
			return i
		}
		if next := t.Join(from, m.Path); next.Weight <= t.Room && !t.hopeless(next) {
			t.insert(next, id, m.piece)
		}
	}
	return len(t.moves)
}

func (t *Table) slot(residue int64) *int32 { return &t.slots[uint64(residue)*t.scatter>>t.slotShift] }

// replaces reports whether a does at least as well as b, which has its residue.
func (t *Table) replaces(a, b group.Path) bool {
	return a.Cost <= b.Cost && a.Weight <= b.Weight || t.Loose && a.Cost < b.Cost
}

func (t *Table) insert(p group.Path, parent, last int32) {
	if p.Residue == 0 {
		return // the empty path replaces it
	}
	slot := t.slot(p.Residue)
	for link := slot; *link != 0; {
		other := &t.states[*link]
		switch {
		case other.Residue != p.Residue:
		case t.replaces(other.Path, p):
			if other.Path == p && last < other.last { // never so of a dropped state
				other.parent, other.last = parent, last // fewer pieces to try from here
			}
			return
		case t.replaces(p, other.Path):
			other.drop()
			*link = other.sameSlot
			continue
		}
		link = &other.sameSlot
	}
	id := int32(len(t.states))
	t.states = t.states[:id+1]
	added := &t.states[id]
	added.Path, added.parent, added.last, added.sameSlot, added.queued = p, parent, last, *slot, 0
	*slot = id
	if p.Cost < t.radius {
		queue := &t.queues[group.Magnitude(p.Cost)]
		if queue.first == 0 {
			queue.first = id
		} else {
			t.states[queue.last].queued = id
		}
		queue.last = id
	}
}

// makeRoom lets n more states be inserted without allocating.
func (t *Table) makeRoom(n int) bool {
	need := len(t.states) + n
	if need > MaxStates {
		return t.Check(meter.ErrMemory)
	}
	if !group.Grow(t.Tab, &t.states, n) || len(t.slots) >= need || int64(len(t.slots)) >= t.Modulus {
		return t.Err == nil
	}
	slotBits := min(bits.Len(uint(2*need)), bits.Len64(uint64(t.Modulus-1)))
	group.Resize(t.Tab, &t.slots, 1<<slotBits)
	clear(t.slots)
	t.scatter, t.slotShift = goldenRatio, uint(64-slotBits)
	if int64(len(t.slots)) >= t.Modulus {
		t.scatter, t.slotShift = 1, 0 // every residue has a slot of its own
	}
	for id, s := range group.Each(t.Tab, t.states) {
		if id > 0 && !s.dropped() {
			slot := t.slot(s.Residue)
			s.sameSlot, *slot = *slot, int32(id)
		}
	}
	return t.Err == nil
}

// MaxStates is the most that a table can hold: they are numbered in 32 bits.
const MaxStates = 1 << 30

const (
	goldenRatio = 0x9e3779b97f4a7c15
	// With fewer copies of a basis's items than this, the usual table is about as
	// small as the basis's (the convex and concave families of `make bench`).
	leastCopies = 4
)

// appendPicks appends the pieces of a state.
func (t *Table) appendPicks(picks []model.Pick, id int32) []model.Pick {
	for ; id != 0; id = t.states[id].parent {
		picks = group.AddPiece(picks, t.candidates[t.states[id].piece()].Item)
	}
	return picks
}
