package solver

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"
	"time"

	"github.com/ukpb/ukpb/internal/binlimit"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
)

// A Parcel is something to put into bins. None of its numbers may be negative.
type Parcel struct {
	// Sizes has the weight first, and then any others, such as the volume. All the
	// parcels and bins of a call have as many.
	Sizes    []int64
	Quantity int64
	// Profit is what each copy earns, where parcels may be left out.
	Profit int64
	// Parcels of different families never share a bin.
	Family int
}

// A Bin is a kind of container. To use the fewest, give each a Cost of 1.
type Bin struct {
	// Capacities bounds the total of each size.
	Capacities []int64
	Cost       int64
	// Max is how many there are. Nil means no limit.
	Max *big.Int
}

// A BinGroup is some parcels, by index, of which one bin may hold at most Max
// copies in all, such as the replicas of a service.
type BinGroup struct {
	Parcels []int
	Max     int64
}

// BinOptions are the rules that hold for each bin by itself, and the limits of a
// call, which are as in [Options].
type BinOptions struct {
	// MaxPieces is the most copies in one bin, and 0 means no limit.
	MaxPieces int64
	Groups    []BinGroup
	// Excludes are pairs of parcels, by index, that never share a bin. A parcel
	// that is paired with itself has at most one copy in each.
	Excludes [][2]int

	TimeLimit   time.Duration
	MemoryLimit int64
	Watch       func(Progress) error
}

// loadBins checks the caller's numbers, and returns the problem with its meter.
func loadBins(ctx context.Context, parcels []Parcel, kinds []Bin, o *BinOptions) (*bins.Rules, *meter.Meter, error) {
	if err := cmp.Or(checkBins(kinds), o.check(len(parcels), binlimit.Rows), ctx.Err()); err != nil {
		return nil, nil, err
	}
	m := binMeter(ctx, o.TimeLimit, o.MemoryLimit, len(parcels))
	const perParcel, perSize, perPair = 500, 24, 48 // with the search's copies
	sizes, pairs := len(kinds[0].Capacities), len(o.Excludes)
	for _, g := range o.Groups {
		pairs += len(g.Parcels)
	}
	if err := meter.Afford[byte](m, len(parcels)*(perParcel+perSize*sizes)+pairs*perPair); err != nil {
		return nil, nil, asLimit(err, nil, nil)
	}
	p := &bins.Problem{Pieces: make([]bins.Piece, len(parcels)), MaxPieces: o.MaxPieces, Excludes: o.Excludes}
	var total int64
	for i, parcel := range parcels {
		if len(parcel.Sizes) != sizes || !areSizes(parcel.Sizes...) || !areSizes(parcel.Quantity, parcel.Profit) {
			return nil, nil, invalidItem(i, fmt.Sprintf("it has sizes %v, quantity %d and profit %d", parcel.Sizes, parcel.Quantity, parcel.Profit))
		}
		if total += parcel.Quantity; total > binlimit.Copies {
			return nil, nil, invalidItem(i, fmt.Sprintf("it takes the sum of the quantities past the limit of %d", binlimit.Copies))
		}
		p.Pieces[i] = bins.Piece{Sizes: parcel.Sizes, Quantity: wide.Of(parcel.Quantity), Profit: parcel.Profit, Family: parcel.Family}
	}
	for _, bin := range kinds {
		p.Kinds = append(p.Kinds, bin.kind())
	}
	for _, g := range o.Groups {
		p.Groups = append(p.Groups, bins.Group{Pieces: slices.Compact(slices.Sorted(slices.Values(g.Parcels))), Max: g.Max})
	}
	return bins.NewRules(p), m, nil
}

// binMeter keeps back the time that it takes to list and check a plan of about so many lots.
func binMeter(ctx context.Context, limit time.Duration, memory int64, lots int) *meter.Meter {
	const perLot = 1500 * time.Nanosecond
	return newMeter(ctx, &Options{TimeLimit: limit - min(time.Duration(lots)*perLot, limit*9/20), MemoryLimit: memory})
}

func (b Bin) kind() bins.Kind {
	k := bins.Kind{Capacities: b.Capacities, Cost: b.Cost, Limited: b.Max != nil}
	if k.Limited {
		k.Max = wide.FromBig(b.Max)
	}
	return k
}

