package curve

import (
	"cmp"
	"slices"
	"sort"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A stepOff is Gilmore and Gomory's ordered step-off, for items that cannot run
// out. Each step is extended only by the types up to its last, so a solution is
// built in one order. Of equal solutions, the one with the earliest last type is
// kept, and since the densest type comes first, most steps soon take one addition.
//
// A type joins the order when the sweep reaches its weight, and only if it is a
// step by itself. Any other can be replaced by that weight's best at no loss.
type stepOff struct {
	*small
	active  []arc
	waiting []item

	ring    []cell // the best solution so far of each of the next weights
	at      int    // the place of weight in the ring
	weight  int64
	current cell
	runs    []run
}

// An arc is an item whose gain fits 64 bits.
type arc struct {
	index        int
	weight, gain int64
}

func arcOf(it item) arc { return arc{it.index, it.weight, it.gain.Int64()} }

// A cell is a solution. It is empty if it has no pieces.
type cell struct {
	gain, pieces int64
	last         int32 // in active
	before       int32 // the run of its pieces other than the last and the densest
}

// A run is some copies of one active type, after another run. Run 0 is nothing.
type run struct {
	count        int64
	last, before int32
}

// newStepOff returns a step-off that goes as far as no item runs out, and none is
// too heavy for its ring or too rich for its cells. It returns nil if that is too short a way to pay.
func newStepOff(all *small) *stepOff {
	const largestRing, cellsPerType = 1 << 22, 1 << 12
	s, heaviest := new(*all), int64(0)
	for _, it := range all.items {
		if it.weight > min(largestRing, cellsPerType*int64(len(all.items))) || it.gain.Abs().Int64() > largest {
			s.room = min(s.room, it.weight-1)
		} else if heaviest = max(heaviest, it.weight); it.most < s.room/it.weight {
			s.room = (it.most+1)*it.weight - 1
		}
	}
	if heaviest == 0 || s.room < min(all.room, 2*heaviest) {
		return nil
	}
	ring, err := meter.Make[cell](s.meter, heaviest+1)
	if err != nil || meter.Sort(s.meter, s.items, func(a, b item) int { return cmp.Or(cmp.Compare(a.weight, b.weight), a.index-b.index) }) != nil {
		return nil // the stages need less memory, and will meet any other error
	}
	if s.items = s.items[:sort.Search(len(s.items), func(i int) bool { return s.items[i].weight > min(heaviest, s.room) })]; len(s.items) == 0 {
		return nil
	}
	o := &stepOff{small: s, active: []arc{arcOf(slices.MinFunc(s.items, byDensity))}, waiting: s.items, ring: ring, runs: []run{{}}}
	o.extend()
	return o
}

func (o *stepOff) next() (totals, bool, error) {
	for o.weight < o.room {
		if o.at++; o.at == len(o.ring) {
			o.at = 0
		}
		o.weight++
		best := o.ring[o.at]
		if o.ring[o.at] = (cell{}); len(o.waiting) > 0 && o.waiting[0].weight == o.weight {
			best = o.admit(best)
		}
		if o.isStep(best) {
			return o.enter(best)
		}
		if err := o.meter.Spend(1); err != nil {
			return totals{}, false, err
		}
	}
	return totals{}, false, nil
}

func (o *stepOff) isStep(c cell) bool { return c.pieces > 0 && (o.exact || c.gain > o.current.gain) }

// admit returns the best of a cell and the types of its weight, and makes that
// type active if it is a step.
func (o *stepOff) admit(best cell) cell {
	var chosen item
	for ; len(o.waiting) > 0 && o.waiting[0].weight == o.weight; o.waiting = o.waiting[1:] {
		if alone := (cell{gain: o.waiting[0].gain.Int64(), pieces: 1, last: int32(len(o.active))}); o.prefers(alone, best) {
			best, chosen = alone, o.waiting[0]
		}
	}
	if chosen.weight > 0 && o.isStep(best) {
		o.active = append(o.active, arcOf(chosen))
	}
	return best
}

func (o *stepOff) prefers(a, b cell) bool {
	switch {
	case b.pieces == 0:
		return true
	case a.gain != b.gain:
		return a.gain > b.gain
	case o.fewest && a.pieces != b.pieces:
		return a.pieces < b.pieces
	}
	return a.last < b.last
}

// enter makes a cell the current step.
func (o *stepOff) enter(c cell) (_ totals, found bool, err error) {
	if max(c.gain, -c.gain) > largest || len(o.runs) == mostNodes {
		return totals{}, false, errOverflow
	}
	if c.last > 0 {
		r := run{1, c.last, c.before}
		if prior := o.runs[c.before]; prior.last == c.last {
			r.count, r.before = prior.count+1, prior.before
		}
		if o.runs, err = meter.Grow(o.meter, o.runs, 1); err != nil {
			return totals{}, false, err
		}
		c.before, o.runs = int32(len(o.runs)), append(o.runs, r)
	}
	o.current = c
	o.extend()
	return totals{o.weight, c.pieces, sum{c.gain >> lowBits, c.gain & (1<<lowBits - 1)}}, true, o.meter.Spend(int(c.last) + 1)
}

func (o *stepOff) extend() {
	from := o.current
	for i, it := range o.active[:from.last+1] {
		at := o.at + int(it.weight)
		if at >= len(o.ring) {
			at -= len(o.ring)
		}
		to, c := &o.ring[at], cell{from.gain + it.gain, from.pieces + 1, int32(i), from.before}
		if (c.gain >= to.gain || to.pieces == 0) && o.prefers(c, *to) {
			*to = c
		}
	}
}

func (o *stepOff) picks() (picks []model.Pick) {
	densest := o.current.pieces
	for r := o.runs[o.current.before]; r.count > 0; r = o.runs[r.before] {
		picks, densest = append(picks, model.Pick{Item: o.active[r.last].index, Count: wide.Of(r.count)}), densest-r.count
	}
	return append(picks, model.Pick{Item: o.active[0].index, Count: wide.Of(densest)})
}
