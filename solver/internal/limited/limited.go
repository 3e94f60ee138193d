// Package limited solves knapsack problems in which every type has a limit on
// its count.
package limited

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// An Item is a type of positive weight, of which up to Max copies are taken.
type Item struct{ Weight, Profit, Max wide.Int }

type state struct {
	weight, profit wide.Int
	pick           model.Pick
	parent         *state
}

// Solve maximises the total profit, with a total weight that relates to the
// capacity in the given sense.
func Solve(m *meter.Meter, items []Item, sense model.Sense, capacity wide.Int, out *model.Outcome) error {
	defer m.ReleaseTo(m.Held())
	*out = model.Outcome{Method: "core"}
	states := []*state{{}}
	for i, item := range items {
		for left, size := item.Max, wide.Of(1); left.Sign() > 0; left, size = left.Sub(size), size.Times(2) {
			size = wide.Min(size, left)
			if err := m.Spend(50 * len(states)); err != nil {
				return err
			}
			if err := m.Reserve(128 * int64(len(states))); err != nil {
				return err
			}
			for _, s := range states {
				weight := s.weight.Add(item.Weight.Mul(size))
				if sense == model.AtLeast {
					weight = wide.Min(weight, capacity)
				}
				if !capacity.Less(weight) {
					states = append(states, &state{weight, s.profit.Add(item.Profit.Mul(size)), model.Pick{Item: i, Count: size}, s})
				}
			}
			slices.SortStableFunc(states, func(a, b *state) int { return 2*a.weight.Cmp(b.weight) + b.profit.Cmp(a.profit) })
			states = slices.CompactFunc(states, func(a, b *state) bool { return a.weight.Cmp(b.weight) == 0 })
		}
	}
	states = slices.DeleteFunc(states, func(s *state) bool { return sense != model.AtMost && s.weight.Less(capacity) })
	if len(states) == 0 {
		return nil
	}
	best := slices.MaxFunc(states, func(a, b *state) int { return a.profit.Cmp(b.profit) })
	out.Found, out.Profit = true, best.profit
	for ; best.parent != nil; best = best.parent {
		out.Picks = append(out.Picks, best.pick)
	}
	return nil
}
