package wholeunits

import (
	"cmp"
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
	order []int
	steps []int64

	// lattice holds every level and weight that whole counts can have. Prices that end
	// in 49 are an odd number of steps of 50, less 1, so an even level has an even weight.
	lattice    lattice.Basis
	weightRate rate
	profitRate rate

	level     level
	direction wide.Int
	// doubtful counts the levels, from this one on, that a solution can be at and
	// weigh just the capacity.
	doubtful int64
	relaxed  bool // whether the relaxation from this level on has been solved
	solved   bool
	best     portfolio.Incumbent // without a bound
}

// What an item takes, at the widest, in a part's model and in a system.
const itemBytes, columnBytes = 192, 640

func newSearch(solver *Solver, steps []int64) (_ *search, err error) {
	s, p := &search{Solver: solver, lattice: make(lattice.Basis, 2), direction: wide.Of(-1)}, &solver.problem
	if err := meter.Afford[[2]int64](s.Meter, len(steps)); err != nil {
		return nil, err
	}
	s.order, s.steps = make([]int, len(steps)), make([]int64, len(steps))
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
	if err != nil {
		return nil, err
	}
	s.level.search = s
	for place, i := range s.order {
		s.steps[place] = steps[i]
		s.lattice, _ = s.lattice.With([]wide.Int{wide.Of(steps[i]), s.weight(place)})
		if err := s.Meter.Spend(2 * model.WideWork); err != nil {
			return nil, err
		}
	}
	highest, _ := s.fill(slices.All(s.order))
	_, lowest := s.fill(slices.Backward(s.order))
	if s.level.total, s.doubtful = highest, max(highest.Sub(lowest).Plus(1).Int64(), 0); p.Sense == model.AtLeast || p.Sense == model.Exactly && s.heavyIsLow() {
		s.level.total, s.direction = lowest, wide.Of(1)
	}
	profit, total := s.mean(s.profit)
	s.profitRate = rate{profit.Add(total.Rsh(1)).Div(total), wide.Of(1)}
	if s.weightRate, err = s.closestRate(s.weight); err != nil {
		return nil, err
	}
	return s, nil
}

// heavyIsLow reports whether the low levels have the heavy items, and so few pieces.
// An exact fill may start at either end, and that one is the likelier to be best.
func (s *search) heavyIsLow() bool { return s.steps[0] < s.steps[len(s.steps)-1] }

func (s *search) weight(place int) wide.Int { return s.problem.Items.At(s.order[place]).Weight }

// profit returns an item's profit without the fold.
func (s *search) profit(place int) wide.Int {
	return s.unfold(s.problem.Items.At(s.order[place]).Profit, []model.Pick{{Count: wide.Of(1)}})
}

// bestProfit returns the incumbent's profit without the fold.
func (s *search) bestProfit() wide.Int { return s.unfold(s.best.Profit, s.best.Picks) }

func (s *search) unfold(profit wide.Int, picks []model.Pick) wide.Int {
	if s.Fold.IsZero() {
		return profit
	}
	for _, pick := range picks {
		profit = profit.Add(pick.Count)
	}
	return profit.Div(s.Fold)
}

// fill takes items in turn, and a fraction of the last, to weigh just the capacity.
// It returns their level, rounded down and up. If all of them are too light, it
// returns their level and the next.
func (s *search) fill(items iter.Seq2[int, int]) (down, up wide.Int) {
	p, room := &s.problem, s.problem.Capacity
	for place, i := range items {
		weight, k := s.weight(place), s.steps[place]
		if p.Max == nil || !weight.Mul(p.Max.At(i)).Less(room) {
			return down.Add(room.Times(k).Div(weight)), down.Add(room.Times(k).CeilDiv(weight))
		}
		down, room = down.Add(p.Max.At(i).Times(k)), room.Sub(weight.Mul(p.Max.At(i)))
	}
	return down, down.Plus(1)
}

// run goes on from the part that it last stopped in, until the work is spent.
func (s *search) run(work int64) (err error) {
	for start := s.Meter.Work(); !s.solved && err == nil; {
		switch {
		case s.level.total.Sign() < 0 || s.problem.Sense == model.Exactly && s.doubtful == 0 || s.meetsBound():
			s.solved = true
		case s.Meter.Work()-start > work:
			return meter.ErrWork
		case s.problem.Sense != model.Exactly && !s.relaxed && s.doubtful <= relaxedLevels:
			err = s.Meter.WithinWork(work, s.relax)
		default:
			err = s.solveLevel(work)
		}
	}
	return err
}

