package model

import "slices"

// A Pair is the indexes of two items.
type Pair = [2]int

// Rules say which items may be taken together. A gate is an item of which there is
// at most one piece.
type Rules struct {
	// In each of Needs, the first item is taken only with the second, a gate.
	Needs []Pair
	// The two gates in each of Excludes are never both taken.
	Excludes []Pair
	// Fees are gates that are taken only with one of their members.
	Fees []Fee
}

// A Fee is a gate that its members need, and that is never paid for nothing.
type Fee struct {
	Gate    int
	Members []int
}

// Len returns the number of rules.
func (r *Rules) Len() int { return len(r.Needs) + len(r.Excludes) + len(r.Fees) }

// Broken returns the rules that are broken if some items are taken, and some left.
func (r *Rules) Broken(taken, left func(item int) bool) (broken Rules) {
	for _, pair := range r.Needs {
		if taken(pair[0]) && left(pair[1]) {
			broken.Needs = append(broken.Needs, pair)
		}
	}
	for _, pair := range r.Excludes {
		if taken(pair[0]) && taken(pair[1]) {
			broken.Excludes = append(broken.Excludes, pair)
		}
	}
	for _, fee := range r.Fees {
		if taken(fee.Gate) && !slices.ContainsFunc(fee.Members, taken) {
			broken.Fees = append(broken.Fees, fee)
		}
	}
	return broken
}
