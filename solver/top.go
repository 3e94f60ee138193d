package solver

import (
	"context"
	"fmt"
	"math/big"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/verify"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/question/ranking"
)

// A Ranking is a list of solutions, best first. It makes each one when it is
// asked for, since a long list of large solutions would not fit in memory.
type Ranking struct {
	length int
	at     func(i int) (Solution, error)
}

// Len returns the number of solutions.
func (r Ranking) Len() int { return r.length }

// At returns solution i, counted from 0. It fails only if the solution does not
// pass the check against the items, which would be a bug in this package.
func (r Ranking) At(i int) (Solution, error) { return r.at(i) }

// Top returns the k best solutions for a capacity, or all if there are fewer.
// Two solutions differ if any count does, and taking nothing is never listed. With
// [Options.Fewest], those of one profit come in order of pieces. To learn whether
// the last is tied, ask for one more.
//
// The errors are those of [Solver.Solve]. The time limit applies to the whole
// list, and a limit never leaves a shorter one.
func Top(ctx context.Context, s *Solver, capacity *big.Int, k int) (Ranking, error) {
	if k < 1 || k > mostRanked {
		return Ranking{}, fmt.Errorf("%w: %d solutions are asked for", ErrInvalid, k)
	}
	p, err := s.prepare(ctx, capacity, s.options.Fewest)
	if err != nil {
		return Ranking{}, err
	} else if s.ruled != nil {
		return s.ruled.top(wide.FromBig(capacity), k)
	}
	room, start := wide.FromBig(capacity), s.meter.Work()
	best, err := s.optimum(p, room)
	if err != nil {
		return Ranking{}, err
	}
	work, optimum := s.meter.Work()-start, picksOf(best)
	list, err := ranking.Best(s.meter, &s.model, room, optimum, work, k)
	if err == nil && list.DropNothing() && list.Len() == k-1 {
		list, err = ranking.Best(s.meter, &s.model, room, optimum, work, k+1)
		list.DropNothing()
	}
	if err != nil {
		return Ranking{}, asLimit(err, &best, best.Profit)
	}
	return Ranking{min(list.Len(), k), func(i int) (_ Solution, err error) {
		a := model.Answer{Picks: list.At(i), Method: best.Method}
		_, a.Profit = s.model.Items.Totals(a.Picks)
		a.Weight, err = verify.Solution(&s.model, room, nil, a.Picks, a.Profit)
		return solutionOf(a), err
	}}, nil
}

func picksOf(solution Solution) []model.Pick {
	picks := make([]model.Pick, len(solution.Picks))
	for i, pick := range solution.Picks {
		picks[i] = model.Pick{Item: pick.Item, Count: wide.FromBig(pick.Count)}
	}
	return picks
}

// mostRanked keeps sizes that grow with a list's length far from overflow.
const mostRanked = 1 << 30
