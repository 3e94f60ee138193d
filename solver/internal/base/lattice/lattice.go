// Package lattice tells which vectors are whole combinations of some others,
// whatever the signs of the counts. That is what no linear relaxation sees: an even
// number of odd weights never makes an odd total.
package lattice

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Basis is a lattice in echelon form. For each coordinate it holds nil, or a
// vector whose first entry other than 0 is there, and is positive.
// make(Basis, n) is the lattice of no vectors.
type Basis [][]wide.Int

// With returns the lattice that one more vector spans, and the vector's order:
// its least multiple that was in the lattice already, or 0 if none is. It uses up
// the vector, and leaves b as it is.
func (b Basis) With(vector []wide.Int) (larger Basis, order wide.Int) {
	if b.Reduce(vector); !slices.ContainsFunc(vector, func(x wide.Int) bool { return !x.IsZero() }) {
		return b, wide.Of(1)
	}
	larger, order = slices.Clone(b), wide.Of(1)
	for k, rest := 0, slices.Clone(vector); k < len(b); k++ {
		if rest[k].IsZero() {
			continue
		}
		if rest[k].Sign() < 0 {
			for i := range rest {
				rest[i] = rest[i].Neg()
			}
		}
		if b[k] == nil {
			larger[k] = rest
			return larger, wide.Int{}
		}
		// Euclid's algorithm on the first entries leaves their gcd in the pivot.
		pivot := slices.Clone(b[k])
		for !rest[k].IsZero() {
			subtract(pivot, rest, k)
			pivot, rest = rest, pivot
		}
		larger[k] = nil
		larger.Reduce(pivot) // or the later entries would lengthen with every vector
		order, larger[k] = order.Mul(b[k][k].Div(pivot[k])), pivot
	}
	return larger, order
}

// Reduce changes a vector by a point of the lattice, to the one that stands for its
// class. Two vectors come out equal just if their difference is in the lattice.
func (b Basis) Reduce(vector []wide.Int) {
	for k, by := range b {
		if by != nil && (vector[k].Sign() < 0 || !vector[k].Less(by[k])) {
			subtract(vector, by, k)
		}
	}
}

// subtract takes from a vector as much as fits of one that starts at coordinate k.
func subtract(vector, by []wide.Int, k int) {
	times := vector[k].Div(by[k])
	for i := k; i < len(by); i++ {
		if !by[i].IsZero() {
			vector[i] = vector[i].Sub(by[i].Mul(times))
		}
	}
}
