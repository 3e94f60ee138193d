package limited

import (
	"math"
	"sort"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

type number interface{ int64 | wide.Int }

// A state is a set of bundles, applied to the base solution. It leaves the
// count of the pivot open, since the best one follows from the gap.
type state[N number] struct {
	// gap is the capacity less the weight. For a cover it is the opposite, so
	// that in every sense a solution has no negative gap.
	gap, loss N
	trail
}

// A trail names a state's bundles: a bit for each of the current span of
// stages, and the place in the archive, from 1, of the earlier ones.
type trail struct{ recent, earlier uint32 }

const span = 32

// An entry is the archived trail of a state at the end of a span.
type entry struct {
	trail
	firstStage uint32
}

// A frontier holds the states that may still lead to the target, by falling
// gap. They are int64 for as long as that provably fits.
type frontier struct {
	meter   *meter.Meter
	narrow  buffers[int64]
	wide    buffers[wide.Int]
	widened bool

	stages  []change // the bundle that each stage offered
	archive []entry
}

type buffers[N number] struct{ states, spare []state[N] }

// reset leaves only the base solution.
func (f *frontier) reset(gap wide.Int, widened bool) (err error) {
	f.stages, f.archive = f.stages[:0], f.archive[:0]
	if f.widened = widened || !isNarrow(gap); f.widened {
		f.wide.states = append(f.wide.states[:0], state[wide.Int]{gap: gap})
		return nil
	}
	f.narrow.states, err = meter.Grow(f.meter, f.narrow.states[:0], 1)
	f.narrow.states = append(f.narrow.states, state[int64]{gap: gap.Int64()})
	return err
}

func (f *frontier) size() int {
	if f.widened {
		return len(f.wide.states)
	}
	return len(f.narrow.states)
}

func (f *frontier) at(i int) state[wide.Int] {
	if f.widened {
		return f.wide.states[i]
	}
	return widen(f.narrow.states[i])
}

func widen(s state[int64]) state[wide.Int] {
	return state[wide.Int]{wide.Of(s.gap), wide.Of(s.loss), s.trail}
}

// tightest returns the state with the least gap of at least the given one.
func (f *frontier) tightest(gap wide.Int) (s state[wide.Int], ok bool) {
	if f.widened {
		states := f.wide.states
		if n := sort.Search(len(states), func(i int) bool { return states[i].gap.Less(gap) }); n > 0 {
			return states[n-1], true
		}
		return s, false
	}
	states, least := f.narrow.states, gap.Int64()
	if len(states) == 0 || states[0].gap < least {
		return s, false
	}
	least = max(least, -narrowLimit*2)
	first := 0
	for n := len(states); n > 1; n -= n / 2 {
		// The sign of a difference saves a branch that cannot be predicted.
		first += n / 2 &^ int((states[first+n/2].gap-least)>>63)
	}
	return widen(states[first]), true
}

// extend offers a bundle to every state.
func (f *frontier) extend(b bundle, st *stage) (result merged, err error) {
	st.shift, st.loss = b.shift, b.loss
	if !f.widened && !st.fitsNarrow(f.narrow.states) {
		if f.wide.states, err = meter.Grow(f.meter, f.wide.states[:0], len(f.narrow.states)); err != nil {
			return result, err
		}
		for _, s := range f.narrow.states {
			f.wide.states = append(f.wide.states, widen(s))
		}
		f.widened = true
	}
	if f.widened {
		err = f.wide.prepare(f, st.digitBytes())
	} else {
		err = f.narrow.prepare(f, 0)
	}
	if err != nil {
		return result, err
	}
	st.bit = 1 << (len(f.stages) % span)
	f.stages = append(f.stages, b.change)
	if f.widened {
		return st.mergeWide(f.meter, &f.wide)
	}
	return st.mergeNarrow(f.meter, &f.narrow)
}

// prepare makes room for one more stage, and archives the trails if their
// bits are used up. A state takes extra bytes outside its array.
func (b *buffers[N]) prepare(f *frontier, extra int64) (err error) {
	if f.stages, err = meter.Grow(f.meter, f.stages, 1); err != nil {
		return err
	}
	room := cap(b.spare)
	if b.spare, err = meter.Grow(f.meter, b.spare[:0], 2*len(b.states)); err != nil {
		return err
	}
	if err = f.meter.Reserve(extra * int64(cap(b.spare)-room)); err != nil {
		return err
	}
	if len(f.stages) == 0 || len(f.stages)%span != 0 {
		return nil
	}
	for i := range b.states {
		t := &b.states[i].trail
		if t.recent == 0 {
			continue
		}
		if uint64(len(f.archive)) == math.MaxUint32 {
			return meter.ErrMemory
		}
		if f.archive, err = meter.Grow(f.meter, f.archive, 1); err != nil {
			return err
		}
		f.archive = append(f.archive, entry{*t, uint32(len(f.stages) - span)})
		*t = trail{earlier: uint32(len(f.archive))}
		if err = f.meter.Spend(1); err != nil {
			return err
		}
	}
	return nil
}

// trace appends the bundles of a trail to changes.
func (f *frontier) trace(changes []change, t trail) []change {
	first := max(len(f.stages)-1, 0) / span * span
	for {
		for i, recent := first, t.recent; recent != 0; i, recent = i+1, recent>>1 {
			if recent&1 != 0 {
				changes = append(changes, f.stages[i])
			}
		}
		if t.earlier == 0 {
			return changes
		}
		e := f.archive[t.earlier-1]
		t, first = e.trail, int(e.firstStage)
	}
}
