package limited

import (
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited"
	"github.com/ukpb/ukpb/solver/internal/relax/dantzig"
)

// The unbounded relaxation serves a problem whose break item cannot run out,
// which is then close to one without limits. It keeps the denser rows whole,
// lifts the limits of the others, and asks the engine that knows no limits.
//
// A solution either keeps those rows whole too, and is no better than that
// optimum, or gives up a copy and has its reduced cost. The optimum is itself a
// solution if it happens to be in stock.
type unbounded struct {
	search *search
	tried  int64 // the work of the last try
}

func (u *unbounded) turn(work int64) error {
	s := u.search
	if s.Break.Copies.Mul(s.Break.Weight).Less(s.posed.Capacity) {
		return portfolio.Retire
	}
	// Each try starts afresh, so it takes the work of several turns at once.
	if work < leastUnbound*(firstTurn+int64(len(s.Rows))) || work < 4*u.tried {
		return nil
	}
	u.tried = work
	defer s.meter.ReleaseTo(s.meter.Held())
	// A cover's break solution is what it leaves out, so there the sides change places.
	whole, lifted, sign := removing, s.Rows[s.Start:], int64(1)
	part := s.Break
	part.Copies = s.Taken
	if s.isCover() {
		whole, lifted, sign, part.Copies = adding, s.Rows[:s.End], -1, s.Break.Copies.Sub(s.Taken)
	}
	var optimum portfolio.Incumbent
	err := solveLifted(s.problem, lifted, dantzig.TotalOf(part).Weight.Add(s.Gap.Times(sign)), 4*work, &optimum)
	if errors.Is(err, meter.ErrWork) {
		return nil
	}
	bound := s.best.Profit
	if err == nil && optimum.Found {
		bound = s.Base.Profit.Sub(dantzig.TotalOf(part).Profit.Times(sign)).Add(optimum.Profit)
		err = u.adopt(lifted, optimum.Solution(), sign, bound)
	}
	if err == nil {
		err = s.eachWithin(whole, s.CostAt(s.best.Profit), sample{}, func(r row) bool {
			item := s.Lot(r)
			bound = wide.Max(bound, s.ProfitAt(s.ReducedCost(&item)))
			return true
		})
	}
	if err != nil {
		return err
	}
	s.best.Tighten(bound, "unbounded relaxation")
	return portfolio.Retire
}

// solveLifted solves some rows of the problem as it was posed, without limits.
func solveLifted(p *problem, rows []row, capacity wide.Int, work int64, best *portfolio.Incumbent) error {
	const itemBytes = 128 // in both lists, at their widest, and as a pick
	if err := p.meter.Reserve(itemBytes * int64(len(rows))); err != nil {
		return err
	}
	items := model.Items{Small: make([]model.Item, 0, len(rows))}
	for i, r := range rows {
		items.Append(p.posed.Items.At(int(r)))
		if err := p.meter.Tick(i); err != nil {
			return err
		}
	}
	return p.meter.WithinWork(work, func() error {
		return unlimited.Solve(p.meter, model.Problem{Items: &items, Sense: p.posed.Sense, Capacity: capacity}, best)
	})
}

// adopt offers the picks of the lifted rows, if the stock of each kind holds them.
func (u *unbounded) adopt(lifted []row, picks []model.Pick, sign int64, profit wide.Int) error {
	s := u.search
	solution, missing := Plan{relaxation: &s.relaxation}, newKinds(&s.Table, len(picks))
	for _, pick := range picks {
		change := s.Lot(lifted[pick.Item])
		change.Copies = pick.Count.Times(sign)
		solution.changes = append(solution.changes, change)
		missing.add(change.Row, pick.Count)
	}
	err := s.Each(lifted, func(r row) bool {
		if kind := missing.of(r); kind != nil {
			kind.copies = kind.copies.Sub(s.Max.At(int(r)))
		}
		return true
	})
	if err != nil || slices.ContainsFunc(missing.list, func(k kind) bool { return k.copies.Sign() > 0 }) {
		return err
	}
	if s.isCover() {
		solution.breaks = s.Break.Copies
	}
	s.best.Defer(profit, &solution)
	return nil
}
