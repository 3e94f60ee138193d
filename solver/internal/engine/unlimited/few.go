package unlimited

import (
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
)

// Where only a few pieces fit, as in the pricing problems of cutting stock,
// trying them depth first often ends before a table could be set up. This is
// Martello and Toth's MTU1 (1977), in costs.
//
// Pieces are added in order of their rate, the cost per weight. Slack has the
// highest rate. So whatever completes a path costs at least the rate of its next
// piece for every unit of the space that is left, and once that reaches the
// cutoff, it does so for all later pieces too.
type fewPieces struct {
	*group.Narrow
	items    []group.Candidate // by rate, which Lower holds in fixed point, rounded down
	lighter  []int32           // for each, the next one that weighs less
	lightest int64
	point    int // the bits of a rate after the point
	steps    int // how many may still be taken
	path     [mostPieces]int32
}

// tryFewPieces takes at most so many steps, and closes the problem if that was
// enough.
func tryFewPieces(n *group.Narrow, pool []group.Candidate, sorter *group.Sorter, allowed int) (err error) {
	if n.Loose || n.Cover || n.Capacity/n.Modulus >= fewBest || len(pool) > fewPool {
		return nil
	}
	n.Problem.Incumbent.Method = methodBranch
	f := fewPieces{Narrow: n, point: 62 - bits.Len64(uint64(n.Cutoff)), lightest: group.Ceiling}
	rate := func(c *group.Candidate) int64 { return min(c.Cost, n.Cutoff) << f.point / c.Weight }
	if f.items, err = sorter.SortBy(n, pool, rate); err != nil {
		return err
	}
	if f.lighter, err = meter.Make[int32](n.Meter, int64(len(f.items))); err != nil {
		return err
	}
	for i := len(f.items) - 1; i >= 0; i-- {
		c := &f.items[i]
		f.lightest = min(f.lightest, c.Weight)
		c.Lower, f.lighter[i] = min(rate(c), min(n.SlackCost, n.Cutoff)<<f.point), int32(f.firstWithin(i+1, c.Weight-1))
	}
	if n.Capacity/n.Modulus >= fewestBest {
		allowed /= 4
	}
	f.steps = allowed
	// The best item comes first, and most copies of it first.
	for space := n.Capacity % n.Modulus; space <= n.Capacity && f.steps >= 0; space += n.Modulus {
		f.extend(0, 0, space, 0)
	}
	if f.steps >= 0 {
		n.Raise(n.Cutoff)
	}
	return n.Meter.Spend((allowed - f.steps) / 2)
}

// extend tries every way to add the items from first on to a path of so many pieces.
func (f *fewPieces) extend(pieces, first int, space, cost int64) {
	if total := cost + group.Product(f.SlackCost, space); total < f.Cutoff {
		picks := f.Picks[:0]
		for _, i := range f.path[:pieces] {
			picks = group.AddPiece(picks, f.items[i].Item)
		}
		f.Accept(total, picks)
	}
	if f.steps -= nodeSteps; pieces == len(f.path) {
		f.steps = -1
	}
	if space < f.lightest {
		return
	}
	for i := f.firstWithin(first, space); i < len(f.items) && f.steps >= 0 && cost < f.Cutoff; i = f.firstWithin(i+1, space) {
		c := &f.items[i]
		if high, least := bits.Mul64(uint64(c.Lower), uint64(space)); high > 0 || least>>f.point >= uint64(f.Cutoff-cost) {
			return
		}
		f.path[pieces] = int32(i)
		f.extend(pieces+1, i, space-c.Weight, cost+c.Cost)
	}
}

// firstWithin returns the first item from i on that fits the space.
func (f *fewPieces) firstWithin(i int, space int64) int {
	for i < len(f.items) && f.items[i].Weight > space {
		i, f.steps = int(f.lighter[i]), f.steps-1
	}
	return i
}
