package unlimited

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/bound"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/residue"
)

// A search closes a problem in 64-bit numbers, by iterative deepening. The size
// of a table rises steeply with the cost that it must reach, and the first
// solution is often poor. So each round seeks only solutions below a threshold
// a little above the bound, and raises the bound to it if there are none.
type search struct {
	group.Narrow
	pool      []group.Candidate // the items that no bound has ruled out
	relaxed   bound.StateSpace  // of the pool
	filled    bool              // whether the table of fills was tried
	refiner   bound.Refiner
	deepening deepening

	// What the rounds reuse.
	assessment bound.Assessment
	roundings  [12]bound.Rounding
	core       []group.Candidate // the part of the pool that is below the threshold
	sorter     group.Sorter
	table      *residue.Table
	bases      residue.BasisSearch
	dense      residue.StepOff
}

// searchNarrow runs a search with every cost divided by 2^shift.
func searchNarrow(p *group.Problem, shift int) {
	defer p.Meter.ReleaseTo(p.Meter.Held())
	s := &search{Narrow: p.Narrow(shift), refiner: bound.Refiner{Start: p.Meter.Work()}, deepening: deepening{size: firstCore}}
	s.assessment.Roundings = s.roundings[:0]
	if s.scan(); s.Open() && !s.Loose && !p.Incumbent.Found && len(s.pool) <= 2*fewItems {
		_ = s.findFills(0) // the tab keeps its error
	}
	s.stepOffIfSmall()
	for assessed := int64(math.MaxInt64); s.Open(); {
		if s.refinePool(); s.Open() && s.Cutoff < assessed {
			assessed = s.Cutoff
			s.assessPool()
		}
		if start := s.Meter.Work(); s.Open() {
			s.round()
			s.deepening.record(s.Meter.Work()-start, len(s.pool))
		}
	}
}

// scan tries the solutions of one piece, Gomory's bound and its roundings, which
// settle most problems. It stores the candidates that are left.
func (s *search) scan() {
	n, a, scan := &s.Narrow, &s.assessment, group.NewScan(&s.Narrow, s.Cutoff-1)
	single, leaders := bound.NewFinisher(n, bound.Rounding{}), bound.NewLeaders(n)
	var sieve group.Sieve
	consider := func(batch []group.Candidate) {
		single.Consider(n, batch)
		leaders.Add(n, batch)
		scan.Most, sieve = min(scan.Most, single.Cost), group.Sieve{Windows: [2]group.Window{single.Window, single.Window}, Rates: leaders.Rates()}
	}
	pass := func() { // a sample goes first, since in sorted rows each would beat the last
		consider(nil)
		scan.Each(sampleStride, &sieve, consider)
		scan.Each(1, &sieve, consider)
	}
	pass()
	if single.Conclude(n); !s.Open() {
		return
	}
	// Which dear items that pass saw depends on the order of the rows. If any of
	// them mattered, the leaders are found again without them.
	if scan.Most = s.Cutoff - 1; !leaders.Below(s.Cutoff) {
		leaders = bound.NewLeaders(n)
		pass()
	}
	a.Gomory(n, leaders)
	s.rebase(a.Lower)
	if bound.TryRoundings(n, a, &scan, nil); !s.Open() {
		return
	}
	scan.Most = s.Cutoff - 1
	scan.Each(1, nil, func(batch []group.Candidate) {
		for i := range batch {
			if a.Total(&s.Group, batch[i].Path) >= s.Cutoff {
				scan.Drop(batch[i].Item)
			}
		}
	})
	s.pool = a.Sift(n, scan.Collect(), s.Cutoff)
	s.Spend(s.Problem.Items.Len() + 8*len(s.pool))
}

// stepOffIfSmall fills the dense table at once, if few pieces fit and it is small.
func (s *search) stepOffIfSmall() {
	small := s.Capacity/s.Modulus < fewBest && s.Room <= smallDenseCells && s.Room*int64(len(s.pool)) <= smallDenseSteps
	if s.Open() && small && s.dense.Fits(&s.Narrow, len(s.pool)) {
		s.Problem.Incumbent.Method = methodStepOff
		s.dense.Run(&s.Narrow, s.sorter.Sort(&s.Narrow, s.pool), &s.assessment.Estimate, s.Cutoff)
		s.Raise(s.Cutoff)
	}
}

func (s *search) refinePool() {
	a := bound.Assessment{Estimate: bound.Estimate{StateSpace: s.relaxed}}
	s.pool = s.refiner.Refine(&s.Narrow, s.pool, &a, s.Cutoff)
	s.relaxed = a.StateSpace
	s.rebase(a.Lower)
}

// assessPool bounds the whole pool anew, tries the most promising roundings, and
// drops the candidates that the bounds rule out.
func (s *search) assessPool() {
	n, a := &s.Narrow, &s.assessment
	a.Assess(n, s.pool, s.relaxed)
	s.rebase(a.Lower)
	if bound.TryRoundings(n, a, nil, s.pool); s.Open() {
		s.pool = a.Sift(n, s.pool, s.Cutoff)
	}
}

// rebase records a bound that the candidates' own bounds have taken into account.
func (s *search) rebase(lower int64) {
	s.Problem.Incumbent.Method = methodBound
	s.deepening.origin = max(s.deepening.origin, min(lower, s.Cutoff))
	s.Raise(lower)
}

