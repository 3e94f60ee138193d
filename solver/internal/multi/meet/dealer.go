package meet

import (
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/wide"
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

	stages ip.Heap[stage]
	census census
	most   int
	// threshold is the most that a state may cost. The lists hold every sum that
	// costs up to complete.
	threshold, complete int64
	// ties is the lattice of the columns that cost exactly nothing, or nil.
	ties echelon

	vector, sum []int64
}

func newDealer(o *origin, sp *space, threshold int64, most int) *dealer {
	d := &dealer{origin: o, space: sp, threshold: threshold, most: most, vector: make([]int64, sp.width), sum: make([]int64, sp.width)}
	if sp.rounded {
		return d
	}
	for _, g := range sp.lattice.generators {
		if !o.vertex.Columns[g.column].IsZero() {
			d.ties = nil
			break
		} else if d.ties == nil {
			d.ties = make(echelon, len(sp.axes))
		}
		d.ties, _ = d.ties.with(g.vector)
	}
	return d
}

// errFull ends the dealing early. Only the stages before the last are complete.
var errFull = errors.New("the lists are full")

func (d *dealer) deal() error {
	var stages []stage
	limit := wide.Of(d.threshold + 1).Lsh(d.space.costShift)
	for i := range d.sources {
		if s := &d.sources[i]; s.least.Less(limit) && (s.isGroup || !d.space.lattice.has(s.index)) {
			stages = append(stages, stage{least: d.space.cost(s.least), source: s})
		}
	}
	d.stages = ip.NewHeap(stages, comesBefore)
	for side := range d.lists {
		l := &d.lists[side]
		*l = list{width: d.space.width, keyed: len(d.space.axes)}
		if err := l.reserve(d.search.Meter, d.most/2, d.space.exact); err != nil {
			return err
		}
		l.add(state{parent: -1}, d.vector)
	}
	err := d.search.Meter.Spend(2*len(d.sources) + 8*len(stages))
	for err == nil && d.stages.Len() > 0 {
		next := d.stages.Pop()
		if next.least > d.threshold {
			break
		}
		if err = d.take(next); errors.Is(err, errFull) {
			d.complete = next.least - 1
			return nil
		}
	}
	d.complete = d.threshold
	return err
}

// comesBefore puts small moves first among equals, so that a pass which cannot
// hold them all stays near the point.
func comesBefore(a, b *stage) bool {
	if a.least != b.least {
		return a.least < b.least
	}
	if x, y := max(a.steps, -a.steps, 1), max(b.steps, -b.steps, 1); x != y {
		return x < y
	}
	if (a.steps == 0) != (b.steps == 0) {
		return a.steps != 0
	}
	return model.Scramble(int64(a.source.index)) < model.Scramble(int64(b.source.index))
}

func (d *dealer) take(s stage) error {
	first := len(d.moves)
	switch {
	case s.source.isGroup:
		if err := d.listChoices(d.groups.List[s.source.index], s.least); err != nil {
			return err
		}
	case s.steps == 0:
		d.bundle(s.source)
		return d.search.Meter.Spend(64)
	default:
		d.moves = append(d.moves, move{s.least, []model.Pick{{Item: s.source.index, Count: wide.Of(s.steps)}}})
	}
	l := &d.lists[0]
	if len(d.lists[1].states) < len(l.states) {
		l = &d.lists[1]
	}
	// The stages come cheapest first, so a state that cannot afford this one is closed.
	l.open = slices.DeleteFunc(l.open, func(i int32) bool { return l.states[i].dominated || l.states[i].cost > d.threshold-s.least })
	bases := len(l.open)
	for k := first; k < len(d.moves); k++ {
		if err := d.extend(l, bases, k); err != nil {
			return err
		}
		if d.census.total > d.most {
			threshold := d.census.within(d.threshold, d.most)
			if threshold < s.least {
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

// bundle splits a column's steps into stages of 1, 2, 4 and so on, whose sums
// are every number of steps that the threshold allows.
func (d *dealer) bundle(s *source) {
	for _, direction := range [2]int{1, -1} {
		each, steps := d.stepCost(s.index, direction), d.room(s.index, direction)
		if !each.IsZero() {
			steps = wide.Min(steps, wide.Of(d.threshold+1).Lsh(d.space.costShift).Plus(-1).Div(each))
		}
		left, absorbed := d.fewerByOrder(s.index, direction, steps.Int64())
		for size := int64(1); left > 0; size = min(size, coordinateLimit) * 2 {
			size = min(size, left)
			left -= size
			d.stages.Push(stage{d.space.cost(each.Times(size)), s, size * int64(direction)})
		}
		if absorbed {
			return
		}
	}
}

// fewerByOrder stops a column's steps short of its order in the lattice of ties:
// so many steps equal a point of that lattice, which earns no less. A column that
// costs nothing is then absorbed, and the lattice grows. So on a face of optima
// the ties make each residue once, however many counts they have.
func (d *dealer) fewerByOrder(j, direction int, steps int64) (fewer int64, absorbed bool) {
	reduced := d.vertex.Columns[j].Sign()
	if d.ties == nil || steps < shallowCounts || reduced == direction {
		return steps, false
	}
	d.space.project(d.program, []model.Pick{{Item: j, Count: wide.Of(1)}}, d.vector)
	larger, order := d.ties.with(d.vector)
	if order.IsZero() || order.Int64()-1 > steps {
		return steps, false
	}
	if reduced == 0 {
		d.ties = larger
	}
	return order.Int64() - 1, reduced == 0
}

// extend adds a move to each of the first open states that can afford it.
func (d *dealer) extend(l *list, bases, index int) error {
	sp, move := d.space, d.moves[index]
	if !sp.project(d.program, move.changes, d.vector) || !sp.lattice.reduce(d.vector) || !sp.fits(d.vector) || sp.rounded && index >= roundedMoves {
		return errFull
	}
	work := 64
	for k := range bases {
		if k%256 == 0 {
			if err := errors.Join(l.reserve(d.search.Meter, min(256, bases-k), l.slots != nil), d.search.Meter.Spend(work)); err != nil {
				return err
			}
			work = 0
		}
		base := l.open[k]
		next := state{cost: l.states[base].cost + move.cost, parent: base, move: int32(index)}
		if work++; next.cost > d.threshold {
			continue
		}
		for i, x := range l.vector(base) {
			d.sum[i] = x + d.vector[i]
		}
		if !sp.lattice.reduce(d.sum) || !sp.fits(d.sum) {
			return errFull
		}
		work += 16 + 3*sp.width
		if added, loser := l.add(next, d.sum); added {
			if d.census.count(next.cost, 1); loser != nil && loser.cost <= d.threshold && loser.parent >= 0 {
				d.census.count(loser.cost, -1)
			}
		}
	}
	return d.search.Meter.Spend(work)
}

// nextThreshold guesses the threshold at which the lists would hold so many
// states, from how they have grown up to this one.
func (d *dealer) nextThreshold(states int) int64 {
	const boldest = 16
	if d.census.total < firstStates/8 {
		return boldest * (d.threshold + 1)
	}
	lower := d.census.within(d.threshold, d.census.total/passGrowth)
	next := wide.Of(d.threshold + 1)
	for have := d.census.total + 1; have*2 < states+states/2 && next.Less(wide.Product(d.threshold+1, boldest)); have *= passGrowth {
		next = next.Times(d.threshold + 2).CeilDiv(wide.Of(max(lower+1, d.threshold/boldest+1)))
	}
	return wide.Min(next, wide.Product(d.threshold+1, boldest)).Int64()
}
