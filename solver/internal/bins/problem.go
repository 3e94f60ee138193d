// Package bins describes the problems of several containers: cut, pack, fill and
// split. It holds what they share: the problem, the rules for one bin, the plan,
// and the one check of a plan. Package patterns searches for plans.
package bins

import (
	"cmp"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Problem is to place pieces in bins at the least cost. No number is negative.
type Problem struct {
	Pieces []Piece
	Kinds  []Kind
	// MaxPieces is the most pieces in one bin, and 0 means no limit.
	MaxPieces int64
	Groups    []Group
	// Excludes are pairs of pieces that never share a bin. A piece that is paired
	// with itself has at most one copy in each.
	Excludes [][2]int
	// Optional lets a piece be left out, which costs its profit.
	Optional bool
}

// IsPlain reports whether a bin has no rule but its weight.
func (p *Problem) IsPlain() bool {
	return p.MaxPieces == 0 && len(p.Groups)+len(p.Excludes) == 0 && len(p.Kinds[0].Capacities) == 1 && !p.HasFamilies()
}

// HasFamilies reports whether the pieces are of more than one.
func (p *Problem) HasFamilies() bool {
	return slices.ContainsFunc(p.Pieces, func(piece Piece) bool { return piece.Family != p.Pieces[0].Family })
}

// A Piece is so many copies of one thing.
type Piece struct {
	Sizes    []int64 // the weight first
	Quantity wide.Int
	Profit   int64
	Family   int // pieces of different families never share a bin
}

// A Kind is a kind of bin. Max counts only if Limited is set.
type Kind struct {
	Capacities []int64 // one for each size
	Cost       int64
	Max        wide.Int
	Limited    bool
	Family     int // the only one that it takes, or 0 for any
}

// Holds reports whether an empty bin has room for some sizes.
func (k *Kind) Holds(sizes []int64) bool {
	for d, size := range sizes {
		if size > k.Capacities[d] {
			return false
		}
	}
	return true
}

// A Group is some distinct pieces, of which a bin holds at most Max copies in all.
type Group struct {
	Pieces []int
	Max    int64
}

// A Lot is a positive number of copies of one piece.
type Lot struct {
	Piece int
	Count int64
}

// Tidy returns a copy of some lots in ascending order, with one for each piece.
func Tidy(lots []Lot) []Lot {
	sorted := slices.Clone(lots)
	slices.SortFunc(sorted, func(a, b Lot) int { return a.Piece - b.Piece })
	joined := sorted[:0]
	for _, lot := range sorted {
		if last := len(joined) - 1; last >= 0 && joined[last].Piece == lot.Piece {
			joined[last].Count += lot.Count
		} else {
			joined = append(joined, lot)
		}
	}
	return joined
}

// A Pattern is one way to load a bin. No piece has two lots.
type Pattern struct {
	Kind int
	Lots []Lot
}

// A Batch is a number of bins that are loaded alike. A plan is a list of them.
type Batch struct {
	*Pattern
	Bins wide.Int
}

// Bytes is about what a batch takes, with the quantities that it leaves wanted.
func (b Batch) Bytes() int {
	const perLot = 100
	return (1 + len(b.Lots)) * (perLot + b.Bins.BitLen()/8)
}

// Merged joins the batches of one pattern in place, and puts those of most bins first.
func Merged(plan []Batch) []Batch {
	slices.SortFunc(plan, byPattern)
	joined := plan[:0]
	for _, b := range plan {
		if last := len(joined) - 1; last >= 0 && byPattern(joined[last], b) == 0 {
			joined[last].Bins = joined[last].Bins.Add(b.Bins)
		} else {
			joined = append(joined, b)
		}
	}
	slices.SortStableFunc(joined, func(a, b Batch) int { return b.Bins.Cmp(a.Bins) })
	return joined
}

func byPattern(a, b Batch) int {
	byLot := func(a, b Lot) int { return cmp.Or(a.Piece-b.Piece, cmp.Compare(b.Count, a.Count)) }
	return cmp.Or(a.Kind-b.Kind, slices.CompareFunc(a.Lots, b.Lots, byLot))
}
