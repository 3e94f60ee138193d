package model

import (
	"slices"
	"sort"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Limit bounds a sum over the counts, beside the capacity's on their weight.
type Limit struct {
	// Items lists the items that count, ascending. Empty means every item.
	Items []int
	// One of these holds what a piece of each of those uses. With neither, 1.
	Use     []int64
	WideUse []wide.Int

	Min, Max       wide.Int
	HasMin, HasMax bool
}

// Rows returns the bounds on the weight at a capacity, and then the limits.
func (m *Model) Rows(capacity wide.Int) []Limit {
	weight := Limit{Min: capacity, Max: capacity, HasMin: m.Sense != AtMost, HasMax: m.Sense != AtLeast}
	return append([]Limit{weight}, m.Limits...)
}

// IsWeighted reports whether the limit sums anything but pieces.
func (l *Limit) IsWeighted() bool { return len(l.Use)+len(l.WideUse) > 0 }

// Len returns the number of terms, in a model of so many items.
func (l *Limit) Len(items int) int {
	if len(l.Items) > 0 {
		return len(l.Items)
	}
	return items
}

// Term returns the k-th item that counts, and what a piece of it uses.
func (l *Limit) Term(k int) (item int, use wide.Int) {
	if item = k; len(l.Items) > 0 {
		item = l.Items[k]
	}
	switch {
	case len(l.Use) > 0:
		return item, wide.Of(l.Use[k])
	case len(l.WideUse) > 0:
		return item, l.WideUse[k]
	default:
		return item, wide.Of(1)
	}
}

// UseOf returns what a piece of an item uses.
func (l *Limit) UseOf(item int) (use wide.Int) {
	k, counts := item, true
	if len(l.Items) > 0 {
		k, counts = slices.BinarySearch(l.Items, item)
	}
	if counts {
		_, use = l.Term(k)
	}
	return use
}

// Total returns what picks use, if they name each item once and in order.
func (l *Limit) Total(picks []Pick) (total wide.Int) {
	if len(l.Items) == 0 || len(picks) < len(l.Items) {
		for _, pick := range picks {
			total = total.Add(l.UseOf(pick.Item).Mul(pick.Count))
		}
		return total
	}
	for k := range l.Items {
		item, use := l.Term(k)
		if len(picks) > 0 && picks[0].Item < item {
			picks = picks[sort.Search(len(picks), func(i int) bool { return picks[i].Item >= item }):]
		}
		if len(picks) > 0 && picks[0].Item == item {
			total = total.Add(use.Mul(picks[0].Count))
		}
	}
	return total
}

// Holds reports whether a total is within the bounds.
func (l *Limit) Holds(total wide.Int) bool {
	return (!l.HasMin || !total.Less(l.Min)) && (!l.HasMax || !l.Max.Less(total))
}

// Broken returns the first limit that tidy picks break, or -1.
func Broken(limits []Limit, picks []Pick) int {
	for i := range limits {
		if !limits[i].Holds(limits[i].Total(picks)) {
			return i
		}
	}
	return -1
}
