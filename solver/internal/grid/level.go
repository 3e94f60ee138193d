package grid

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A rate is about how much of something there is in a step, as a fraction.
type rate struct{ amount, steps wide.Int }

// rest returns what is left of an amount after so many steps, times the denominator.
// A level's total of steps is fixed, so the rests can stand in for the amounts.
func (r rate) rest(amount, steps wide.Int) wide.Int {
	return amount.Mul(r.steps).Sub(r.amount.Mul(steps))
}

// rates returns the nearest whole rate of an amount, and the convergent of its
// continued fraction that leaves the smallest rests: a third, say, for hours.
func (s *search) rates(amount func(i int) wide.Int) (whole, best rate, err error) {
	var total, steps, least wide.Int
	for i, k := range s.steps {
		total, steps = total.Add(amount(i)), steps.Plus(k)
	}
	whole = rate{total.Add(steps.Rsh(1)).Div(steps), wide.Of(1)}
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
	return whole, best, err
}

// solveLevel gives both methods for a level the work.
func (s *search) solveLevel(work int64) error {
	var possible bool
	if s.capacity, possible = s.lattice.nearest(s.level, s.problem.Capacity, s.problem.Sense); !possible {
		return nil
	}
	err := s.Meter.WithinWork(work, func() error { return s.solveTies(work) })
	if errors.Is(err, errUndecided) || errors.Is(err, meter.ErrWork) {
		err = s.Meter.WithinWork(work, s.solveLimits)
	}
	return err
}

// solveLimits gives a level to the engine for several limits.
func (s *search) solveLimits() error {
	defer s.Meter.ReleaseTo(s.Meter.Held())
	md, err := s.model(model.Exactly, s.wholeProfit)
	if err != nil {
		return err
	}
	p, left := &s.problem, s.wholeWeight.rest(s.capacity, s.level)
	rest := model.Limit{Min: left, Max: left, HasMin: p.Sense != model.AtMost, HasMax: p.Sense != model.AtLeast}
	rest.WideUse = make([]wide.Int, len(s.steps))
	for i, k := range s.steps {
		rest.WideUse[i] = s.wholeWeight.rest(s.weight(i), wide.Of(k))
	}
	md.Limits = []model.Limit{rest}
	a, err := s.Solve(s.Meter, md, s.level)
	s.offer(a)
	return err
}

// solveTies solves a level as a [system]. To find the fewest pieces, it then makes
// the optimal profit one more equation.
func (s *search) solveTies(work int64) error {
	defer s.Meter.ReleaseTo(s.Meter.Held())
	if err := s.Meter.Reserve(columnBytes * int64(len(s.steps))); err != nil {
		return err
	}
	y, n := s.system(), len(s.steps)
	var least *wide.Int
	if s.best.Found {
		least = new(s.bestProfit())
		if s.Fold.IsZero() {
			*least = least.Plus(1)
		}
	}
	counts, profit, err := y.solve(least, work)
	if counts == nil {
		return err
	}
	if s.offer(model.Answer{Found: true, Picks: ip.PicksOf(counts[:n])}); s.Fold.IsZero() {
		return nil
	}
	y.addEquation(s.profitRate.rest(profit, s.level), func(j int) (rest wide.Int) {
		if j < n {
			rest = s.profitRate.rest(s.profit(j), wide.Of(s.steps[j]))
		}
		return rest
	})
	for j := range n {
		y.Columns[j].Profit = wide.Of(-1)
	}
	if counts, _, err = y.solve(nil, work); counts != nil {
		s.offer(model.Answer{Found: true, Picks: ip.PicksOf(counts[:n])})
	}
	return err
}

// system returns the equations of the level: for its steps, and for its weight. A
// last column is the slack.
func (s *search) system() *system {
	p, n := &s.problem, len(s.steps)
	y := &system{s.Solver, ip.Program{Columns: make([]ip.Column, n+1), Unit: wide.Of(1)}}
	for j, k := range s.steps {
		if y.Columns[j] = (ip.Column{Profit: s.profit(j), High: ip.Implied(s.level, wide.Of(k))}); p.Max != nil {
			y.Columns[j].High = wide.Min(y.Columns[j].High, p.Max.At(s.order[j]))
		}
	}
	slack := s.weightRate.steps.Mul(s.lattice.period)
	if p.Sense == model.AtLeast {
		slack = slack.Neg()
	}
	y.addEquation(s.level, func(j int) (k wide.Int) {
		if j < n {
			k = wide.Of(s.steps[j])
		}
		return k
	})
	left := s.weightRate.rest(s.capacity, s.level)
	reach := left.Abs()
	y.addEquation(left, func(j int) wide.Int {
		if j == n {
			return slack
		}
		rest := s.weightRate.rest(s.weight(j), wide.Of(s.steps[j]))
		reach = reach.Add(rest.Abs().Mul(y.Columns[j].High))
		return rest
	})
	if p.Sense != model.Exactly {
		y.Columns[n].High = reach
	}
	return y
}
