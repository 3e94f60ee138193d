// Package period finds where the optimum of an unbounded knapsack turns regular
// in the capacity, and the largest weight that cannot be made.
//
// Both come from shortest paths over the residues modulo one weight m.
//
// If W(r) is the least weight in residue r that can be made, so can every
// W(r) + k·m. The Frobenius number is therefore max W(r) − m.
//
// For the period, m is the weight of a densest type and q its profit. A type's
// reduced cost is q·w − p·m, a unit of slack costs q, and m·profit is q·capacity
// less their sum. Let W(r) be the least weight, slack included, of the cheapest
// paths to r. A capacity in residue r attains that least cost exactly if it is
// at least W(r), and the least cost is the same for residues that differ by the
// gcd of the densest weights. So max W(r) − m is the last capacity to fall short.
package period

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/relax/residues"
)

// ErrNoProfit means that no item has a positive profit.
var ErrNoProfit = errors.New("no profit is positive")

// A Result describes the optimum as a function of the capacity.
type Result struct {
	// From the capacity Start on, Length more capacity brings Gain more profit.
	Start, Length, Gain wide.Int
	// Unit is the greatest common divisor of the weights.
	Unit wide.Int
	// Frobenius is the largest multiple of Unit that cannot be made. It is
	// negative if there is none.
	Frobenius wide.Int
}

// Find returns the result for items of positive weight.
func Find(m *meter.Meter, items *model.Items) (r Result, err error) {
	densest := model.WideItem{Weight: wide.Of(1)}
	var lightest, heaviest wide.Int
	for i := range items.Len() {
		item := items.At(i)
		order := model.CompareDensity(item, densest)
		if order > 0 {
			densest, r.Length = item, item.Weight
		} else if order == 0 {
			densest.Weight, densest.Profit = wide.Min(densest.Weight, item.Weight), wide.Min(densest.Profit, item.Profit)
			r.Length = wide.GCD(r.Length, item.Weight)
		}
		if i == 0 || item.Weight.Less(lightest) {
			lightest = item.Weight
		}
		heaviest, r.Unit = wide.Max(heaviest, item.Weight), wide.GCD(r.Unit, item.Weight)
		if err := m.Spend(model.WideWork); err != nil {
			return r, err
		}
	}
	if densest.Profit.Sign() <= 0 {
		return r, ErrNoProfit
	}
	r.Gain = r.Length.Mul(densest.Profit).Div(densest.Weight)

	defer m.ReleaseTo(m.Held())
	arcs, err := meter.Make[arc](m, int64(items.Len())+1)
	if err != nil {
		return r, err
	}
	for i := range items.Len() {
		weight := items.At(i).Weight.Div(r.Unit)
		arcs[i] = arc{weight, weight}
	}
	modulus := lightest.Div(r.Unit)
	radix := wide.Max(modulus, densest.Weight.Div(r.Unit)).Mul(heaviest.Div(r.Unit)) // above the weight of any path
	farthest, err := heaviestPath(m, arcs[:items.Len()], modulus, radix)
	if err != nil {
		return r, err
	}
	r.Frobenius = farthest.Sub(modulus).Mul(r.Unit)

	// One length orders paths by cost, and then by weight.
	modulus, proportional := densest.Weight.Div(r.Unit), true
	for i := range items.Len() {
		item := items.At(i)
		weight := item.Weight.Div(r.Unit)
		cost := densest.Profit.Mul(weight).Sub(item.Profit.Mul(modulus))
		arcs[i], proportional = arc{weight, cost.Mul(radix).Add(weight)}, proportional && cost.IsZero()
	}
	if !proportional { // otherwise the paths are those above
		arcs[items.Len()] = arc{wide.Of(1), densest.Profit.Mul(radix).Plus(1)}
		farthest, err = heaviestPath(m, arcs, modulus, radix)
	}
	r.Start = farthest.Sub(modulus).Plus(1).Mul(r.Unit)
	return r, err
}

// An arc leads from each residue to the one that is step further on.
type arc struct{ step, length wide.Int }

// heaviestPath finds the shortest path from 0 to each residue, and returns the
// largest of their lengths modulo radix. Every residue must be reachable.
func heaviestPath(m *meter.Meter, arcs []arc, modulus, radix wide.Int) (most wide.Int, err error) {
	defer m.ReleaseTo(m.Held())
	if err := meter.Sort(m, arcs, func(a, b arc) int { return a.length.Cmp(b.length) }); err != nil {
		return most, err
	}
	table, err := residues.New(m, modulus, arcs[len(arcs)-1].length.Mul(modulus))
	for i := 0; i < len(arcs) && err == nil; i++ {
		err = table.Add(m, arcs[i].step.Mod(modulus).Int64(), arcs[i].length)
	}
	if err != nil {
		return most, err
	}
	return table.Largest(m, radix)
}
