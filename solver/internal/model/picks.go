package model

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/wide"
)

// Tidy sums the picks of each item in place, and leaves those that are not 0 in
// the items' order.
func Tidy(picks []Pick) []Pick {
	slices.SortFunc(picks, func(a, b Pick) int { return a.Item - b.Item })
	merged := picks[:0]
	for len(picks) > 0 {
		sum := picks[0]
		for picks = picks[1:]; len(picks) > 0 && picks[0].Item == sum.Item; picks = picks[1:] {
			sum.Count = sum.Count.Add(picks[0].Count)
		}
		if !sum.Count.IsZero() {
			merged = append(merged, sum)
		}
	}
	return merged
}

// CountOf returns the count of an item in tidy picks.
func CountOf(picks []Pick, item int) wide.Int {
	if i, found := slices.BinarySearchFunc(picks, item, func(p Pick, item int) int { return p.Item - item }); found {
		return picks[i].Count
	}
	return wide.Int{}
}
