//go:build !purego

package model

import "golang.org/x/sys/cpu"

// cheapFast is [Cheap] with AVX2, which multiplies 32 bits by 32. It reports
// false unless the block is whole, and every weight less 1 and every profit is
// below 2³¹ and not negative. It also returns the bits of those, gathered.
func cheapFast(block []Item, best Item, most int64) (cheap uint64, seen Item, ok bool) {
	if !cpu.X86.HasAVX2 || len(block) != BlockSize || uint64(best.Weight|best.Profit) >= 1<<31 {
		return 0, seen, false
	}
	cheap = ^costlyAVX2(&block[0], best.Profit, best.Weight, most, &seen)
	return cheap, seen, uint64(seen.Weight|seen.Profit) < 1<<31
}

//go:noescape
func costlyAVX2(block *Item, bestProfit, bestWeight, most int64, seen *Item) uint64
