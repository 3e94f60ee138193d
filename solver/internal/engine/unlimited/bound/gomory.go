package bound

import (
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
	"github.com/ukpb/ukpb/solver/internal/relax/gomory"
)

// Leaders gathers what Gomory's bound needs to know of some candidates.
type Leaders struct {
	cut     gomory.Cut
	leaders [2]group.Candidate // that set the cut's rates; zero for slack or none
	divisor int64              // of the modulus and the residues
	witness int64              // the greatest cost of a candidate that lowered the divisor
}

// NewLeaders returns the leaders of no candidates.
func NewLeaders(n *group.Narrow) Leaders {
	return Leaders{cut: gomory.New(n.Modulus, n.Target, n.SlackCost), divisor: n.Modulus}
}

// Add takes in some candidates.
func (all *Leaders) Add(n *group.Narrow, batch []group.Candidate) {
	for i := range batch {
		c := &batch[i]
		if direction, leads := all.cut.Admit(c.Residue, c.Cost); leads {
			if l := &all.leaders[direction]; l.Residue != c.Residue || l.Cost != c.Cost || n.Problem.Items.Precedes(c.Item, l.Item) {
				*l = *c
			}
		}
	}
	for i := 0; all.divisor > 1 && i < len(batch); i++ {
		if c := &batch[i]; c.Residue%all.divisor != 0 {
			all.divisor, all.witness = wide.GCD64(all.divisor, c.Residue), max(all.witness, c.Cost)
		}
	}
}

// Rates returns those that a candidate must match to change the leaders. While there
// is a divisor, any may.
func (all *Leaders) Rates() [2]gomory.Rate {
	if all.divisor > 1 {
		return [2]gomory.Rate{steepest, steepest}
	}
	return all.cut.Rates
}

// Below reports whether the candidates below the cutoff have the same leaders
// as all that were added.
func (all *Leaders) Below(cutoff int64) bool {
	return max(all.witness, all.leaders[0].Cost, all.leaders[1].Cost) < cutoff
}

// Gomory starts the assessment afresh, with Gomory's bound on some candidates
// and with roundings made of their leaders.
func (a *Assessment) Gomory(n *group.Narrow, all Leaders) {
	*a = Assessment{Roundings: a.Roundings[:0], Bases: [2]Basis{{Sign: 1, Need: n.Target}, {Sign: -1, Need: n.Modulus - n.Target}}}
	a.gomory = all.cut.Bound()
	for spare := range int64(3) {
		for i := range a.Bases {
			l, b, distance := &all.leaders[i], &a.Bases[i], all.cut.Rates[i].Distance
			if b.Line = (Line{Rate: a.gomory.Slopes[i], reach: group.Ceiling}); l.Residue > 0 {
				b.Far = Point{*l, distance}
				a.Roundings = appendRounding(n, a.Roundings, copies{l, b.Need/distance - spare})
			}
		}
	}
	// If the residues share a divisor with m that the target lacks, slack must
	// make up the rest.
	a.Lower = max(a.gomory.Over(n.Target), group.Product(n.SlackCost, n.Target%all.divisor))
}
