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
	"github.com/ukpb/ukpb/solver/internal/bins/pack"
)

// A Piece is a line of an order: a positive length, and how many are wanted.
type Piece struct {
	Length   int64
	Quantity *big.Int
	// Pieces of different families, such as materials, never share a bar.
	Family int
}

// A Bar is a kind of stock to cut from, or of bin to pack. To use the fewest
// bars, give each a Cost of 1.
type Bar struct {
	Length, Cost int64
	// Max is how many there are. Nil means no limit.
	Max *big.Int
	// Family is the only one that the bar serves, or 0 for any. If some bar has one,
	// the others must have no Max.
	Family int
}

// A Preference chooses among the plans of the least cost. It is a search with a cap
// on its work, and not a proof.
type Preference int

const (
	// LessStock seeks the least total length of bars.
	LessStock Preference = iota
	// FewerPatterns then seeks the fewest patterns, each of which is a set-up of the saw.
	FewerPatterns
	// LongerOffcut then seeks the longest single offcut of each family.
	LongerOffcut
)

// CutOptions are those of [Cut]. The last three are as in [Options].
type CutOptions struct {
	// Kerf is the length lost between each two pieces of a bar.
	Kerf int64
	// Trim is the length lost from each bar before the first cut.
	Trim int64
	// MaxPieces is the most pieces from one bar, and 0 means no limit.
	MaxPieces int64
	// Prefer has no effect if several families draw on one bar with a Max.
	Prefer Preference

	TimeLimit   time.Duration
	MemoryLimit int64
	Watch       func(Progress) error
}

// A Plan says how to cut or place every piece of an order, and no more.
type Plan struct {
	// Patterns come family by family, and within each, those of most bars first.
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
// Among the plans of least cost it chooses by [CutOptions.Prefer].
// There may be 100,000 pieces and 1,000 kinds of bar, each at most 5·10^17 long.
func Cut(ctx context.Context, pieces []Piece, bars []Bar, options CutOptions) (Plan, error) {
	shared := BinOptions{MaxPieces: options.MaxPieces, TimeLimit: options.TimeLimit, MemoryLimit: options.MemoryLimit}
	if err := cmp.Or(options.check(bars), shared.check(len(pieces), binlimit.Lengths), ctx.Err()); err != nil {
		return Plan{}, err
	}
	m := binMeter(ctx, options.TimeLimit, options.MemoryLimit, 3*len(pieces)) // a quantity spreads over patterns
	const perPiece = 600                                                      // with the search's copies
	bytes := perPiece * len(pieces)
	for _, piece := range pieces {
		bytes += cmp.Or(piece.Quantity, new(big.Int)).BitLen() / 4
	}
	if err := meter.Afford[byte](m, bytes); err != nil {
		return Plan{}, asLimit(err, nil, nil)
	}
	problem, err := cuttingProblem(pieces, bars, &options)
	if err != nil {
		return Plan{}, err
	}
	prefer := pack.Preference{Patterns: options.Prefer == FewerPatterns, Offcut: options.Prefer == LongerOffcut, Lost: options.Trim - options.Kerf}
	return packAll(m, bins.NewRules(problem), &prefer, options.Watch)
}

func (o *CutOptions) check(bars []Bar) error {
	switch {
	case !areSizes(o.Kerf, o.Trim):
		return fmt.Errorf("%w: the kerf is %d, and the trim %d", ErrInvalid, o.Kerf, o.Trim)
	case o.Prefer < LessStock || o.Prefer > LongerOffcut:
		return fmt.Errorf("%w: there is no preference %d", ErrInvalid, o.Prefer)
	case len(bars) == 0 || len(bars) > binlimit.Kinds:
		return fmt.Errorf("%w: there are %d kinds of bar, and there must be 1 to %d", ErrInvalid, len(bars), binlimit.Kinds)
	}
	hasFamilies := slices.ContainsFunc(bars, func(b Bar) bool { return b.Family != 0 })
	for k, bar := range bars {
		if bar.Length <= 0 || bar.Length > binlimit.Size || bar.Cost < 0 || bar.Max != nil && (bar.Max.Sign() < 0 || hasFamilies && bar.Family == 0) {
			return fmt.Errorf("%w: bar %d has length %d, cost %d, maximum %v and family %d", ErrInvalid, k, bar.Length, bar.Cost, bar.Max, bar.Family)
		}
	}
	return nil
}

// cuttingProblem adds the kerf to every length: n pieces with n−1 kerfs fit a bar
// just when n pieces with n kerfs fit one that is a kerf longer.
func cuttingProblem(pieces []Piece, bars []Bar, o *CutOptions) (*bins.Problem, error) {
	p := &bins.Problem{Pieces: make([]bins.Piece, len(pieces)), MaxPieces: o.MaxPieces}
	longest := map[int]int64{}
	for _, bar := range bars {
		kind := Bin{[]int64{max(bar.Length-o.Trim, 0) + o.Kerf}, bar.Cost, bar.Max}.kind()
		kind.Family, longest[bar.Family] = bar.Family, max(longest[bar.Family], bar.Length-o.Trim)
		p.Kinds = append(p.Kinds, kind)
	}
	lengths := make([]int64, len(pieces))
	for i, piece := range pieces {
		switch most := max(longest[0], longest[piece.Family]); {
		case piece.Quantity == nil || piece.Quantity.Sign() < 0:
			return nil, invalidItem(i, fmt.Sprintf("the quantity is %v", piece.Quantity))
		case piece.Quantity.Sign() == 0:
		case piece.Length <= 0:
			return nil, invalidItem(i, fmt.Sprintf("the length %d is not positive", piece.Length))
		case piece.Length > most:
			return nil, invalidItem(i, fmt.Sprintf("the length %d is above the %d that its longest bar yields", piece.Length, most))
		default:
			lengths[i] = piece.Length + o.Kerf
		}
		p.Pieces[i] = bins.Piece{Sizes: lengths[i : i+1], Quantity: wide.FromBig(piece.Quantity), Family: piece.Family}
	}
	return p, nil
}
