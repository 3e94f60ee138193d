package ip

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// An Echelon is a lattice, all the whole combinations of some vectors, in echelon
// form: for each coordinate, nil or a vector that starts there.
type Echelon [][]wide.Int

// With returns the lattice that one more vector spans, and the vector's order:
// its least multiple that was in the lattice already, or 0 if none is. It uses up
// the vector.
func (e Echelon) With(rest []wide.Int) (larger Echelon, order wide.Int) {
	larger, order = slices.Clone(e), wide.Of(1)
	for k := range larger {
		if rest[k].IsZero() {
			continue
		}
		if rest[k].Sign() < 0 {
			for i := range rest {
				rest[i] = rest[i].Neg()
			}
		}
		if larger[k] == nil {
			larger[k] = rest
			return larger, wide.Int{}
		}
		// Euclid's algorithm on the first coordinates leaves their gcd in the pivot.
		pivot := slices.Clone(larger[k])
		for !rest[k].IsZero() {
			reduce(pivot, rest, k)
			pivot, rest = rest, pivot
		}
		// Without this, the later coordinates would lengthen with every vector.
		for i := k + 1; i < len(larger); i++ {
			if larger[i] != nil {
				reduce(pivot, larger[i], i)
			}
		}
		order, larger[k] = order.Mul(larger[k][k].Div(pivot[k])), pivot
	}
	return larger, order
}

// reduce takes from a vector as much as fits of one that starts at coordinate k.
func reduce(vector, by []wide.Int, k int) {
	times := vector[k].Div(by[k])
	for i := k; i < len(vector); i++ {
		vector[i] = vector[i].Sub(by[i].Mul(times))
	}
}
