package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"time"

	"github.com/ukpb/ukpb/internal/binlimit"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins/cutting"
)

// A Piece is a line of an order: a positive length, and how many are wanted.
type Piece struct {
	Length   int64
	Quantity *big.Int
}

// A Bar is a kind of stock to cut from, or of bin to pack. To use the fewest
// bars, give each a Cost of 1.
type Bar struct {
	Length, Cost int64
	// Max is how many there are. Nil means no limit.
	Max *big.Int
}

// CutOptions are those of [Cut]. The last three are as in [Options].
type CutOptions struct {
	// Kerf is the length lost between each two pieces of a bar.
	Kerf int64

	TimeLimit   time.Duration
	MemoryLimit int64
	Watch       func(Progress) error
}

// A Plan says how to cut every piece of an order, and no more.
type Plan struct {
	// Patterns has those of most bars first.
	Patterns []Pattern
	// Cost is that of all the bars. It is nil if there is no plan.
	Cost *big.Int
}

// A Pattern is one way to cut a bar.
type Pattern struct {
	// Bar is the index of the kind of bar, and Count how many are cut this way.
	Bar   int
	Count *big.Int
	// Cuts holds what one bar yields, longest first. Each Item indexes the pieces.
	Cuts []Pick
}

// Cut returns a plan that is proven to cut the pieces at the least cost. This is
// the cutting stock problem, and with quantities of 1 it is bin packing.
//
// If a limit is reached first, it returns the best plan found, if any, beside a
// [LimitError] that holds the bound. Too few bars are [ErrInfeasible]. A bad
// piece, such as one that is longer than every bar, is blamed by an [ItemError].
// There may be 100,000 pieces and 1,000 kinds of bar, each at most 5·10^17 long.
func Cut(ctx context.Context, pieces []Piece, bars []Bar, options CutOptions) (Plan, error) {
	stocks, err := stocksOf(bars, options)
	if err != nil {
		return Plan{}, err
	}
	order, err := orderOf(pieces, bars)
	if err = cmp.Or(err, ctx.Err()); err != nil {
		return Plan{}, err
	}
	m := newMeter(ctx, &Options{TimeLimit: options.TimeLimit, MemoryLimit: options.MemoryLimit})
	if err := meter.Afford[byte](m, bytesOf(order)); err != nil {
		return Plan{}, asLimit(err, nil, nil)
	}
	search := cutting.New(m, order, stocks, options.Kerf)
	if options.Watch != nil {
		m.Watch = func() error {
			progress := Progress{Bound: search.Bound().Big()}
			if cost, found := search.Cost(); found {
				progress.Best = cost.Big()
			}
			return options.Watch(progress)
		}
	}
	stopped := asLimit(search.Run(), nil, search.Bound().Big())
	if _, atLimit := errors.AsType[*LimitError](stopped); stopped != nil && !atLimit {
		return Plan{}, stopped
	}
	if _, found := search.Cost(); !found {
		return Plan{}, cmp.Or(stopped, ErrInfeasible)
	}
	batches, err := search.Plan()
	if err != nil {
		return Plan{}, asLimit(err, nil, search.Bound().Big())
	}
	cost, err := cutting.Check(batches, order, stocks, options.Kerf, search.Bound())
	if err != nil {
		return Plan{}, err
	}
	if cost.Cmp(search.Bound()) == 0 {
		stopped = nil
	}
	return planOf(batches, cost), stopped
}

func stocksOf(bars []Bar, options CutOptions) ([]cutting.Stock, error) {
	switch {
	case options.Kerf < 0 || options.Kerf > binlimit.Size:
		return nil, fmt.Errorf("%w: the kerf is %d", ErrInvalid, options.Kerf)
	case options.TimeLimit < 0 || options.MemoryLimit < 0:
		return nil, fmt.Errorf("%w: a limit on time or memory is negative", ErrInvalid)
	case len(bars) == 0 || len(bars) > binlimit.Kinds:
		return nil, fmt.Errorf("%w: there are %d kinds of bar, and there must be 1 to %d", ErrInvalid, len(bars), binlimit.Kinds)
	}
	stocks := make([]cutting.Stock, len(bars))
	for k, bar := range bars {
		if bar.Length <= 0 || bar.Length > binlimit.Size || bar.Cost < 0 || bar.Max != nil && bar.Max.Sign() < 0 {
			return nil, fmt.Errorf("%w: bar %d has length %d, cost %d and maximum %v", ErrInvalid, k, bar.Length, bar.Cost, bar.Max)
		}
		if stocks[k] = (cutting.Stock{Length: bar.Length, Cost: bar.Cost, Limited: bar.Max != nil}); bar.Max != nil {
			stocks[k].Max = wide.FromBig(bar.Max)
		}
	}
	return stocks, nil
}

func orderOf(pieces []Piece, bars []Bar) ([]cutting.Piece, error) {
	if len(pieces) > binlimit.Lengths {
		return nil, fmt.Errorf("%w: there are %d pieces, and the limit is %d", ErrInvalid, len(pieces), binlimit.Lengths)
	}
	longest := slices.MaxFunc(bars, func(a, b Bar) int { return cmp.Compare(a.Length, b.Length) }).Length
	order := make([]cutting.Piece, len(pieces))
	for i, piece := range pieces {
		switch {
		case piece.Quantity == nil || piece.Quantity.Sign() < 0:
			return nil, &ItemError{i, fmt.Errorf("%w: the quantity is %v", ErrInvalid, piece.Quantity)}
		case piece.Quantity.Sign() == 0:
			continue
		case piece.Length <= 0:
			return nil, &ItemError{i, fmt.Errorf("%w: the length %d is not positive", ErrInvalid, piece.Length)}
		case piece.Length > longest:
			return nil, &ItemError{i, fmt.Errorf("%w: the length %d is above that of the longest bar, %d", ErrInvalid, piece.Length, longest)}
		}
		order[i] = cutting.Piece{Length: piece.Length, Quantity: wide.FromBig(piece.Quantity)}
	}
	return order, nil
}

// bytesOf is about what the search's copies of an order take.
func bytesOf(order []cutting.Piece) (bytes int) {
	const perPiece = 500
	for _, piece := range order {
		bytes += perPiece + piece.Quantity.BitLen()/4
	}
	return bytes
}

func planOf(batches []cutting.Batch, cost wide.Int) Plan {
	plan := Plan{Patterns: make([]Pattern, len(batches)), Cost: cost.Big()}
	for i, b := range batches {
		cuts := make([]Pick, len(b.Cuts))
		for j, cut := range b.Cuts {
			cuts[j] = Pick{Item: cut.Piece, Count: big.NewInt(cut.Count)}
		}
		plan.Patterns[i] = Pattern{Bar: b.Stock, Count: b.Bars.Big(), Cuts: cuts}
	}
	return plan
}
