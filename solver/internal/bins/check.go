package bins

import (
	"errors"
	"fmt"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// ErrFaulty means that a search has returned a plan that breaks a rule.
var ErrFaulty = errors.New("internal error, please report it: the plan failed its check")

// Check adds a plan up again in the caller's own numbers, and returns its cost: that
// of its bins, and the profits of the pieces left out. Each bin must keep every
// rule, each quantity be met exactly unless it is optional, no kind be overdrawn,
// and the cost must not be below the bound that was proved.
func (r *Rules) Check(plan []Batch, bound wide.Int) (cost wide.Int, err error) {
	placed, drawn := make([]wide.Int, len(r.Pieces)), make([]wide.Int, len(r.Kinds))
	inside, grouped := make([]int64, len(r.Pieces)), make([]wide.Int, len(r.Groups))
	for n, b := range plan {
		if fault := r.fault(b.Pattern, inside, grouped); fault != "" || b.Bins.Sign() <= 0 {
			return cost, fmt.Errorf("%w: pattern %d, of %v bins, %s", ErrFaulty, n, b.Bins, fault)
		}
		for _, l := range b.Lots {
			placed[l.Piece], inside[l.Piece] = placed[l.Piece].Add(b.Bins.Times(l.Count)), 0
			for _, g := range r.GroupsOf[l.Piece] {
				grouped[g] = wide.Int{}
			}
		}
		drawn[b.Kind], cost = drawn[b.Kind].Add(b.Bins), cost.Add(b.Bins.Times(r.Kinds[b.Kind].Cost))
	}
	for i, piece := range r.Pieces {
		left := piece.Quantity.Sub(placed[i])
		if left.Sign() < 0 || left.Sign() > 0 && !r.Optional {
			return cost, fmt.Errorf("%w: it places %v of piece %d", ErrFaulty, placed[i], i)
		}
		cost = cost.Add(left.Times(piece.Profit))
	}
	for k, kind := range r.Kinds {
		if kind.Limited && kind.Max.Less(drawn[k]) {
			return cost, fmt.Errorf("%w: it takes %v of kind %d", ErrFaulty, drawn[k], k)
		}
	}
	if cost.Less(bound) {
		return cost, fmt.Errorf("%w: it costs %v, below the bound %v", ErrFaulty, cost, bound)
	}
	return cost, nil
}

// fault says what is wrong with one bin, if anything. It counts the bin's copies of
// each piece and of each group into two lists of zeros.
func (r *Rules) fault(p *Pattern, inside []int64, grouped []wide.Int) string {
	var pieces wide.Int
	kind := &r.Kinds[p.Kind]
	for _, l := range p.Lots {
		if l.Count <= 0 || inside[l.Piece] > 0 || !r.Takes(kind, l.Piece) || r.Pieces[l.Piece].Family != r.Pieces[p.Lots[0].Piece].Family {
			return fmt.Sprintf("cannot hold %d of piece %d", l.Count, l.Piece)
		}
		inside[l.Piece], pieces = l.Count, pieces.Plus(l.Count)
		for _, foe := range r.Foes[l.Piece] {
			if inside[foe] > 1 || inside[foe] == 1 && int(foe) != l.Piece {
				return fmt.Sprintf("holds both %d and %d", foe, l.Piece)
			}
		}
		for _, g := range r.GroupsOf[l.Piece] {
			if grouped[g] = grouped[g].Plus(l.Count); wide.Of(r.Groups[g].Max).Less(grouped[g]) {
				return fmt.Sprintf("holds too many of group %d", g)
			}
		}
	}
	if r.MaxPieces > 0 && wide.Of(r.MaxPieces).Less(pieces) {
		return fmt.Sprintf("holds %v pieces", pieces)
	}
	for d, capacity := range kind.Capacities {
		var total wide.Int
		for _, l := range p.Lots {
			total = total.Add(wide.Product(l.Count, r.Pieces[l.Piece].Sizes[d]))
		}
		if wide.Of(capacity).Less(total) {
			return fmt.Sprintf("holds %v of size %d", total, d)
		}
	}
	return ""
}
