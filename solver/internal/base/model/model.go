// Package model is the vocabulary that the solver's stages share. A [Model] is
// the problem in the caller's own numbers. Presolve turns it into a [Problem]
// for an engine, and postsolve turns the engine's result into an [Answer].
package model

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Model is a knapsack problem but for its capacity, which each call gives.
type Model struct {
	Items Items
	Sense Sense
	// Minimize says that the items' profits are costs.
	Minimize bool
	// Fewest breaks ties between optima by the number of pieces.
	Fewest bool
	// Min and Max are each empty, or hold a count for every item. A maximum may
	// be Unlimited, and is otherwise at least the minimum.
	Min, Max Counts
	// Limits hold beside the capacity.
	Limits []Limit
	// Rules is nil if there are none. Only the pipeline keeps them: its engines do not.
	Rules *Rules
}

// Unlimited stands in [Model.Max] for no maximum.
const Unlimited = -1

// A Range is the counts that an item may have. The zero value allows any.
type Range struct {
	Min, Max wide.Int
	Limited  bool // whether Max applies
}

// A Bound narrows the range of one item, for one call.
type Bound struct {
	Item int
	Range
}

// Range returns the counts that the model allows an item.
func (m *Model) Range(item int) (r Range) {
	if m.Min.Len() > 0 {
		r.Min = m.Min.At(item)
	}
	if m.Max.Len() > 0 && m.Max.Capped[item] != Unlimited {
		r.Max, r.Limited = m.Max.At(item), true
	}
	return r
}

// Gain turns the model's profit into one to maximise, and back: it negates a cost.
func (m *Model) Gain(profit wide.Int) wide.Int {
	if m.Minimize {
		return profit.Neg()
	}
	return profit
}

// AlwaysPays reports whether one more copy of an item improves any solution
// and leaves it feasible.
func (m *Model) AlwaysPays(item WideItem) bool {
	return m.Gain(item.Profit).Sign() > 0 && (item.Weight.IsZero() || m.Sense == AtLeast)
}

// AppendRange gives the next item its counts.
func (m *Model) AppendRange(r Range) {
	if !r.Limited {
		r.Max = wide.Of(Unlimited)
	}
	m.Min.Append(r.Min)
	m.Max.Append(r.Max)
}

// OneLimit reports whether only the capacity ties the items' counts to each other.
func (m *Model) OneLimit() bool { return len(m.Limits) == 0 && m.Rules == nil }

// With returns a copy of the model that has one more limit.
func (m *Model) With(limit Limit) *Model {
	narrower := *m
	narrower.Limits = append(slices.Clip(m.Limits), limit)
	return &narrower
}

// Changed returns a copy of the model in which each item is changed. Beside an
// error, its items are not all there.
func (m *Model) Changed(work *meter.Meter, change func(WideItem) WideItem) (*Model, error) {
	changed := *m
	small, err := meter.Make[Item](work, int64(m.Items.Len()))
	changed.Items = Items{Small: small[:0]}
	for i := 0; i < m.Items.Len() && err == nil; i++ {
		changed.Items.Append(change(m.Items.At(i)))
		err = work.Spend(WideWork)
	}
	return &changed, err
}

// Filling gives an item its weight for a profit.
func Filling(item WideItem) WideItem { return WideItem{item.Weight, item.Weight} }

// Holds reports whether the count is in the range.
func (r Range) Holds(count wide.Int) bool {
	return !count.Less(r.Min) && (!r.Limited || !r.Max.Less(count))
}

// Intersect returns the counts that are in both ranges. There are none unless
// the result holds its own Min.
func (r Range) Intersect(other Range) Range {
	if other.Limited && (!r.Limited || other.Max.Less(r.Max)) {
		r.Max, r.Limited = other.Max, true
	}
	r.Min = wide.Max(r.Min, other.Min)
	return r
}

// A Problem is what an engine solves: maximise the profit of items of positive
// weight, each taken from 0 to its maximum, so that their weight relates to a
// capacity that is not negative. A cost is a negative profit, and in the sense
// AtLeast no profit is positive. An engine must not change any of it.
type Problem struct {
	Items *Items
	// Max holds a finite count for every item, which may be 0. It is nil if no
	// item can run out.
	Max      *Counts
	Sense    Sense
	Capacity wide.Int
}

// An Answer is what a call established, in the model's own numbers. After a
// call without an error it is an optimum or, with Found false, a proof that
// there is no solution.
type Answer struct {
	// Found tells whether Picks, Weight and Profit describe a solution.
	Found bool
	// Picks holds the items with a positive count, each once and in order.
	Picks []Pick
	// Whole holds the items that Picks leaves out, and is empty unless it was asked for.
	Whole          Whole
	Weight, Profit wide.Int
	// Bounded tells whether Bound is set: a profit that no solution beats.
	Bounded bool
	Bound   wide.Int
	Method  string
}

// A Sense relates the total weight to the capacity.
type Sense uint8

// The three senses.
const (
	AtMost Sense = iota
	AtLeast
	Exactly
)

// Allows reports whether a total weight meets the capacity in this sense.
func (s Sense) Allows(weight, capacity wide.Int) bool {
	order := weight.Cmp(capacity)
	return order == 0 || order < 0 && s == AtMost || order > 0 && s == AtLeast
}

// A Pick is a count of one item.
type Pick struct {
	Item  int
	Count wide.Int
}

// Scramble maps numbers one to one to others that look random, sums included.
// It orders or samples items without regard to their places.
func Scramble(x int64) uint64 {
	const odd = 0x9e3779b97f4a7c15
	h := uint64(x) * odd
	return (h ^ h>>32) * odd
}
