package ranking

import (
	"sort"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/question/moves"
)

// A state is the totals of some moves.
type state struct{ used, loss int64 }

// A table holds, for each number of leading moves, the states that those can reach,
// lightest first. It leaves out a state if a lighter one, with slack for the
// difference, loses no more, or if every solution with it loses more than the limit.
//
// Weights count only modulo that of the base, or modulo a huge multiple if there is none.
// That is Gomory's group relaxation: it ignores the ends of the base's range, so it may
// understate a loss, which the search can bear.
type table struct {
	*enumeration
	limit  int64
	levels [][]state
	shifts []state
}

// least returns a bound on what a solution still loses, if it has so much room
// and only the first level moves left.
func (t *table) least(level int, room int64) int64 {
	states, at := t.levels[level], 0
	room = wide.Mod64(room, t.modulus)
	for size := len(states); size > 1; size -= size / 2 {
		if states[at+size/2].used <= room {
			at += size / 2
		}
	}
	below, last := states[at], states[len(states)-1]
	return min(below.loss+t.ofSlack(room-below.used), last.loss+t.ofSlack(room+t.modulus-last.used))
}

// build tables as many of the moves as fit in about size states.
func (t *table) build(cheapest []moves.Move, size int64) (err error) {
	level := []state{{}}
	t.levels = [][]state{level}
	for _, mv := range cheapest[:min(len(cheapest), deepest)] {
		copies := min(mv.Most, t.modulus)
		if mv.Loss > 0 {
			copies = min(copies, t.limit/mv.Loss)
		}
		// Bundles of 1, 2, 4 and so on make every number of copies.
		for bundle := int64(1); copies > 0; bundle, copies = min(2*bundle, copies-bundle), copies-bundle {
			if size -= int64(len(level)); size < 0 {
				return nil
			}
			if level, err = t.add(level, state{wide.Product(bundle, mv.Uses).Mod(wide.Of(t.modulus)).Int64(), bundle * mv.Loss}); err != nil {
				return err
			}
		}
		t.levels = append(t.levels, level)
	}
	return nil
}

// add merges states with themselves, moved on by a bundle.
func (t *table) add(old []state, bundle state) (merged []state, err error) {
	if t.shifts, err = meter.Grow(t.meter, t.shifts[:0], len(old)); err != nil {
		return nil, err
	}
	wraps := sort.Search(len(old), func(i int) bool { return old[i].used+bundle.used >= t.modulus })
	t.shift(old[wraps:], state{bundle.used - t.modulus, bundle.loss})
	t.shift(old[:wraps], bundle)
	if merged, err = meter.Make[state](t.meter, int64(len(old)+len(t.shifts))); err != nil {
		return nil, err
	}
	merged = merged[:0]
	for shifts := t.shifts; len(old)+len(shifts) > 0; {
		var next state
		if len(shifts) == 0 || len(old) > 0 && (old[0].used < shifts[0].used || old[0].used == shifts[0].used && old[0].loss <= shifts[0].loss) {
			next, old = old[0], old[1:]
		} else {
			next, shifts = shifts[0], shifts[1:]
		}
		if n := len(merged); n == 0 || next.loss < merged[n-1].loss+t.ofSlack(next.used-merged[n-1].used) {
			merged = append(merged, next)
		}
	}
	return merged, t.meter.Spend(2 * len(merged))
}

func (t *table) shift(states []state, by state) {
	for _, s := range states {
		if s = (state{s.used + by.used, s.loss + by.loss}); s.loss <= t.limit && s.loss+t.toUse(t.Room-s.used) <= t.limit {
			t.shifts = append(t.shifts, s)
		}
	}
}
