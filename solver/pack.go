package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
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
	for i := range rules.Pieces {
		piece := &rules.Pieces[i]
		if !piece.Quantity.IsZero() && (rules.Admits(nil, i) == 0 || !slices.ContainsFunc(rules.Kinds, func(k bins.Kind) bool { return k.Takes(piece) })) {
			return Plan{}, &ItemError{i, fmt.Errorf("%w: it fits no bin", ErrInvalid)}
		}
	}
	return packAll(m, rules, nil, options.Watch)
}

// packAll places every piece, and checks the plan.
func packAll(m *meter.Meter, rules *bins.Rules, prefer *pack.Preference, watch func(Progress) error) (Plan, error) {
	job, err := pack.New(m, rules)
	if err != nil {
		return Plan{}, asLimit(err, nil, new(big.Int))
	}
	if watch != nil {
		m.Watch = func() error {
			progress := Progress{Bound: job.Bound().Big()}
			if cost, found := job.Cost(); found {
				progress.Best = cost.Big()
			}
			return watch(progress)
		}
	}
	stopped := asLimit(job.Run(), nil, job.Bound().Big())
	if _, atLimit := errors.AsType[*LimitError](stopped); stopped != nil && !atLimit {
		return Plan{}, stopped
	}
	batches, found, err := job.Plan(prefer)
	if err != nil || !found {
		return Plan{}, cmp.Or(asLimit(err, nil, job.Bound().Big()), stopped, ErrInfeasible)
	}
	cost, err := rules.Check(batches, job.Bound())
	if err != nil {
		return Plan{}, err
	}
	if cost.Cmp(job.Bound()) == 0 {
		stopped = nil
	}
	return binPlan(batches, cost), stopped
}
