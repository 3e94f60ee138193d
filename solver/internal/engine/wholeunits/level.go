package wholeunits

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
)

// A rate is about how much of something there is in a step, as a fraction.
type rate struct{ amount, steps wide.Int }

// rest returns what is left of an amount after so many steps, times the denominator.
// A level's total of steps is fixed, so the rests can stand in for the amounts.
func (r rate) rest(amount, steps wide.Int) wide.Int {
	return amount.Mul(r.steps).Sub(r.amount.Mul(steps))
}

// mean returns an amount per step over all the items, as a fraction.
func (s *search) mean(amount func(i int) wide.Int) (total, steps wide.Int) {
	for i, k := range s.steps {
		total, steps = total.Add(amount(i)), steps.Plus(k)
	}
	return total, steps
}

// closestRate returns the convergent of the mean's continued fraction that leaves the
// smallest rests: a 119th, say, for prices net of a tax of 19%.
func (s *search) closestRate(amount func(i int) wide.Int) (best rate, err error) {
	var least wide.Int
	total, steps := s.mean(amount)
	before, last := rate{steps: wide.Of(1)}, rate{amount: wide.Of(1)}
	for !steps.IsZero() && err == nil {
		quotient, remainder := total.DivMod(steps)
		before, last = last, rate{last.amount.Mul(quotient).Add(before.amount), last.steps.Mul(quotient).Add(before.steps)}
		total, steps = steps, remainder
		var rests wide.Int
		for i := 0; i < len(s.steps); i += len(s.steps)/(4*sampleSize) + 1 {
			rests = rests.Add(last.rest(amount(i), wide.Of(s.steps[i])).Abs())
		}
		if best.steps.IsZero() || rests.Less(least) {
			best, least = last, rests
		}
		err = s.Meter.Spend(4 * sampleSize * model.WideWork)
	}
	return best, err
}

// A level is the part of a problem whose solutions have one total of steps. To prefer
// the fewest pieces, it finds the optimal profit first, and then makes that one more
// limit. A folded profit would hide the pieces from the bounds.
type level struct {
	*search
	total wide.Int
	// capacity is the nearest weight to the problem's that the level can have.
	capacity wide.Int
	// optimum is the optimal profit, once only the pieces are left to minimise.
	optimum *wide.Int
}

// solve goes on until a step takes every method more than the work.
func (l *level) solve(work int64) error {
	for {
		a, err := l.step(work)
		folded, _ := l.offer(a)
		profit := l.unfold(folded, a.Picks)
		if err != nil || !a.Found || l.Fold.IsZero() || l.optimum != nil || profit.Less(l.bestProfit()) {
			return err
		}
		l.optimum = &profit
	}
}

// step tries the ties and then the engine, each for the given work.
func (l *level) step(work int64) (a model.Answer, err error) {
	err = l.Meter.WithinWork(work, func() (err error) {
		a, err = l.solveTies(work)
		return err
	})
	if errors.Is(err, meter.ErrWork) {
		err = l.Meter.WithinWork(work, func() (err error) {
			a, err = l.solveLimits()
			return err
		})
	}
	return a, err
}

// rests lists what a rate leaves of each item's amount.
func (l *level) rests(r rate, amount func(place int) wide.Int) []wide.Int {
	rests := make([]wide.Int, len(l.steps))
	for place, k := range l.steps {
		rests[place] = r.rest(amount(place), wide.Of(k))
	}
	return rests
}

// solveLimits gives the level to the engine for several limits.
func (l *level) solveLimits() (model.Answer, error) {
	defer l.Meter.ReleaseTo(l.Meter.Held())
	md, err := l.model(model.Exactly, func(place int) wide.Int {
		if l.optimum != nil {
			return wide.Of(-1)
		}
		return l.profitRate.rest(l.profit(place), wide.Of(l.steps[place]))
	})
	if err != nil {
		return model.Answer{}, err
	}
	sense, left := l.problem.Sense, l.weightRate.rest(l.capacity, l.total)
	md.Limits = []model.Limit{{WideUse: l.rests(l.weightRate, l.weight), Min: left, Max: left, HasMin: sense != model.AtMost, HasMax: sense != model.AtLeast}}
	if l.optimum != nil {
		left = l.profitRate.rest(*l.optimum, l.total)
		md.Limits = append(md.Limits, model.Limit{WideUse: l.rests(l.profitRate, l.profit), Min: left, Max: left, HasMin: true, HasMax: true})
	}
	return l.Solve(l.Meter, md, l.total)
}

// solveTies solves the level as a [system]. It finds nothing if the incumbent is better.
func (l *level) solveTies(work int64) (a model.Answer, err error) {
	defer l.Meter.ReleaseTo(l.Meter.Held())
	if err := l.Meter.Reserve(columnBytes * int64(len(l.steps))); err != nil {
		return a, err
	}
	counts, err := l.system().solve(l.least(), work)
	if counts != nil {
		a = model.Answer{Found: true, Picks: ip.PicksOf(counts[:len(l.steps)])}
	}
	return a, err
}

// least returns the least objective that is of interest, or nil for any.
func (l *level) least() *wide.Int {
	switch {
	case !l.best.Found:
		return nil
	case l.Fold.IsZero():
		return new(l.best.Profit.Plus(1))
	case l.optimum == nil:
		return new(l.bestProfit())
	default: // the objective is minus the pieces
		return new(l.best.Profit.Plus(1).Sub(l.optimum.Mul(l.Fold)))
	}
}

// system returns the level's equations. Their last column is the slack.
func (l *level) system() *system {
	p, n := &l.problem, len(l.steps)
	y := &system{l.Solver, ip.Program{Columns: make([]ip.Column, n+1), Unit: wide.Of(1)}}
	steps, rests, left := make([]wide.Int, n), l.rests(l.weightRate, l.weight), l.weightRate.rest(l.capacity, l.total)
	reach := left.Abs()
	for j, k := range l.steps {
		c := &y.Columns[j]
		if steps[j], c.Profit, c.High = wide.Of(k), l.profit(j), ip.Implied(l.total, wide.Of(k)); p.Max != nil {
			c.High = wide.Min(c.High, p.Max.At(l.order[j]))
		}
		if reach = reach.Add(rests[j].Abs().Mul(c.High)); l.optimum != nil {
			c.Profit = wide.Of(-1)
		}
	}
	switch slack := l.weightRate.steps.Mul(l.period()); p.Sense {
	case model.AtMost:
		rests, y.Columns[n].High = append(rests, slack), reach
	case model.AtLeast:
		rests, y.Columns[n].High = append(rests, slack.Neg()), reach
	}
	y.addEquation(steps, l.total)
	if y.addEquation(rests, left); l.optimum != nil {
		y.addEquation(l.rests(l.profitRate, l.profit), l.profitRate.rest(*l.optimum, l.total))
	}
	return y
}
