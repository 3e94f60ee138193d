package limited

import (
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/limited/frontier"
)

// A search is an expanding core that can be run a little at a time. It works in
// rounds, and each looks only for solutions that reach a target. A round that
// finds none lowers the bound to below its target, and the next one aims lower.
//
// All through a round, if any solution reaches the target, then an optimum is a
// state of the frontier plus copies that the sides still hold.
type search struct {
	relaxation
	best *portfolio.Incumbent
	plan Plan // the best solution that this search has found

	free int // at least the rows that a better solution may change

	// If the nearest kinds are alike in weight, the states bunch up at multiples of that
	// weight and the gap closes slowly, so the other methods start early.
	alike bool

	// It changes at most so many copies of a kind. If that is less than the proximity,
	// it is a scout, and its bound says nothing about other solutions.
	most    wide.Int
	deepest int64 // the most copies in a bundle that a state took

	deepening deepening
	begun     bool
	target    wide.Int // always above the best profit
	threshold wide.Int // the most reduced cost that meets the target; it only falls in a round

	closing  frontier.Break // with all its copies
	frontier *frontier.Frontier
	sides    [2]side
	// current is the head of sides[turn], while stages offer its bundles.
	current bundler
	turn    int
	// These two are for the stage at hand, and spare it an allocation.
	bundle  lot
	outlook frontier.Outlook
	// work counts states, and so does not depend on the order of the items.
	work int64
	load int // the work of the last stage

	// An easy problem needs no more memory than this. A first use of memory costs
	// as much as hundreds of states, and every size of allocation is one.
	room struct{ runs, stacks [2][12][]row }
}

// newSearch opens the incumbent for a problem under a multiplier. It returns
// nil if not even the relaxation has a solution.
func newSearch(p *problem, multiplier wide.Int, best *portfolio.Incumbent) (*search, error) {
	if err := p.meter.Spend(searchWork); err != nil {
		return nil, err
	}
	s := &search{best: best}
	for i := range s.sides {
		s.Runs[i] = s.room.runs[i][:0]
		s.sides[i] = side{search: s, which: i, stack: s.room.stacks[i][:0]}
	}
	if err := s.relax(p, multiplier); err != nil || !s.Feasible {
		return nil, err
	}
	s.closing = frontier.Break{
		Weight: s.Break.Weight, Profit: s.Break.Profit,
		Least: s.Taken.Neg(), Most: s.Break.Copies.Sub(s.Taken), Exact: p.isExact(),
	}
	s.most = s.proximity()
	least, err := s.leastProfit()
	if err != nil {
		return nil, err
	}
	best.Open(least.Plus(-1), s.ProfitAt(wide.Int{}), "core")
	if s.offer(nil); best.Closed() {
		return s, nil
	}
	return s, reduce(s)
}

// prepare readies a search for its rounds. It drops the rows that the incumbent rules
// out, of which the first pass leaves some by the order in which it meets them, and
// looks at the few nearest kinds. The first round can afford to change them all.
func (s *search) prepare() (err error) {
	s.rewindSides(s.CostAt(s.best.Profit))
	s.free, s.alike = s.End-s.Start, true
	for which, run := range s.nearestFirst {
		kept, err := s.admit(*run, which, s.threshold)
		if err != nil {
			return err
		}
		*run, s.free = kept, s.free+len(kept)
	}
	nearest, err := s.supplies(firstKinds)
	for _, supply := range nearest {
		for _, kind := range supply.Lots {
			s.deepening.opening = s.deepening.opening.Add(s.ReducedCost(&kind))
			s.alike = s.alike && kind.Weight.Sub(s.Break.Weight).Abs().Times(alikeParts).Less(s.Break.Weight)
		}
	}
	return err
}

// rewindSides takes both back to the break item, with a new threshold.
func (s *search) rewindSides(threshold wide.Int) {
	s.threshold = threshold
	s.sides[adding].rewind()
	s.sides[removing].rewind()
}

// record returns the gain of the best solution over the break solution.
func (s *search) record() wide.Int { return s.best.Profit.Sub(s.Base.Profit) }

// aim sets the target, or just above the best profit if that is more.
func (s *search) aim(target wide.Int) {
	s.target = wide.Max(target, s.best.Profit.Plus(1))
	s.threshold = s.CostAt(s.target)
}

// searching reports whether a round is under way that may yet meet its target.
func (s *search) searching() bool {
	if !s.best.Profit.Less(s.target) {
		s.aim(s.target)
	}
	return s.begun && !s.best.Bound.Less(s.target)
}

// offer closes a state of the frontier, or for nil the break solution, with some
// changes more. It keeps the solution if it is the best so far.
func (s *search) offer(from *frontier.State, changes ...lot) {
	to, closing := frontier.State{Gap: s.Gap}, &s.closing
	if from != nil {
		to, closing = *from, &s.frontier.Break
	}
	to = frontier.With(to, changes...)
	copies, slack := closing.Split(to.Gap)
	profit := s.Base.Profit.Add(to.Gain).Add(copies.Mul(s.Break.Profit))
	if closing.Allows(slack) && s.best.Defer(profit, &s.plan) {
		if s.plan.changes = s.plan.changes[:0]; from != nil {
			s.plan.changes = s.frontier.Trace(s.plan.changes, *from)
		}
		s.plan.relaxation, s.plan.changes = &s.relaxation, append(s.plan.changes, changes...)
		if !copies.IsZero() {
			s.plan.changes = append(s.plan.changes, s.Break.Of(copies))
		}
	}
}
