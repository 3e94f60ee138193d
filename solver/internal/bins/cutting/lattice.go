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

// A lattice is all the whole combinations of some vectors. Its basis is in echelon
// form: vector i is zero, or has its first entry at i, and that is positive.
type lattice [maxRank]vector

// include adds a vector, by Euclid's algorithm on each leading entry in turn.
func (l *lattice) include(v vector) {
	for i := range l {
		for v = l.reduce(v); !v[i].IsZero(); v = l.reduce(v) {
			if v[i].Sign() < 0 {
				v.add(new(v), wide.Of(-2))
			}
			l[i], v = v, l[i]
		}
	}
}

// reduce returns the one representative of the vector's class.
func (l *lattice) reduce(v vector) vector {
	for i := range l {
		if pivot := l[i][i]; !pivot.IsZero() && (v[i].Sign() < 0 || !v[i].Less(pivot)) {
			v.add(&l[i], v[i].Div(pivot).Neg())
		}
	}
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
