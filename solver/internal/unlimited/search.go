package unlimited

import (
	"math"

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
	origin int64  // the bound that the pool's floors start from
	sketch sketch // of the pool

	startWork, sketchWork int64
	sketchGrant           int64 // work allowed beyond the sketches' share
	failedSketches        int

	// What the rounds reuse.
	assessment assessment
	core       []candidate
	sorter     sorter
	picks      []model.Pick
	table      *table
	edgeTable  *table
	edgePool   []candidate
	edgeSorter sorter
	dense      stepOff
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
	s := &search{ring: p.narrow(shift), problem: p, meter: p.meter, shift: shift, startWork: p.meter.Work()}
	s.grid, s.limit = s.period, min(roundDown(p.limit.Plus(-1), shift)+1, ceiling)
	if shift > 0 {
		s.grid = max(s.period>>(shift+1), 1) // the other half absorbs the rounding
	}
	s.raise(0)
	return s
}

// scan tries the solutions of one piece, the tent and its anchors, which settle
// most problems. It stores the candidates that are left.
func (s *search) scan() error {
	sc, err := s.problem.newScan(&s.ring, s.shift, s.limit-1)
	if err != nil {
		return err
	}
	single := finisher{&anchor{}, -1, sc.most}
	if err := sc.each(func(batch []candidate) { single.consider(s, batch); sc.most = single.total }); err != nil {
		return err
	}
	if single.conclude(s); !s.open() {
		return nil
	}
	sc.most = s.limit - 1
	a := &s.assessment
	if err := s.pitchTent(sc.each, a); err != nil {
		return err
	}
	s.rebase(a.bound)
	if err := s.tryAnchors(sc.each, a); err != nil || !s.open() {
		return err
	}
	err = sc.each(func(batch []candidate) {
		for i := range batch {
			if a.total(&s.ring, batch[i].part) >= s.limit {
				sc.drop(batch[i].item)
			}
		}
	})
	if err != nil {
		return err
	}
	if s.pool, err = sc.collect(); err != nil {
		return err
	}
	if s.pool, err = s.sift(s.pool, a, s.limit); err != nil {
		return err
	}
	return s.meter.Spend(s.problem.items.Len() + 8*len(s.pool))
}

func (s *search) open() bool { return s.bound < s.limit }

// accept records a solution whose total loss is below the limit.
func (s *search) accept(total int64, picks []model.Pick) {
	s.limit, s.picks = total-s.grid+1, picks
	s.problem.offer(picks)
	s.raise(s.bound)
}

// follow takes up a solution that was offered to the problem directly.
func (s *search) follow() {
	s.limit = min(s.limit, roundDown(s.problem.limit.Plus(-1), s.shift)+1)
	s.raise(s.bound)
}

// raise records that no solution loses less than bound, or than the limit.
func (s *search) raise(bound int64) {
	s.problem.raise(wide.Of(min(bound, s.limit)).Lsh(s.shift))
	if p := s.problem; s.shift == 0 {
		// Only the losses of whole profits occur.
		bound = max(bound, min(p.ideal.Sub(p.out.Bound.Mul(p.period)).Int64(), ceiling))
	}
	s.bound = max(s.bound, bound)
}

func (s *search) run() error {
	pace := pace{size: firstCore}
	for tightened := int64(math.MaxInt64); s.open(); {
		if err := s.sharpenPool(); err != nil || !s.open() {
			return err
		}
		if s.limit < tightened {
			tightened = s.limit
			if err := s.tighten(); err != nil || !s.open() {
				return err
			}
		}
		start := s.meter.Work()
		if err := s.round(&pace); err != nil {
			return err
		}
		pace.record(s.meter.Work()-start, len(s.pool))
	}
	return nil
}

func (s *search) sharpenPool() (err error) {
	a := assessment{estimate: estimate{sketch: s.sketch}}
	if s.pool, err = s.sharpen(s.pool, &a, s.limit); err != nil {
		return err
	}
	s.sketch = a.sketch
	s.rebase(a.bound)
	return nil
}

// rebase records a bound that the floors of the pool have taken into account.
func (s *search) rebase(bound int64) {
	s.problem.out.Method = methodBound
	s.origin = max(s.origin, min(bound, s.limit))
	s.raise(bound)
}

// tighten bounds the whole pool anew, tries the most promising anchors, and
// drops the candidates that the bounds rule out.
func (s *search) tighten() (err error) {
	a := &s.assessment
	if err := s.assess(s.pool, a); err != nil {
		return err
	}
	s.rebase(a.bound)
	if err := s.tryAnchors(over(s.meter, s.pool), a); err != nil || !s.open() {
		return err
	}
	s.pool, err = s.sift(s.pool, a, s.limit)
	return err
}

// round searches below the next aim.
func (s *search) round(pace *pace) error {
	aim, sampled, err := s.chooseCore(pace)
	if err != nil {
		return err
	}
	// Fewer candidates give stronger bounds.
	a := &s.assessment
	if err := s.assess(s.core, a); err != nil {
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
	candidates, err := s.sorter.sort(s.problem, s.core)
	if err != nil {
		return false, err
	}
	dense := s.canStepOff()
	size := maxStates
	if dense {
		size = s.sparseSize(len(candidates))
	}
	if sampled {
		// So many candidates tie that a sketch is unlikely to tell them apart.
		s.failedSketches = max(s.failedSketches, 1)
		return s.meet(candidates, a, aim, min(size, 4*len(candidates)))
	}
	if s.dense.cells == nil && len(candidates) < size {
		if complete, err = s.meet(candidates, a, aim, size); complete || err != nil || !s.open() || !dense {
			return complete, err
		}
	}
	aim = min(aim, s.limit)
	if s.dense.cells == nil {
		// The dense table costs its size at least, which sketches may spend to spare it.
		s.sketchGrant = s.room
		s.core, err = s.sharpen(s.core, a, aim)
		if s.sketchGrant = 0; err != nil || a.bound >= aim {
			return true, err
		}
		if len(s.core) < len(candidates)/2 {
			return s.explore(aim, false)
		}
	}
	return true, s.stepOff(candidates, a, aim)
}
