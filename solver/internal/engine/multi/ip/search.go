package ip

import (
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Search is what all the methods of one solve report to.
type Search struct {
	Meter *meter.Meter
	Best  *portfolio.Incumbent
	// Pool, if set, collects the solutions. The program must then keep them all.
	Pool *Pool
	// Relaxed is the bound of the latest linear relaxation, in the incumbent's profits.
	Relaxed wide.Int
	// Tamper, if set, may change the multipliers that floats propose. Tests show
	// with it that no answer depends on them.
	Tamper func(multipliers []float64)
}

// Need returns the least profit of p that beats the incumbent.
func (s *Search) Need(p *Program) wide.Int { return s.Best.Profit.Sub(p.Offset).Div(p.Unit).Plus(1) }

// Bound returns the most profit of p that the incumbent's bound allows.
func (s *Search) Bound(p *Program) wide.Int { return s.Best.Bound.Sub(p.Offset).Div(p.Unit) }

// Centre returns the counts of p that are nearest to the best solution known, or nil.
func (s *Search) Centre(p *Program) []wide.Int {
	switch {
	case s.Pool != nil:
		return p.Nearest(s.Pool.Best())
	case s.Best.Found:
		return p.Nearest(s.Best.Solution())
	}
	return nil
}

// Offer reports a solution of p. Its picks are written only if it stays the best.
func (s *Search) Offer(p *Program, profit wide.Int, appendPicks func([]model.Pick) []model.Pick) {
	if profit = p.Worth(profit); s.Pool == nil {
		s.Best.Defer(profit, deferred(func() []model.Pick { return p.Lift(appendPicks(nil)) }))
	} else if s.Best.Profit.Less(profit) && !s.Pool.Ceiling.Less(profit) {
		s.Pool.picks = model.Tidy(p.Lift(appendPicks(s.Pool.picks[:0])))
		if worst, full := s.Pool.add(profit); full {
			s.Best.Defer(worst, nil)
		}
	}
}

// Try reports counts that are within their columns' bounds, if they keep every row.
func (s *Search) Try(p *Program, picks []model.Pick) bool {
	activities := make([]wide.Int, len(p.Rows))
	profit := p.Totals(picks, activities)
	for i, row := range p.Rows {
		if !row.Holds(activities[i]) {
			return false
		}
	}
	s.Offer(p, profit, func(to []model.Pick) []model.Pick { return append(to, picks...) })
	return true
}

// Tighten reports that no better solution has more profit in p than the bound.
// It is for a program that holds an optimum, if the incumbent is none.
func (s *Search) Tighten(p *Program, bound wide.Int, method string) {
	s.Best.Tighten(p.Worth(bound), method)
}

// Aside runs a search of only some solutions, within some work. What it proves holds only for those, so
// it has an incumbent of its own.
func (s *Search) Aside(work int64, search func(*Search) error) error {
	defer s.Meter.ReleaseTo(s.Meter.Held())
	part := *s
	part.Best = &portfolio.Incumbent{Found: s.Best.Found, Profit: s.Best.Profit, Bounded: true, Bound: s.Best.Bound}
	err := s.Meter.WithinWork(work, func() error { return search(&part) })
	if s.Best.Profit.Less(part.Best.Profit) {
		s.Best.Offer(part.Best.Profit, part.Best.Solution())
	}
	return err
}

// Close reports that nothing beats the incumbent.
func (s *Search) Close(method string) { s.Best.Tighten(s.Best.Profit, method) }

// A deferred is a [portfolio.Solution].
type deferred func() []model.Pick

func (d deferred) AppendPicks(picks []model.Pick) []model.Pick { return append(picks, d()...) }
