package ranking

import (
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/relax/gomory"
)

// A state is the totals of some moves.
type state struct{ used, loss int64 }

// A table holds, for each number of leading moves, the states that those can
// reach. It leaves out a state if a lighter one, with slack for the difference,
// loses no more.
//
// Where the base has many copies to give and take, weights count only modulo its
// own. That is Gomory's group relaxation: it ignores the ends of the base's
// range, so it may understate a loss, which the search can bear.
type table struct {
	modulus int64 // 0 for none
	slack   slackPrice
	// A state is kept only if, with Gomory's bound on the room that it leaves, it
	// loses at most limit. That bound is modulo the base's weight, the period.
	bound       gomory.Bound
	period      int64
	room, limit int64

	states         []state
	ends           []int // level i is states[ends[i]:ends[i+1]]
	merged, shifts []state
}

// A slackPrice is what unused room loses.
type slackPrice struct {
	rate int64
	most int64 // more than this is never affordable
}

func (s slackPrice) of(slack int64) int64 {
	if slack < 0 || slack > s.most {
		return hopeless
	}
	return s.rate * slack
}

// cutOff sets the bound that is highest at this room.
func (t *table) cutOff(moves []move, period, room, slack int64) {
	cut := gomory.New(period, wide.Mod64(room, period), min(slack, largest/period))
	for i := range moves {
		if step := wide.Mod64(moves[i].uses, period); step > 0 {
			cut.Admit(step, moves[i].loss)
		}
	}
	t.bound, t.period = cut.Bound(), period
}

// toUse returns a loss that no way to use up some room is below.
func (t *table) toUse(room int64) int64 {
	if t.period == 0 {
		return 0
	}
	return min(t.bound.Over(wide.Mod64(room, t.period)), largest)
}

func (t *table) levels() int { return len(t.ends) - 2 }

// least returns a bound on what a solution still loses, if it has so much room
// and only the first level moves left.
func (t *table) least(level int, room int64) int64 {
	states, loss := t.states[t.ends[level]:t.ends[level+1]], int64(hopeless)
	if t.modulus > 0 {
		room = wide.Mod64(room, t.modulus)
		last := states[len(states)-1]
		loss = last.loss + t.slack.of(room+t.modulus-last.used)
	}
	at := 0
	for size := len(states); size > 1; size -= size / 2 {
		if states[at+size/2].used <= room {
			at += size / 2
		}
	}
	return min(loss, states[at].loss+t.slack.of(room-states[at].used))
}

// build tables as many of the moves as fit in about size states.
func (t *table) build(m *meter.Meter, moves []move, size int64) (err error) {
	t.states, t.ends = append(t.states[:0], state{}), append(t.ends[:0], 0, 1)
	var reach wide.Int
	for _, mv := range moves[:min(len(moves), deepest)] {
		copies := mv.most
		if mv.loss > 0 {
			copies = min(copies, t.limit/mv.loss)
		}
		if t.modulus > 0 {
			copies = min(copies, t.modulus)
		} else if reach = reach.Add(wide.Product(copies, mv.uses).Abs()); reach.Int64() > largest {
			return nil
		}
		start, level := len(t.states), t.states[t.ends[t.levels()]:]
		if t.states, err = meter.Grow(m, t.states, len(level)); err != nil {
			return err
		}
		t.states = append(t.states, level...)
		// Bundles of 1, 2, 4 and so on make every number of copies.
		for bundle := int64(1); copies > 0; bundle, copies = 2*bundle, copies-bundle {
			if size -= int64(len(t.states) - start); size < 0 {
				return nil
			}
			if err := t.add(m, start, mv, min(bundle, copies)); err != nil {
				return err
			}
		}
		t.ends = append(t.ends, len(t.states))
	}
	return nil
}

// add merges the states from start on with themselves, moved on by a bundle.
func (t *table) add(m *meter.Meter, start int, mv move, bundle int64) (err error) {
	old := t.states[start:]
	if t.shifts, err = meter.Grow(m, t.shifts[:0], len(old)); err != nil {
		return err
	}
	if t.merged, err = meter.Grow(m, t.merged[:0], 2*len(old)); err != nil {
		return err
	}
	shifts, uses, wraps := t.shifts, bundle*mv.uses, len(old)
	if t.modulus > 0 {
		uses = wide.Product(bundle, mv.uses).Mod(wide.Of(t.modulus)).Int64()
		for wraps > 0 && old[wraps-1].used+uses >= t.modulus {
			wraps--
		}
	}
	shifts = t.shift(shifts, old[wraps:], state{uses - t.modulus, bundle * mv.loss})
	shifts = t.shift(shifts, old[:wraps], state{uses, bundle * mv.loss})
	merged := t.merged
	for len(old)+len(shifts) > 0 {
		var next state
		if len(shifts) == 0 || len(old) > 0 && (old[0].used < shifts[0].used || old[0].used == shifts[0].used && old[0].loss <= shifts[0].loss) {
			next, old = old[0], old[1:]
		} else {
			next, shifts = shifts[0], shifts[1:]
		}
		if n := len(merged); n == 0 || next.loss < merged[n-1].loss+t.slack.of(next.used-merged[n-1].used) {
			merged = append(merged, next)
		}
	}
	if t.states, err = meter.Grow(m, t.states[:start], len(merged)); err != nil {
		return err
	}
	t.states = append(t.states, merged...)
	return m.Spend(2 * len(merged))
}

func (t *table) shift(to, states []state, by state) []state {
	for _, s := range states {
		if s = (state{s.used + by.used, s.loss + by.loss}); s.loss <= t.limit && s.loss+t.toUse(t.room-s.used) <= t.limit {
			to = append(to, s)
		}
	}
	return to
}
