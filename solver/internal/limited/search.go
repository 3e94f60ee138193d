package limited

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A search is an expanding core that can be run a little at a time. It works
// in rounds. Each looks only for solutions that reach a target, which prunes
// well even before any solution is known. A round that finds none lowers the
// bound to below its target, and the next one aims lower.
type search struct {
	relaxation
	closing closing
	gap     wide.Int // of the base solution
	// mirror is -1 for a cover, where removing weight is what shrinks the gap.
	mirror int
	// The first lane shrinks the gap and the second widens it.
	lanes [2]lane

	// Only profits above floor are of interest, and none is above bound.
	floor, bound wide.Int
	best         plan
	method       string

	round    round
	frontier frontier
	// work counts states, and so does not depend on the order of the items.
	work int64
}

func (p *problem) newSearch(toll wide.Int) (*search, error) {
	rows, err := meter.Make[row](p.meter, int64(p.items.Len()))
	if err != nil {
		return nil, err
	}
	s := &search{mirror: 1, method: "core", frontier: frontier{meter: p.meter}}
	if err := s.relax(p, toll, rows); err != nil || !s.feasible {
		return s, err
	}
	s.gap = s.rest
	s.closing = closing{
		period: s.pivot.Weight, least: s.taken.Neg(), most: s.pivot.Max.Sub(s.taken),
		price: s.pivot.Profit.Abs(), exact: p.sense == model.Exactly,
	}
	s.lanes[0] = lane{relaxation: &s.relaxation, direction: +1, side: s.rows[s.end:], ceiling: -1}
	s.lanes[1] = lane{relaxation: &s.relaxation, direction: -1, side: s.rows[s.forced:s.start], ceiling: -1}
	if p.sense == model.AtLeast {
		s.mirror, s.gap = -1, s.gap.Neg()
		s.lanes[0], s.lanes[1] = s.lanes[1], s.lanes[0]
		s.closing.least, s.closing.most = s.closing.most.Neg(), s.taken
	}
	s.lanes[1].index = 1
	// If there is a solution, then by proximity the best is above this floor.
	s.floor = s.base.profit.Sub(s.proximity().Mul(s.maxProfit)).Plus(-1)
	if p.sense == model.Exactly && len(s.rows) > 0 {
		// An exact fill may have no solution, and this says sooner when to give up.
		sparsest, err := s.sparsest()
		if err != nil {
			return s, err
		}
		s.floor = wide.Max(s.floor, model.LeastProfit(sparsest, p.capacity).Plus(-1))
	}
	s.bound = s.profitAt(wide.Int{})
	s.offer(state[wide.Int]{gap: s.gap})
	return s, nil
}

func (s *search) done() bool { return !s.floor.Less(s.bound) }

// profitAt returns the most profit of a solution with at least the given loss.
func (s *search) profitAt(loss wide.Int) wide.Int { return s.value.Sub(loss).Div(s.pivot.Weight) }

// lossAt returns the loss of a solution with the given profit.
func (s *search) lossAt(profit wide.Int) wide.Int { return s.value.Sub(profit.Mul(s.pivot.Weight)) }

// record returns the most loss that improves on the floor.
func (s *search) record() wide.Int { return s.lossAt(s.floor.Plus(1)) }

// raiseFloor gives up on profits up to the given one.
func (s *search) raiseFloor(profit wide.Int) {
	s.floor = wide.Max(s.floor, profit)
	s.bound = wide.Max(s.bound, s.floor)
	s.aim(wide.Max(s.round.target, s.floor.Plus(1)))
}

// lowerBound records a method's proof that no profit is above the given one.
func (s *search) lowerBound(profit wide.Int, method string) {
	if profit = wide.Max(profit, s.floor); profit.Less(s.bound) {
		s.bound, s.method = profit, method
	}
}

// offer closes a state of the frontier, to which the extra changes have been
// applied, and keeps the solution if it is the best so far.
func (s *search) offer(from state[wide.Int], extra ...change) {
	periods, slack := s.closing.split(from.gap)
	loss, ok := s.closing.finish(from.loss, slack)
	if !ok {
		return
	}
	if profit := s.profitAt(loss); s.floor.Less(profit) {
		changes := append(s.frontier.trace(s.best.changes[:0], from.trail), extra...)
		s.best = plan{s, changes, s.taken.Add(signed(periods, s.mirror)), profit}
		s.raiseFloor(profit)
	}
}

// advance runs the search for a while, and then the methods that help it. Each
// call does more than the last, so that the helpers' share stays bounded.
func (s *search) advance() error {
	for start := s.work; s.work-start <= s.slice(start); {
		if s.done() {
			return nil
		}
		if err := s.step(); err != nil {
			return err
		}
	}
	for _, help := range []func() error{s.divide, s.pairWithRows, s.foldByDivisor, s.foldByPivot, s.pairWithStates} {
		if !s.searching() {
			return nil
		}
		if err := help(); err != nil {
			return err
		}
	}
	return nil
}

// slice is the work between two turns of the helpers, whose cost grows with
// the admitted rows.
func (s *search) slice(done int64) int64 {
	return max(done/2, s.patience, s.patience*int64(s.lanes[0].admitted+s.lanes[1].admitted)/patience)
}

// firstBudget returns the loss that lets a handful of rows into the core.
func (s *search) firstBudget() (wide.Int, error) {
	var least [8]int64
	rows := s.rows[s.forced:]
	known := least[:min(len(least), len(rows))]
	for i := range known {
		known[i] = math.MaxInt64
	}
	for i := range rows {
		if err := s.pace(i); err != nil {
			return wide.Int{}, err
		}
		loss := s.roughLoss(&rows[i])
		for j := len(known) - 1; j >= 0 && loss < known[j]; j-- {
			copy(known[j+1:], known[j:j+1])
			known[j] = loss
		}
	}
	return wide.Of(known[len(known)-1]).Times(4), nil
}
