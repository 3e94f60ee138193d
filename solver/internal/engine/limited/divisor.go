package limited

import "github.com/ukpb/ukpb/solver/internal/base/wide"

// boundByDivisors lowers the bound by common divisors. A solution that meets
// the target changes only the break item and rows within the threshold. So its
// slack is the break solution's gap modulo the gcd of their weights, and its
// profit is that solution's modulo the gcd of their profits.
func boundByDivisors(s *search, _ int64) error {
	one := wide.Of(1)
	weights, profits := s.Break.Weight, s.Break.Profit.Abs()
	for which := range s.sides {
		err := s.eachWithin(which, s.threshold, sample{}, func(r row) bool {
			item := s.Lot(r)
			weights, profits = wide.GCD(weights, item.Weight), wide.GCD(profits, item.Profit)
			return weights != one || profits != one
		})
		if err != nil {
			return err
		}
	}
	bound := s.target.Plus(-1)
	if slack := s.Gap.Mod(weights); s.frontier.Break.Allows(slack) {
		most := wide.Min(s.best.Bound, s.ProfitAt(slack.Mul(s.Break.Profit)))
		if !profits.IsZero() {
			most = most.Sub(most.Sub(s.Base.Profit).Mod(profits))
		}
		bound = wide.Max(bound, most)
	}
	s.best.Tighten(bound, "divisors")
	return nil
}
