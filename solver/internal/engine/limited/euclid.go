package limited

import (
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/limited/frontier"
)

// finishByEuclid completes every state with its best count of the current kind,
// if that is the last of the round and has many copies within the threshold.
func finishByEuclid(s *search) (finished bool, err error) {
	k := &s.current
	if k.left.Copies.Int64() <= leastEuclid || s.threshold.Less(k.cost.Times(leastEuclid)) {
		return false, nil
	}
	supplies, err := s.supplies(2)
	if err != nil || len(supplies[adding].Lots)+len(supplies[removing].Lots) > 1 {
		return false, err
	}
	for i := 0; i < s.frontier.Size() && s.searching(); i++ {
		if err := s.meter.Spend(s.RowWork * stageStates * k.left.Weight.BitLen()); err != nil {
			return false, err
		}
		if from, ok := s.frontier.At(i); ok {
			for _, copies := range bestCounts(&s.frontier.Break, from.Gap, k) {
				s.offer(&from, k.left.Of(copies.Times(k.sign)))
			}
		}
	}
	return true, nil
}

// bestCounts returns counts of a kind, among which is the best for a state with
// the given gap.
//
// From first to last copies, the break item can leave less slack than its own
// weight. Where it cannot take enough, the slack is linear in the count, so the
// best is at an end: as many as there are before first, or the fewest after last.
// That one matters only if no count lies between the two.
func bestCounts(b *frontier.Break, gap wide.Int, k *bundler) [2]wide.Int {
	weight, shift, limit := k.left.Weight, k.left.Weight.Times(k.sign), k.left.Copies
	low, high := b.Least.Mul(b.Weight), b.Most.Plus(1).Mul(b.Weight).Plus(-1)
	from, to := gap.Sub(high), gap.Sub(low)
	if k.sign < 0 {
		from, to = to.Neg(), from.Neg()
	}
	first, last := wide.Max(wide.Int{}, from.CeilDiv(weight)), wide.Min(limit, to.Div(weight))
	edge := wide.Max(wide.Int{}, wide.Min(limit, first.Plus(-1)))
	if last.Less(first) {
		return [2]wide.Int{edge, wide.Min(limit, first)}
	}
	slack := gap.Sub(shift.Mul(first)).Mod(b.Weight)
	most, price := last.Sub(first), b.Profit
	if b.Exact { // a unit of slack then costs more than all the copies
		price = k.cost.Mul(most).Plus(1)
	}
	return [2]wide.Int{edge, first.Add(model.BestCount(shift.Mod(b.Weight), k.cost, slack, b.Weight, price, most))}
}
