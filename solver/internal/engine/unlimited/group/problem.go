package group

import (
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Problem is one capacity, seen through reduced costs.
type Problem struct {
	*Instance
	Incumbent *portfolio.Incumbent

	Capacity wide.Int
	Target   wide.Int // the residue that the pieces and the slack must add up to
	ideal    wide.Int // Modulus·profit of a solution that costs nothing
	// Cutoff is the incumbent as a cost: a better solution costs less than this.
	Cutoff wide.Int
}

// Pose sets up a problem and opens the incumbent, with the best item alone as
// its first solution.
func (in *Instance) Pose(capacity wide.Int, incumbent *portfolio.Incumbent, method string) *Problem {
	p := &Problem{in, incumbent, capacity, in.Residue(capacity), in.BestProfit.Mul(capacity), in.SlackCost.Mul(in.Modulus).Plus(1)}
	if in.Sense == model.Exactly { // once the bound passes the worst profit, there is no solution
		p.Cutoff = wide.Min(p.SlackCost, p.costAt(model.LeastProfit(in.Sparsest, capacity)).Plus(1))
	}
	in.Err = nil
	incumbent.Open(p.profitAt(p.Cutoff), p.profitAt(wide.Int{}), method)
	p.Offer(nil)
	return p
}

// profitAt returns the most profit of a solution that has at least this cost.
func (p *Problem) profitAt(cost wide.Int) wide.Int { return p.ideal.Sub(cost).Div(p.Modulus) }

func (p *Problem) costAt(profit wide.Int) wide.Int { return p.ideal.Sub(profit.Mul(p.Modulus)) }

// Open reports whether a better solution may still exist, and be sought.
func (p *Problem) Open() bool { return p.Err == nil && !p.Incumbent.Closed() }

// Room returns the most that the pieces of a useful solution can weigh. A
// cover that overshoots by m costs more than the best item alone.
func (p *Problem) Room() wide.Int {
	if p.Sense == model.AtLeast {
		return p.Capacity.Add(p.Modulus).Plus(-1)
	}
	return p.Capacity
}

// Roomy reports whether the capacity is so large that weight cannot matter.
func (p *Problem) Roomy() bool { return p.roomy.Less(p.Capacity) }

// Offer fills the picks up with the best item, and gives the result to the
// incumbent if it is feasible.
func (p *Problem) Offer(picks []model.Pick) {
	if best, profit, feasible := p.Complete(p.Capacity, picks); feasible && p.Incumbent.Offer(profit, picks) {
		p.Incumbent.Picks = append(p.Incumbent.Picks, best)
		p.Cutoff = p.costAt(profit.Plus(1)).Plus(1) // profits are whole
	}
}

// Raise records that no better solution costs less than lower, unless the search was stopped.
func (p *Problem) Raise(lower wide.Int) {
	if p.Err == nil {
		p.Incumbent.Tighten(p.profitAt(lower), p.Incumbent.Method)
	}
}

// AddPiece appends one copy of an item, merged with the pick before it.
func AddPiece(picks []model.Pick, item int) []model.Pick {
	if n := len(picks); n > 0 && picks[n-1].Item == item {
		picks[n-1].Count = picks[n-1].Count.Plus(1)
		return picks
	}
	return append(picks, model.Pick{Item: item, Count: wide.Of(1)})
}

// A Narrow is a problem for the 64-bit methods: every cost is divided by
// 2^Shift and rounded down, and weight may be ignored (see [Group.Loose]). Both
// only relax the problem, so a bound on it is a true bound. Its solutions are
// only proposals, which [Problem.Offer] adds up exactly.
type Narrow struct {
	Group
	*Tab
	Problem *Problem
	Shift   int
	// No solution costs less than Lower, and only those below Cutoff are sought.
	Lower, Cutoff int64
	Picks         []model.Pick // room to write a solution in
}

// Narrow returns the problem of a narrow instance in 64 bits.
func (p *Problem) Narrow(shift int) Narrow {
	n := Narrow{Group: p.GroupAt(p.Capacity), Problem: p, Tab: &p.Tab, Shift: shift, Cutoff: Ceiling}
	n.SlackCost = RoundDown(p.SlackCost, shift)
	n.Raise(0)
	return n
}

// RoundDown returns a cost in the units of a [Narrow] with the given shift.
func RoundDown(cost wide.Int, shift int) int64 { return min(cost.Rsh(shift).Int64(), Ceiling) }

// Open reports whether a solution below the cutoff may still exist, and be sought.
func (n *Narrow) Open() bool { return n.Err == nil && n.Lower < n.Cutoff }

// Accept offers a solution whose narrow cost is below the cutoff, and from then
// on seeks only those that cost a gap less.
//
// Without rounding the gap is m, since the costs of any two solutions differ by
// a multiple of m. With it the gap is m/2, and that proves an optimum if the
// roundings of the solution's pieces add up to less than the other half: a true
// bound of its rounded cost less m/2 is then above its true cost less m. If they
// add up to more, or if the solution does not fit, nothing is lost: Raise claims
// no more than was searched, and the problem stays open for the next method.
func (n *Narrow) Accept(cost int64, picks []model.Pick) {
	gap := n.Modulus
	if n.Shift > 0 {
		gap = max(gap>>(n.Shift+1), 1)
	}
	n.Cutoff, n.Picks = cost-gap+1, picks
	n.Problem.Offer(picks)
	n.Raise(n.Lower)
}

// Raise records that no solution costs less than lower, or than the cutoff. A
// sum of costs that were rounded down is at most the true sum, so it holds for
// the problem too. Raise then takes up what the incumbent knows: a true cost
// below the problem's cutoff rounds to at most RoundDown(cutoff − 1).
func (n *Narrow) Raise(lower int64) {
	p := n.Problem
	n.Cutoff = min(n.Cutoff, RoundDown(p.Cutoff.Plus(-1), n.Shift)+1)
	p.Raise(wide.Of(min(lower, n.Cutoff)).Lsh(n.Shift))
	if n.Shift == 0 || p.Incumbent.Closed() { // only the costs of whole profits occur
		lower = max(lower, min(p.costAt(p.Incumbent.Bound).Int64(), Ceiling))
	}
	n.Lower = max(n.Lower, lower)
}
