package solver

import (
	"context"
	"errors"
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
	search := fill.New(m, rules)
	if options.Watch != nil {
		m.Watch = func() error {
			short, _ := search.Cost()
			return options.Watch(Progress{all.Sub(short).Big(), all.Sub(search.Bound()).Big()})
		}
	}
	stopped := search.Run()
	bound := all.Sub(search.Bound()).Big()
	stopped = asLimit(stopped, nil, bound)
	if _, atLimit := errors.AsType[*LimitError](stopped); stopped != nil && !atLimit {
		return Filling{}, stopped
	}
	batches, err := search.Plan()
	if err != nil {
		return Filling{}, asLimit(err, nil, bound)
	}
	short, err := rules.Check(batches, search.Bound())
	if err != nil {
		return Filling{}, err
	} else if short.Cmp(search.Bound()) == 0 {
		stopped = nil
	}
	var cost wide.Int
	for _, b := range batches {
		cost = cost.Add(b.Bins.Times(kinds[b.Kind].Cost))
	}
	return Filling{binPlan(batches, cost), all.Sub(short).Big()}, stopped
}
