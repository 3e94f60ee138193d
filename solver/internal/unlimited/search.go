package unlimited

import (
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A search closes a problem in 64-bit numbers. The cost of a table rises
// steeply with the loss it must reach, and the first solution is often poor. So
// the search aims just above the bound, and higher each time it has proved that
// nothing lies below the aim.
type search struct {
	ring
	problem *problem
	meter   *meter.Meter

	shift        int   // losses are divided by 2^shift
	grid         int64 // a better solution loses at least this much less
	bound, limit int64

	pool   []candidate
	origin int64 // the bound that the pool's floors start from

	// What the rounds reuse.
	assessment assessment
	core       []candidate
	picks      []model.Pick
	table      *table
	index      index
	cells      []int64
}

// searchRounded runs a search with every loss divided by 2^shift.
func (p *problem) searchRounded(shift int) error {
	defer p.meter.ReleaseTo(p.meter.Held())
	s := p.newSearch(shift)
	if err := s.scan(); err != nil {
		return err
	}
	return s.run()
}

func (p *problem) newSearch(shift int) *search {
	s := &search{ring: p.narrow(shift), problem: p, meter: p.meter, shift: shift}
	s.grid, s.limit = s.period, min(roundDown(p.limit.Plus(-1), shift)+1, ceiling)
	if shift > 0 {
		s.grid = max(s.period>>(shift+1), 1) // the other half absorbs the rounding
	}
	s.raise(0)
	return s
}

func (s *search) scan() error {
	sc := scan{ring: &s.ring, meter: s.meter, limit: s.limit, grid: s.grid}
	if err := sc.run(s.problem, s.shift); err != nil {
		return err
	}
	if sc.best.item >= 0 {
		s.accept(sc.bestLoss, addPiece(s.picks, sc.best.item))
	}
	s.pool = slices.DeleteFunc(sc.pool, func(c candidate) bool { return c.loss >= s.limit })
	return nil
}

func (s *search) open() bool { return s.bound < s.limit }

// accept records a solution whose total loss is below the limit.
func (s *search) accept(total int64, picks []model.Pick) {
	s.limit, s.picks = total-s.grid+1, picks
	s.problem.offer(picks)
	s.raise(s.bound)
}

// raise records that no solution loses less than bound, or than the limit.
func (s *search) raise(bound int64) {
	s.problem.raise(wide.Product(min(bound, s.limit), 1<<s.shift))
	if p := s.problem; s.shift == 0 {
		// Only the losses of whole profits occur.
		bound = max(bound, min(p.ideal.Sub(p.out.Bound.Mul(p.period)).Int64(), ceiling))
	}
	s.bound = max(s.bound, bound)
}

func (s *search) run() error {
	pace := pace{size: firstCore}
	tightened, wasThorough := int64(math.MaxInt64), false
	for round := 0; s.open(); round++ {
		thorough := round > 0
		if s.limit < tightened || thorough != wasThorough {
			tightened, wasThorough = s.limit, thorough
			if err := s.tighten(thorough); err != nil || !s.open() {
				return err
			}
		}
		start := s.meter.Work()
		if err := s.round(&pace, thorough); err != nil {
			return err
		}
		pace.record(s.meter.Work()-start, len(s.pool))
	}
	return nil
}

// tighten bounds the whole pool, tries the most promising anchor, and drops the
// candidates that the bounds rule out.
func (s *search) tighten(thorough bool) (err error) {
	s.problem.out.Method = methodBound
	a := &s.assessment
	if err := s.assess(s.pool, thorough, a); err != nil {
		return err
	}
	s.origin = max(s.origin, a.bound)
	s.raise(a.bound)
	tried := 0
	for i := range a.anchors {
		if s.open() && tried < 2 && a.total(&s.ring, a.anchors[i].part) <= s.bound {
			tried++
			if err := s.completeAnchor(&a.anchors[i], s.pool); err != nil {
				return err
			}
		}
	}
	if s.open() {
		s.pool, err = s.sift(s.pool, a, s.limit)
	}
	return err
}

// round searches below the next aim.
func (s *search) round(pace *pace, thorough bool) error {
	aim, sampled, err := s.chooseCore(pace)
	if err != nil {
		return err
	}
	// Fewer candidates give stronger bounds.
	a := &s.assessment
	if err := s.assess(s.core, thorough, a); err != nil {
		return err
	}
	complete := true
	if a.bound < aim {
		if complete, err = s.explore(aim, sampled); err != nil {
			return err
		}
	}
	if complete && !sampled {
		s.raise(aim)
	}
	return nil
}

// explore searches the core with a sparse table, or a dense one if that is the
// smaller. A sample can prove nothing, so it gets only a small table.
func (s *search) explore(aim int64, sampled bool) (complete bool, err error) {
	a := &s.assessment
	if s.core, err = s.sift(s.core, a, aim); err != nil {
		return false, err
	}
	candidates, err := s.problem.sortCandidates(s.core)
	if err != nil {
		return false, err
	}
	dense := s.canStepOff()
	size := maxStates
	if dense {
		size = int(s.room / cellsPerState)
	}
	if sampled {
		return s.meet(candidates, a, aim, min(size, 4*len(candidates)))
	}
	if s.cells == nil && len(candidates) < size {
		if complete, err = s.meet(candidates, a, aim, size); complete || err != nil || !s.open() || !dense {
			return complete, err
		}
	}
	return true, s.stepOff(candidates, a, min(aim, s.limit))
}

// cellsPerState is about how many cells of the dense table cost as much, in
// time and in memory, as one state of the sparse one.
const cellsPerState = 64