// solveLevel solves the current level, and moves on to the next.
func (s *search) solveLevel(work int64) (err error) {
	var possible bool
	if s.level.capacity, possible = s.nearest(s.level.total); possible {
		err = s.level.solve(work)
	}
	if err == nil {
		s.level, s.doubtful, s.relaxed = level{search: s, total: s.level.total.Add(s.direction)}, s.doubtful-1, false
	}
	return err
}

// period returns the distance between the weights of a level, or 0 if it has only one.
func (s *search) period() wide.Int {
	if s.lattice[1] == nil {
		return wide.Int{}
	}
	return s.lattice[1][1]
}

// nearest returns the weight at a level that is nearest to the capacity on its side,
// if there is any.
func (s *search) nearest(level wide.Int) (weight wide.Int, exists bool) {
	p, rest := &s.problem, []wide.Int{level, s.problem.Capacity}
	s.lattice.Reduce(rest)
	if weight = p.Capacity.Sub(rest[1]); p.Sense == model.AtLeast && weight.Less(p.Capacity) {
		weight = weight.Add(s.period())
	}
	return weight, rest[0].IsZero() && p.Sense.Allows(weight, p.Capacity)
}

// meetsBound reports whether the incumbent is as good as the engine's bound.
func (s *search) meetsBound() bool {
	return s.best.Found && s.engine.Bounded && !s.best.Profit.Less(s.engine.Bound)
}

// relax solves all the levels that are left at once, in whole steps. That ends the
// search if its optimum suits the true capacity, as it must once no level is in
// doubt, or if it is no better than the incumbent.
func (s *search) relax() error {
	fewest := !s.Fold.IsZero()
	a, _, fits, err := s.solveInSteps(false)
	if err != nil {
		return err
	}
	switch {
	case !a.Found || s.best.Found && a.Profit.Less(s.bestProfit()):
		s.solved = true
	case !fewest:
		s.solved = s.best.Found && !s.bestProfit().Less(a.Profit)
	case fits: // the fewest pieces take longer to find, so they wait until they may count
		_, profit, _, err := s.solveInSteps(true)
		if err != nil {
			return err
		}
		s.solved = !s.best.Profit.Less(profit)
	}
	s.relaxed = true
	return nil
}

// solveInSteps solves the relaxation, and offers its solution.
func (s *search) solveInSteps(fewest bool) (a model.Answer, profit wide.Int, fits bool, err error) {
	defer s.Meter.ReleaseTo(s.Meter.Held())
	md, err := s.model(s.problem.Sense, s.profit)
	if md.Fewest = fewest; err == nil {
		a, err = s.Solve(s.Meter, md, s.level.total)
	}
	profit, fits = s.offer(a)
	return a, profit, fits, err
}

// model returns the problem in whole steps, with the given profits.
func (s *search) model(sense model.Sense, profit func(place int) wide.Int) (*model.Model, error) {
	md := &model.Model{Sense: sense}
	err := s.Meter.Reserve(itemBytes * int64(len(s.steps)))
	for place := 0; place < len(s.steps) && err == nil; place++ {
		if md.Items.Append(model.WideItem{Weight: wide.Of(s.steps[place]), Profit: profit(place)}); s.problem.Max != nil {
			md.Max.Append(s.problem.Max.At(s.order[place]))
		}
		err = s.Meter.Spend(model.WideWork)
	}
	return md, err
}

// offer keeps the solution of a part, if it is one of the whole and the best so far.
// It returns its true profit, and whether it suits the capacity.
func (s *search) offer(a model.Answer) (profit wide.Int, fits bool) {
	picks := slices.Clone(a.Picks)
	for i := range picks {
		picks[i].Item = s.order[picks[i].Item]
	}
	weight, profit := s.problem.Items.Totals(picks)
	if fits = a.Found && s.problem.Sense.Allows(weight, s.problem.Capacity); fits {
		offer(&s.best, profit, picks)
	}
	return profit, fits
}
