package limited

import "github.com/ukpb/ukpb/solver/internal/wide"

// divide lowers the bound by common divisors. A solution that meets the target
// changes only the pivot and rows with a loss within the budget. So its slack
// is the base's gap modulo the gcd of their weights, and its profit is the
// base's modulo the gcd of their profits.
func (s *search) divide() error {
	one := wide.Of(1)
	weights, profits := s.pivot.Weight, s.pivot.Profit.Abs()
	budget := s.round.budget.Int64()
	for i := range s.lanes {
		l := &s.lanes[i]
		for j := 0; j < l.admitted && (weights != one || profits != one); j++ {
			if err := s.meter.Spend(4 * rowWork); err != nil {
				return err
			}
			if l.roughLoss(&l.side[j]) <= budget {
				item := s.item(l.side[j])
				weights, profits = wide.GCD(weights, item.Weight), wide.GCD(profits, item.Profit)
			}
		}
	}
	bound := s.round.target.Plus(-1)
	if loss, ok := s.closing.finish(wide.Int{}, s.gap.Mod(weights)); ok {
		most := wide.Min(s.bound, s.profitAt(loss))
		if !profits.IsZero() {
			most = most.Sub(most.Sub(s.base.profit).Mod(profits))
		}
		bound = wide.Max(bound, most)
	}
	s.lowerBound(bound, "core")
	return nil
}
