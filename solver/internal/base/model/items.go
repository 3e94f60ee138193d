package model

import (
	"cmp"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// An Item has the layout of the public item type, so that a million of them
// pass through without a copy.
type Item = struct {
	Weight, Profit int64
}

// A WideItem is an Item of any size.
type WideItem struct {
	Weight, Profit wide.Int
}

// Items is a list held in one of two forms: Small while every number fits 64
// bits, otherwise Wide.
type Items struct {
	Small []Item
	Wide  []WideItem
}

// A WideCopy is the size of an item in a list that [Items.Append] has widened.
type WideCopy struct {
	_ Item
	_ WideItem
}

// Len returns the number of items.
func (l *Items) Len() int { return len(l.Small) + len(l.Wide) }

// At returns item i.
func (l *Items) At(i int) WideItem {
	if l.Wide != nil {
		return l.Wide[i]
	}
	return WideItem{wide.Of(l.Small[i].Weight), wide.Of(l.Small[i].Profit)}
}

// Append adds an item, and widens the list if the item needs it.
func (l *Items) Append(item WideItem) {
	if l.Wide == nil && item.Weight.IsInt64() && item.Profit.IsInt64() {
		l.Small = append(l.Small, Item{item.Weight.Int64(), item.Profit.Int64()})
		return
	}
	if l.Wide == nil {
		widened := make([]WideItem, l.Len(), max(cap(l.Small), l.Len()+1))
		for i := range widened {
			widened[i] = l.At(i)
		}
		l.Small, l.Wide = nil, widened
	}
	l.Wide = append(l.Wide, item)
}

// Totals returns the weight and profit of the picks.
func (l *Items) Totals(picks []Pick) (weight, profit wide.Int) {
	// A sum of 2³² products of 64 and 31 bits fits in 127.
	var weights, profits wide.Sum
	for i := range picks {
		pick := &picks[i]
		if count := pick.Count.Int64(); l.Wide == nil && uint64(count) < 1<<31 && uint64(i) < 1<<32 {
			weights, profits = weights.Add(l.Small[pick.Item].Weight, count), profits.Add(l.Small[pick.Item].Profit, count)
			continue
		}
		item := l.At(pick.Item)
		weight = weight.Add(item.Weight.Mul(pick.Count))
		profit = profit.Add(item.Profit.Mul(pick.Count))
	}
	return weight.Add(weights.Int()), profit.Add(profits.Int())
}

// CompareDensity orders two items of positive weight by profit per weight.
func CompareDensity(a, b WideItem) int {
	return a.Profit.Mul(b.Weight).Cmp(b.Profit.Mul(a.Weight))
}

// LeastProfit returns a profit that no pieces of the given total weight are
// below, if none has less profit per weight than sparsest.
func LeastProfit(sparsest WideItem, weight wide.Int) wide.Int {
	return sparsest.Profit.Mul(weight).CeilDiv(sparsest.Weight)
}

// Precedes breaks a tie between two items: the lighter, then the more
// profitable, and only then the earlier.
func (l *Items) Precedes(i, j int) bool {
	if l.Wide == nil && l.Small[i].Weight != l.Small[j].Weight {
		return l.Small[i].Weight < l.Small[j].Weight
	}
	a, b := l.At(i), l.At(j)
	return cmp.Or(a.Weight.Cmp(b.Weight), b.Profit.Cmp(a.Profit), i-j) < 0
}
