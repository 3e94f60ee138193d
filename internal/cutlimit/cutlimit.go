// Package cutlimit states the largest cutting problem, for the solver and for the
// callers that refuse a larger one in their users' terms.
package cutlimit

const (
	// Pieces is how many pieces an order may list, whatever their quantities.
	Pieces = 100_000
	// Bars is how many kinds of bar there may be.
	Bars = 1000
	// Length is the longest piece, bar or kerf. Up to it, all the pieces that could
	// each fill a bar number less than 7·10^18, which the pricer needs.
	Length = 500_000_000_000_000_000
)
