// Package words lets the SQL layer and the solver trade counts in machine words.
// The solver's Go API has a big.Int for each, and on an easy problem those cost
// more than the search. This package is internal, so that API stays the only one.
package words

import (
	"iter"
	"math/bits"
)

// A Link is what passes between one solver and its owner, beside the API.
type Link struct {
	// Max, if the owner sets it before the first call, takes the place of the stock
	// in the options. It holds each item's maximum, below 2⁶³ − 1, or −1 for none.
	Max []int64
	// Taken is set by each Solve of a solver that has a Max. If it is not nil, it
	// holds the solution's items, and those that its picks leave out are at their Max.
	Taken Set
}

// A Port is embedded in the solver, to which it adds no exported name.
type Port struct{ link Link }

func (p *Port) port() *Port { return p }

// Of returns the link of a solver.
func Of(solver interface{ port() *Port }) *Link { return &solver.port().link }

// A Set has a bit for each item.
type Set []uint64

// NewSet returns an empty set with room for n items.
func NewSet(n int) Set { return make(Set, (n+63)/64) }

// Has reports whether an item is in the set, which may be nil.
func (s Set) Has(item int) bool { return item>>6 < len(s) && s[item>>6]>>(item&63)&1 != 0 }

// Flip adds an item that is not in the set, or removes one that is.
func (s Set) Flip(item int) { s[item>>6] ^= 1 << (item & 63) }

// Len returns the number of items.
func (s Set) Len() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// From yields the items from the first on, in order.
func (s Set) From(first int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, skipped := first>>6, first&63; i < len(s); i, skipped = i+1, 0 {
			for word := s[i] >> skipped << skipped; word != 0; word &= word - 1 {
				if !yield(i<<6 + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