func areSizes(numbers ...int64) bool {
	return !slices.ContainsFunc(numbers, func(x int64) bool { return x < 0 || x > binlimit.Size })
}

func checkBins(kinds []Bin) error {
	if len(kinds) == 0 || len(kinds) > binlimit.Kinds {
		return fmt.Errorf("%w: there are %d kinds of bin, and there must be 1 to %d", ErrInvalid, len(kinds), binlimit.Kinds)
	}
	sizes := len(kinds[0].Capacities)
	if sizes == 0 || sizes > binlimit.Sizes {
		return fmt.Errorf("%w: a bin has %d capacities, and must have 1 to %d", ErrInvalid, sizes, binlimit.Sizes)
	}
	for k, bin := range kinds {
		if len(bin.Capacities) != sizes || !areSizes(bin.Capacities...) || bin.Cost < 0 || bin.Max != nil && bin.Max.Sign() < 0 {
			return fmt.Errorf("%w: bin %d has capacities %v, cost %d and maximum %v", ErrInvalid, k, bin.Capacities, bin.Cost, bin.Max)
		}
	}
	return nil
}

func (o *BinOptions) check(parcels, most int) error {
	switch {
	case parcels > most:
		return fmt.Errorf("%w: there are %d items, and the limit is %d", ErrInvalid, parcels, most)
	case len(o.Excludes) > binlimit.Pairs:
		return fmt.Errorf("%w: %d pairs exclude each other, and the limit is %d", ErrInvalid, len(o.Excludes), binlimit.Pairs)
	case o.TimeLimit < 0 || o.MemoryLimit < 0 || o.MaxPieces < 0:
		return fmt.Errorf("%w: a limit on time, memory or pieces is negative", ErrInvalid)
	}
	isUnknown := func(parcel int) bool { return parcel < 0 || parcel >= parcels }
	for _, pair := range o.Excludes {
		if isUnknown(pair[0]) || isUnknown(pair[1]) {
			return fmt.Errorf("%w: the pair %v names a parcel that is not there", ErrInvalid, pair)
		}
	}
	for g, group := range o.Groups {
		if group.Max < 0 || slices.ContainsFunc(group.Parcels, isUnknown) {
			return fmt.Errorf("%w: group %d has a negative maximum, or a parcel that is not there", ErrInvalid, g)
		}
	}
	return nil
}

// A binSearch lowers the cost of a plan, and raises a bound on it, until they meet.
type binSearch interface {
	Run() error
	Cost() (cost wide.Int, found bool)
	Bound() wide.Int
	Plan() ([]bins.Batch, error)
	Check(plan []bins.Batch, bound wide.Int) (cost wide.Int, err error)
}

// runBins returns the checked plan of a search, beside the error of a limit unless the
// plan meets the bound. The caller sees every cost and bound as its objective.
func runBins(m *meter.Meter, s binSearch, objective func(wide.Int) *big.Int, watch func(Progress) error) (Plan, error) {
	if watch != nil {
		m.Watch = func() error {
			progress := Progress{Bound: objective(s.Bound())}
			if cost, found := s.Cost(); found {
				progress.Best = objective(cost)
			}
			return watch(progress)
		}
	}
	stopped := s.Run()
	if stopped != nil && !isLimit(stopped) {
		return Plan{}, stopped
	}
	batches, err := s.Plan()
	if _, found := s.Cost(); !found || err != nil {
		return Plan{}, asLimit(cmp.Or(err, stopped, ErrInfeasible), nil, objective(s.Bound()))
	}
	cost, err := s.Check(batches, s.Bound())
	if err != nil {
		return Plan{}, err
	} else if cost.Cmp(s.Bound()) == 0 {
		stopped = nil
	}
	plan := Plan{Patterns: make([]Pattern, len(batches)), Cost: objective(cost)}
	for i, b := range batches {
		picks, counts := make([]Pick, len(b.Lots)), make([]big.Int, len(b.Lots))
		for j, l := range b.Lots {
			picks[j] = Pick{Item: l.Piece, Count: counts[j].SetInt64(l.Count)}
		}
		plan.Patterns[i] = Pattern{Bar: b.Kind, Count: b.Bins.Big(), Cuts: picks}
	}
	return plan, asLimit(stopped, nil, objective(s.Bound()))
}
