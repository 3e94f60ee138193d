// Package group states an unbounded knapsack as a shortest path in the group of
// residues modulo the best item's weight: Gomory's group relaxation. The essay
// in package unlimited defines the terms. A [Problem] is that view in numbers of
// any size, and a [Narrow] is the same in 64 bits.
package group

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// An Instance is what the problems of all capacities share.
type Instance struct {
	Tab
	Items *model.Items
	Sense model.Sense
	model.Survey
	Sparsest model.WideItem // the least profit per weight; set for an exact fill

	Modulus, BestProfit wide.Int // the best item; a modulus of 0 if none is worth taking
	SlackCost           wide.Int // the cost of a unit of slack
	// Above this capacity weight cannot matter, since a method builds a solution from
	// at most three paths of fewer than m pieces.
	roomy wide.Int
}

// Adopt takes the best item from a survey.
func (in *Instance) Adopt(survey model.Survey) {
	if in.Survey, in.Modulus = survey, (wide.Int{}); in.Best < 0 || !in.Worthwhile(in.Items.At(in.Best)) {
		return
	}
	best := in.Items.At(in.Best)
	in.Modulus, in.BestProfit, in.SlackCost, in.roomy = best.Weight, best.Profit, best.Profit.Abs(), best.Weight.Mul(in.Heaviest).Times(4)
	if in.Sense == model.Exactly { // more than m pieces of the greatest possible cost
		in.SlackCost = in.Richest.Mul(in.roomy).Plus(1)
	}
}

// Cost returns the reduced cost of an item, or of a solution with its capacity as its weight.
func (in *Instance) Cost(item model.WideItem) wide.Int {
	return in.BestProfit.Mul(item.Weight).Sub(item.Profit.Mul(in.Modulus))
}

// Residue returns how far a weight moves round the group. Overshoot takes weight
// away, so a cover counts backwards to make slack a move forwards as well.
func (in *Instance) Residue(weight wide.Int) wide.Int {
	if in.Sense == model.AtLeast {
		weight = weight.Neg()
	}
	return weight.Mod(in.Modulus)
}

// Worthwhile reports whether an item can add to a solution. Where slack is
// allowed, it does as well as an item without profit.
func (in *Instance) Worthwhile(item model.WideItem) bool {
	return in.Sense != model.AtMost || item.Profit.Sign() > 0
}

// Complete fills some picks up with the best item, if that gives a solution.
func (in *Instance) Complete(capacity wide.Int, picks []model.Pick) (best model.Pick, profit wide.Int, feasible bool) {
	weight, profit := in.Items.Totals(picks)
	copies, slack := capacity.Sub(weight).DivMod(in.Modulus)
	switch {
	case in.Sense == model.AtLeast && !slack.IsZero():
		copies = wide.Max(copies.Plus(1), wide.Int{})
	case copies.Sign() < 0, in.Sense == model.Exactly && !slack.IsZero():
		return best, profit, false
	}
	return model.Pick{Item: in.Best, Count: copies}, profit.Add(copies.Mul(in.BestProfit)), true
}

// IsNarrow reports whether the modulus suits the 64-bit methods.
func (in *Instance) IsNarrow() bool { return in.Modulus.Int64() < Ceiling }

// GroupAt returns the group of a narrow instance at a capacity. A cost of slack that
// is cut to the ceiling still rules out all slack.
func (in *Instance) GroupAt(capacity wide.Int) Group {
	g := Group{
		Modulus: in.Modulus.Int64(), Target: in.Residue(capacity).Int64(), SlackCost: min(in.SlackCost.Int64(), Ceiling),
		Capacity: min(capacity.Int64(), 2*Ceiling), Cover: in.Sense == model.AtLeast,
	}
	if g.reciprocal, g.Room = math.MaxUint64/uint64(g.Modulus), g.Capacity; g.Cover {
		g.Room += g.Modulus - 1
	}
	if in.roomy.Less(capacity) || g.Room > Ceiling {
		g.Loose, g.Capacity, g.Room, g.weightless = true, Ceiling, Ceiling, in.roomy.Int64() > Ceiling
	}
	return g
}
