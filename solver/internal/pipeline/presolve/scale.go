package presolve

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A scale turns the model's numbers into the engine's.
//
// Common divisors are divided out, so that the unit of measure changes neither
// the time nor the answer. A cost becomes a negative profit.
//
// To prefer the fewest pieces, a profit p becomes fold·p − 1, where fold is
// 2·w_max + 1. That gives up no profit. The difference between two solutions
// splits into exchanges of at most 2·w_max pieces, each of which keeps a
// solution feasible by itself. Were the folded optimum short of profit, one
// such exchange would gain at least fold and add at most 2·w_max pieces.
type scale struct {
	weight, profit wide.Int // the divisors
	negate         bool
	fold           wide.Int // 0 for none
	lightest       wide.Int // at most the least weight, once divided
}

func measure(m *meter.Meter, items *model.Items, negate, fewest bool) (scale, error) {
	one := wide.Of(1)
	s := scale{negate: negate, lightest: one}
	for i := 0; i < items.Len() && (s.weight != one || s.profit != one); i++ {
		item := items.At(i)
		s.weight, s.profit = wide.GCD(s.weight, item.Weight), wide.GCD(s.profit, item.Profit)
		if err := m.Glance(i); err != nil {
			return s, err
		}
		if items.Wide == nil && (s.weight != one || s.profit != one) {
			i += multiples(items.Small[i+1:], quick(s.weight), quick(s.profit))
		}
	}
	s.weight, s.profit = wide.Max(s.weight, one), wide.Max(s.profit, one)
	if !fewest || items.Len() == 0 {
		return s, nil
	}
	lightest, heaviest := items.At(0).Weight, wide.Int{}
	for i := range items.Len() {
		weight := items.At(i).Weight
		lightest, heaviest = wide.Min(lightest, weight), wide.Max(heaviest, weight)
		if err := m.Tick(i); err != nil {
			return s, err
		}
	}
	s.lightest, s.fold = wide.Max(lightest.Div(s.weight), one), heaviest.Div(s.weight).Times(2).Plus(1)
	return s, nil
}

// multiples returns how many items come before the first that the divisors do not divide.
func multiples(items []model.Item, weights, profits wide.Divisor) (n int) {
	for n < len(items) && weights.Divides(items[n].Weight) && profits.Divides(items[n].Profit) {
		n++
	}
	return n
}

// quick returns a divisor for 64 bits, or the zero one if d is 0 or too large.
func quick(d wide.Int) wide.Divisor {
	if d.IsZero() || !d.IsInt64() {
		return wide.Divisor{}
	}
	return wide.NewDivisor(d.Int64())
}

func (s *scale) identity() bool {
	return s.weight == wide.Of(1) && s.profit == wide.Of(1) && !s.negate && s.fold.IsZero()
}

// newItems returns an empty list with room for n items, which may widen unless small.
func newItems(m *meter.Meter, n int, small bool) (model.Items, error) {
	afford := meter.Afford[model.WideCopy]
	if small {
		afford = meter.Afford[model.Item]
	}
	if err := afford(m, n); err != nil {
		return model.Items{}, err
	}
	return model.Items{Small: make([]model.Item, 0, n)}, nil
}

// apply returns a scaled copy of the items.
func (s *scale) apply(m *meter.Meter, items model.Items) (model.Items, error) {
	small := items.Wide == nil && s.fold.IsZero() && s.weight.IsInt64() && s.profit.IsInt64()
	scaled, err := newItems(m, items.Len(), small)
	if err != nil {
		return scaled, err
	}
	if small {
		weights, profits, sign := quick(s.weight), quick(s.profit), int64(1)
		if s.negate {
			sign = -1
		}
		for i, item := range items.Small {
			if item.Profit == math.MinInt64 { // its negative needs the wide loop
				break
			}
			scaled.Small = append(scaled.Small, model.Item{Weight: weights.Into(item.Weight), Profit: sign * profits.Into(item.Profit)})
			if err := m.Glance(i); err != nil {
				return scaled, err
			}
		}
	}
	for i := scaled.Len(); i < items.Len(); i++ {
		item := items.At(i)
		profit := item.Profit.Div(s.profit)
		if s.negate {
			profit = profit.Neg()
		}
		if !s.fold.IsZero() {
			profit = profit.Mul(s.fold).Plus(-1)
		}
		scaled.Append(model.WideItem{Weight: item.Weight.Div(s.weight), Profit: profit})
		if err := m.Glance(i); err != nil {
			return scaled, err
		}
	}
	return scaled, nil
}

// restore undoes the scale on the total profit of so many pieces, except that
// a cost stays negative.
func (s *scale) restore(profit, pieces wide.Int) wide.Int {
	if !s.fold.IsZero() {
		profit = profit.Add(pieces).Div(s.fold)
	}
	return profit.Mul(s.profit)
}
