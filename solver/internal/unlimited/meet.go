package unlimited

import (
	"math"
	"sort"
)

// Take the pieces of a solution that loses less than aim, from the greatest
// loss down, until they lose aim/2 or more. That head is a part of the table of
// radius aim/2, and one more piece. The tail that is left loses less than
// aim/2, so it is in the table too. A table of half the radius is far smaller:
// about the square root of the whole, where parts seldom coincide.

// meet looks for solutions below aim that are made of the sorted candidates.
// It gives up, and reports that it is not complete, past maxStates states.
func (s *search) meet(candidates []candidate, a *assessment, aim int64, maxStates int) (complete bool, err error) {
	s.problem.out.Method = methodMeet
	if s.table == nil {
		s.table = &table{ring: s.ring, meter: s.meter}
	}
	t := s.table
	t.estimate, t.aim, t.radius = a.estimate, aim, (aim+1)/2
	if err := t.fill(candidates); err != nil {
		return false, err
	}
	// Pause now and then to match the states so far: a good solution may end
	// the search, or shrink the table that is needed.
	for size := max(4*len(candidates), 256); ; size *= 4 {
		if complete, err = t.grow(min(size, maxStates), math.MaxInt64); err != nil {
			return false, err
		}
		if err := t.index.build(t); err != nil {
			return false, err
		}
		if err := s.matchStates(a.anchors); err != nil || !s.open() {
			return false, err
		}
		t.aim = min(t.aim, s.limit)
		t.radius = (t.aim + 1) / 2
		if complete || t.reach() == t.radius {
			return true, s.matchHeads()
		}
		if size >= maxStates {
			return false, nil
		}
		if err := s.branchIfFew(stateWork * int64(size)); err != nil || !s.open() {
			return false, err
		}
		if err := s.walkEdges(candidates, a, t.aim, size); err != nil || a.bound >= min(t.aim, s.limit) {
			return true, err
		}
		// The work so far may have paid for a finer sketch.
		if s.core, err = s.sharpen(s.core, a, t.aim); err != nil || a.bound >= t.aim {
			return true, err
		}
		t.adopt(a.estimate)
	}
}

// matchStates completes each state, alone and after each anchor.
func (s *search) matchStates(anchors []anchor) error {
	t := s.table
	for i := -1; i < len(anchors); i++ {
		var a anchor
		if i >= 0 {
			if a = anchors[i]; t.estimate.total(&s.ring, a.part) >= t.aim {
				continue
			}
		}
		for id := 0; id < len(t.states) && s.open(); id++ {
			head := s.join(a.part, t.states[id].part)
			if head.weight > s.room || head.loss >= s.limit || t.states[id].dropped() {
				continue
			}
			tail, total, work := t.index.complete(&s.ring, head, s.limit)
			if total < s.limit {
				s.accept(total, t.appendPicks(t.appendPicks(a.appendPicks(s.picks[:0]), int32(id)), tail))
			}
			if err := s.meter.Spend(work); err != nil {
				return err
			}
		}
	}
	return nil
}

// matchHeads completes each state with a piece that takes it past the radius.
func (s *search) matchHeads() error {
	t := s.table
	for id := 1; id < len(t.states) && s.open(); id++ {
		from := &t.states[id]
		if from.dropped() || from.loss >= t.radius || from.loss+t.candidates[from.last].loss < t.radius {
			continue
		}
		aim, work := min(t.aim, s.limit), stateWork
		first := sort.Search(len(t.moves), func(i int) bool { return from.loss+t.moves[i].loss >= t.radius })
		for i := first; i < len(t.moves); i++ {
			m := &t.moves[i]
			head := s.join(from.part, m.part)
			if m.candidate > from.last || head.loss >= aim {
				break
			}
			if work++; head.weight > s.room || t.estimate.total(&s.ring, head) >= aim {
				continue
			}
			tail, total, lookups := t.index.complete(&s.ring, head, s.limit)
			if work += lookups; total < s.limit {
				picks := addPiece(s.picks[:0], t.candidates[m.candidate].item)
				s.accept(total, t.appendPicks(t.appendPicks(picks, int32(id)), tail))
				aim = min(aim, s.limit)
			}
		}
		if err := s.meter.Spend(work); err != nil {
			return err
		}
	}
	return nil
}
