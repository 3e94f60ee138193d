// Package meet searches outwards from the optimum of the relaxation, and meets
// in the middle. It is the best method where few rows bind.
//
// Every solution is the relaxation's rounded point plus some moves, and falls
// short of the bound by the reduced cost of those moves and the price of its
// slack (see [ip.Lagrangian]). So a pass looks only at the moves whose cost
// together is within a threshold:
//
//  1. It gives the moves, cheapest first, to two lists, each of which holds
//     every sum of its moves within the threshold (Horowitz and Sahni, 1974).
//     If the lists grow too long, the threshold drops.
//  2. It joins the lists: it finds the pairs of sums that keep the rows, with
//     so little slack that they beat the incumbent.
//
// Any better solution then costs more than the threshold, which lowers the
// bound. The next pass has longer lists.
//
// Basic columns with many counts are no moves. They cost nothing, so a sum
// matters only modulo the lattice that they span. That is Gomory's group
// relaxation (1969), and the N1/N2 split in several dimensions: no number in a
// pass grows with the capacities.
//
// A pass keeps only the rows that have a price. It adds any other, and the bounds
// of a basic column, once a pair has broken them. Until then it solves a
// relaxation, whose bounds are true and whose solutions are checked.
package meet

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/relax"
)

// Name is what the method is called in an answer.
const Name = "meet in the middle"

// A Search is a series of passes.
type Search struct {
	origin
	// What the passes keep: rows, and bounds of the lattice's columns.
	keptRows   []bool
	keptBounds map[int]bool

	states    int      // to aim at
	filled    int      // by the last pass
	threshold wide.Int // to try next, in the Lagrangian's scale
	hashed    bool     // whether the lists look for repeated sums
	lifted    bool     // whether a pass without bounds has been solved

	stalled  bool
	forecast float64
	credit   int64 // work that was given and is not yet done
	deposit  int64 // the credit that the next pass needs
}

// New returns a search around a vertex that has a point.
func New(s *ip.Search, p *ip.Program, v *relax.Vertex, groups ip.Groups) (*Search, error) {
	o, err := newOrigin(s, p, v, groups)
	if err != nil {
		return nil, err
	}
	search := &Search{origin: o, states: firstStates, hashed: true, threshold: o.firstThreshold(), keptRows: make([]bool, len(p.Rows)), keptBounds: map[int]bool{}}
	for i, row := range p.Rows {
		search.keptRows[i] = !groups.HasRow[i] && (o.isTight(i) || !row.Holds(o.activities[i]))
	}
	for _, j := range v.Basic {
		search.keptBounds[j] = min(o.room(j, 1).Int64(), o.room(j, -1).Int64()) < shallowCounts
	}
	return search, nil
}

// Once searches a small program with lists of one size, which take about the given
// work. If they cannot hold it all, the error is [meter.ErrWork].
func Once(s *ip.Search, p *ip.Program, v *relax.Vertex, groups ip.Groups, work int64) error {
	search, err := New(s, p, v, groups)
	for again := true; again && err == nil; {
		var j *join
		var solved bool
		search.states = int(min(work/workPerState, mostStates))
		j, solved, err = search.searchTo(v.Gap(s.Need(p)), search.keptBounds, false)
		again = j != nil && search.keep(j, solved)
	}
	if errors.Is(err, errRange) || err == nil && !s.Best.Closed() {
		return meter.ErrWork
	}
	return err
}

// errRange ends the method where its numbers would pass 64 bits.
var errRange = errors.New("out of range")

// Turn is a [portfolio.Method]'s.
func (s *Search) Turn(work int64) error {
	m := s.search.Meter
	for s.credit += work; s.credit > s.deposit && !s.search.Best.Closed(); {
		held, before := m.Held(), m.Work()
		err := s.pass()
		m.ReleaseTo(held)
		if s.credit -= m.Work() - before + int64(s.states); errors.Is(err, errRange) {
			return portfolio.Retire
		} else if err != nil {
			return err
		}
	}
	return nil
}

// pass searches once, and plans the next pass.
func (s *Search) pass() error {
	start, bound := s.search.Meter.Work(), s.search.Best.Bound
	j, solved, err := s.searchTo(s.threshold, s.keptBounds, false)
	if j == nil || s.keep(j, solved) {
		return err
	}
	if j.made >= sampleStates && j.lists[0].slots != nil {
		s.hashed = j.repeated*repeatsWorthHashing > j.made
	}
	// Ties and near ties may fill the lists by themselves. Without their bounds, and the
	// lattice's, they make few residues, so that a pass gets on to the other moves.
	flooded, crowded := j.complete < 0 && j.ties != nil, len(j.space.axes) > j.space.rows && j.repeated*repeatsWorthLifting > j.made
	if (flooded || crowded) && s.states >= liftStates && !s.lifted {
		if _, s.lifted, err = s.searchTo(s.piece, nil, true); err != nil {
			return err
		}
	}
	work := s.search.Meter.Work() - start
	err = s.plan(j, work)
	s.stalled, s.deposit = false, 0
	if work >= stallWork && !s.search.Best.Bound.Less(bound) && (j.complete < 0 || s.forecast > farAhead*float64(work)) {
		// A pass cannot pause, so one of little promise must not borrow from the other methods.
		s.stalled, s.deposit = len(j.axes) <= mostStalledAxes, work/int64(j.live+1)*int64(s.states)
	}
	return err
}

