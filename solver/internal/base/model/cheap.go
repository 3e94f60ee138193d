package model

// BlockSize is how many items have a bit each in one word.
const BlockSize = 64

// Cheap returns a bit for each item whose reduced cost against the best,
// best.Profit·weight − best.Weight·profit, is at most most. No product may pass
// 2⁶¹. Most of a large problem's time is spent here and in the survey.
func Cheap(block *[BlockSize]Item, best Item, most int64) uint64 {
	if cheap, _, ok := cheapFast(block[:], best, most); ok {
		return cheap
	}
	var costly uint64
	for i := range block {
		costly = costly>>1 | uint64(most-best.Profit*block[i].Weight+best.Weight*block[i].Profit)&(1<<63)
	}
	return ^costly
}
