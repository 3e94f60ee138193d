package wholeunits

import (
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
)

// SolveOn solves a problem on the given steps, without an engine beside it.
func (s *Solver) SolveOn(p model.Problem, steps []int64) (best portfolio.Incumbent, err error) {
	s.problem, s.engine = p, &best
	if s.search, err = newSearch(s, steps); err != nil {
		return best, err
	}
	err = s.finish()
	return s.search.best, err
}
