package group

import (
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/relax/gomory"
)

// The 64-bit methods keep every weight, residue and cost at or below Ceiling,
// so that a sum of up to seven of them cannot overflow.
const (
	CeilingBits = 60
	Ceiling     = gomory.Ceiling
)

// A Group is the arithmetic of paths in 64 bits. Its numbers are those of [Problem].
type Group struct {
	Modulus, Target, SlackCost int64
	Capacity, Room             int64
	reciprocal                 uint64 // of the modulus, in fixed point
	Cover                      bool
	// Loose is set where weight is not a constraint: it cannot bind, or it is
	// too large to track, and [Problem.Offer] turns down what does not fit.
	Loose bool
	// weightless is set in the second case. Every piece then weighs 1.
	weightless bool
}

// A Path is some pieces, summed up. It leads from residue 0 to its own.
type Path struct {
	Residue, Weight, Cost int64
}

// Divide splits a weight into multiples of the modulus and a remainder, without
// a division. The first quotient is at most 1 too low.
func (g *Group) Divide(weight int64) (multiples, rest int64) {
	quotient, _ := bits.Mul64(uint64(weight), g.reciprocal)
	rest = weight - (int64(quotient)+1)*g.Modulus
	return int64(quotient) + 1 + rest>>63, rest + rest>>63&g.Modulus
}

// Residue is [Problem.Residue] in 64 bits.
func (g *Group) Residue(weight int64) int64 {
	_, rest := g.Divide(weight)
	if g.Cover {
		return g.Distance(rest, 0)
	}
	return rest
}

// Join returns one path after the other.
func (g *Group) Join(a, b Path) Path {
	residue := a.Residue + b.Residue - g.Modulus
	return Path{residue + residue>>63&g.Modulus, a.Weight + b.Weight, a.Cost + b.Cost}
}

// Distance returns how far it is forwards from one residue to another.
func (g *Group) Distance(from, to int64) int64 {
	d := to - from
	return d + d>>63&g.Modulus
}

// Fits reports whether pieces of this weight, which leave this slack, need no
// negative count of the best item.
func (g *Group) Fits(weight, slack int64) bool {
	if g.Cover {
		weight -= slack
	}
	return weight <= g.Capacity
}

// Finish returns the cost of the solution in which slack completes the path,
// and Ceiling or more if that does not fit.
func (g *Group) Finish(p Path) int64 {
	slack := g.Distance(p.Residue, g.Target)
	if !g.Fits(p.Weight, slack) {
		return Ceiling
	}
	return p.Cost + Product(g.SlackCost, slack)
}

// Product returns a·b, or Ceiling if that is less. Neither may be negative.
func Product(a, b int64) int64 { return gomory.Product(a, b) }
