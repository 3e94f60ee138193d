package model

import (
	"encoding/binary"
	"iter"
	"slices"

	"github.com/ukpb/ukpb/internal/words"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// Whole is a set of items that are each taken at their maximum. Most of a large
// solution with stock limits is that, and needs a bit for an item in place of a pick.
type Whole struct {
	words.Set
	Max *Counts
}

// With yields the items of the set and tidy picks of others, in the items' order.
func (w Whole) With(picks []Pick) iter.Seq[Pick] {
	return func(yield func(Pick) bool) {
		for item := range w.From(0) {
			for ; len(picks) > 0 && picks[0].Item < item; picks = picks[1:] {
				if !yield(picks[0]) {
					return
				}
			}
			if !yield(Pick{item, w.Max.At(item)}) {
				return
			}
		}
		for i := 0; i < len(picks) && yield(picks[i]); {
			i++
		}
	}
}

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

// Pieces returns the sum of the counts.
func Pieces(picks []Pick) (sum wide.Int) {
	for _, pick := range picks {
		sum = sum.Add(pick.Count)
	}
	return sum
}

// Combine appends a + sign·b to sum, without the counts that are 0. All are in the
// items' order.
func Combine(sum, a, b []Pick, sign int64) []Pick {
	for _, pick := range b {
		same := 0
		for same < len(a) && a[same].Item < pick.Item {
			same++
		}
		sum, a = append(sum, a[:same]...), a[same:]
		if pick.Count = pick.Count.Times(sign); len(a) > 0 && a[0].Item == pick.Item {
			pick.Count, a = pick.Count.Add(a[0].Count), a[1:]
		}
		if !pick.Count.IsZero() {
			sum = append(sum, pick)
		}
	}
	return append(sum, a...)
}

// Key returns a key for a map that tells tidy picks apart, if their counts fit 64 bits.
func Key(picks []Pick) string {
	key := make([]byte, 0, 3*len(picks))
	for _, pick := range picks {
		key = binary.AppendVarint(binary.AppendUvarint(key, uint64(pick.Item)), pick.Count.Int64())
	}
	return string(key)
}

// Taken returns a test of whether tidy picks have an item.
func Taken(picks []Pick) func(item int) bool {
	var has []bool
	for _, pick := range picks {
		has = append(append(has, make([]bool, pick.Item-len(has))...), true)
	}
	return func(item int) bool { return item >= 0 && item < len(has) && has[item] }
}
