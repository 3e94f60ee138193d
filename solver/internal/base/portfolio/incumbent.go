// Package portfolio lets several methods work on one problem. They share an
// [Incumbent], each is a [Method], and [Run] or [Beside] gives them turns.
package portfolio

import (
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// An Incumbent is the best solution so far, and the bound on all others. An
// engine keeps it current, so it is true whenever the meter stops the engine or
// reports progress. If the engine returns no error, it is final: an optimum, or
// with Found false, a proof that there is no solution.
type Incumbent struct {
	// Found tells whether there is a solution, of the given Profit. If there is
	// none yet, Profit is below that of any.
	Found  bool
	Profit wide.Int
	// Bounded tells whether Bound is set: a profit that no solution exceeds.
	Bounded bool
	Bound   wide.Int
	// Method names the method at work, and in the end the one that closed the gap.
	Method string

	// Picks is the solution, unless that is deferred. It is in any order, and may
	// name an item more than once. Its memory serves one solve after another.
	Picks    []model.Pick
	deferred Solution
}

// A Solution can write out its counts when they are needed.
type Solution interface {
	AppendPicks([]model.Pick) []model.Pick
}

// Reset forgets everything but the memory.
func (b *Incumbent) Reset(method string) { *b = Incumbent{Picks: b.Picks[:0], Method: method} }

// Open starts a solve in which every solution has a profit above floor, and at
// most bound.
func (b *Incumbent) Open(floor, bound wide.Int, method string) {
	b.Reset(method)
	b.Profit, b.Bounded, b.Bound = floor, true, wide.Max(bound, floor)
}

// Closed reports whether the bound has met the profit, so that nothing better exists.
func (b *Incumbent) Closed() bool { return !b.Profit.Less(b.Bound) }

// Offer keeps a copy of a solution if it is better, and reports whether it was.
func (b *Incumbent) Offer(profit wide.Int, picks []model.Pick) bool {
	better := b.Defer(profit, nil)
	if better {
		b.Picks = append(b.Picks[:0], picks...)
	}
	return better
}

// Defer is Offer for a solution that is costly to write out. If it is kept, it
// must stay able to do so until a better one is, even after the engine returns.
func (b *Incumbent) Defer(profit wide.Int, s Solution) bool {
	if !b.Profit.Less(profit) {
		return false
	}
	b.Found, b.Profit, b.deferred = true, profit, s
	return true
}

// Tighten records a method's proof that no better solution exceeds the bound.
func (b *Incumbent) Tighten(bound wide.Int, method string) {
	if bound = wide.Max(bound, b.Profit); bound.Less(b.Bound) {
		b.Bound, b.Method = bound, method
	}
}

// Deferred returns the solution if it is not yet written out, and otherwise nil.
func (b *Incumbent) Deferred() Solution { return b.deferred }

// Solution returns Picks, once any deferred solution is written there.
func (b *Incumbent) Solution() []model.Pick {
	if b.deferred != nil {
		b.Picks, b.deferred = b.deferred.AppendPicks(b.Picks[:0]), nil
	}
	return b.Picks
}
