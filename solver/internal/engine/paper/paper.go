// Package paper is the algorithm of Yang Yang, "A constant time complexity
// algorithm for the unbounded knapsack problem with bounded coefficients", in
// the paper's order and notation, with four corrections marked as errata.
//
// R bounds every weight and profit. N1 holds the densest types and N2 the rest.
// An optimum holds at most R³ weight of N2, and N1 fills any large multiple of
// the gcd of its weights exactly. So two tables whose size depends on R alone
// answer every capacity, in O(R⁴) time and O(R³) space.
package paper

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// ErrTooLarge means that a table's profits would not fit in 64 bits.
var ErrTooLarge = errors.New("weights or profits too large")

type itemType struct {
	w, p int64
	item int
}

// Solve maximises the profit of unlimited types within the capacity.
func Solve(m *meter.Meter, p model.Problem, out *portfolio.Incumbent) error {
	c := p.Capacity
	defer m.ReleaseTo(m.Held())
	*out = portfolio.Incumbent{Found: true, Method: "paper"}
	n1, n2, r, err := split(m, p.Items, c) // line 1
	if err != nil || len(n1) == 0 {
		return err
	}
	// Greed and the linear relaxation, in case a limit ends the solve.
	b, copies := n1[0], c.Div(wide.Of(n1[0].w))
	out.Picks, out.Profit = []model.Pick{{Item: b.item, Count: copies}}, copies.Times(b.p)
	out.Bounded, out.Bound = true, c.Times(b.p).Div(wide.Of(b.w))

	// Line 2: t′ is a multiple of gcd(W1) in (R², R² + R].
	gcd := int64(0)
	for _, j := range n1 {
		gcd = wide.GCD64(gcd, j.w)
	}
	r2 := wide.Product(r, r)
	tPrime := r2.Div(wide.Of(gcd)).Plus(1).Times(gcd)

	// Lines 3 and 4. Erratum 2: t″ can reach 2t′, so the table of N1 must too.
	// Erratum 3: t cannot pass C.
	mark := m.Held()
	dp1, err := newTable(m, n2, wide.Min(r2.Times(r), c), r)
	if err != nil {
		return err
	}
	dp2, err := newTable(m, n1, wide.Min(r2.Plus(r).Times(2), c), r)
	if err != nil {
		return err
	}
	m.ReleaseTo(mark) // both fit, and each takes its share as it is filled
	for _, dp := range []*table{dp1, dp2} {
		if err := dp.fill(m); err != nil {
			return err
		}
	}

	// Lines 5 to 9. Erratum 1: t = 0, with nothing from N2, is a split too.
	var best profitSplit
	for t := range dp1.profit {
		if err := m.Spend(8); err != nil {
			return err
		}
		s := splitAt(dp2, c.Plus(-int64(t)), tPrime)
		if s.t, s.profit = int64(t), s.profit.Plus(dp1.profit[t]); t == 0 || best.profit.Less(s.profit) {
			best = s
		}
	}

	// Line 10.
	out.Picks = dp1.backtrack(nil, best.t, wide.Of(1))
	out.Picks = dp2.backtrack(out.Picks, best.tSecond, wide.Of(1))
	if best.repeats.Sign() > 0 {
		out.Picks = dp2.backtrack(out.Picks, tPrime.Int64(), best.repeats)
	}
	out.Profit, out.Bound = best.profit, best.profit
	return nil
}

// A profitSplit gives weight t to N2, and t″ and repeats·t′ to N1.
type profitSplit struct {
	t, tSecond      int64
	repeats, profit wide.Int
}

// splitAt is the paper's A(t): the best that N1 does with rest = C − t.
func splitAt(dp2 *table, rest, tPrime wide.Int) profitSplit {
	// Erratum 3: the formula needs a large rest; a small one is in the table.
	if rest.Less(wide.Of(int64(len(dp2.profit)))) {
		return profitSplit{tSecond: rest.Int64(), profit: wide.Of(dp2.profit[rest.Int64()])}
	}
	// Erratum 2: t″ = t′ + (rest mod t′). The printed range t′ < t″ ≤ t′ + R
	// seldom holds a number congruent to rest.
	quotient, remainder := rest.DivMod(tPrime)
	s := profitSplit{tSecond: tPrime.Add(remainder).Int64(), repeats: quotient.Plus(-1)}
	s.profit = s.repeats.Times(dp2.profit[tPrime.Int64()]).Plus(dp2.profit[s.tSecond])
	return s
}

// split returns N1, N2 and R for the types that fit and have a profit. Of the
// types of one weight it keeps the best, so there are at most R.
func split(m *meter.Meter, items *model.Items, c wide.Int) (n1, n2 []itemType, r int64, err error) {
	var types []itemType
	var densest model.WideItem
	for i := range items.Len() {
		item := items.At(i)
		if item.Profit.Sign() <= 0 || c.Less(item.Weight) {
			continue
		}
		if !item.Weight.IsInt64() || !item.Profit.IsInt64() {
			return nil, nil, 0, ErrTooLarge
		}
		if types, err = meter.Grow(m, types, 1); err != nil {
			return nil, nil, 0, err
		}
		if len(types) == 0 || model.CompareDensity(item, densest) > 0 {
			densest = item
		}
		types = append(types, itemType{item.Weight.Int64(), item.Profit.Int64(), i})
	}
	err = meter.Sort(m, types, func(a, b itemType) int {
		return cmp.Or(cmp.Compare(a.w, b.w), cmp.Compare(b.p, a.p), a.item-b.item)
	})
	for _, j := range slices.CompactFunc(types, func(a, b itemType) bool { return a.w == b.w }) {
		if r = max(r, j.w, j.p); model.CompareDensity(items.At(j.item), densest) == 0 {
			n1 = append(n1, j)
		} else {
			n2 = append(n2, j)
		}
	}
	return n1, n2, r, err
}
