// Package model is the vocabulary that the solver's methods share. Every
// variant reaches them as one problem: maximise the profit of positive
// weights whose total relates to a capacity in a given sense. A cost is a
// negative profit.
package model

import "github.com/ukpb/ukpb/solver/internal/wide"

// A Sense relates the total weight to the capacity.
type Sense uint8

// The three senses.
const (
	AtMost Sense = iota
	AtLeast
	Exactly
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

// A Pick is a count of one item.
type Pick struct {
	Item  int
	Count wide.Int
}

// An Outcome is what a method has established so far. The method keeps it
// current while it runs, so it is true whenever the meter stops the method or
// reports progress. If the method returns no error, the outcome is final: an
// optimum, or with Found false, a proof that there is no solution.
type Outcome struct {
	// Found tells whether Picks and Profit describe a solution.
	Found bool
	// Picks is in any order, and may name an item more than once.
	Picks  []Pick
	Profit wide.Int
	// Bounded tells whether Bound is set: a profit that no solution exceeds.
	Bounded bool
	Bound   wide.Int
	// Method names the step at work.
	Method string
}

// Scramble maps numbers one to one to others that look random, sums included.
// It orders or samples items without regard to their places.
func Scramble(x int64) uint64 {
	const odd = 0x9e3779b97f4a7c15
	h := uint64(x) * odd
	return (h ^ h>>32) * odd
}
