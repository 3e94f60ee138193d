package grid

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/portfolio"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A search goes through the levels of one problem: downwards from the highest that
// can fit, or for a cover upwards from the lowest that can reach the demand.
type search struct {
	*Solver
	steps []int64
	// step and stepProfit are about the weight and the profit of one step.
	step, stepProfit wide.Int

	level, direction wide.Int
	// doubtful counts the levels, from this one on, that a solution can be at and
	// weigh just the capacity.
	doubtful int64
	relaxed  bool // whether the relaxation from this level on has been solved
	solved   bool
	best     portfolio.Incumbent // without a bound
}

// itemBytes is what an item takes in a part's model, at the widest.
const itemBytes = 160

func newSearch(solver *Solver, steps []int64) (*search, error) {
	s, p := &search{Solver: solver, steps: steps, direction: wide.Of(-1)}, solver.problem
	defer s.Meter.ReleaseTo(s.Meter.Held())
	order, err := meter.Make[int](s.Meter, int64(len(steps)))
	if err != nil {
		return nil, err
	}
	var weight, profit, total wide.Int
	for i, k := range steps {
		item := s.item(i)
		order[i], weight, profit, total = i, weight.Add(item.Weight), profit.Add(item.Profit), total.Plus(k)
		if err := s.Meter.Spend(model.WideWork); err != nil {
			return nil, err
		}
	}
	s.step, s.stepProfit = weight.Add(total.Rsh(1)).Div(total), profit.Add(total.Rsh(1)).Div(total)
	err = meter.Sort(s.Meter, order, func(i, j int) int {
		return p.Items.At(i).Weight.Times(steps[j]).Cmp(p.Items.At(j).Weight.Times(steps[i]))
	})
	if err != nil {
		return nil, err
	}
	highest, _ := s.fill(order)
	slices.Reverse(order)
	_, lowest := s.fill(order)
	if s.level, s.doubtful = highest, max(highest.Sub(lowest).Plus(1).Int64(), 0); p.Sense == model.AtLeast {
		s.level, s.direction = lowest, wide.Of(1)
	}
	return s, nil
}

// item returns an item with its profit unfolded.
func (s *search) item(i int) model.WideItem {
	item := s.problem.Items.At(i)
	if !s.Fold.IsZero() {
		item.Profit = item.Profit.Plus(1).Div(s.Fold)
	}
	return item
}

// fill takes items in order, and a fraction of the last, to weigh just the capacity.
// It returns their level, rounded down and up. If all of them are too light, it
// returns their level and the next.
func (s *search) fill(order []int) (down, up wide.Int) {
	p, room := &s.problem, s.problem.Capacity
	for _, i := range order {
		weight := p.Items.At(i).Weight
		if p.Max == nil || !weight.Mul(p.Max.At(i)).Less(room) {
			room = room.Times(s.steps[i])
			return down.Add(room.Div(weight)), down.Add(room.CeilDiv(weight))
		}
		down, room = down.Add(p.Max.At(i).Times(s.steps[i])), room.Sub(weight.Mul(p.Max.At(i)))
	}
	return down, down.Plus(1)
}

// run goes on from the part that it last stopped in.
func (s *search) run() error {
	for !s.solved {
		var err error
		switch {
		case s.level.Sign() < 0 || s.problem.Sense == model.Exactly && s.doubtful == 0:
			s.solved = true
		case s.problem.Sense != model.Exactly && !s.relaxed:
			err = s.relax()
		default:
			err = s.solveLevel()
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// relax solves all the levels that are left at once, in whole steps. That ends the
// search if its optimum suits the true capacity, as it must once no level is in
// doubt, or if it is no better than the incumbent.
func (s *search) relax() error {
	defer s.Meter.ReleaseTo(s.Meter.Held())
	md, err := s.model(s.problem.Sense, wide.Int{})
	if err != nil {
		return err
	}
	a, err := s.Solve(s.Meter, md, s.level)
	if s.offer(a); err != nil {
		return err
	}
	_, profit := s.problem.Items.Totals(a.Picks)
	s.relaxed, s.solved = true, !a.Found || s.best.Found && !s.best.Profit.Less(profit)
	return nil
}

// solveLevel solves one level. Its total of steps is fixed, so a multiple of the
// steps may be taken off the weights and the profits, which leaves them small.
func (s *search) solveLevel() error {
	defer s.Meter.ReleaseTo(s.Meter.Held())
	md, err := s.model(model.Exactly, s.stepProfit)
	if err != nil {
		return err
	}
	p, left := &s.problem, s.problem.Capacity.Sub(s.step.Mul(s.level))
	rest := model.Limit{Min: left, Max: left, HasMin: p.Sense != model.AtMost, HasMax: p.Sense != model.AtLeast}
	rest.WideUse = make([]wide.Int, len(s.steps))
	for i, k := range s.steps {
		rest.WideUse[i] = p.Items.At(i).Weight.Sub(s.step.Times(k))
	}
	md.Limits = []model.Limit{rest}
	a, err := s.Solve(s.Meter, md, s.level)
	if s.offer(a); err == nil {
		s.level, s.doubtful, s.relaxed = s.level.Add(s.direction), s.doubtful-1, false
	}
	return err
}

// model returns the problem in whole steps, with so much less profit for each.
func (s *search) model(sense model.Sense, stepProfit wide.Int) (*model.Model, error) {
	md := &model.Model{Sense: sense, Fewest: !s.Fold.IsZero()}
	if s.problem.Max != nil {
		md.Max = *s.problem.Max
	}
	err := s.Meter.Reserve(itemBytes * int64(len(s.steps)))
	for i := 0; i < len(s.steps) && err == nil; i++ {
		md.Items.Append(model.WideItem{Weight: wide.Of(s.steps[i]), Profit: s.item(i).Profit.Sub(stepProfit.Times(s.steps[i]))})
		err = s.Meter.Spend(model.WideWork)
	}
	return md, err
}

// offer keeps the solution of a part, if it is one of the whole and the best so far.
func (s *search) offer(a model.Answer) {
	if weight, profit := s.problem.Items.Totals(a.Picks); a.Found && s.problem.Sense.Allows(weight, s.problem.Capacity) {
		offer(&s.best, profit, a.Picks)
	}
}
