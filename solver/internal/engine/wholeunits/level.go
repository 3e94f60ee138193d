package wholeunits

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A rate is about how much of something there is in a step, as a fraction.
type rate struct{ amount, steps wide.Int }

// rest returns what is left of an amount after so many steps, times the denominator.
// A level's total of steps is fixed, so the rests can stand in for the amounts.
func (r rate) rest(amount, steps wide.Int) wide.Int {
	return amount.Mul(r.steps).Sub(r.amount.Mul(steps))
}

// closestRate returns the convergent of the mean's continued fraction that leaves the
// smallest rests of the weights: a 119th, say, for prices net of a tax of 19%.
func (s *search) closestRate(mean rate) (best rate, err error) {
	var least wide.Int
	before, last := rate{steps: wide.Of(1)}, rate{amount: wide.Of(1)}
	for !mean.steps.IsZero() && err == nil {
		quotient, remainder := mean.amount.DivMod(mean.steps)
		before, last = last, rate{last.amount.Mul(quotient).Add(before.amount), last.steps.Mul(quotient).Add(before.steps)}
		mean = rate{mean.steps, remainder}
		var rests wide.Int
		for i := 0; i < len(s.weights); i += len(s.weights)/(4*sampleSize) + 1 {
			rests = rests.Add(last.rest(s.weights[i], s.steps(i)).Abs())
		}
		if best.steps.IsZero() || rests.Less(least) {
			best, least = last, rests
		}
		err = s.Meter.Spend(4 * sampleSize * model.WideWork)
	}
	return best, err
}

// period returns the distance between the weights of a level, or 0 if it has only one.
func (s *search) period() wide.Int {
	if s.lattice[1] == nil {
		return wide.Int{}
	}
	return s.lattice[1][1]
}

// nearest returns the weight of the level that is nearest to the capacity on its side,
// if there is any.
func (s *search) nearest() (weight wide.Int, exists bool) {
	p, rest := &s.problem, []wide.Int{s.level, s.problem.Capacity}
	s.lattice.Reduce(rest)
	if weight = p.Capacity.Sub(rest[1]); p.Sense == model.AtLeast && weight.Less(p.Capacity) {
		weight = weight.Add(s.period())
	}
	return weight, rest[0].IsZero() && p.Sense.Allows(weight, p.Capacity)
}

// solveLevel tries the ties and then the engine for several limits, each for the given
// work. To prefer the fewest pieces, it finds the optimal profit first, and then makes
// that one more limit. A folded profit would hide the pieces from the bounds.
func (s *search) solveLevel(work int64) error {
	defer s.Meter.ReleaseTo(s.Meter.Held())
	capacity, possible := s.nearest()
	if !possible {
		return nil
	}
	md, err := s.levelModel(capacity)
	if err != nil {
		return err
	}
	var a model.Answer
	err = s.Meter.WithinWork(work, func() (err error) {
		a, err = s.solveTies(md, work)
		return err
	})
	if errors.Is(err, meter.ErrWork) {
		err = s.Meter.WithinWork(work, func() (err error) {
			a, err = s.Solve(s.Meter, md, s.level)
			return err
		})
	}
	if piecesCount := s.offer(a); err != nil || !piecesCount || s.optimum != nil {
		return err
	}
	s.optimum = &a.Profit
	return s.solveLevel(work)
}

// levelModel returns the level as an exact fill in steps, with the rests of the weights
// as its first limit. The rests of the profits are its objective, or else its second limit.
func (s *search) levelModel(capacity wide.Int) (*model.Model, error) {
	if err := s.Meter.Reserve(columnBytes * int64(len(s.weights))); err != nil {
		return nil, err
	}
	md, sense := &model.Model{Sense: model.Exactly, Max: s.inSteps.Max}, s.problem.Sense
	var weights, profits []wide.Int
	for place, weight := range s.weights {
		item := s.inSteps.Items.At(place)
		item.Profit = s.profitRate.rest(item.Profit, item.Weight)
		if weights = append(weights, s.weightRate.rest(weight, item.Weight)); s.optimum != nil {
			profits, item.Profit = append(profits, item.Profit), wide.Of(-1)
		}
		md.Items.Append(item)
		if err := s.Meter.Spend(model.WideWork); err != nil {
			return nil, err
		}
	}
	left := s.weightRate.rest(capacity, s.level)
	md.Limits = []model.Limit{{WideUse: weights, Min: left, Max: left, HasMin: sense != model.AtMost, HasMax: sense != model.AtLeast}}
	if s.optimum != nil {
		md = md.With(model.Limit{WideUse: profits, Min: *s.optimum, Max: *s.optimum, HasMin: true, HasMax: true})
	}
	return md, nil
}

// hopeless reports whether so much objective of the level's model cannot beat the incumbent.
func (s *search) hopeless(objective wide.Int) bool {
	profit := s.profitRate.amount.Mul(s.level)
	if s.optimum != nil { // the objective is minus the pieces
		profit = profit.Add(*s.optimum).Mul(s.Fold).Add(objective)
	} else {
		profit = profit.Add(objective).Mul(wide.Max(s.Fold, wide.Of(1)))
	}
	return s.best.Found && !s.best.Profit.Less(profit)
}
