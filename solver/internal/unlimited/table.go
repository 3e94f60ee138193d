package unlimited

import (
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
)

// A table holds the parts that lose less than a radius, and every single
// candidate. It grows outwards in order of loss, as Dijkstra's algorithm does.
//
// Three rules keep it small. To see that they keep an optimum, take among the
// optima the lightest, and among those the one with the most of the first
// candidate, then of the second, and so on.
//
//   - A part is dropped for one that is no heavier and reaches the same step at
//     no more loss, with slack if need be. Had the optimum held it, swapping the
//     two would improve on it.
//   - A part is dropped if its estimate reaches the aim.
//   - Pieces are added from the last candidate to the first (Gilmore and
//     Gomory's order), so each set is built once. A part equal to one in the
//     optimum holds no earlier candidate than that one, or swapping would give
//     more of it; so whichever of two equal parts is kept can go on.
type table struct {
	ring
	meter    *meter.Meter
	estimate estimate
	aim      int64 // solutions must lose less than this
	radius   int64

	candidates []candidate
	moves      []move // the candidates that no part has replaced, so far

	states    []state // states[0] is the empty part, and 0 ends a list
	slots     []int32 // a hash table of lists of states, by step
	slotShift uint
	scatter   uint64
	index     index // of the states there were when it was last built

	// States wait in a queue for each magnitude of loss.
	queues [magnitudes]struct{ first, last int32 }
	class  int // the queues before this one are empty
}

type state struct {
	part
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
	part
	candidate int32
}

// fill starts the table with the single candidates, which must be sorted.
func (t *table) fill(candidates []candidate) error {
	t.candidates, t.moves, t.states, t.class = candidates, t.moves[:0], t.states[:0], 0
	t.slots, t.index.steps = t.slots[:0], t.index.steps[:0]
	clear(t.queues[:])
	var err error
	if t.moves, err = meter.Grow(t.meter, t.moves, len(candidates)); err != nil {
		return err
	}
	if err := t.makeRoom(2*len(candidates) + 1); err != nil {
		return err
	}
	t.states = append(t.states, state{})
	for i := range candidates {
		t.insert(candidates[i].part, 0, int32(i))
		if err := t.meter.Spend(stateWork); err != nil {
			return err
		}
	}
	return nil
}

// stateWork is the cost, in the meter's units, of storing and visiting a state.
const stateWork = 8

// grow extends states until the table is complete, or holds size states, or the
// meter's work reaches maxWork.
func (t *table) grow(size int, maxWork int64) (complete bool, err error) {
	for end := magnitude(t.radius - 1); t.class <= end; t.class++ {
		queue := &t.queues[t.class]
		for queue.first != 0 {
			if len(t.states) >= size || t.meter.Work() >= maxWork {
				return false, nil
			}
			if err := t.makeRoom(len(t.moves) + 1); err != nil {
				return false, err
			}
			id := queue.first
			queue.first = t.states[id].queued
			if err := t.meter.Spend(stateWork + t.extend(id)); err != nil {
				return false, err
			}
		}
	}
	return true, nil
}

// adopt goes on with a better estimate.
func (t *table) adopt(e estimate) {
	t.estimate = e
	t.moves = slices.DeleteFunc(t.moves, func(m move) bool { return t.hopeless(m.part) || t.index.beats(&t.ring, m.part) })
}

func (t *table) hopeless(p part) bool { return t.estimate.total(&t.ring, p) >= t.aim }

// reach returns a loss below which the table lacks no part.
func (t *table) reach() int64 { return min(leastOf(t.class), t.radius) }

