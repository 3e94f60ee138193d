package solver

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/ukpb/ukpb/internal/binlimit"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins/split"
)

// SplitOptions vary [Split]. The zero value asks for the lightest heaviest part.
type SplitOptions struct {
	BinOptions
	// AtMost bounds a part's total of each size after the weight.
	AtMost []int64
	// MinPieces is the fewest copies in one part.
	MinPieces int64
	// Range minimises the heaviest part less the lightest. An empty part weighs 0.
	Range bool
}

// A Partition shares out every copy of some parcels.
type Partition struct {
	// Parts has the heaviest first, and the empty ones too.
	Parts []Part
	// Objective is the weight of the heaviest part, or the range. It is nil if there is no plan.
	Objective *big.Int
}

// A Part is one share. Its picks index the parcels, and are in their order.
type Part struct {
	Weight int64
	Picks  []Pick
}

// Split shares the parcels among so many parts, as evenly as can be. The other parts
// are evened out too: no move of one copy, and no swap of two, brings two parts closer
// within the rules.
//
// Limits and errors are as in [Cut]. There may be 100,000 parts and ten million copies,
// whose total in each size is at most 5·10^17.
func Split(ctx context.Context, parcels []Parcel, parts int, o SplitOptions) (Partition, error) {
	if parts < 1 || parts > binlimit.Parts || o.MinPieces < 0 {
		return Partition{}, fmt.Errorf("%w: there are %d parts of at least %d pieces, and there must be 1 to %d", ErrInvalid, parts, o.MinPieces, binlimit.Parts)
	}
	rules, m, err := loadBins(ctx, parcels, []Bin{{Capacities: append([]int64{0}, o.AtMost...), Max: big.NewInt(int64(parts))}}, &o.BinOptions)
	if err = cmp.Or(err, checkShares(parcels, int64(parts), &o)); err != nil {
		return Partition{}, err
	}
	plan, err := runBins(m, &split.Search{Rules: rules, MinPieces: o.MinPieces, Range: o.Range, Meter: m}, wide.Int.Big, o.Watch)
	partition := Partition{Objective: plan.Cost}
	for _, p := range plan.Patterns {
		part := Part{Picks: p.Cuts}
		for _, pick := range part.Picks {
			part.Weight += pick.Count.Int64() * parcels[pick.Item].Sizes[0]
		}
		partition.Parts = append(partition.Parts, part)
	}
	slices.SortStableFunc(partition.Parts, func(a, b Part) int { return cmp.Compare(b.Weight, a.Weight) })
	return partition, err
}

func checkShares(parcels []Parcel, parts int64, o *SplitOptions) error {
	copies, totals := int64(0), make([]wide.Int, 1+len(o.AtMost))
	for i, parcel := range parcels {
		if copies += parcel.Quantity; copies > binlimit.SharedCopies {
			return invalidItem(i, fmt.Sprintf("it takes the sum of the quantities past the limit of %d", binlimit.SharedCopies))
		}
		for d, size := range parcel.Sizes[:min(len(parcel.Sizes), len(totals))] {
			if totals[d] = totals[d].Add(wide.Product(size, parcel.Quantity)); totals[d].Int64() > binlimit.Size {
				return invalidItem(i, fmt.Sprintf("it takes the total of size %d past the limit of %d", d, int64(binlimit.Size)))
			} else if d > 0 && parcel.Quantity > 0 && size > o.AtMost[d-1] {
				return &ItemError{i, fmt.Errorf("%w: its size %d is above the %d that a part may hold", ErrInfeasible, size, o.AtMost[d-1])}
			}
		}
	}
	if copies/parts < o.MinPieces || o.MaxPieces > 0 && (copies+parts-1)/parts > o.MaxPieces {
		return fmt.Errorf("%w: %d pieces are too few or too many for %d parts", ErrInfeasible, copies, parts)
	}
	return nil
}