// searchTo builds the lists and joins them. It reports whether what the pass keeps is now solved,
// and returns no join if it fails or the gap is closed.
func (s *Search) searchTo(threshold wide.Int, keptBounds map[int]bool, endlessTies bool) (j *join, solved bool, err error) {
	gap := s.vertex.Gap(s.search.Need(s.program))
	if gap.Sign() < 0 {
		s.search.Close(Name)
		return nil, false, nil
	}
	if threshold.IsZero() { // no solution costs less than one at the bound would
		threshold = s.vertex.Gap(s.search.Bound(s.program))
	}
	threshold = wide.Min(gap, wide.Max(threshold, s.vertex.Scale.Rsh(leastThresholdBits)))
	// The join looks further than the threshold, since that finds good solutions early.
	sp, err := newSpace(&s.origin, s.keptRows, keptBounds, wide.Min(gap, wide.Max(threshold.Times(2), s.piece)), s.states)
	if err != nil {
		return nil, false, err
	}
	spare := 2
	if !threshold.Less(gap) && s.states > firstStates { // to fall just short would waste the pass
		spare = 5
	}
	b := newBuilder(&s.origin, sp, min(sp.cost(threshold), sp.reach), min(s.states, max(roomyStates, 2*passGrowth*s.filled)), s.states*spare)
	b.endlessTies, b.aim = endlessTies, sp.cost(threshold)
	if err := b.build(s.hashed); err != nil {
		return nil, false, err
	}
	j, s.filled = newJoin(b), b.live
	if err := j.run(); err != nil {
		return nil, false, err
	}
	bound := s.vertex.Bound(sp.beyond(b.complete))
	s.search.Tighten(s.program, wide.Max(bound, j.need.Plus(-1)), Name)
	return j, bound.Less(j.need), nil
}

// keep adds what the pass's pairs broke, and reports whether that was anything.
// A column's bounds wait until the relaxation without them is solved, since it is
// far smaller, and its optimum may yet keep them.
func (s *Search) keep(j *join, solved bool) (added bool) {
	if !s.search.Need(s.program).Less(j.need) {
		return false
	}
	for _, i := range j.brokenRows {
		added, s.keptRows[i] = added || !s.keptRows[i] && !s.groups.HasRow[i], !s.groups.HasRow[i]
	}
	for _, column := range j.brokenBounds {
		if solved {
			added, s.keptBounds[column] = added || !s.keptBounds[column], true
		}
	}
	return added
}

// plan sets the size and the threshold of the next pass, from how the lists grew
// in this one. Floats serve, since any plan is correct.
func (s *Search) plan(j *join, work int64) error {
	sp, total := j.space, float64(max(j.live, 1))
	gap := s.vertex.Gap(s.search.Need(s.program))
	// The threshold rose by some factor while the states grew by passGrowth. That should serve again.
	stretch, reached := float64(boldest), float64(j.threshold+1)
	if j.live >= firstStates/8 {
		before := 1.03 * float64(max(j.within(j.live/passGrowth)+1, 0)) // which errs low by half a step
		stretch = min((reached+1)/before, boldest)
	}
	// Lists that stayed nearly empty need only a higher threshold.
	if 4*j.live >= s.states || j.complete < j.aim {
		s.states *= passGrowth
	}
	threshold, states := reached*stretch, total*passGrowth
	for ; states*3 < float64(s.states)*2 && threshold < boldest*reached; states *= passGrowth {
		threshold *= stretch
	}
	s.threshold = wide.Of(int64(min(threshold, boldest*reached)) + 1).Lsh(sp.costShift)

	last, passes := wide.Approximate(gap, sp.costShift), 0
	for s.forecast = float64(work); reached < last && passes < 20; passes++ {
		reached, s.forecast = reached*stretch, s.forecast*passGrowth
	}
	if j.complete < 0 {
		s.threshold, s.forecast = wide.Int{}, float64(work)*passGrowth*passGrowth
	} else if threshold < last && last < threshold*(1+float64((min(stretch, 2)-1)*0.7)) {
		s.threshold, s.states = gap, s.states*3/2 // a pass that would fall just short of the gap is not worth making
	}
	if s.states > mostStates {
		return errRange
	}
	return nil
}

// Stalled reports whether the last pass left the bound where it was, with no end in
// sight. The lists are then full of ties and near ties, and longer ones may do no better.
func (s *Search) Stalled() bool { return s.stalled }

// Forecast guesses the work that is left.
func (s *Search) Forecast() float64 { return s.forecast }
