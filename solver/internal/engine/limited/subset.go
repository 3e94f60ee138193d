package limited

import (
	"cmp"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/limited/sums"
	"github.com/ukpb/ukpb/solver/internal/relax/dantzig"
)

// solveSubsetSum serves a round in which every row within the threshold is level:
// it has no reduced cost. A solution that changes only those loses nothing but its
// slack, so the best is the fullest, and the profits play no part. Any other
// solution has the reduced cost of some other row.
func solveSubsetSum(s *search, work int64) error {
	level, count := s.isExact() || s.Break.Profit.Sign() > 0, int64(0)
	room, bound := s.Gap.Add(s.Taken.Mul(s.Break.Weight)), s.best.Profit
	for which := range s.sides {
		err := s.EachWithin(s.Side(which), s.CostAt(s.best.Profit), dantzig.Sample{}, func(r row) bool {
			item := s.Lot(r)
			if cost := s.ReducedCost(&item); !cost.IsZero() {
				level, bound = level && s.threshold.Less(cost), wide.Max(bound, s.ProfitAt(cost))
			} else if count++; which == removing {
				room = room.Add(dantzig.TotalOf(item).Weight)
			}
			level = level && count < min(work/kindStates, mostLevelRows)
			return level
		})
		if err != nil || !level {
			return err
		}
	}
	defer s.meter.ReleaseTo(s.meter.Held())
	kinds, err := levelKinds(s)
	if err != nil {
		return err
	}
	bundles, p, err := split(s.meter, kinds, room)
	if err != nil || bundles == nil || p.Work() > subsetSumTurns*work {
		return err
	}
	taken, err := p.Solve(s.meter)
	if err != nil {
		return err
	}
	// The level rows are emptied, and then given the subset.
	changes, err := meter.Reuse[lot](s.meter, nil, len(bundles)+int(count))
	if err != nil {
		return err
	}
	slack := room
	for i, bundle := range bundles {
		if taken[i] {
			changes, slack = append(changes, bundle), slack.Plus(-p.Weights[i])
		}
	}
	err = s.EachWithin(s.Side(removing), wide.Int{}, dantzig.Sample{}, func(r row) bool {
		all := s.Lot(r)
		all.Copies = all.Copies.Neg()
		changes = append(changes, all)
		return true
	})
	if err != nil {
		return err
	}
	if s.closing.Allows(slack) {
		s.best.Defer(s.ProfitAt(slack.Mul(s.Break.Profit)), &plan{relaxation: &s.relaxation, changes: changes})
	}
	s.best.Tighten(bound, "subset sum")
	return portfolio.Retire
}

// levelKinds returns the kinds of no reduced cost, with all their copies.
func levelKinds(s *search) (kinds []lot, err error) {
	var stopped error
	err = s.EachWithin(s.Rows, wide.Int{}, dantzig.Sample{}, func(r row) bool {
		if kinds, stopped = meter.Grow(s.meter, kinds, 1); stopped == nil {
			kinds = append(kinds, s.Lot(r))
		}
		return stopped == nil
	})
	return newShares(&s.Table, kinds).kinds, cmp.Or(err, stopped)
}

// split poses the subset sum of the kinds' bundles. It returns none if their
// weights are too large for one.
func split(m *meter.Meter, kinds []lot, room wide.Int) (bundles []lot, p sums.Problem, err error) {
	var total wide.Int
	for _, kind := range kinds {
		kind.Copies = wide.Min(kind.Copies, room.Div(kind.Weight))
		if total = total.Add(dantzig.TotalOf(kind).Weight); wide.Max(total, room).BitLen() > 60 {
			return nil, p, nil
		}
		b := bundler{left: kind, sign: 1, size: wide.Of(1)}
		for bundle, ok := b.next(wide.Int{}); ok; bundle, ok = b.next(wide.Int{}) {
			if bundles, err = meter.Grow(m, bundles, 1); err != nil {
				return nil, p, err
			}
			bundles, p.Step = append(bundles, bundle), max(p.Step, kind.Weight.Int64())
		}
	}
	p.Room = room.Int64()
	p.Weights, err = meter.Make[int64](m, int64(len(bundles)))
	for i := range p.Weights {
		p.Weights[i] = dantzig.TotalOf(bundles[i]).Weight.Int64()
	}
	return bundles, p, err
}