// extend adds each allowed piece to a state, and returns how many it tried.
func (t *table) extend(id int32) int {
	state := &t.states[id]
	from, last := state.part, state.last
	if state.dropped() || t.hopeless(from) {
		return 0
	}
	// A single candidate leaves its queue before any part that may add it, so
	// one that a part has replaced never becomes a move.
	if state.parent == 0 {
		t.moves = append(t.moves, move{from, last})
	}
	for i := range t.moves {
		m := &t.moves[i]
		if m.candidate > last || from.loss+m.loss >= t.radius {
			return i
		}
		if next := t.join(from, m.part); next.weight <= t.room && !t.hopeless(next) {
			t.insert(next, id, m.candidate)
		}
	}
	return len(t.moves)
}

func (t *table) slot(step int64) *int32 { return &t.slots[uint64(step)*t.scatter>>t.slotShift] }

// replaces reports whether a does at least as well as b, which has its step.
func (t *table) replaces(a, b part) bool {
	return a.loss <= b.loss && a.weight <= b.weight || t.loose && a.loss < b.loss
}

func (t *table) insert(p part, parent, last int32) {
	if p.step == 0 {
		return // the empty part replaces it
	}
	slot := t.slot(p.step)
	for link := slot; *link != 0; {
		other := &t.states[*link]
		switch {
		case other.step != p.step:
		case t.replaces(other.part, p):
			if other.part == p && last < other.last { // never so of a dropped state
				other.parent, other.last = parent, last // fewer pieces to try from here
			}
			return
		case t.replaces(p, other.part):
			other.drop()
			*link = other.sameSlot
			continue
		}
		link = &other.sameSlot
	}
	// This test is the dearer, so it comes second. What beats p beats those it dropped.
	if t.index.beats(&t.ring, p) {
		return
	}
	id := int32(len(t.states))
	t.states = t.states[:id+1]
	added := &t.states[id]
	added.part, added.parent, added.last, added.sameSlot, added.queued = p, parent, last, *slot, 0
	*slot = id
	if p.loss < t.radius {
		queue := &t.queues[magnitude(p.loss)]
		if queue.first == 0 {
			queue.first = id
		} else {
			t.states[queue.last].queued = id
		}
		queue.last = id
	}
}

// makeRoom lets n more states be inserted without allocating.
func (t *table) makeRoom(n int) (err error) {
	need := len(t.states) + n
	if need > maxStates {
		return meter.ErrMemory
	}
	if t.states, err = meter.Grow(t.meter, t.states, n); err != nil {
		return err
	}
	if len(t.slots) >= need || int64(len(t.slots)) >= t.period {
		return nil
	}
	slotBits := min(bits.Len(uint(2*need)), bits.Len64(uint64(t.period-1)))
	if t.slots, err = meter.Grow(t.meter, t.slots[:0], 1<<slotBits); err != nil {
		return err
	}
	t.slots = t.slots[:1<<slotBits]
	clear(t.slots)
	t.scatter, t.slotShift = goldenRatio, uint(64-slotBits)
	if int64(len(t.slots)) >= t.period {
		t.scatter, t.slotShift = 1, 0 // every step has a slot of its own
	}
	for id := 1; id < len(t.states); id++ {
		if s := &t.states[id]; !s.dropped() {
			slot := t.slot(s.step)
			s.sameSlot, *slot = *slot, int32(id)
		}
		if err := t.meter.Tick(id); err != nil {
			return err
		}
	}
	return nil
}

const (
	maxStates   = 1 << 30 // states are numbered in 32 bits
	goldenRatio = 0x9e3779b97f4a7c15
)

// appendPicks appends the pieces of a state.
func (t *table) appendPicks(picks []model.Pick, id int32) []model.Pick {
	for ; id != 0; id = t.states[id].parent {
		picks = addPiece(picks, t.candidates[t.states[id].piece()].item)
	}
	return picks
}

// addPiece appends one copy of an item, merged with the pick before it.
func addPiece(picks []model.Pick, item int) []model.Pick {
	if n := len(picks); n > 0 && picks[n-1].Item == item {
		picks[n-1].Count = picks[n-1].Count.Plus(1)
		return picks
	}
	return append(picks, one(item))
}
