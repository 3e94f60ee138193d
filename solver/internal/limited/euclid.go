package limited

import "github.com/ukpb/ukpb/solver/internal/wide"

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
	return [2]wide.Int{edge, first.Add(c.descend(slack, shift.Mod(c.period), loss, last.Sub(first)))}
}

// A stride is a number of copies, and by how much they move the slack.
type stride struct{ copies, slack wide.Int }

func (a stride) minus(times wide.Int, b stride) stride {
	return stride{a.copies.Add(times.Mul(b.copies)), a.slack.Sub(times.Mul(b.slack))}
}

// descend returns the count x ≤ limit with the least loss·x plus the price of
// (slack − shift·x) mod period.
//
// Only a count that leaves less slack than every smaller one can be best. From
// one such count, the next is reached by the shortest stride that lowers the
// slack without passing 0. Euclid's algorithm yields these strides in order,
// each longer and lowering less, so the first that does not pay ends the walk.
func (c *closing) descend(slack, shift, loss, limit wide.Int) (count wide.Int) {
	down, up := stride{wide.Of(1), shift}, stride{slack: c.period}
	for !shift.IsZero() && !slack.IsZero() {
		for slack.Less(down.slack) {
			up = up.minus(up.slack.Plus(-1).Div(down.slack), down)
			if up.slack.Cmp(down.slack) == 0 {
				return count // both are the gcd, and no stride lowers by less
			}
			down = down.minus(down.slack.Sub(slack).CeilDiv(up.slack), up)
			if down.slack.Sign() <= 0 {
				down = down.minus(wide.Of(-1), up)
			}
		}
		times := wide.Min(slack.Div(down.slack), limit.Sub(count).Div(down.copies))
		if times.IsZero() || !c.exact && !loss.Mul(down.copies).Less(c.price.Mul(down.slack)) {
			break
		}
		count, slack = count.Add(times.Mul(down.copies)), slack.Sub(times.Mul(down.slack))
	}
	return count
}
