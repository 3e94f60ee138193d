package unlimited

import (
	"cmp"
	"slices"
	"sort"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/bound"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
)

// A brancher tries every set of pieces that fits and costs less than the best
// solution, depth first and in numbers of any size. The first candidate costs
// least and so could take the most counts: model.BestCount settles it. No
// other takes m copies or more, since the best item replaces m of anything.
type brancher struct {
	*group.Problem
	pool        []widePath // the candidates, in order of cost and weight, without repeats
	room        wide.Int
	picks       []model.Pick
	maxWork     int64
	stepWork    int
	numberBytes int64 // that a number may take beyond a 128-bit one

	// Rounded costs may be too coarse to prove an optimum, but a bound on them is
	// still a bound, and rules out nearly everything else. Narrow is nil for none.
	narrow     *group.Narrow
	assessment bound.Assessment
}

// A widePath is a [group.Path] in numbers of any size.
type widePath struct {
	residue, weight, cost wide.Int
	last                  int // a candidate's item, or the place of a path's last candidate
}

func (w *widePath) compare(other widePath) int {
	return cmp.Or(w.cost.Cmp(other.cost), w.weight.Cmp(other.weight))
}

// branchFor branches for about the given work, in the memory of the candidates alone.
// If some are given, they must be all that a better solution can hold.
func branchFor(p *group.Problem, only []group.Candidate, work int64) error {
	defer p.Meter.ReleaseTo(p.Meter.Held())
	b := brancher{Problem: p}
	b.scan(only)
	return b.branch(work)
}

// solveWide closes a problem that the 64-bit methods could not. Branching wins on few
// items and shortest paths on many, so the two take turns.
func solveWide(p *group.Problem) error {
	b := &brancher{Problem: p}
	if p.IsNarrow() { // all the work so far pays for the state-space relaxations
		n, a := new(p.Narrow(leastShift(p))), &b.assessment
		pool := group.Candidates(n, n.Cutoff)
		a.Assess(n, pool, bound.StateSpace{})
		new(bound.Refiner).Refine(n, pool, a, n.Cutoff)
		n.Raise(a.Lower)
		b.narrow = n
	}
	b.scan(nil)
	return portfolio.Run(p.Incumbent.Closed, portfolio.Pace{First: firstWideTurn, Percent: turnGrowth},
		portfolio.Method{Turn: b.branch}, portfolio.Method{Turn: b.shortestPaths})
}

// branch searches for about the given work, and closes the problem if that was enough.
func (b *brancher) branch(work int64) error {
	b.Incumbent.Method, b.maxWork, b.picks = methodBranch, b.Meter.Work()+work, b.picks[:0]
	if len(b.pool) == 0 || b.visit(widePath{last: len(b.pool)}) {
		b.Raise(b.Cutoff)
	}
	return b.Err
}

// scan is [group.Candidates] in numbers of any size.
func (b *brancher) scan(only []group.Candidate) {
	b.room, b.stepWork = b.Room(), model.WideWork
	if size := max(b.Cutoff.BitLen(), b.Modulus.Mul(b.Heaviest).BitLen()); size >= 126 {
		b.numberBytes, b.stepWork = 96+int64(size/8), b.stepWork+32+size/16
	}
	for at := 0; at < cmp.Or(len(only), b.Items.Len()) && b.Spend(b.stepWork); at++ {
		i := at
		if len(only) > 0 {
			i = only[at].Item
		}
		item := b.Items.At(i)
		c := widePath{b.Residue(item.Weight), item.Weight, b.Cost(item), i}
		if !c.residue.IsZero() && b.Worthwhile(item) && b.useful(c) && group.Grow(&b.Tab, &b.pool, 1) {
			b.pool = append(b.pool, c)
			b.Check(b.Meter.Reserve(2 * b.numberBytes))
		}
	}
	b.Check(meter.Sort(b.Meter, b.pool, func(x, y widePath) int { return cmp.Or(x.compare(y), x.last-y.last) }))
	b.pool = slices.CompactFunc(b.pool, func(x, y widePath) bool { return x.compare(y) == 0 })
}

// visit searches the ways to add to a path the candidates before its last.
func (b *brancher) visit(from widePath) (complete bool) {
	if !b.Spend(8*b.stepWork) || b.Meter.Work() > b.maxWork {
		return false
	}
	b.settleFirst(from)
	n := sort.Search(from.last, func(i int) bool { return !from.cost.Add(b.pool[i].cost).Less(b.Cutoff) })
	depth := len(b.picks)
	for i := 1; i < n && b.Open(); i++ {
		next := b.join(from, i)
		for count := wide.Of(1); count.Less(b.Modulus) && b.useful(next); count = count.Plus(1) {
			b.picks = append(b.picks[:depth], model.Pick{Item: b.pool[i].last, Count: count})
			if !b.visit(next) {
				return false
			}
			next = b.join(next, i)
		}
	}
	b.picks = b.picks[:depth]
	return b.Spend(n)
}

// settleFirst offers the path with the best count of the first candidate.
func (b *brancher) settleFirst(from widePath) {
	first := &b.pool[0]
	most, rest := b.Capacity.Sub(from.weight).Div(first.weight), b.Target.Sub(from.residue).Mod(b.Modulus)
	try := func(count wide.Int) {
		if b.promising(from.residue.Add(first.residue.Mul(count)), from.cost.Add(first.cost.Mul(count))) {
			b.Offer(append(b.picks, model.Pick{Item: first.last, Count: count}))
		}
	}
	if most.Sign() >= 0 {
		try(model.BestCount(first.residue, first.cost, rest, b.Modulus, b.SlackCost, most))
	}
	if b.Sense == model.AtLeast { // the count that overshoots with no base at all
		try(wide.Max(most.Plus(1), wide.Int{}))
	}
}

// promising reports whether slack would make a path a better solution, provided that it fits.
func (b *brancher) promising(residue, cost wide.Int) bool {
	return cost.Add(b.SlackCost.Mul(b.Target.Sub(residue).Mod(b.Modulus))).Less(b.Cutoff)
}

// join adds a candidate to a path.
func (b *brancher) join(from widePath, place int) widePath {
	piece := &b.pool[place]
	sum := from.residue.Add(piece.residue)
	if !sum.Less(b.Modulus) {
		sum = sum.Sub(b.Modulus)
	}
	return widePath{sum, from.weight.Add(piece.weight), from.cost.Add(piece.cost), place}
}

// useful reports whether a better solution may hold the path.
func (b *brancher) useful(w widePath) bool {
	if n := b.narrow; !w.cost.Less(b.Cutoff) || b.room.Less(w.weight) {
		return false
	} else if n != nil {
		rounded := group.Path{Residue: w.residue.Int64(), Weight: min(w.weight.Int64(), group.Ceiling), Cost: group.RoundDown(w.cost, n.Shift)}
		return b.assessment.Total(&n.Group, rounded) <= group.RoundDown(b.Cutoff.Plus(-1), n.Shift)
	}
	return true
}
