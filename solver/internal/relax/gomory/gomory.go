// Package gomory is the bound of Gomory's mixed-integer cut (1960) on the cost of
// going a distance d round the residues modulo m, by moves that each have a cost.
//
// Count a move of up to some target as one forwards, and a longer one as a move of
// the rest of m backwards. Slack moves forwards. Moves that end d ahead have gone at
// least d forwards or at least m − d backwards, so they cost at least the lesser of
// the two at the cheapest rate of its direction. The bound is highest at the target.
// Where profits follow weights it is most of what an optimum loses, and reduced
// costs alone would rule out nothing.
package gomory

import "github.com/ukpb/ukpb/solver/internal/base/wide"

// The directions.
const (
	Forwards = iota
	Backwards
)

// A Cut gathers the cheapest rate of each direction.
type Cut struct {
	modulus, target int64
	Rates           [2]Rate
}

// New returns the cut of slack alone, which costs so much a unit.
func New(modulus, target, slackCost int64) Cut {
	return Cut{modulus, target, [2]Rate{{slackCost, 1}, {1, 0}}}
}

// Admit takes in a move to a residue above 0. It reports whether the move now sets
// the rate of its direction: none is cheaper, or as cheap and longer.
func (c *Cut) Admit(residue, cost int64) (direction int, leads bool) {
	back := (c.target - residue) >> 63 // a mask, since a branch could not be predicted
	least, rate := &c.Rates[back&1], Rate{cost, residue + back&(c.modulus-2*residue)}
	if leads = wide.ProductAtMost(cost, least.Distance, least.Cost, rate.Distance, uint64(rate.Distance-least.Distance)>>63); leads {
		*least = rate
	}
	return int(back & 1), leads
}

// Bound returns the bound on the moves so far.
func (c *Cut) Bound() Bound {
	return Bound{c.modulus, [2]Slope{c.Rates[Forwards].Slope(), c.Rates[Backwards].Slope()}}
}

// A Bound is a cut that is ready for use. The zero value says 0.
type Bound struct {
	modulus int64
	Slopes  [2]Slope
}

// Over returns a cost that no way to go a distance below the modulus is below.
func (b *Bound) Over(distance int64) int64 {
	return min(b.Slopes[Forwards].Over(distance), b.Slopes[Backwards].Over(b.modulus-distance))
}
