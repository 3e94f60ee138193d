// Package binlimit states the largest problems of cut, pack, fill and split, for the
// solver and for the callers that refuse a larger one in their users' terms.
package binlimit

const (
	// Lengths is how many pieces an order to cut may list, whatever their quantities.
	Lengths = 100_000
	// Rows is how many parcels the others may list.
	Rows = 1_000_000
	// Copies is the most that their quantities may add up to.
	Copies = 1_000_000_000
	// Parts is how many parts a split may have.
	Parts = 100_000
	// SharedCopies is how many copies a split may have.
	SharedCopies = 10_000_000
	// Kinds is how many kinds of bin or bar there may be.
	Kinds = 1000
	// Sizes is how many sizes a parcel may have, with its weight.
	Sizes = 32
	// Pairs is how many pairs of parcels may exclude each other.
	Pairs = 4_000_000
	// Size is the largest size, capacity, kerf or profit. Up to it, all the lengths
	// that could each fill a bar number less than 7·10^18, which the pricer needs.
	Size = 500_000_000_000_000_000
)
