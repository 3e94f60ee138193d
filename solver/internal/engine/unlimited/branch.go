package unlimited

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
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
	pool    []widePath // the candidates, in order of cost and weight, without repeats
	room    wide.Int
	picks   []model.Pick
	maxWork int64
	// The memory and the work that a number may take beyond a 128-bit one.
	numberBytes int64
	numberWork  int

	// Rounded costs may be too coarse to prove an optimum, but a bound on them is
	// still a bound, and rules out nearly everything else. Narrow is nil for none.
	narrow     *group.Narrow
	assessment bound.Assessment
	// seen holds the best path so far to some residues. Where rounded costs tie, no
	// bound tells the paths apart, but many reach each residue. It may be nil.
	seen map[wide.Key]widePath
	full error // why seen can grow no more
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
func branchFor(p *group.Problem, only []group.Candidate, work int64) {
	defer p.Meter.ReleaseTo(p.Meter.Held())
	(&brancher{Problem: p}).run(only, work)
}

// solveWide closes a problem that the 64-bit methods could not. All the work so far
// pays for the state-space relaxations of its bounds.
func solveWide(p *group.Problem) {
	b := &brancher{Problem: p, seen: map[wide.Key]widePath{}}
	if p.IsNarrow() {
		n, a := new(p.Narrow(leastShift(p))), &b.assessment
		pool := group.Candidates(n, n.Cutoff)
		a.Assess(n, pool, bound.StateSpace{})
		new(bound.Refiner).Refine(n, pool, a, n.Cutoff)
		n.Raise(a.Lower)
		b.narrow = n
	}
	b.run(nil, math.MaxInt64/2)
}

// run searches for about the given work, and closes the problem if that was enough.
func (b *brancher) run(only []group.Candidate, work int64) {
	b.scan(only)
	b.Incumbent.Method, b.maxWork = methodBranch, b.Meter.Work()+work
	if len(b.pool) == 0 || b.visit(widePath{last: len(b.pool)}) {
		b.Raise(b.Cutoff)
	} else {
		b.Check(b.full)
	}
}

// scan is [group.Candidates] in numbers of any size.
func (b *brancher) scan(only []group.Candidate) {
	b.room = b.Room()
	if size := max(b.Cutoff.BitLen(), b.Modulus.Mul(b.Heaviest).BitLen()); size >= 126 {
		b.numberBytes, b.numberWork = 96+int64(size/8), 32+size/16
	}
	for at := 0; at < cmp.Or(len(only), b.Items.Len()) && b.Spend(model.WideWork+b.numberWork); at++ {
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
	if !b.Spend(8*(model.WideWork+b.numberWork)) || b.Meter.Work() > b.maxWork {
		return false
	}
	b.settleFirst(from)
	n := sort.Search(from.last, func(i int) bool { return !from.cost.Add(b.pool[i].cost).Less(b.Cutoff) })
	depth := len(b.picks)
	for i := 1; i < n && b.Open(); i++ {
		next := b.join(from, b.pool[i], i)
		for count := wide.Of(1); count.Less(b.Modulus) && b.useful(next) && !b.replaced(next); count = count.Plus(1) {
			b.picks = append(b.picks[:depth], model.Pick{Item: b.pool[i].last, Count: count})
			if !b.visit(next) {
				return false
			}
			next = b.join(next, b.pool[i], i)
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
		slack := rest.Sub(first.residue.Mul(count)).Mod(b.Modulus)
		if from.cost.Add(first.cost.Mul(count)).Add(b.SlackCost.Mul(slack)).Less(b.Cutoff) {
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

func (b *brancher) join(from, piece widePath, place int) widePath {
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

// replaced reports whether an earlier path makes this one needless. A better one does,
// by the first rule of [residue.Table]. An equal one has had all its ways on searched,
// and those include this one's if its last candidate comes no sooner.
func (b *brancher) replaced(w widePath) bool {
	const entryBytes = 320 // with the map's spare room
	if b.seen == nil {
		return false
	}
	other, seen := b.seen[w.residue.Key()]
	if seen && cmp.Or(other.compare(w), w.last-other.last) <= 0 {
		return b.Roomy() || !w.weight.Less(other.weight)
	}
	if !seen && b.full == nil {
		if b.full = b.Meter.Reserve(entryBytes + 4*b.numberBytes); b.full != nil {
			b.maxWork = b.Meter.Work() + workWhenFull*int64(len(b.seen))
		}
	}
	if seen || b.full == nil {
		b.seen[w.residue.Key()] = w
	}
	return false
}
