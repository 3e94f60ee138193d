package main

import (
	"cmp"
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/solver"
)

// stepOffBytes is the size of the step-off's table per unit of capacity.
const stepOffBytes = 12

// stepOffFits reports whether the table fits the memory, and its sums 64 bits.
func stepOffFits(in instance, memory int64) bool {
	if !in.plain() || in.options.Stock != nil || in.Capacity.Sign() < 0 || in.Capacity.Cmp(big.NewInt(memory/stepOffBytes)) >= 0 {
		return false
	}
	return !slices.ContainsFunc(in.Items, func(item solver.Item) bool {
		return item.Weight <= 0 || item.Profit < 0 || item.Profit > math.MaxInt64/(in.Capacity.Int64()/item.Weight+1)
	})
}

// stepOff returns the optimum by the ordered step-off of Gilmore and Gomory,
// with no bound and no test for periodicity. It shares no code with the solver.
func stepOff(items []solver.Item, capacity int64) int64 {
	items = slices.Clone(items)
	slices.SortFunc(items, densestFirst)
	// A solution is built from its least dense type up, so the one of weight y
	// is extended only by the first usable[y] types.
	profit := make([]int64, capacity+1)
	usable := make([]int32, capacity+1)
	usable[0] = int32(len(items))
	best := int64(-1)
	for y, p := range profit {
		if p <= best {
			continue // A lighter solution is worth as much.
		}
		best = p
		for i, item := range items[:usable[y]] {
			if item.Weight > capacity-int64(y) {
				continue
			}
			next, sum := int64(y)+item.Weight, p+item.Profit
			if sum > profit[next] || sum == profit[next] && int32(i) < usable[next] {
				profit[next], usable[next] = sum, int32(i+1)
			}
		}
	}
	return best
}

func densestFirst(a, b solver.Item) int {
	aHigh, aLow := bits.Mul64(uint64(a.Profit), uint64(b.Weight))
	bHigh, bLow := bits.Mul64(uint64(b.Profit), uint64(a.Weight))
	return cmp.Or(cmp.Compare(bHigh, aHigh), cmp.Compare(bLow, aLow), cmp.Compare(a.Weight, b.Weight))
}
