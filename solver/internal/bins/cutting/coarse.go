package cutting

// coarsePlan finds a plan for a problem of many lengths by way of a small one, in
// which each run of neighbouring lengths is rounded up to its first. This is the
// linear grouping of Fernandez de la Vega and Lueker (1981). It loses about one
// run's worth of pieces.
func (s *Search) coarsePlan(runs int) error {
	defer s.meter.ReleaseTo(s.meter.Held())
	p := s.problem
	size := (len(p.lengths) + runs - 1) / runs
	rounded := make([]Piece, len(p.lengths))
	for i := range rounded {
		rounded[i] = Piece{p.lengths[i-i%size], p.demands[i]}
	}
	small := New(s.meter, rounded, p.stocks, 0)
	root := small.problem.root()
	seeds, err := small.begin(root)
	if err == nil && !small.isClosed() {
		if err = small.relax(root, seeds); err == nil {
			_, _, err = small.explore(&node{bound: small.bound}, root)
		}
	}
	if _, found := small.Cost(); !found {
		return err
	}
	plan, undealt := small.Plan()
	if undealt != nil {
		return undealt
	}
	r := p.root()
	for _, b := range plan {
		r.cut(b)
	}
	s.offer(r)
	return err
}
