package limited

import (
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// worthEuclid reports whether the current kind is the last of the round, and
// has so many copies within the budget that a state for each costs more than
// Euclid's algorithm does.
func (s *search) worthEuclid() bool {
	r := &s.round
	many := wide.Of(s.patience / 2)
	return !r.heads[0].exists() && !r.heads[1].exists() &&
		many.Less(r.current.copies) && !r.budget.Less(r.current.loss.Mul(many))
}

// finishByEuclid completes every state with its best count of the last kind.
func (s *search) finishByEuclid() error {
	k := &s.round.current.kind
	shift := signed(k.weight, 1-2*k.lane)
	for i := 0; i < s.frontier.size() && s.searching(); i++ {
		if err := s.meter.Spend(stageWork * k.weight.BitLen()); err != nil {
			return err
		}
		from := s.frontier.at(i)
		for _, copies := range s.closing.candidates(from.gap, shift, k.loss, k.copies) {
			to := state[wide.Int]{from.gap.Sub(shift.Mul(copies)), from.loss.Add(k.loss.Mul(copies)), from.trail}
			s.offer(to, change{k.row, signed(copies, s.lanes[k.lane].direction)})
		}
	}
	return nil
}

// candidates returns counts up to limit, of a kind with the given shift and
// loss, among which is the best for a state with the given gap.
//
// From first to last copies, the pivot can leave less than a period of slack.
// Where it cannot take enough, the slack is linear in the count, so the best
// is at an end: no copies, or as many as there are before first.
func (c *closing) candidates(gap, shift, loss, limit wide.Int) [2]wide.Int {
	low, high := c.least.Mul(c.period), c.most.Plus(1).Mul(c.period).Plus(-1)
	from, to := gap.Sub(high), gap.Sub(low)
	if shift.Sign() < 0 {
		from, to = to.Neg(), from.Neg()
	}
	first := wide.Max(wide.Int{}, from.CeilDiv(shift.Abs()))
	last := wide.Min(limit, to.Div(shift.Abs()))
	edge := wide.Max(wide.Int{}, wide.Min(limit, first.Plus(-1)))
	if last.Less(first) {
		return [2]wide.Int{edge, edge}
	}
	slack := gap.Sub(shift.Mul(first)).Mod(c.period)
	most, price := last.Sub(first), c.price
	if c.exact { // a unit of slack then costs more than all the copies
		price = loss.Mul(most).Plus(1)
	}
	return [2]wide.Int{edge, first.Add(model.BestCount(shift.Mod(c.period), loss, slack, c.period, price, most))}
}
