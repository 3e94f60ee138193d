package solver

import (
	"context"
	"fmt"
	"math/big"

	"github.com/ukpb/ukpb/solver/internal/base/model"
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
	p, room, err := s.prepare(ctx, capacity, s.options.Fewest)
	if err != nil {
		return Ranking{}, err
	}
	s.watch(p)
	list, best, err := p.rank(room, k)
	if err == nil && list.DropNothing() && list.Len() == k-1 {
		list, best, err = p.rank(room, k+1)
		list.DropNothing()
	}
	if err != nil || !best.Found {
		return Ranking{}, p.failure(room, best, err)
	}
	return Ranking{min(list.Len(), k), func(i int) (Solution, error) {
		a, err := p.LiftPicks(room, list.At(i))
		a.Method = best.Method
		return solutionOf(a), err
	}}, nil
}

// rank lists the k best solutions of the model, and returns its optimum too.
func (p *posed) rank(capacity wide.Int, k int) (list ranking.List, best model.Answer, err error) {
	start := p.meter.Work()
	if best, err = p.optimum(capacity); err != nil || !best.Found {
		return list, best, err
	}
	work := p.meter.Work() - start
	if list, err = ranking.Best(p.meter, p.Model, capacity, best.Picks, work, k); err != nil || !p.NeedsFolding() {
		return list, best, err
	}
	var pieces wide.Int
	for i := range list.Len() {
		pieces = wide.Max(pieces, p.Pieces(list.At(i)))
	}
	defer p.meter.ReleaseTo(p.meter.Held())
	folded, err := p.Folded(p.meter, pieces)
	if err == nil {
		best.Picks, err = p.fewest(capacity, best.Picks)
	}
	if err == nil {
		list, err = ranking.Best(p.meter, folded, capacity, best.Picks, work, k)
	}
	return list, best, err
}

// mostRanked keeps sizes that grow with a list's length far from overflow.
const mostRanked = 1 << 30
