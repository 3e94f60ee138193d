package unlimited

import (
	"sort"

	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A brancher tries every set of pieces that fits and loses less than the best
// solution, depth first, and needs no memory for it. The first candidate loses
// least and so could take the most counts: model.BestCount settles it. No
// other takes m copies or more, since the base replaces m of anything.
type brancher struct {
	*problem
	pool     []wideCandidate
	picks    []model.Pick
	room     wide.Int
	nodeWork int
	maxWork  int64
}

// branch searches for about the given work, and closes the problem if that
// was enough.
func (p *problem) branch(pool []wideCandidate, work int64) error {
	p.out.Method = methodBranch
	_, extra := p.numberSize()
	b := brancher{problem: p, pool: pool, room: p.room(), nodeWork: 8 * (wideWork + extra), maxWork: p.meter.Work() + work}
	if len(pool) > 0 {
		if complete, err := b.visit(widePart{}, len(pool)); !complete {
			return err
		}
	}
	p.raise(p.limit)
	return nil
}

// visit searches the ways to add the first n candidates to a part.
func (b *brancher) visit(from widePart, n int) (complete bool, err error) {
	if err := b.meter.Spend(b.nodeWork); err != nil || b.meter.Work() > b.maxWork {
		return false, err
	}
	b.settleFirst(from)
	n = sort.Search(n, func(i int) bool { return !from.loss.Add(b.pool[i].loss).Less(b.limit) })
	depth := len(b.picks)
	for i := 1; i < n && b.open(); i++ {
		c := &b.pool[i]
		next := b.join(from, c.widePart)
		for count := wide.Of(1); count.Less(b.period) && next.loss.Less(b.limit) && !b.room.Less(next.weight) && !b.hopeless(next); count = count.Plus(1) {
			b.picks = append(b.picks[:depth], model.Pick{Item: c.item, Count: count})
			if complete, err := b.visit(next, i); !complete {
				return false, err
			}
			next = b.join(next, c.widePart)
		}
	}
	b.picks = b.picks[:depth]
	return true, b.meter.Spend(n)
}

// settleFirst offers the part with the best count of the first candidate.
func (b *brancher) settleFirst(from widePart) {
	first := &b.pool[0]
	most := b.capacity.Sub(from.weight).Div(first.weight)
	try := func(count wide.Int) {
		bulk := widePart{first.step.Mul(count).Mod(b.period), first.weight.Mul(count), first.loss.Mul(count)}
		if b.promising(b.join(from, bulk)) {
			b.offer(append(b.picks, model.Pick{Item: first.item, Count: count}))
		}
	}
	if most.Sign() >= 0 {
		try(model.BestCount(first.step, first.loss, b.slack(from), b.period, b.price, most))
	}
	if b.sense == model.AtLeast { // the count that overshoots with no base at all
		try(wide.Max(most.Plus(1), wide.Int{}))
	}
}

// branchIfFew gives branching a turn of about the given work, if the types are
// few and heavy. With two, it takes log m steps where a table may take m. It
// also gets one if the capacity is too large for the table to track: few pieces
// may fit, and the table would never notice.
func (s *search) branchIfFew(work int64) error {
	p := s.problem
	if blind := s.loose && !p.roomy(); len(s.pool) > 8 && !blind || s.period < 1<<16 {
		return nil
	}
	defer s.meter.ReleaseTo(s.meter.Held())
	pool, err := p.wideCandidates()
	if err == nil {
		err = p.branch(pool, work)
	}
	if !p.open() {
		s.bound = s.limit
	}
	return err
}
