package wholeunits

import (
	"cmp"
	"errors"
	"iter"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/lattice"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A search goes through the levels of one problem: downwards from the highest that
// can fit, or for a cover upwards from the lowest that can reach the demand.
type search struct {
	*Solver
	// The parts have the items in this order, which rests on their numbers alone: by
	// weight per step. All other indexes are places in it.
	order   []int
	inSteps model.Model // the problem with steps for weights, and without the fold
	weights []wide.Int

	// lattice holds every level and weight that whole counts can have. Prices that end
	// in 49 are an odd number of steps of 50, less 1, so an even level has an even weight.
	lattice                lattice.Basis
	weightRate, profitRate rate

	level, direction wide.Int
	// optimum is the optimal rest of the level's profit, once only its pieces are left to minimise.
	optimum *wide.Int
	// doubtful counts the levels, from this one on, that a solution can be at and
	// weigh just the capacity.
	doubtful int64
	solved   bool
	best     portfolio.Incumbent // without a bound
}

// What an item takes, at the widest, in a search and in the parts of a level.
const itemBytes, columnBytes = 128, 768

func newSearch(solver *Solver, steps []int64) (_ *search, err error) {
	s, p := &search{Solver: solver, lattice: make(lattice.Basis, 2), direction: wide.Of(-1)}, &solver.problem
	if err := meter.Afford[[itemBytes]byte](s.Meter, len(steps)); err != nil {
		return nil, err
	}
	s.order, s.inSteps.Sense = make([]int, len(steps)), p.Sense
	for i := range s.order {
		s.order[i] = i
	}
	err = meter.Sort(s.Meter, s.order, func(i, j int) int {
		a, b := p.Items.At(i), p.Items.At(j)
		order := cmp.Or(a.Weight.Times(steps[j]).Cmp(b.Weight.Times(steps[i])), a.Weight.Cmp(b.Weight), b.Profit.Cmp(a.Profit))
		if order == 0 && p.Max != nil {
			order = p.Max.At(i).Cmp(p.Max.At(j))
		}
		return cmp.Or(order, i-j)
	})
	var allSteps, allWeight, allProfit wide.Int
	for _, i := range s.order {
		if err = cmp.Or(err, s.Meter.Spend(2*model.WideWork)); err != nil {
			return nil, err
		}
		k, weight, profit := wide.Of(steps[i]), p.Items.At(i).Weight, s.unfold(p.Items.At(i).Profit, wide.Of(1))
		if s.inSteps.Items.Append(model.WideItem{Weight: k, Profit: profit}); p.Max != nil {
			s.inSteps.Max.Append(p.Max.At(i))
		}
		s.weights = append(s.weights, weight)
		s.lattice, _ = s.lattice.With([]wide.Int{k, weight})
		allSteps, allWeight, allProfit = allSteps.Add(k), allWeight.Add(weight), allProfit.Add(profit)
	}
	highest, _ := s.fill(slices.All(s.weights))
	_, lowest := s.fill(slices.Backward(s.weights))
	s.level, s.doubtful = highest, max(highest.Sub(lowest).Plus(1).Int64(), 0)
	// An exact fill may start at either end. The one with the heavy items, and so with
	// few pieces, is the likelier to be best.
	if p.Sense == model.AtLeast || p.Sense == model.Exactly && s.steps(0).Less(s.steps(len(steps)-1)) {
		s.level, s.direction = lowest, wide.Of(1)
	}
	s.profitRate = rate{allProfit.Add(allSteps.Rsh(1)).Div(allSteps), wide.Of(1)}
	s.weightRate, err = s.closestRate(rate{allWeight, allSteps})
	return s, err
}

func (s *search) steps(place int) wide.Int { return s.inSteps.Items.At(place).Weight }

// unfold returns the profit of so many pieces without the fold.
func (s *search) unfold(profit, pieces wide.Int) wide.Int {
	if s.Fold.IsZero() {
		return profit
	}
	return profit.Add(pieces).Div(s.Fold)
}

// bestProfit returns the incumbent's profit without the fold.
func (s *search) bestProfit() wide.Int { return s.unfold(s.best.Profit, model.Pieces(s.best.Picks)) }

// fill takes items in turn, and a fraction of the last, to weigh just the capacity.
// It returns their level, rounded down and up. If all of them are too light, it
// returns their level and the next.
func (s *search) fill(weights iter.Seq2[int, wide.Int]) (down, up wide.Int) {
	room := s.problem.Capacity
	for place, weight := range weights {
		k, counts := s.steps(place), s.inSteps.Range(place)
		if !counts.Limited || !weight.Mul(counts.Max).Less(room) {
			return down.Add(room.Mul(k).Div(weight)), down.Add(room.Mul(k).CeilDiv(weight))
		}
		down, room = down.Add(counts.Max.Mul(k)), room.Sub(weight.Mul(counts.Max))
	}
	return down, down.Plus(1)
}

// turn goes on from the part that it last stopped in, until the work is spent.
func (s *search) turn(work int64) (err error) {
	for start := s.Meter.Work(); !s.solved && err == nil; {
		meetsBound := s.best.Found && s.engine.Bounded && !s.best.Profit.Less(s.engine.Bound)
		switch {
		case meetsBound || s.level.Sign() < 0 || s.problem.Sense == model.Exactly && s.doubtful == 0:
			s.solved = true
		case s.Meter.Work()-start > work:
			return nil
		case s.doubtful == 0:
			err = s.Meter.WithinWork(work, s.solveRest)
			s.solved = err == nil
		default:
			if err = s.solveLevel(work); err == nil {
				s.level, s.optimum, s.doubtful = s.level.Add(s.direction), nil, s.doubtful-1
			}
		}
	}
	if errors.Is(err, meter.ErrWork) {
		return nil
	}
	return cmp.Or(err, portfolio.Solved)
}

// solveRest solves all the levels that are left at once, in whole steps. None is in
// doubt, so the optimum suits the true capacity.
func (s *search) solveRest() error {
	md := s.inSteps
	a, err := s.Solve(s.Meter, &md, s.level)
	// The fewest pieces take longer to find, so they wait until they may count.
	if md.Fewest = s.offer(a); md.Fewest && err == nil {
		a, err = s.Solve(s.Meter, &md, s.level)
		s.offer(a)
	}
	return err
}

// offer keeps the solution of a part, if it is the best so far. It reports whether
// another of that profit and fewer pieces would be better still.
func (s *search) offer(a model.Answer) (piecesCount bool) {
	picks := slices.Clone(a.Picks)
	for i := range picks {
		picks[i].Item = s.order[picks[i].Item]
	}
	weight, profit := s.problem.Items.Totals(picks)
	if !a.Found || !s.problem.Sense.Allows(weight, s.problem.Capacity) {
		return false
	}
	offer(&s.best, profit, picks)
	return !s.Fold.IsZero() && !s.unfold(profit, model.Pieces(picks)).Less(s.bestProfit())
}
