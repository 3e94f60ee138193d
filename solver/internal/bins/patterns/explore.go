package patterns

import "github.com/ukpb/ukpb/solver/internal/base/wide"

// explore bounds a node and looks for plans in it. It returns how to branch, or
// nothing if the node is done with.
func (s *Search) explore(n *node, r *residual) (branching, wide.Int, error) {
	if r.isDone() {
		s.offer(r)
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
				s.offer(r)
			}
			return nil, bound, err
		}
	}
	return branchOnPattern(batch), bound, err
}

// tighten raises a bound by the group relaxation, where that applies, and dives
// from the bins that it suggests.
func (s *Search) tighten(r *residual, bound wide.Int) (wide.Int, error) {
	if !r.plain || r.profits != nil || len(r.quotas) > 0 || len(r.lengths)+len(r.kinds) > maxRank || r.digits() <= groupBits || s.nodes < s.nextGroup {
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
			s.offer(r)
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
