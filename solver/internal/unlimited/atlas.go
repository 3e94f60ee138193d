package unlimited

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/portfolio"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// An atlas is a table that was not pruned for any one capacity, so a lookup in
// it answers every capacity whose optimum lies within its reach.
//
// It may cost far more than one solve, and nobody knows how many capacities
// will come. So each solve that the atlas could not answer pays for as much
// work on it as that solve took, and a join never costs much more than twice
// the cheaper of the two ways.
type atlas struct {
	credit  int64 // work paid for and not yet done
	table   *table
	indexed int   // the number of states in the index
	reach   int64 // the table's, when it was indexed
	retired bool  // it will not grow again
	picks   []model.Pick
}

// atlasSlot keeps apart the capacities at which weight matters, which need
// several states for one residue.
func atlasSlot(r *ring) int {
	if r.loose {
		return 1
	}
	return 0
}

// consultAtlas reports whether an atlas settled the capacity.
func (s *Solver) consultAtlas(capacity wide.Int, out *portfolio.Incumbent) bool {
	if s.atlases == [2]*atlas{} {
		return false
	}
	p := s.pose(s.Survey, capacity, out)
	r := p.narrow(0)
	a := s.atlases[atlasSlot(&r)]
	if a == nil || a.indexed == 0 || r.room > a.table.room {
		return false
	}
	out.Method = methodAtlas
	limit := min(p.limit.Int64(), ceiling)
	state, total, _ := a.table.index.complete(&r, part{}, limit)
	if total < limit {
		a.picks = a.table.appendPicks(a.picks[:0], state)
		p.offer(a.picks)
	}
	p.raise(wide.Of(min(total, a.reach)))
	return !p.open()
}

// extendAtlas spends some work on the atlas for this capacity. The capacity is
// already solved, so a limit only ends the growth.
func (s *Solver) extendAtlas(capacity wide.Int, work int64) error {
	if !s.usable(s.Survey) || !s.items.At(s.Best).Weight.Less(wide.Of(ceiling)) {
		return nil
	}
	p := s.pose(s.Survey, capacity, &portfolio.Incumbent{})
	r := p.narrow(0)
	slot := &s.atlases[atlasSlot(&r)]
	if *slot == nil || (*slot).table != nil && r.room > (*slot).table.room && !(*slot).retired {
		*slot = &atlas{}
	}
	a := *slot
	if a.retired {
		return nil
	}
	a.credit += work + solveWork
	start := s.meter.Work()
	err := s.meter.WithinShare(atlasShare, func() error { return a.extend(&p, r) })
	a.credit -= s.meter.Work() - start
	if err != nil {
		a.retired = true
		if errors.Is(err, meter.ErrMemory) || errors.Is(err, meter.ErrTime) {
			return nil
		}
	}
	return err
}

const (
	solveWork  = 256 // the cost, in the meter's units, of the smallest solve
	atlasShare = 4   // atlases leave all but a quarter of the memory to the solves
)

func (a *atlas) extend(p *problem, r ring) error {
	if a.table == nil {
		if a.credit < 2*int64(p.items.Len()) {
			return nil
		}
		if err := a.start(p, r); err != nil {
			return err
		}
	}
	t := a.table
	complete, err := t.grow(maxStates, p.meter.Work()+a.credit)
	if err != nil {
		return err
	}
	// Indexing costs as much as the table is large, so it waits for progress.
	if complete && a.reach < t.radius || !complete && a.credit > 0 && (len(t.states) > 2*a.indexed || t.reach() > 2*a.reach) {
		a.indexed = 0
		if err := t.index.build(t); err != nil {
			return err
		}
		a.indexed, a.reach = len(t.states), t.reach()
	}
	return nil
}

func (a *atlas) start(p *problem, r ring) error {
	r.room = product(r.room, 8) // so that growing capacities seldom start it again
	// The base alone loses less than this at every capacity.
	radius := max(product(r.price, r.period), 1)
	sc, err := p.newScan(&r, 0, radius-1)
	if err != nil {
		return err
	}
	pool, err := sc.collect()
	if err != nil {
		return err
	}
	candidates, err := new(sorter).sort(p, pool)
	if err != nil {
		return err
	}
	t := &table{ring: r, meter: p.meter, aim: radius, radius: radius}
	if err := t.fill(candidates); err != nil {
		return err
	}
	a.table = t
	return nil
}
