package meet

import (
	"cmp"
	"errors"
	"slices"

	echelon "github.com/ukpb/ukpb/solver/internal/base/lattice"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/priority"
)

// A move changes the counts of one source.
type move struct {
	cost    int64
	changes []model.Pick
}

// A stage is a choice of at most one move. It is a source that is not opened
// yet, or a bundle of steps of one column.
type stage struct {
	least  int64 // no move of it costs less
	source *source
	steps  int64
}

// A dealer fills the two lists of a pass.
type dealer struct {
	*origin
	space *space
	lists [2]list
	moves []move

	stages priority.Queue[stage]
	census census
	// The lists should come to about expected states together, and may not pass most.
	expected, most int
	// threshold is the most that a state may cost. The lists hold every sum that
	// costs up to complete.
	threshold, complete int64
	aim                 int64 // the threshold that was asked for
	// ties is the lattice of the columns that cost exactly nothing, or nil.
	ties echelon.Basis
	// endlessTies lifts the bounds of those columns.
	endlessTies bool
	// made and repeated count the sums, and those that a list already had.
	made, repeated int

	vector, sum []int64
}

func newDealer(o *origin, sp *space, threshold int64, expected, most int) *dealer {
	d := &dealer{origin: o, space: sp, threshold: threshold, complete: threshold, expected: expected, most: most, vector: make([]int64, sp.width), sum: make([]int64, sp.width)}
	if sp.rounded || o.program.KeepAll {
		return d
	}
	for _, g := range sp.lattice.generators {
		if !o.vertex.Columns[g.column].IsZero() {
			d.ties = nil
			break
		} else if d.ties == nil {
			d.ties = make(echelon.Basis, len(sp.axes))
		}
		d.ties, _ = d.ties.With(sp.kept(g.vector))
	}
	return d
}

// After either of these, only the sums that cost less than the stage are complete.
var (
	errFull    = errors.New("the lists are full")
	errSkipped = errors.New("the stage is too large")
)

// deal fills the lists. A hint is one more move, which counts as free.
func (d *dealer) deal(hint []model.Pick, hashed bool) error {
	var stages []stage
	limit := d.space.beyond(d.threshold)
	for i := range d.sources {
		if s := &d.sources[i]; s.least.Less(limit) && (s.isGroup || !d.space.lattice.has(s.index)) {
			stages = append(stages, stage{least: d.space.cost(s.least), source: s})
		}
	}
	d.stages = priority.Of(stages, stageOrder)
	for side := range d.lists {
		l := &d.lists[side]
		*l = list{width: d.space.width, keyed: len(d.space.axes)}
		if err := l.reserve(d.search.Meter, d.expected*5/8, hashed && d.space.exact); err != nil {
			return err
		}
		l.add(state{parent: -1}, d.vector)
	}
	err := d.search.Meter.Spend(2*len(d.sources) + 8*len(stages))
	if err == nil && len(hint) > 0 {
		d.moves = append(d.moves, move{changes: hint})
		if err = d.play(0, 0); errors.Is(err, errFull) || errors.Is(err, errSkipped) {
			err = nil
		}
	}
	for err == nil && d.stages.Len() > 0 {
		next := d.stages.Take()
		if next.least > d.threshold {
			break
		}
		if err = d.take(next); errors.Is(err, errFull) || errors.Is(err, errSkipped) {
			if d.complete = min(d.complete, next.least-1); errors.Is(err, errFull) {
				break
			}
			err = nil
		}
	}
	if d.complete = min(d.complete, d.threshold); errors.Is(err, errFull) {
		return nil
	}
	return err
}

// stageOrder puts small moves first among equals, so that a pass which cannot
// hold them all stays near the point.
func stageOrder(a, b stage) int {
	if a.least != b.least {
		return cmp.Compare(a.least, b.least)
	}
	return cmp.Or(cmp.Compare(a.size(), b.size()), cmp.Compare(a.source.rank, b.source.rank))
}

// size puts a source that is not opened yet between the bundles of one step and of two.
func (s stage) size() uint64 {
	if s.steps == 0 {
		return 3
	}
	return 2 * uint64(max(s.steps, -s.steps))
}

func (d *dealer) take(s stage) error {
	if d.made > mostRepeats*d.most {
		return errFull
	}
	first := len(d.moves)
	switch {
	case s.source.isGroup:
		if err := d.listChoices(d.groups.List[s.source.index], s.least); err != nil {
			return err
		}
	case s.steps == 0:
		d.listSteps(s.source)
	default:
		d.addStep(s.source.index, s.steps, s.least)
	}
	return d.play(first, s.least)
}

// play offers the moves from first on to the shorter list.
func (d *dealer) play(first int, least int64) error {
	l := &d.lists[0]
	if len(d.lists[1].states) < len(l.states) {
		l = &d.lists[1]
	}
	// The stages come cheapest first, so a state that cannot afford this one is closed.
	l.open = slices.DeleteFunc(l.open, func(i int32) bool { return l.states[i].dominated || l.states[i].cost > d.threshold-least })
	bases := len(l.open)
	for k := first; k < len(d.moves); k++ {
		if err := d.extend(l, bases, k); err != nil {
			return err
		}
		if d.census.total > d.most {
			threshold := d.census.within(d.threshold, d.most)
			if threshold < least {
				return errFull
			}
			d.lower(threshold)
		}
	}
	return nil
}

func (d *dealer) lower(threshold int64) {
	for bin := binOf(d.threshold); bin > binOf(threshold); bin-- {
		d.census.total -= int(d.census.bins[bin])
	}
	d.threshold = threshold
}

// extend adds a move to each of the first open states that can afford it.
func (d *dealer) extend(l *list, bases, index int) error {
	sp, move := d.space, d.moves[index]
	if !sp.project(d.program, move.changes, d.vector) || !sp.lattice.reduce(d.vector) || !sp.fits(d.vector) || sp.rounded && index >= roundedMoves {
		return errSkipped
	}
	work, added := 64, load(0)
	// A tie that is absorbed stands in for others, and may pass the load that they had.
	if d.ties == nil || !d.vertex.Columns[move.changes[0].Item].IsZero() {
		added = d.scales.weigh(d.program, move.changes)
	}
	for k := range bases {
		if k%256 == 0 {
			if err := cmp.Or(l.reserve(d.search.Meter, min(256, bases-k), l.slots != nil), d.search.Meter.Spend(work)); err != nil {
				return err
			}
			work = 0
		}
		base := l.open[k]
		next := state{cost: l.states[base].cost + move.cost, load: l.states[base].load + added, parent: base, move: int32(index)}
		if work++; next.cost > d.threshold || next.load.overflows() {
			continue
		}
		for i, x := range l.vector(base) {
			d.sum[i] = x + d.vector[i]
		}
		if !sp.lattice.reduce(d.sum) || !sp.fits(d.sum) {
			return errFull
		}
		work, d.made = work+8+2*sp.width+min(len(l.slots), 12), d.made+1
		stored, loser := l.add(next, d.sum)
		if stored {
			d.census.count(next.cost, 1)
		}
		if !stored || loser != nil {
			d.repeated++
		}
		if loser != nil && loser.cost <= d.threshold && loser.parent >= 0 {
			d.census.count(loser.cost, -1)
		}
	}
	return d.search.Meter.Spend(work)
}
