package bound

import (
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
)

// gomory bounds the cost of moving a distance d round the group, as Gomory's
// mixed-integer cut does.
//
// Count a residue up to the target as a move forwards, and a greater one as a
// move of m − residue backwards. Slack moves forwards. Pieces that end d ahead
// have moved at least d forwards or at least m − d backwards, so they cost at
// least the lesser of the two at the cheapest rate of its direction.
type gomory struct {
	forwards, backwards Slope
}

func (b *gomory) over(d, modulus int64) int64 {
	return min(b.forwards.Over(d), b.backwards.Over(modulus-d))
}

// A leader is the item that moves in one direction at the least cost per
// distance, and among those the farthest, to need the fewest pieces.
type leader struct {
	ratio
	group.Candidate
}

// Leaders gathers what Gomory's bound needs to know of some candidates.
type Leaders struct {
	leaders [2]leader // forwards and backwards
	divisor int64     // of the modulus and the residues
	witness int64     // the greatest cost of a candidate that lowered the divisor
}

// NewLeaders returns the leaders of no candidates.
func NewLeaders(n *group.Narrow) Leaders {
	return Leaders{leaders: [2]leader{{ratio: steepest}, {ratio: steepest}}, divisor: n.Modulus}
}

// Add takes in some candidates.
func (all *Leaders) Add(n *group.Narrow, batch []group.Candidate) {
	target, modulus := n.Target, n.Modulus
	for i := range batch {
		c := &batch[i]
		// Masks pick the direction, since a branch could not be predicted.
		back := (target - c.Residue) >> 63
		l, rate := &all.leaders[back&1], ratio{c.Cost, c.Residue + back&(modulus-2*c.Residue)}
		if rate.within(l.ratio, uint64(rate.distance-l.distance)>>63) && (rate != l.ratio || n.Problem.Items.Precedes(c.Item, l.Item)) {
			l.ratio, l.Candidate = rate, *c
		}
	}
	for i := 0; all.divisor > 1 && i < len(batch); i++ {
		if c := &batch[i]; c.Residue%all.divisor != 0 {
			all.divisor, all.witness = wide.GCD64(all.divisor, c.Residue), max(all.witness, c.Cost)
		}
	}
}

// Below reports whether the candidates below the cutoff have the same leaders
// as all that were added.
func (all *Leaders) Below(cutoff int64) bool {
	return max(all.witness, all.leaders[0].Cost, all.leaders[1].Cost) < cutoff
}

// Gomory starts the assessment afresh, with Gomory's bound on some candidates
// and with roundings made of their leaders.
func (a *Assessment) Gomory(n *group.Narrow, all Leaders) {
	leaders := &all.leaders
	if slack := (ratio{n.SlackCost, 1}); slack.atMost(leaders[0].ratio) {
		leaders[0] = leader{ratio: slack}
	}
	*a = Assessment{Roundings: a.Roundings[:0], Bases: [2]Basis{{Sign: 1, Need: n.Target}, {Sign: -1, Need: n.Modulus - n.Target}}}
	a.gomory = gomory{leaders[0].slope(), leaders[1].slope()}
	a.Bases[0].Line, a.Bases[1].Line = Line{Rate: a.gomory.forwards, reach: group.Ceiling}, Line{Rate: a.gomory.backwards, reach: group.Ceiling}
	for spare := range int64(3) {
		for i := range leaders {
			if l, b := &leaders[i], &a.Bases[i]; l.Residue > 0 {
				b.Far = Point{l.Candidate, l.distance}
				a.Roundings = appendRounding(n, a.Roundings, copies{&l.Candidate, b.Need/l.distance - spare})
			}
		}
	}
	// If the residues share a divisor with m that the target lacks, slack must
	// make up the rest.
	a.Lower = max(a.gomory.over(n.Target, n.Modulus), group.Product(n.SlackCost, n.Target%all.divisor))
}
