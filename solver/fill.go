package solver

import (
	"context"
	"math/big"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins/fill"
)

// A Filling is a plan that may leave parcels out. Its Cost is that of its bins.
type Filling struct {
	Plan
	// Objective is the profit of the parcels that are taken, less that cost.
	Objective *big.Int
}

// Fill returns the plan of the most profit in the bins that there are, less the cost of
// those that it uses. This is the multiple knapsack problem. Give each [Bin] its Max.
//
// Patterns, limits and errors are as in [PackBins], but a parcel that fits no bin is
// left out, and so there is always a plan.
func Fill(ctx context.Context, parcels []Parcel, kinds []Bin, options BinOptions) (Filling, error) {
	rules, m, err := loadBins(ctx, parcels, kinds, &options)
	if err != nil {
		return Filling{}, err
	}
	rules.Optional = true
	// The search counts what a plan falls short of taking every parcel for nothing.
	var all wide.Int
	for _, piece := range rules.Pieces {
		all = all.Add(piece.Quantity.Times(piece.Profit))
	}
	plan, err := runBins(m, fill.New(m, rules), func(short wide.Int) *big.Int { return all.Sub(short).Big() }, options.Watch)
	if plan.Cost == nil {
		return Filling{}, err
	}
	var cost wide.Int
	for _, p := range plan.Patterns {
		cost = cost.Add(wide.FromBig(p.Count).Times(kinds[p.Bar].Cost))
	}
	return Filling{Plan{plan.Patterns, cost.Big()}, plan.Cost}, err
}
