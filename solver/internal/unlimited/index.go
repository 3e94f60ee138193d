package unlimited

import (
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/meter"
)

// An index finds the state of a table that best completes a part: the one
// that, with slack after it, covers the rest of the way at the least loss.
type index struct {
	states []state
	// steps lists the states by step; the first is the empty part.
	steps []keyed
	// least holds, for each of those steps, the least loss of reaching it by any
	// state and slack, and that state. Slack that passes residue 0 does no better
	// than slack from the empty part, so only earlier states count.
	least  []keyed
	starts []int32 // by leading bits of a step: how many steps come before those
	shift  uint
}

// build indexes the table as it is now, and drops the states that slack makes
// needless. If it fails, the index is empty.
func (x *index) build(t *table) (err error) {
	defer func() {
		if err != nil {
			x.steps = nil
		}
	}()
	n := len(t.states)
	if x.steps, err = meter.Grow(t.meter, x.steps[:0], 2*n); err != nil {
		return err
	}
	for id := range t.states {
		if s := &t.states[id]; !s.dropped() {
			x.steps = append(x.steps, keyed{s.step, int32(id)})
		}
		if err := t.meter.Tick(id); err != nil {
			return err
		}
	}
	sorted, spare := x.steps, x.steps[n:2*n]
	if err := sortKeys(t.meter, sorted, spare); err != nil {
		return err
	}
	x.states, x.steps, x.least = t.states, sorted[:0], spare[:0]
	bestID := int32(0) // of the states so far, the one that slack carries on most cheaply
	for i, k := range sorted {
		if err := t.meter.Tick(i); err != nil {
			return err
		}
		p, best := t.states[k.place].part, t.states[bestID].part
		carried := best.loss + product(t.price, p.step-best.step)
		switch {
		case i == 0 || p.loss < carried:
			bestID, carried = k.place, p.loss
		case t.replaces(part{p.step, best.weight, carried}, p) && (carried < p.loss || best.weight < p.weight):
			t.states[k.place].drop()
			continue
		}
		x.steps, x.least = append(x.steps, k), append(x.least, keyed{carried, bestID})
	}
	return x.buildStarts(t)
}

func (x *index) buildStarts(t *table) (err error) {
	x.shift = uint(max(bits.Len64(uint64(t.period))-bits.Len(uint(len(x.steps))), 0))
	groups := int(t.period>>x.shift) + 2
	if x.starts, err = meter.Grow(t.meter, x.starts[:0], groups); err != nil {
		return err
	}
	x.starts = x.starts[:groups]
	clear(x.starts)
	for i, k := range x.steps {
		x.starts[k.key>>x.shift+1]++
		if err := t.meter.Glance(i); err != nil {
			return err
		}
	}
	sum := int32(0)
	for group, count := range x.starts {
		sum += count
		x.starts[group] = sum
	}
	return t.meter.Spend(stateWork * len(t.states))
}

// last returns the place of the last state whose step is at most the given one.
func (x *index) last(step int64) int {
	group := step >> (x.shift & 63)
	low, high := int(x.starts[group]), int(x.starts[group+1])
	for low < high {
		if middle := (low + high) >> 1; x.steps[middle].key <= step {
			low = middle + 1
		} else {
			high = middle
		}
	}
	return low - 1
}

// beats reports whether a state and slack reach the part's step at less loss,
// and with no more weight.
func (x *index) beats(r *ring, p part) bool {
	if len(x.steps) == 0 {
		return false
	}
	i := x.last(p.step)
	least := x.least[i]
	return least.key+product(r.price, p.step-x.steps[i].key) < p.loss && (r.loose || x.states[least.place].weight <= p.weight)
}

// complete returns the state that best completes the head, and the total loss.
// If none brings the total below limit, it returns limit. The last result is
// the work done.
func (x *index) complete(r *ring, head part, limit int64) (state int32, total int64, work int) {
	rest := r.distance(head.step, r.target)
	total, work = limit, 2
	for i := x.last(rest); i >= 0; i-- {
		slack := rest - x.steps[i].key
		spent := head.loss + product(r.price, slack)
		if work++; spent+x.least[i].key >= total {
			break
		}
		id := x.steps[i].place
		if tail := &x.states[id]; spent+tail.loss < total && r.fits(head.weight+tail.weight, slack) {
			state, total = id, spent+tail.loss
		}
	}
	return state, total, work
}
