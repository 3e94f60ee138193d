package curve

import (
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// stages is Nemhauser and Ullmann's list of undominated states, merged with
// itself once for each bundle of copies. To be lazy, a pass keeps only the lightest
// states, which do not depend on the others. When those are used up, another
// pass keeps several times as many.
type stages struct {
	*sweep
	keep    int   // states in a pass
	horizon int64 // the weight up to which the last pass is complete

	states, merged []state
	current        int // in states
	bundles        []model.Pick
	nodes          []node
}

type state struct {
	totals
	node int32
}

type totals struct {
	weight, pieces int64
	gain           sum
}

// A sum is high·2⁶² + low. Profits that were computed in floats have so many
// digits that their totals need it, and it is much lighter than a [wide.Int].
type sum struct{ high, low int64 }

const lowBits = 62

func (s sum) plus(t sum) sum {
	low := s.low + t.low
	return sum{s.high + t.high + low>>lowBits, low & (1<<lowBits - 1)}
}

func (s sum) exceeds(t sum) bool { return s.high > t.high || s.high == t.high && s.low > t.low }

func (s sum) tooLarge() bool { return s.high > largest || s.high < -largest }

// A node is a bundle, after another node. Node 0 is nothing.
type node struct{ bundle, before int32 }

const (
	firstKeep  = 64
	keepGrowth = 4
)

func (s *sweep) stages() (Curve, error) {
	// With the densest first, few states are made only to be dominated later.
	return &stages{sweep: s, keep: firstKeep, states: []state{{}}, current: -1}, meter.Sort(s.meter, s.items, byDensity)
}

func (s *stages) Next() (Step, bool, error) {
	for ; s.current+1 == len(s.states); s.keep *= keepGrowth {
		if s.horizon == s.room {
			return Step{}, false, s.atEnd
		} else if err := s.pass(); err != nil {
			return Step{}, false, err
		}
	}
	s.current++
	t := &s.states[s.current]
	return s.step(t.weight, t.pieces, wide.Product(t.gain.high, 1<<lowBits).Plus(t.gain.low)), true, nil
}

// pass makes the states again. Those that the last pass made come first.
func (s *stages) pass() error {
	s.horizon, s.states = s.room, append(s.states[:0], state{})
	s.bundles, s.nodes = s.bundles[:0], append(s.nodes[:0], node{})
	for i, it := range s.items {
		// Bundles of 1, 2, 4 and so on make every number of copies.
		for size, taken := int64(1), int64(0); taken < min(it.most, s.horizon/it.weight); size, taken = 2*size, taken+size {
			if err := s.merge(it, min(size, it.most-taken)); err != nil {
				return err
			}
		}
		if err := s.meter.Tick(i); err != nil {
			return err
		}
	}
	return nil
}

// merge adds to the states those with a bundle more.
func (s *stages) merge(it item, copies int64) (err error) {
	high, low := it.gain.Times(copies).DivMod(wide.Of(1 << lowBits))
	gain := sum{high.Int64(), low.Int64()}
	if gain.tooLarge() || len(s.nodes) > mostNodes-2*len(s.states) {
		return errOverflow
	}
	if s.bundles, err = meter.Grow(s.meter, s.bundles, 1); err != nil {
		return err
	}
	if s.nodes, err = meter.Grow(s.meter, s.nodes, len(s.states)); err != nil {
		return err
	}
	if s.merged, err = meter.Grow(s.meter, s.merged[:0], 2*len(s.states)); err != nil {
		return err
	}
	weight, bundle := it.weight*copies, int32(len(s.bundles))
	s.bundles = append(s.bundles, model.Pick{Item: it.index, Count: wide.Of(copies)})
	old, merged := s.states[1:], s.merged[:1]
	merged[0] = state{}
	for _, from := range s.states {
		with := totals{from.weight + weight, from.pieces + copies, from.gain.plus(gain)}
		if with.weight > s.horizon {
			break
		}
		for ; len(old) > 0 && (old[0].weight < with.weight || old[0].weight == with.weight && !s.beats(with, old[0].totals)); old = old[1:] {
			if s.follows(&old[0].totals, merged) {
				merged = append(merged, old[0])
			}
		}
		if s.follows(&with, merged) {
			if with.gain.tooLarge() {
				return errOverflow
			}
			merged, s.nodes = append(merged, state{with, int32(len(s.nodes))}), append(s.nodes, node{bundle, from.node})
		}
	}
	for i := range old {
		if s.follows(&old[i].totals, merged) {
			merged = append(merged, old[i])
		}
	}
	if len(merged) > s.keep {
		s.horizon, merged = merged[s.keep].weight-1, merged[:s.keep]
	}
	s.states, s.merged = merged, s.states
	return s.meter.Spend(2 * len(merged))
}

// beats compares two solutions of one weight.
func (s *stages) beats(a, b totals) bool {
	return a.gain.exceeds(b.gain) || a.gain == b.gain && s.fewest && a.pieces < b.pieces
}

// follows reports whether a solution is a step after the states, which are no heavier.
func (s *stages) follows(t *totals, states []state) bool {
	last := &states[len(states)-1]
	return t.weight > last.weight && (s.exact || t.gain.exceeds(last.gain))
}

func (s *stages) Picks() (picks []model.Pick) {
	for at := s.states[s.current].node; at != 0; at = s.nodes[at].before {
		picks = append(picks, s.bundles[s.nodes[at].bundle])
	}
	return s.call.Postsolve(picks)
}
