package cutting

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Search looks for the cheapest plan for one order.
type Search struct {
	meter   *meter.Meter
	pieces  []Piece
	problem *problem
	relaxed relaxation

	best  []Batch
	cost  wide.Int // of best, or never if there is none
	bound wide.Int

	proving, finding queue
	nodes            int
	nextGroup        int // the node from which the group relaxation may be tried again
}

// New prepares a search. Each piece that is wanted must fit some stock, and the
// lengths and the kerf must be within those of package binlimit.
func New(m *meter.Meter, pieces []Piece, stocks []Stock, kerf int64) *Search {
	p := newProblem(pieces, stocks, kerf)
	s := &Search{meter: m, pieces: pieces, problem: p, cost: p.never()}
	m.Weigh(s.cost.BitLen(), 64)
	s.proving.Order, s.finding.Order = byBound, byDiscrepancy
	return s
}

// Cost returns the cost of the best plan so far, and whether there is one.
func (s *Search) Cost() (wide.Int, bool) { return s.cost, s.cost.Less(s.problem.never()) }

// Bound returns a cost that no plan can beat.
func (s *Search) Bound() wide.Int { return wide.Min(s.bound, s.cost) }

// Plan returns the best plan so far, in the caller's pieces, most bars first. It
// may be called when the time is up, and sees that a copy of the plan fits too.
func (s *Search) Plan() (plan []Batch, err error) {
	err = s.meter.Overtime(func() error {
		if plan, err = deal(s.meter, s.best, s.problem.sources, s.pieces); err != nil {
			return err
		}
		var bytes int
		for _, b := range plan {
			bytes += b.bytes()
		}
		return meter.Afford[byte](s.meter, bytes)
	})
	return plan, err
}

func (s *Search) isClosed() bool { return !s.bound.Less(s.cost) }

// Run searches until the best plan is proven, or it is proven that there is none.
// Its errors are the meter's.
func (s *Search) Run() error {
	r := s.problem.root()
	seeds, err := s.begin(r)
	for runs := firstRuns; lengthsPerRun*runs <= len(r.lengths) && err == nil && !s.isClosed(); runs *= 2 {
		err = s.coarsePlan(runs)
	}
	if err != nil || s.isClosed() {
		return err
	}
	if err := s.relax(r, seeds); err != nil {
		return err
	}
	return s.branchAndPrice(r)
}

// begin finds the bounds and the plans that need no linear program, and returns
// their patterns.
func (s *Search) begin(r *residual) (seeds []*Pattern, err error) {
	s.bound = wide.Max(r.lengthBound(), r.largePiecesBound())
	for _, tries := range []int{0, firstTries} {
		greedy := r.clone()
		if err := s.finish(greedy, tries, s.problem.never()); err != nil || s.isClosed() {
			return nil, err
		}
		for _, b := range greedy.batches {
			seeds = append(seeds, b.Pattern)
		}
	}
	return seeds, nil
}

// relax sets up the linear program.
func (s *Search) relax(r *residual, seeds []*Pattern) error {
	master, err := newMaster(s.meter, r, seeds)
	s.relaxed = relaxation{master: master, pricer: newPricer(s.meter, s.problem), interim: s.round}
	return err
}

// branchAndPrice takes nodes from the two queues by turns, so that each has half
// of the work.
func (s *Search) branchAndPrice(r *residual) error {
	err := s.open(&node{bound: s.bound})
	for err == nil {
		weakest := s.proving.first(s.cost)
		if weakest == nil {
			s.bound = s.cost
			break
		}
		s.bound = weakest.bound
		q := &s.proving
		if s.finding.work < q.work {
			q = &s.finding
		}
		start := s.meter.Work()
		err = s.plunge(q.first(s.cost), r, q == &s.proving)
		q.work += s.meter.Work() - start
	}
	return err
}

func (s *Search) open(n *node) error {
	s.nodes++
	n.serial = s.nodes
	s.proving.Add(n)
	s.finding.Add(n)
	return s.meter.Reserve(nodeBytes + int64(n.bound.BitLen()/4))
}

// plunge follows the program's advice down from a node, and leaves the other
// branches open. For a proof it stops where another node's bound is weaker.
func (s *Search) plunge(n *node, r *residual, proving bool) error {
	n.taken = true
	r.reset(s.problem)
	n.replay(r)
	if err := s.meter.Spend(n.depth * (16 + len(r.quotas))); err != nil {
		return err
	}
	for !s.isClosed() {
		b, bound, err := s.explore(n, r)
		if len(b) == 0 || err != nil {
			return err
		}
		children := make([]node, len(b))
		for i := range slices.Backward(children) {
			children[i] = node{parent: n, decide: b[i], bound: bound, discrepancies: n.discrepancies + min(i, 1), depth: n.depth + 1}
			if err := s.open(&children[i]); err != nil {
				return err
			}
		}
		n = &children[0]
		if weakest := s.proving.first(s.cost); proving && weakest != n {
			break
		}
		n.taken = true
		n.decide(r)
	}
	return nil
}