// round searches below the next threshold.
func (s *search) round() {
	threshold, sampled := s.deepening.choose(&s.Narrow, s.pool, &s.core)
	s.assessment.Assess(&s.Narrow, s.core, s.relaxed) // fewer candidates give stronger bounds
	if complete := s.assessment.Lower >= threshold || s.explore(threshold, sampled); complete && !sampled {
		s.Raise(threshold)
	}
}

// explore searches the core with a sparse table, or a dense one if that is the
// smaller. A sample can prove nothing, so it gets only a small table.
func (s *search) explore(threshold int64, sampled bool) (complete bool) {
	s.core = s.assessment.Sift(&s.Narrow, s.core, threshold)
	candidates := s.sorter.Sort(&s.Narrow, s.core)
	dense, size := s.dense.Fits(&s.Narrow, len(s.pool)), residue.MaxStates
	if dense {
		size = max(int(s.Room/cellsPerState), min(int(s.Room/cellsPerQuickState), smallTableWork/(residue.StateWork+len(candidates))))
	}
	if sampled {
		// So many candidates tie that a relaxation is unlikely to tell them apart.
		s.refiner.Failures = max(s.refiner.Failures, 1)
		return s.meet(candidates, threshold, min(size, 4*len(candidates)))
	}
	if !s.dense.Started() && len(candidates) < size {
		if complete = s.meet(candidates, threshold, size); complete || !s.Open() || !dense {
			return complete
		}
	}
	s.Problem.Incumbent.Method = methodStepOff
	s.dense.Run(&s.Narrow, candidates, &s.assessment.Estimate, min(threshold, s.Cutoff))
	return true
}

// meet looks for solutions below the threshold that are made of the sorted
// candidates. The sparse table takes turns with five methods that may make it
// needless. It gives up, and reports that it is not complete, past maxStates.
func (s *search) meet(candidates []group.Candidate, threshold int64, maxStates int) (complete bool) {
	s.Problem.Incumbent.Method = methodMeet
	if s.table == nil {
		s.table = &residue.Table{Group: s.Group, Tab: s.Tab}
	}
	n, a, size := &s.Narrow, &s.assessment, 0
	s.table.Start(candidates, &a.Estimate, threshold, (threshold+1)/2)
	bounded := func() bool { return a.Lower >= min(threshold, s.Cutoff) }
	s.Check(portfolio.Run(
		func() bool { return complete || size >= maxStates || !s.Open() || bounded() },
		portfolio.Pace{First: residue.StateWork * int64(max(4*len(candidates), firstTable)), Percent: turnGrowth},
		portfolio.Method{Turn: func(work int64) error {
			size = int(min(work/residue.StateWork, int64(maxStates)))
			complete = s.table.Meet(n, a.Roundings, size)
			return s.Err
		}},
		portfolio.Method{Turn: s.findFills},
		portfolio.Method{Turn: s.branchIfFew},
		portfolio.Method{Turn: func(int64) error { return s.bases.Run(n, candidates, a, threshold, size) }},
		portfolio.Method{Turn: func(work int64) error {
			s.table.Shrink(s.Cutoff, bound.Dearest(n, candidates, min(threshold, s.Cutoff), work))
			return s.Err
		}},
		portfolio.Method{Turn: func(int64) error { // the work so far may pay for a finer relaxation
			s.core = s.refiner.Refine(n, s.core, a, min(threshold, s.Cutoff))
			s.table.Adopt(&a.Estimate)
			return s.Err
		}},
	))
	return complete || bounded()
}

// findFills builds the table of exact fills, once the search has done enough
// work to pay for it. An exact fill that has no solution yet may have none, and
// nothing else would prove that soon, so it pays sooner.
func (s *search) findFills(int64) error {
	stepsPerUnit := int64(fillStepsPerWork)
	if !s.Problem.Incumbent.Found {
		stepsPerUnit = urgentFillStepsPerWork
	}
	if s.Loose || s.filled {
		return portfolio.Retire
	} else if bound.FillSteps(&s.Narrow, s.pool)/stepsPerUnit > s.Meter.Work()-s.refiner.Start+setUpWork {
		return nil
	}
	s.filled, s.Problem.Incumbent.Method = true, methodFills
	if bound.Fills(&s.Narrow, new(group.Sorter).Sort(&s.Narrow, s.pool)); s.Open() {
		s.Problem.Incumbent.Method = methodMeet
	}
	return s.Err
}

// branchIfFew gives branching a turn if the items are few and heavy. With two,
// it takes log m steps where a table may take m. It also gets one if the
// capacity is too large for the table to track: few pieces may fit, and the
// table would never notice.
func (s *search) branchIfFew(work int64) error {
	if blind := s.Loose && !s.Problem.Roomy(); len(s.pool) > fewItems && !blind || s.Modulus < heavyItem {
		return portfolio.Retire
	}
	only := s.pool
	if s.Shift > 0 || s.Cutoff < s.Problem.Cutoff.Int64() { // the pool may lack what the true costs allow
		only = nil
	}
	err := branchFor(s.Problem, only, work)
	s.Raise(s.Lower)
	return err
}
