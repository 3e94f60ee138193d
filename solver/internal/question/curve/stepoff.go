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
	sweep  // its items are those that have yet to join
	active []arc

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

// stepOff returns a step-off that goes as far as no item runs out, and none is too
// heavy for its ring or too rich for its cells, unless that is too short a way to pay.
func (s *sweep) stepOff() (Curve, error) {
	const largestRing, cellsPerType = 1 << 22, 1 << 12
	o, heaviest := &stepOff{sweep: *s, at: -1, weight: -1, runs: []run{{}}}, int64(0)
	for _, it := range s.items {
		if it.weight > min(largestRing, cellsPerType*int64(len(s.items))) || it.gain.Abs().Int64() > largest {
			o.room, o.atEnd = min(o.room, it.weight-1), errOverflow
		} else if heaviest = max(heaviest, it.weight); it.most < o.room/it.weight {
			o.room, o.atEnd = (it.most+1)*it.weight-1, errOverflow
		}
	}
	if heaviest == 0 || o.room < min(s.room, 2*heaviest) {
		return nil, errOverflow
	}
	ring, err := meter.Make[cell](s.meter, heaviest+1)
	if err != nil || meter.Sort(s.meter, s.items, func(a, b item) int { return cmp.Or(cmp.Compare(a.weight, b.weight), a.index-b.index) }) != nil {
		return nil, errOverflow // the stages need less memory, and will meet any other error
	}
	o.items = s.items[:sort.Search(len(s.items), func(i int) bool { return s.items[i].weight > heaviest })]
	o.active, o.ring = []arc{arcOf(slices.MinFunc(o.items, byDensity))}, ring
	return o, nil
}

func (o *stepOff) Next() (Step, bool, error) {
	for o.weight < o.room {
		if o.at++; o.at == len(o.ring) {
			o.at = 0
		}
		o.weight++
		best := o.ring[o.at]
		if o.ring[o.at] = (cell{}); len(o.items) > 0 && o.items[0].weight == o.weight {
			best = o.admit(best)
		}
		if o.isStep(best) || o.weight == 0 {
			return o.step(o.weight, best.pieces, wide.Of(best.gain)), true, o.enter(best)
		}
		if err := o.meter.Spend(1); err != nil {
			return Step{}, false, err
		}
	}
	return Step{}, false, o.atEnd
}

func (o *stepOff) isStep(c cell) bool { return c.pieces > 0 && (o.exact || c.gain > o.current.gain) }

// admit returns the best of a cell and the types of its weight, and makes that
// type active if it is a step.
func (o *stepOff) admit(best cell) cell {
	var chosen item
	for ; len(o.items) > 0 && o.items[0].weight == o.weight; o.items = o.items[1:] {
		if alone := (cell{gain: o.items[0].gain.Int64(), pieces: 1, last: int32(len(o.active))}); o.prefers(alone, best) {
			best, chosen = alone, o.items[0]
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

// enter makes a cell the current step, and extends it.
func (o *stepOff) enter(c cell) (err error) {
	if max(c.gain, -c.gain) > largest || len(o.runs) == mostNodes {
		return errOverflow
	}
	if c.last > 0 {
		r := run{1, c.last, c.before}
		if prior := o.runs[c.before]; prior.last == c.last {
			r.count, r.before = prior.count+1, prior.before
		}
		if o.runs, err = meter.Grow(o.meter, o.runs, 1); err != nil {
			return err
		}
		c.before, o.runs = int32(len(o.runs)), append(o.runs, r)
	}
	o.current = c
	for i, it := range o.active[:c.last+1] {
		at := o.at + int(it.weight)
		if at >= len(o.ring) {
			at -= len(o.ring)
		}
		to, next := &o.ring[at], cell{c.gain + it.gain, c.pieces + 1, int32(i), c.before}
		if (next.gain >= to.gain || to.pieces == 0) && o.prefers(next, *to) {
			*to = next
		}
	}
	return o.meter.Spend(int(c.last) + 1)
}

func (o *stepOff) Picks() (picks []model.Pick) {
	densest := o.current.pieces
	for r := o.runs[o.current.before]; r.count > 0; r = o.runs[r.before] {
		picks, densest = append(picks, model.Pick{Item: o.active[r.last].index, Count: wide.Of(r.count)}), densest-r.count
	}
	return o.call.Postsolve(append(picks, model.Pick{Item: o.active[0].index, Count: wide.Of(densest)}))
}
