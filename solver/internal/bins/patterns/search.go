package patterns

import (
	"math/rand/v2"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
)

// A Search looks for the cheapest plan for one problem.
type Search struct {
	meter   *meter.Meter
	pieces  []bins.Piece
	problem *problem
	stage   int // of [Search.Run]

	// start is the best plan if one was found, and otherwise a part of one.
	start  []Batch
	found  bool
	cost   wide.Int
	cutoff wide.Int // what a plan must cost less than, to be sought
	bound  wide.Int

	fleets
	tree
}

// New prepares a search. It ignores the families of kinds, and the numbers must be
// within those of package binlimit. Only with one size may quantities pass it.
func New(m *meter.Meter, rules *bins.Rules) *Search {
	p := newProblem(rules)
	p.addTallies(rules.Kinds)
	s := &Search{meter: m, pieces: rules.Pieces, problem: p, cutoff: p.never()}
	m.Weigh(s.cutoff.BitLen(), 64)
	s.random = rand.New(rand.NewPCG(1, 2))
	return s
}

// Below has the search seek only plans that cost less than this.
func (s *Search) Below(cost wide.Int) { s.cutoff = wide.Min(s.cutoff, cost) }

// Raise tells the search of a bound. A plan that meets it ends the search.
func (s *Search) Raise(bound wide.Int) { s.bound = wide.Max(s.bound, bound) }

// Ration refuses any plan whose bins weigh more than most, at a weight for each
// kind. It must come before the first run.
func (s *Search) Ration(weights []int64, most wide.Int) {
	s.problem.addTally(weights, span{high: most, splits: maxTallySplits, rationed: true}) // and so never branched on
	s.rations = append(s.rations, model.Limit{Use: weights, Max: most, HasMax: true})
}

// Offer gives the search a plan to start from, which must pass the check.
func (s *Search) Offer(plan []Batch) {
	r := s.problem.root()
	for _, b := range plan {
		lots := slices.Clone(b.Lots)
		for j := range lots {
			lots[j].Piece = s.problem.standsFor[lots[j].Piece]
		}
		r.take(batchOf(&Pattern{Kind: b.Kind, Lots: bins.Tidy(lots)}, b.Bins))
	}
	s.offer(r)
}

// offer takes decisions that place every piece which may not be left out.
func (s *Search) offer(r *residual) {
	cost := r.cost
	for i, profit := range r.profits {
		cost = cost.Add(r.wanted[i].Times(profit))
	}
	exceeds := func(ration model.Limit) bool { return ration.Max.Less(weigh(ration.Use, r.fleetOf(r.batches))) }
	if (!s.found || cost.Less(s.cost)) && !slices.ContainsFunc(s.rations, exceeds) {
		s.start, s.found, s.cost = slices.Clone(r.batches), true, cost
		s.Below(cost)
	}
}

// Cost returns the cost of the best plan so far, and whether there is one.
func (s *Search) Cost() (wide.Int, bool) { return s.cost, s.found }

// Bound returns a cost that no plan can beat.
func (s *Search) Bound() wide.Int { return wide.Min(s.bound, s.cutoff) }

// Plan returns the best plan so far, if any, in the caller's pieces, most bins first. It
// may be called when the time is up, and sees that a copy of the plan fits too.
func (s *Search) Plan() (plan []Batch, err error) {
	if !s.found {
		return nil, nil
	}
	err = s.meter.Overtime(func() error {
		if plan, err = deal(s.meter, s.start, s.problem.sources, s.pieces); err != nil {
			return err
		}
		plan = bins.Merged(plan)
		var bytes int
		for _, b := range plan {
			bytes += b.Bytes()
		}
		return meter.Afford[byte](s.meter, bytes)
	})
	return plan, err
}

func (s *Search) isClosed() bool { return !s.bound.Less(s.cutoff) }

// Run searches until the best plan is proven, or it is proven that there is none.
// Its errors are the meter's, and after one it may be run again to go on.
func (s *Search) Run() error { return s.run(s.begin, s.refine, s.relax, s.search) }

// run goes on with the first of some stages that has not ended yet.
func (s *Search) run(stages ...func() error) error {
	for ; s.stage < len(stages) && !s.isClosed(); s.stage++ {
		if err := stages[s.stage](); err != nil {
			return err
		}
	}
	return nil
}

// Begin is the first stage of a run, and takes about as long as a sort. It finds a
// bound, and a plan unless bins are scarce.
func (s *Search) Begin() error { return s.run(s.begin) }

func (s *Search) begin() error {
	r := s.problem.root()
	s.Raise(r.lengthBound())
	return s.greedyPlan(r, 0)
}

func (s *Search) greedyPlan(r *residual, tries int) error {
	err := s.finish(r, tries, s.problem.never())
	if !s.found {
		s.start = r.batches
	}
	s.seeds = append(s.seeds, r.batches...)
	return err
}

// refine finds the better bounds and plans that still need no linear program.
func (s *Search) refine() error {
	p := s.problem
	err := s.boundFleet()
	if err == nil && !s.isClosed() && p.plain && p.profits == nil {
		err = s.greedyPlan(p.root(), firstTries)
		for runs := firstRuns; lengthsPerRun*runs <= len(p.lengths) && err == nil && !s.isClosed(); runs *= 2 {
			err = s.coarsePlan(runs)
		}
	}
	if err != nil || s.isClosed() {
		return err
	}
	return s.improve(s.localWork(p.programWork()))
}

// programWork is about the least that the linear program takes.
func (p *problem) programWork() int64 { return 100 * int64(p.rows()) * int64(p.rows()) }

// relax sets up the linear program.
func (s *Search) relax() error {
	master, err := newMaster(s.meter, s.problem.root(), slices.Concat(s.seeds, s.start))
	if err != nil {
		return err
	}
	s.relaxed = relaxation{master: master, pricer: newPricer(s.meter, s.problem)}
	s.open.Order = byBound
	return s.postpone(&node{bound: s.bound})
}

// search is branch and price, with turns of the local search in its midst.
func (s *Search) search() error {
	pace := portfolio.Pace{First: max(s.problem.programWork(), leastProgramWork), Percent: 150}
	return portfolio.Beside(s.meter, pace, s.branchAndPrice, portfolio.Method{Turn: func(work int64) error {
		if s.nodes > 1 || s.relaxed.hasty {
			work /= 4 // the program is solved, and its dives find most plans
		}
		if err := s.improve(s.localWork(work)); err != nil || !s.isClosed() {
			return err
		}
		return portfolio.Solved
	}})
}

// localWork returns the local search's share beside so much work of branch and price.
// The more pieces there are to a bin, the more it can trade, and the worse patterns do.
func (s *Search) localWork(work int64) int64 {
	var pieces, bins wide.Int
	for _, b := range s.start {
		for _, lot := range b.Lots {
			pieces = pieces.Add(b.Bins.Times(lot.Count))
		}
		bins = bins.Add(b.Bins)
	}
	perBin := wide.Approximate(pieces.Lsh(8).Div(wide.Max(bins, wide.Of(1))), 8)
	return int64(float64(work) * min(perBin*perBin*perBin/(evenPieces*evenPieces*evenPieces), mostLocalShare))
}

// finish completes a plan greedily, and offers it.
func (s *Search) finish(r *residual, tries int, cutoff wide.Int) (err error) {
	done := true
	if r.profits != nil {
		err = finishRichly(s.meter, r)
	} else {
		done, err = finishGreedily(s.meter, r, tries, cutoff)
	}
	if done {
		s.offer(r)
	}
	return err
}
