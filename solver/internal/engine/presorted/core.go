package presorted

import (
	"cmp"
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
)

// A core offers bundles outward from the break, to add or to remove in turn, and
// keeps the sets of changes that may still beat the record. It drops:
//
//   - a state beside one that is no heavier and gains no less, since whatever
//     completes it completes the other;
//   - a state that falls short even if its gap is closed at the density of the next
//     bundle on that side, which no later one betters;
//   - a bundle whose reduced cost alone leaves the relaxation short.
type core struct {
	states, merged []state // lightest first
	trails         []trail // 0 is none
	record         state
}

// A state is a set of changes to the bundles before the break.
type state struct {
	gap, gain int64
	trail     int32
}

// A trail is the last change of a state, and the trail before it.
type trail struct{ bundle, before int32 }

// reserve makes room for one more change.
func (c *core) reserve(m *meter.Meter) (err error) {
	if c.trails, err = meter.Grow(m, c.trails, len(c.states)); err == nil {
		c.merged, err = meter.Grow(m, c.merged[:0], 2*len(c.states))
	}
	return cmp.Or(err, m.Spend(2*len(c.states)))
}

// search leaves an optimum in the record, unless that takes too many states.
func (c *core) search(m *meter.Meter, bundles []bundle, first int, room int64) (solved bool, err error) {
	brk, last := &bundles[first], len(bundles)-1
	c.record = state{gap: room - brk.weightBefore}
	c.states, c.trails = append(c.states[:0], c.record), append(c.trails[:0], trail{})
	// The tests are in the density of the break bundle. To divide it by its copies
	// keeps every product within the bounds that the list has checked.
	weight, profit := brk.unit()
	bound := c.record.gap * profit
	add, remove, passed := first, first-1, 0
	for adding := true; ; adding = !adding {
		spare := bound - (c.record.gain+1)*weight
		for add < last && profit*bundles[add].weight-weight*bundles[add].profit > spare {
			add++
		}
		for remove >= 0 && weight*bundles[remove].profit-profit*bundles[remove].weight > spare {
			remove--
		}
		if c.fathom(bundles, add, remove); len(c.states) == 0 {
			return true, m.Spend((add - remove) / 2)
		}
		if passed += len(c.states); passed > min(mostStates+statesPerBundle*last, math.MaxInt32/2) {
			return false, nil
		}
		if err := c.reserve(m); err != nil {
			return false, err
		}
		if add < last && (adding || remove < 0) {
			c.offer(add, bundles[add].weight, bundles[add].profit)
			add++
		} else {
			c.offer(remove, -bundles[remove].weight, -bundles[remove].profit)
			remove--
		}
	}
}

func (b *bundle) unit() (weight, profit int64) { return b.weight / b.copies, b.profit / b.copies }

// fathom keeps the states that may beat the record, given the next bundle on each side.
func (c *core) fathom(bundles []bundle, add, remove int) {
	kept, i, need := c.states[:0], 0, c.record.gain+1
	weight, profit := bundles[add].unit()
	for ; i < len(c.states) && c.states[i].gap >= 0; i++ {
		if s := c.states[i]; (s.gain-need)*weight+s.gap*profit >= 0 {
			kept = append(kept, s)
		}
	}
	if remove >= 0 {
		weight, profit = bundles[remove].unit()
		for _, s := range c.states[i:] {
			if (s.gain-need)*weight+s.gap*profit >= 0 {
				kept = append(kept, s)
			}
		}
	}
	c.states = kept
}

// offer merges the states with themselves plus a change.
func (c *core) offer(bundle int, weight, profit int64) {
	merged, most, old := c.merged[:0], int64(math.MinInt64), c.states
	for _, s := range c.states {
		s.gap, s.gain = s.gap-weight, s.gain+profit
		for ; len(old) > 0 && (old[0].gap > s.gap || old[0].gap == s.gap && old[0].gain >= s.gain); old = old[1:] {
			if old[0].gain > most {
				merged, most = append(merged, old[0]), old[0].gain
			}
		}
		if s.gain > most {
			c.trails, s.trail = append(c.trails, trail{int32(bundle), s.trail}), int32(len(c.trails))
			if merged, most = append(merged, s), s.gain; s.gap >= 0 && s.gain > c.record.gain {
				c.record = s
			}
		}
	}
	for _, s := range old {
		if s.gain > most {
			merged = append(merged, s)
		}
	}
	c.states, c.merged = merged, c.states
}
