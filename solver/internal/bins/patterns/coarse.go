package patterns

import (
	"cmp"

	"github.com/ukpb/ukpb/solver/internal/bins"
)

// coarsePlan finds a plan for a problem of many lengths by way of a small one, in
// which each run of neighbouring lengths is rounded up to its first. This is the
// linear grouping of Fernandez de la Vega and Lueker (1981). It loses about one
// run's worth of pieces.
func (s *Search) coarsePlan(runs int) error {
	defer s.meter.ReleaseTo(s.meter.Held())
	p := s.problem
	size := (len(p.lengths) + runs - 1) / runs
	rounded := &bins.Problem{Pieces: make([]bins.Piece, len(p.lengths))}
	for i := range rounded.Pieces {
		rounded.Pieces[i] = bins.Piece{Sizes: p.sizes[i-i%size], Quantity: p.demands[i]}
	}
	for _, k := range p.kinds {
		rounded.Kinds = append(rounded.Kinds, k.Kind)
	}
	small := New(s.meter, bins.NewRules(rounded))
	err := small.run(small.begin, func() error { return small.greedyPlan(small.problem.root(), firstTries) }, small.relax, func() error {
		_, _, err := small.explore(small.open.Least(), small.problem.root())
		return err
	})
	plan, undealt := small.Plan()
	if small.found && undealt == nil {
		s.offer(p.after(plan))
	}
	return cmp.Or(undealt, err)
}
