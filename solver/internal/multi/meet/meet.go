// Package meet searches outwards from the optimum of the relaxation, and meets
// in the middle. It is the best method where few rows bind.
//
// Every solution is the relaxation's rounded point plus some moves, and falls
// short of the bound by the reduced cost of those moves and the price of its
// slack (see [ip.Lagrangian]). So a pass looks only at the moves whose cost
// together is within a threshold:
//
//  1. It deals the moves, cheapest first, to two lists, each of which holds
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

	"github.com/ukpb/ukpb/solver/internal/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/multi/relax"
	"github.com/ukpb/ukpb/solver/internal/portfolio"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// Name is what the method is called in an answer.
const Name = "meet in the middle"

// BenchmarkJobs sets these.
const (
	firstStates = 96 // in both lists of the first pass
	mostStates  = 1 << 27
	passGrowth  = 3 // of the lists, from pass to pass
	// A basic column with fewer counts than this does better as a move.
	latticeCounts = 8
	// The bounds of a basic column this near one are kept from the start.
	shallowCounts = 64
	mostLattice   = 6 // the join tries about 3 to this power shifts
)

// A Search is a series of passes.
type Search struct {
	origin
	// What the passes keep: rows, and bounds of the lattice's columns.
	keptRows   []bool
	keptBounds map[int]bool

	states    int
	threshold wide.Int // to try next, in the Lagrangian's scale
	credit    int64    // work that was given and is not yet done
}

// New returns a search around a vertex that has a point.
func New(s *ip.Search, p *ip.Program, v *relax.Vertex, groups ip.Groups) (*Search, error) {
	o, err := newOrigin(s, p, v, groups)
	if err != nil {
		return nil, err
	}
	search := &Search{origin: o, states: firstStates, threshold: o.piece, keptRows: make([]bool, len(p.Rows)), keptBounds: map[int]bool{}}
	for i, row := range p.Rows {
		// The pairs are checked only where they differ from the point.
		broken := !row.Holds(o.activities[i])
		search.keptRows[i] = !groups.HasRow[i] && (broken || !v.Rows[i].IsZero() || row.Low.Cmp(row.High) == 0)
	}
	for _, j := range v.Basic {
		search.keptBounds[j] = min(o.room(j, 1).Int64(), o.room(j, -1).Int64()) < shallowCounts
	}
	return search, nil
}

// errRange ends the method where its numbers would pass 64 bits.
var errRange = errors.New("out of range")

// Turn is a [portfolio.Method]'s.
func (s *Search) Turn(work int64) error {
	m := s.search.Meter
	for s.credit += work; s.credit > 0 && !s.search.Best.Closed(); {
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

func (s *Search) pass() error {
	gap := s.vertex.Gap(s.search.Need(s.program))
	if gap.Sign() < 0 {
		s.search.Close(Name)
		return nil
	}
	// The join looks further than the threshold, since that finds good solutions early.
	sp, err := newSpace(&s.origin, s.keptRows, s.keptBounds, wide.Min(gap, wide.Max(s.threshold.Times(2), s.piece)), s.states)
	if err != nil {
		return err
	}
	d := newDealer(&s.origin, sp, min(sp.cost(s.threshold), sp.reach), s.states*2)
	if err := d.deal(); err != nil {
		return err
	}
	j := newJoin(d)
	if err := j.run(); err != nil {
		return err
	}
	beyond := wide.Of(d.complete + 1).Lsh(sp.costShift)
	bound := s.vertex.Value.Sub(beyond).Div(s.vertex.Scale)
	s.search.Tighten(s.program, wide.Max(bound, j.need.Plus(-1)), Name)
	if s.keep(j, bound.Less(j.need)) {
		return nil
	}
	// Lists that stayed nearly empty need only a higher threshold.
	if 4*d.census.total >= s.states || d.complete < sp.cost(wide.Min(gap, s.threshold)) {
		if s.states *= passGrowth; s.states > mostStates {
			return errRange
		}
	}
	s.threshold = wide.Max(wide.Of(d.nextThreshold(s.states)).Lsh(sp.costShift), s.vertex.Scale)
	return nil
}

// keep adds what the pass's pairs broke, and reports whether that was anything.
// A column's bounds wait until the relaxation without them is solved, since it is
// far smaller, and its optimum may yet keep them.
func (s *Search) keep(j *join, solved bool) (added bool) {
	if !s.search.Need(s.program).Less(j.need) {
		return false
	}
	for _, i := range j.brokenRows {
		added, s.keptRows[i] = true, true
	}
	for _, column := range j.brokenBounds {
		if solved {
			added, s.keptBounds[column] = true, true
		}
	}
	return added
}
