package cutting

import (
	"errors"
	"fmt"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

var errFaulty = errors.New("internal error, please report it: the cutting plan failed its check")

// Check adds a plan up again in the caller's own numbers, and returns its cost.
// Each pattern must fit, each quantity be met exactly, no stock be overdrawn, and
// the cost must not be below the bound that was proved.
func Check(plan []Batch, pieces []Piece, stocks []Stock, kerf int64, bound wide.Int) (cost wide.Int, err error) {
	made, drawn := make([]wide.Int, len(pieces)), make([]wide.Int, len(stocks))
	for n, b := range plan {
		length := wide.Of(-kerf)
		for _, cut := range b.Cuts {
			if cut.Count <= 0 || b.Bars.Sign() <= 0 {
				return cost, fmt.Errorf("%w: pattern %d has a count that is not positive", errFaulty, n)
			}
			length = length.Add(wide.Product(cut.Count, pieces[cut.Piece].Length+kerf))
			made[cut.Piece] = made[cut.Piece].Add(b.Bars.Times(cut.Count))
		}
		if wide.Of(stocks[b.Stock].Length).Less(length) {
			return cost, fmt.Errorf("%w: pattern %d is %v long", errFaulty, n, length)
		}
		drawn[b.Stock], cost = drawn[b.Stock].Add(b.Bars), cost.Add(b.Bars.Times(stocks[b.Stock].Cost))
	}
	for i, piece := range pieces {
		if made[i].Cmp(piece.Quantity) != 0 {
			return cost, fmt.Errorf("%w: it makes %v of piece %d", errFaulty, made[i], i)
		}
	}
	for k, s := range stocks {
		if s.Limited && s.Max.Less(drawn[k]) {
			return cost, fmt.Errorf("%w: it takes %v of bar %d", errFaulty, drawn[k], k)
		}
	}
	if cost.Less(bound) {
		return cost, fmt.Errorf("%w: it costs %v, below the bound %v", errFaulty, cost, bound)
	}
	return cost, nil
}
