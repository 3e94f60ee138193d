package unlimited

import (
	"sort"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A brancher tries every set of pieces that fits and costs less than the best
// solution, depth first, and needs no memory for it. The first candidate costs
// least and so could take the most counts: model.BestCount settles it. No
// other takes m copies or more, since the best item replaces m of anything.
type brancher struct {
	*wideSearch
	picks   []model.Pick
	maxWork int64
}

// branch searches for about the given work, and closes the problem if that
// was enough.
func (s *wideSearch) branch(work int64) error {
	s.Incumbent.Method = methodBranch
	b := brancher{wideSearch: s, maxWork: s.Meter.Work() + work}
	if len(s.pool) > 0 {
		if complete, err := b.visit(widePath{}, len(s.pool)); !complete {
			return err
		}
	}
	s.Raise(s.Cutoff)
	return nil
}

// visit searches the ways to add the first n candidates to a path.
func (b *brancher) visit(from widePath, n int) (complete bool, err error) {
	if err := b.Meter.Spend(8 * (model.WideWork + b.numberWork)); err != nil || b.Meter.Work() > b.maxWork {
		return false, err
	}
	b.settleFirst(from)
	n = sort.Search(n, func(i int) bool { return !from.cost.Add(b.pool[i].cost).Less(b.Cutoff) })
	depth := len(b.picks)
	for i := 1; i < n && b.Open(); i++ {
		c := &b.pool[i]
		next := b.join(from, c.widePath)
		for count := wide.Of(1); count.Less(b.Modulus) && b.useful(next); count = count.Plus(1) {
			b.picks = append(b.picks[:depth], model.Pick{Item: c.item, Count: count})
			if complete, err := b.visit(next, i); !complete {
				return false, err
			}
			next = b.join(next, c.widePath)
		}
	}
	b.picks = b.picks[:depth]
	return true, b.Meter.Spend(n)
}

// settleFirst offers the path with the best count of the first candidate.
func (b *brancher) settleFirst(from widePath) {
	first := &b.pool[0]
	most := b.Capacity.Sub(from.weight).Div(first.weight)
	try := func(count wide.Int) {
		bulk := widePath{first.residue.Mul(count).Mod(b.Modulus), first.weight.Mul(count), first.cost.Mul(count)}
		if b.promising(b.join(from, bulk)) {
			b.Offer(append(b.picks, model.Pick{Item: first.item, Count: count}))
		}
	}
	if most.Sign() >= 0 {
		try(model.BestCount(first.residue, first.cost, b.slack(from), b.Modulus, b.SlackCost, most))
	}
	if b.Sense == model.AtLeast { // the count that overshoots with no base at all
		try(wide.Max(most.Plus(1), wide.Int{}))
	}
}
