package cutting

import "github.com/ukpb/ukpb/solver/internal/base/wide"

// maxRank is the most lengths and stocks together that a lattice takes.
const maxRank = 16

// A vector has a count for each length, and then one for each stock.
type vector [maxRank]wide.Int

func (v *vector) add(other *vector, times wide.Int) {
	for i := range v {
		if !other[i].IsZero() {
			v[i] = v[i].Add(other[i].Mul(times))
		}
	}
}

// reduce returns the one representative of the vector's class.
func (g *group) reduce(v vector) vector {
	g.free.Reduce(v[:])
	return v
}

// A class names what a lattice leaves of a vector.
type class [maxRank]wide.Key

func classOf(reduced *vector) (c class) {
	for i := range c {
		c[i] = reduced[i].Key()
	}
	return c
}
