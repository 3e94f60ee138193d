package bound

import (
	"errors"
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
	"github.com/ukpb/ukpb/solver/internal/relax/residues"
)

// FillSteps returns the steps that [Fills] would take.
func FillSteps(n *group.Narrow, pool []group.Candidate) int64 {
	return group.Product(leastWeight(n, pool), int64(len(pool))+1)
}

func leastWeight(n *group.Narrow, pool []group.Candidate) int64 {
	least := n.Modulus
	for i := range pool {
		least = min(least, pool[i].Weight)
	}
	return least
}

// Fills finds the least slack that the best item and the sorted candidates can leave.
// They must be all that a better solution can hold. It raises the bound to the cost of
// that slack, and offers a solution that leaves only that. This is strong near the
// Frobenius number, the largest space that cannot be filled, where few sets of pieces
// are exact.
func Fills(n *group.Narrow, candidates []group.Candidate) {
	items := append([]group.Candidate{{Path: group.Path{Weight: n.Modulus}, Item: n.Problem.Best}}, candidates...)
	least, err := residues.New(n.Meter, wide.Of(leastWeight(n, candidates)), wide.Of(n.Room+n.Modulus))
	for i := 0; i < len(items) && err == nil; i++ {
		err = least.Add(n.Meter, items[i].Weight%least.Modulus, wide.Of(items[i].Weight))
	}
	// Without memory for the table, the other methods may still have enough.
	if errors.Is(err, meter.ErrMemory) || !n.Check(err) {
		return
	}
	// Copies of the lightest item can be added to any fill, so it is enough to know the
	// lightest fill of each residue modulo that item's weight.
	fillable := func(space int64) bool { return space >= 0 && least.At(space%least.Modulus).Int64() <= space }
	space, slack := n.Capacity, int64(0)
	for ; !fillable(space) && group.Product(n.SlackCost, slack) < n.Cutoff; slack++ {
		if space--; n.Cover {
			space += 2
		}
	}
	if fillable(space) {
		n.Problem.Offer(fillWith(items, space, fillable))
	}
	// The table often settles the problem. So its work counts only now, and pays
	// for no other method's turn before that is known.
	if n.Raise(group.Product(n.SlackCost, slack)); n.Open() {
		n.Spend(int(least.Modulus) * len(items) / 4)
	}
}

// fillWith fills a space with as many copies of each item in turn as leave the rest
// fillable. If some copies do, fewer do too, so a binary search finds the most.
func fillWith(items []group.Candidate, space int64, fillable func(int64) bool) (picks []model.Pick) {
	for _, c := range items {
		count := int64(0)
		for stride := int64(1) << bits.Len64(uint64(space/c.Weight)) >> 1; stride > 0; stride >>= 1 {
			if fillable(space - stride*c.Weight) {
				space, count = space-stride*c.Weight, count+stride
			}
		}
		picks = append(picks, model.Pick{Item: c.Item, Count: wide.Of(count)})
	}
	return picks
}
