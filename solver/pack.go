package solver

import (
	"context"
	"math/big"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
	"github.com/ukpb/ukpb/solver/internal/bins/pack"
)

// PackBins returns a plan that is proven to place every parcel in the cheapest bins.
// In each of its patterns, Bar indexes the kinds of bin, and Cuts the parcels. They
// come family by family, in the order in which the families first appear.
//
// If a limit is reached first, it returns the best plan found, if any, beside a
// [LimitError] that holds the bound. Too few bins are [ErrInfeasible]. A bad parcel,
// such as one that fits no bin, is blamed by an [ItemError].
//
// There may be 1,000,000 parcels of 32 sizes, 10^9 copies in all, 1,000 kinds of bin
// and 4,000,000 pairs that exclude each other. A size is at most 5·10^17.
func PackBins(ctx context.Context, parcels []Parcel, kinds []Bin, options BinOptions) (Plan, error) {
	rules, m, err := loadBins(ctx, parcels, kinds, &options)
	if err != nil {
		return Plan{}, err
	}
	for i, piece := range rules.Pieces {
		if !piece.Quantity.IsZero() && !slices.ContainsFunc(rules.Kinds, func(k bins.Kind) bool { return rules.Takes(&k, i) }) {
			return Plan{}, invalidItem(i, "it fits no bin")
		}
	}
	return packAll(m, rules, nil, options.Watch)
}

func packAll(m *meter.Meter, rules *bins.Rules, prefer *pack.Preference, watch func(Progress) error) (Plan, error) {
	job, err := pack.New(m, rules, prefer)
	if err != nil {
		return Plan{}, asLimit(err, nil, new(big.Int))
	}
	return runBins(m, job, wide.Int.Big, watch)
}
