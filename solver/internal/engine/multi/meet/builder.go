package meet

import (
	"cmp"
	"errors"
	"slices"
	"sort"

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

// A builder fills the two lists of a pass.
type builder struct {
	*origin
	space *space
	lists [2]list
	moves []move

	stages priority.Queue[stage]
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
	// These count the sums: all, those that a list already had, and about those within the threshold.
	made, repeated, live int

	vector []int64 // of the latest move
}

func newBuilder(o *origin, sp *space, threshold int64, expected, most int) *builder {
	b := &builder{origin: o, space: sp, threshold: threshold, complete: threshold, expected: expected, most: most, vector: make([]int64, sp.width)}
	if sp.rounded || o.program.KeepAll {
		return b
	}
	for _, g := range sp.lattice.generators {
		if !o.vertex.Columns[g.column].IsZero() {
			b.ties = nil
			break
		} else if b.ties == nil {
			b.ties = make(echelon.Basis, len(sp.axes))
		}
		b.ties, _ = b.ties.With(sp.kept(g.vector))
	}
	return b
}

// After either of these, only the sums that cost less than the stage are complete.
var (
	errFull    = errors.New("the lists are full")
	errSkipped = errors.New("the stage is too large")
)

// build fills the lists.
func (b *builder) build(hashed bool) error {
	var stages []stage
	limit := b.space.beyond(b.threshold)
	for i := range b.sources {
		if s := &b.sources[i]; s.least.Less(limit) && (s.isGroup || !b.space.lattice.has(s.index)) {
			stages = append(stages, stage{least: b.space.cost(s.least), source: s})
		}
	}
	b.stages = priority.Of(stages, stageOrder)
	for side := range b.lists {
		l := &b.lists[side]
		*l = list{width: b.space.width, keyed: len(b.space.axes)}
		if err := l.reserve(b.search.Meter, b.expected*5/8, hashed && b.space.exact); err != nil {
			return err
		}
		l.add(state{parent: -1})
	}
	err := b.search.Meter.Spend(2*len(b.sources) + 8*len(stages))
	for err == nil && b.stages.Len() > 0 && b.stages.Least().least <= b.threshold {
		next := b.stages.Take()
		if err = b.take(next); errors.Is(err, errFull) {
			b.stages.Elements = nil
		}
		if errors.Is(err, errFull) || errors.Is(err, errSkipped) {
			b.complete, err = min(b.complete, next.least-1), nil
		}
	}
	b.complete = min(b.complete, b.threshold)
	return err
}

// stageOrder puts small moves first among equals, so that a pass which cannot
// hold them all stays near the point.
func stageOrder(a, b stage) int {
	if a.least != b.least {
		return cmp.Compare(a.least, b.least)
	}
	return cmp.Or(cmp.Compare(a.size(), b.size()), cmp.Compare(model.Scramble(int64(a.source.index)), model.Scramble(int64(b.source.index))))
}

// size puts a source that is not opened yet between the bundles of one step and of two.
func (s stage) size() uint64 {
	if s.steps == 0 {
		return 3
	}
	return 2 * uint64(max(s.steps, -s.steps))
}

func (b *builder) take(s stage) error {
	if b.made > mostRepeats*b.most {
		return errFull
	}
	first := len(b.moves)
	switch {
	case s.source.isGroup:
		if err := b.listChoices(b.groups.List[s.source.index], s.least); err != nil {
			return err
		}
	case s.steps == 0:
		b.listSteps(s.source)
	default:
		b.addStep(s.source.index, s.steps, s.least)
	}
	return b.offer(first, s.least)
}

// offer gives the moves from first on to the shorter list.
func (b *builder) offer(first int, least int64) error {
	l := &b.lists[0]
	if len(b.lists[1].states) < len(l.states) {
		l = &b.lists[1]
	}
	// The stages come cheapest first, so a state that cannot afford this one is closed.
	l.open = slices.DeleteFunc(l.open, func(i int32) bool { return l.states[i].dominated || l.states[i].cost > b.threshold-least })
	bases := len(l.open)
	for k := first; k < len(b.moves); k++ {
		if err := b.extend(l, bases, k); err != nil {
			return err
		}
		if b.live > b.most {
			threshold := b.within(b.most)
			if threshold < least {
				return errFull
			}
			b.lower(threshold)
		}
	}
	return nil
}

func (b *builder) lower(threshold int64) {
	if threshold < b.threshold {
		b.threshold, b.live = threshold, b.count(threshold)
	}
}

// count returns about how many states cost at most a threshold.
func (b *builder) count(threshold int64) int {
	return b.lists[0].count(threshold) + b.lists[1].count(threshold)
}

// within returns a lower threshold that leaves about so many states, and no more. It is
// negative if too many cost nothing.
func (b *builder) within(most int) int64 {
	const parts = 32 // coarser steps drop states that a first solution among near ties needs
	for threshold := b.threshold; ; {
		step := threshold/parts + 1
		steps := 1 + sort.Search(parts-2, func(k int) bool { return b.count(threshold-int64(k+1)*step) <= most })
		if threshold -= int64(steps) * step; b.count(threshold) <= most {
			return threshold
		}
	}
}

// extend adds a move to each of the first open states that can afford it.
func (b *builder) extend(l *list, bases, index int) error {
	sp, move := b.space, b.moves[index]
	if !sp.project(b.program, move.changes, b.vector) || !sp.lattice.reduce(b.vector) || !sp.fits(b.vector) || sp.rounded && index >= roundedMoves {
		return errSkipped
	}
	work, added := 64, load(0)
	// A tie that is absorbed stands in for others, and may pass the load that they had.
	if b.ties == nil || !b.vertex.Columns[move.changes[0].Item].IsZero() {
		added = b.weigh(move.changes)
	}
	for k := range bases {
		if k%256 == 0 {
			if err := cmp.Or(l.reserve(b.search.Meter, min(256, bases-k), l.slots != nil), b.search.Meter.Spend(work)); err != nil {
				return err
			}
			work = 0
		}
		base := l.open[k]
		next := state{cost: l.states[base].cost + move.cost, load: l.states[base].load + added, parent: base, move: int32(index)}
		if work++; next.cost > b.threshold || next.load.overflows() {
			continue
		}
		sum := l.next()
		for i, x := range l.vector(base) {
			sum[i] = x + b.vector[i]
		}
		if !sp.lattice.reduce(sum) || !sp.fits(sum) {
			return errFull
		}
		work, b.made = work+8+2*sp.width+min(len(l.slots), 12), b.made+1
		if l.add(next) {
			b.live++
		} else {
			b.repeated++
		}
	}
	return b.search.Meter.Spend(work)
}
