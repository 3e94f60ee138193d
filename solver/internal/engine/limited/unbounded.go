package limited

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited"
)

// The unbounded relaxation serves a problem whose break item cannot run out,
// which is then close to one without limits. It keeps the denser rows whole,
// lifts the limits of the others, and asks the engine that knows no limits.
//
// A solution either keeps those rows whole too, and is no better than that
// optimum, or gives up a copy and has its reduced cost. The optimum is itself a
// solution if it happens to be in stock.
type unbounded struct {
	main  *search
	tried int64 // the work of the last try
}

func (u *unbounded) turn(work int64) error {
	s := u.main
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
	whole, lifted, sign, taken := removing, s.Rows[s.Start:], int64(1), s.Taken
	if s.isCover() {
		whole, lifted, sign, taken = adding, s.Rows[:s.End], -1, s.Break.Copies.Sub(s.Taken)
	}
	optimum, err := solveLifted(s.problem, lifted, taken.Mul(s.Break.Weight).Add(s.Gap.Times(sign)), 4*work)
	bound := s.best.Profit
	if errors.Is(err, meter.ErrWork) {
		return nil
	} else if err == nil && optimum.Found {
		bound = s.Base.Profit.Sub(taken.Mul(s.Break.Profit).Times(sign)).Add(optimum.Profit)
		err = offerInStock(s, lifted, model.Tidy(optimum.Solution()), sign)
	}
	if err == nil {
		err = s.eachWithin(whole, s.CostAt(s.best.Profit), sample{}, func(r row) bool {
			bound = wide.Max(bound, s.ProfitAt(s.ReducedCost(new(s.Lot(r)))))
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
func solveLifted(p *problem, rows []row, capacity wide.Int, work int64) (best portfolio.Incumbent, err error) {
	const itemBytes = 128 // in both lists, at their widest, and as a pick
	if err := p.meter.Reserve(itemBytes * int64(len(rows))); err != nil {
		return best, err
	}
	items := model.Items{Small: make([]model.Item, 0, len(rows))}
	for i := 0; i < len(rows) && err == nil; i++ {
		items.Append(p.posed.Items.At(int(rows[i])))
		err = p.meter.Tick(i)
	}
	if err == nil {
		err = p.meter.WithinWork(work, func() error {
			return unlimited.Solve(p.meter, model.Problem{Items: &items, Sense: p.posed.Sense, Capacity: capacity}, &best)
		})
	}
	return best, err
}

// offerInStock offers tidy picks of the lifted rows, if the stock of each kind holds them.
func offerInStock(s *search, lifted []row, picks []model.Pick, sign int64) error {
	var changes []lot
	for _, pick := range picks {
		var left wide.Int
		for place, r := range lifted {
			if s.Compare(r, lifted[pick.Item]) == 0 {
				left = left.Add(s.Max.At(int(r))).Sub(model.CountOf(picks, place))
			}
		}
		if err := s.meter.Spend(len(lifted) * s.RowWork); err != nil || left.Sign() < 0 {
			return err
		}
		if r := lifted[pick.Item]; s.Compare(r, s.Break.Row) != 0 {
			changes = append(changes, s.Lot(r).Of(pick.Count.Times(sign)))
		}
	}
	s.offer(nil, changes...)
	return nil
}
