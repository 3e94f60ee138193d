package patterns

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// branchAndPrice takes nodes from the two queues by turns, so that each has half
// of the work.
func (s *Search) branchAndPrice() error {
	r := s.problem.root()
	method := func(q *queue) portfolio.Method {
		return portfolio.Method{Turn: func(work int64) (err error) {
			for q.credit += work; q.credit > 0 && err == nil; {
				weakest := s.proving.first(s.cutoff)
				if weakest == nil || s.isClosed() {
					s.Raise(s.cutoff)
					return portfolio.Solved
				}
				s.Raise(weakest.bound)
				start := s.meter.Work()
				err = s.plunge(q.first(s.cutoff), r, q == &s.proving)
				q.credit -= s.meter.Work() - start
			}
			return err
		}}
	}
	return portfolio.Run(nil, portfolio.Pace{First: queueWork, Percent: 100}, method(&s.proving), method(&s.finding))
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
func (s *Search) plunge(n *node, r *residual, proving bool) (err error) {
	defer func() {
		if again := *n; err != nil { // for the next run
			again.taken = false
			_ = s.open(&again)
		}
	}()
	n.taken = true
	r.reset()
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
		if weakest := s.proving.first(s.cutoff); proving && weakest != n {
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
		s.offer(r.batches)
		return nil, n.bound, nil
	}
	shares, err := s.relaxed.solve(r, wide.Max(n.bound, r.roundUp(wide.Int{})), s.cutoff)
	bound := s.relaxed.bound
	if n.parent == nil {
		s.Raise(bound)
	}
	if err == nil && bound.Less(s.cutoff) {
		err = s.round(r, shares)
	}
	if err != nil || !bound.Less(s.cutoff) {
		return nil, bound, err
	}
	b := branchOnTally(r, shares)
	if b == nil {
		b = branchOnKind(r, shares)
	}
	// One dive is for the whole problem, and one for each choice of the bins to pay for.
	if n.parent == nil || b == nil && len(r.batches)+len(r.quotas) == 0 && (r.profits == nil || branchOnPiece(r, shares) == nil) {
		if err := s.dive(r.clone(), shares, bound); err != nil || !bound.Less(s.cutoff) {
			return nil, bound, err
		}
	}
	if bound, err = s.tighten(r, bound); err != nil || !bound.Less(s.cutoff) {
		return nil, bound, err
	}
	if b == nil {
		b = branchOnPiece(r, shares)
	}
	if b != nil {
		return b, bound, nil
	}
	batch, ok := roundedUp(r, shares)
	if !ok {
		if batch, ok, err = anyBatch(r, s.relaxed.pricer); !ok {
			if r.profits != nil {
				s.offer(r.batches)
			}
			return nil, bound, err
		}
	}
	return branchOnPattern(batch), bound, err
}

// tighten raises a bound by the group relaxation, where that applies, and dives
// from the bins that it suggests.
func (s *Search) tighten(r *residual, bound wide.Int) (wide.Int, error) {
	if !r.plain || r.profits != nil || len(r.lengths)+len(r.kinds) > maxRank || r.digits() <= groupBits || s.nodes < s.nextGroup {
		return bound, nil
	}
	shares, err := s.relaxed.solve(r, bound, s.cutoff)
	if shares == nil || err != nil {
		return s.relaxed.bound, err
	}
	if err := s.relaxed.certify(false); err != nil {
		return bound, err
	}
	raised, bins, finished, err := groupBound(s.meter, r, s.relaxed.proof, s.cutoff)
	if !finished {
		s.nextGroup = 2 * s.nodes
	}
	if bound = wide.Max(bound, raised); err == nil && len(bins) > 0 && bound.Less(s.cutoff) {
		err = s.dive(r.clone(), bins, bound)
	}
	return bound, err
}

// dive looks for a plan quickly and with no way back: it takes the whole bins of
// the program's solution, or else rounds one share up, and solves again.
func (s *Search) dive(r *residual, shares []share, bound wide.Int) (err error) {
	x := &s.relaxed
	x.hasty = true
	defer func() { x.hasty = false }()
	if r.unbind() {
		shares, err = x.solve(r, wide.Int{}, s.cutoff)
		bound = x.bound
	}
	for err == nil && bound.Less(s.cutoff) {
		if !takeWholeBins(r, shares) {
			batch, ok := roundedUp(r, shares)
			if !ok {
				return nil
			}
			r.take(batch)
		}
		if r.isDone() {
			s.offer(r.batches)
			return nil
		}
		if shares, err = x.solve(r, bound, s.cutoff); shares == nil {
			return err
		}
		if bound = wide.Max(x.bound, x.promise(shares)); err == nil && bound.Less(s.cutoff) {
			err = s.round(r, shares)
		}
	}
	return err
}

// round takes the whole bins of a solution, and fills the rest greedily.
func (s *Search) round(r *residual, shares []share) error {
	rest := r.clone()
	takeWholeBins(rest, shares)
	return s.finish(rest, laterTries, s.cutoff)
}

// takeWholeBins reports whether the solution has any.
func takeWholeBins(r *residual, shares []share) (some bool) {
	for _, s := range shares {
		if s.Bins = wide.Min(s.Bins, r.mostBins(s.Pattern)); s.Bins.Sign() > 0 && s.Kind != leftOut {
			r.take(s.Batch)
			some = true
		}
	}
	return some
}