// explore bounds a node and looks for plans in it. It returns how to branch, or
// nothing if the node is done with.
func (s *Search) explore(n *node, r *residual) (branching, wide.Int, error) {
	if r.isDone() {
		s.offer(r)
		return nil, n.bound, nil
	}
	shares, err := s.relaxed.solve(r, wide.Max(n.bound, r.roundUp(wide.Int{})), s.cost)
	bound := s.relaxed.bound
	if n.parent == nil {
		s.bound = bound
	}
	if err == nil && bound.Less(s.cost) {
		err = s.round(r, shares)
	}
	if err != nil || !bound.Less(s.cost) {
		return nil, bound, err
	}
	// One dive is for the whole problem, and one for each choice of the bars to buy.
	onStock := branchOnStock(r, shares)
	if n.parent == nil || onStock == nil && len(r.batches)+len(r.quotas) == 0 {
		if err := s.dive(r.clone(), shares, bound); err != nil || !bound.Less(s.cost) {
			return nil, bound, err
		}
	}
	if bound, err = s.tighten(r, bound); err != nil || !bound.Less(s.cost) {
		return nil, bound, err
	}
	if onStock != nil {
		return onStock, bound, nil
	}
	batch, ok := roundedUp(r, shares)
	if !ok {
		if batch, ok, err = anyBatch(r, s.relaxed.pricer); !ok {
			return nil, bound, err
		}
	}
	return branchOnPattern(batch), bound, err
}

// tighten raises a bound by the group relaxation, where that applies, and dives
// from the bars that it suggests.
func (s *Search) tighten(r *residual, bound wide.Int) (wide.Int, error) {
	if len(r.lengths)+len(r.stocks) > maxRank || r.digits() <= groupBits || s.nodes < s.nextGroup {
		return bound, nil
	}
	shares, err := s.relaxed.solve(r, bound, s.cost)
	if shares == nil || err != nil {
		return s.relaxed.bound, err
	}
	if err := s.relaxed.certify(false); err != nil {
		return bound, err
	}
	raised, bars, finished, err := groupBound(s.meter, r, s.relaxed.proof, s.cost)
	if !finished {
		s.nextGroup = 2 * s.nodes
	}
	if bound = wide.Max(bound, raised); err == nil && len(bars) > 0 && bound.Less(s.cost) {
		err = s.dive(r.clone(), bars, bound)
	}
	return bound, err
}

// dive looks for a plan quickly and with no way back: it cuts the whole bars of
// the program's solution, or else rounds one share up, and solves again.
func (s *Search) dive(r *residual, shares []share, bound wide.Int) (err error) {
	for {
		if !cutWholeBars(r, shares) {
			batch, ok := roundedUp(r, shares)
			if !ok {
				return nil
			}
			r.cut(batch)
		}
		if r.isDone() {
			s.offer(r)
			return nil
		}
		shares, err = s.relaxed.solve(r, bound, s.cost)
		if bound = s.relaxed.bound; err == nil && bound.Less(s.cost) {
			err = s.round(r, shares)
		}
		if err != nil || !bound.Less(s.cost) {
			return err
		}
	}
}

// round cuts the whole bars of a solution, and the rest greedily.
func (s *Search) round(r *residual, shares []share) error {
	rest := r.clone()
	cutWholeBars(rest, shares)
	return s.finish(rest, laterTries, s.cost)
}

// cutWholeBars reports whether the solution has any.
func cutWholeBars(r *residual, shares []share) (some bool) {
	for _, s := range shares {
		if s.Bars = wide.Min(s.Bars, r.mostBars(s.Pattern)); s.Bars.Sign() > 0 {
			r.cut(s.Batch)
			some = true
		}
	}
	return some
}

func (s *Search) finish(r *residual, tries int, cutoff wide.Int) error {
	done, err := finishGreedily(s.meter, r, tries, cutoff)
	if done {
		s.offer(r)
	}
	return err
}

func (s *Search) offer(r *residual) {
	if r.cost.Less(s.cost) {
		s.best, s.cost = slices.Clone(r.batches), r.cost
	}
}
