package unlimited

import (
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/meter"
)

// An index finds the state of a table that best completes a part: the one
// that, with slack after it, covers the rest of the way at the least loss.
type index struct {
	entries []entry // by step; the first is the empty part
	starts  []int32 // by leading bits of a step: the entries before those
	shift   uint
	keys    []keyed
}

type entry struct {
	part
	// least is the least loss of reaching this step by any state and slack,
	// whatever it weighs. Slack that passes residue 0 does no better than slack
	// from the empty part, so only earlier entries count.
	least int64
	state int32
}

func (x *index) build(t *table) (err error) {
	n := len(t.states)
	if x.keys, err = meter.Grow(t.meter, x.keys[:0], 2*n); err != nil {
		return err
	}
	for id := range t.states {
		if s := &t.states[id]; !s.dropped() {
			x.keys = append(x.keys, keyed{s.step, int32(id)})
		}
		if err := t.meter.Tick(id); err != nil {
			return err
		}
	}
	if err := sortKeys(t.meter, x.keys, x.keys[n:2*n]); err != nil {
		return err
	}
	if x.entries, err = meter.Grow(t.meter, x.entries[:0], len(x.keys)); err != nil {
		return err
	}
	var best part // of the entries so far, the one that slack carries on most cheaply
	for i, k := range x.keys {
		p := t.states[k.place].part
		carried := best.loss + product(t.price, p.step-best.step)
		switch {
		case i == 0 || p.loss < carried:
			best, carried = p, p.loss
		case t.loose || best.weight <= p.weight:
			continue // best and slack replace it
		}
		x.entries = append(x.entries, entry{p, carried, k.place})
		if err := t.meter.Tick(i); err != nil {
			return err
		}
	}
	return x.buildStarts(t)
}

func (x *index) buildStarts(t *table) (err error) {
	x.shift = uint(max(bits.Len64(uint64(t.period))-bits.Len(uint(2*len(x.entries))), 0))
	groups := int(t.period>>x.shift) + 2
	if x.starts, err = meter.Grow(t.meter, x.starts[:0], groups); err != nil {
		return err
	}
	x.starts = x.starts[:groups]
	clear(x.starts)
	for i := range x.entries {
		x.starts[x.entries[i].step>>x.shift+1]++
	}
	sum := int32(0)
	for group, count := range x.starts {
		sum += count
		x.starts[group] = sum
	}
	return t.meter.Spend(stateWork * len(x.keys))
}

// complete returns the state that best completes the head, and the total loss.
// If none brings the total below limit, it returns limit. The last result is
// the work done.
func (x *index) complete(r *ring, head part, limit int64) (state int32, total int64, work int) {
	rest := r.distance(head.step, r.target)
	group := rest >> x.shift
	low, high := int(x.starts[group]), int(x.starts[group+1])
	for low < high {
		if middle := (low + high) >> 1; x.entries[middle].step <= rest {
			low = middle + 1
		} else {
			high = middle
		}
	}
	total = limit
	i := low - 1
	for ; i >= 0; i-- {
		e := &x.entries[i]
		slack := rest - e.step
		spent := head.loss + product(r.price, slack)
		if spent+e.least >= total {
			break
		}
		if spent+e.loss < total && r.fits(head.weight+e.weight, slack) {
			state, total = e.state, spent+e.loss
		}
	}
	return state, total, 2 + low - i
}
