package patterns

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/lattice"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A group is Gomory's group relaxation of a small residual.
//
// Under a certificate, a plan costs the Lagrangian bound plus a loss for each of
// its moves: filling a bin, placing a piece too many, or paying for one bin more or
// less than the bound assumes. The moves that lose nothing are allowed here in any
// number, even a negative one. So only the remainder modulo their lattice counts,
// and the least loss that makes it up is a shortest path.
//
// That catches what branching cannot when the quantities are large: tied patterns
// that could be traded one bin at a time for ever, and never come out even.
type group struct {
	r     *residual
	c     certificate
	gap   wide.Int // a plan that loses this much is no better than the cutoff
	free  lattice.Basis
	moves []move
	steps int
}

type move struct {
	change  vector
	loss    wide.Int
	pattern *Pattern // the bin that it fills, if any
}

// A trail is a sum of moves.
type trail struct {
	at   vector
	loss wide.Int
	last *move
	from *trail
}

// groupBound returns a bound, and the bins of the shortest path if it found one.
// It reports false if the group is too large to finish.
func groupBound(m *meter.Meter, r *residual, c certificate, cutoff wide.Int) (bound wide.Int, bins []share, ok bool, err error) {
	defer m.ReleaseTo(m.Held())
	if err := m.Reserve(groupBytes); err != nil {
		return bound, nil, false, err
	}
	base := r.lagrangian(&c)
	g := &group{r: r, c: c, free: make(lattice.Basis, maxRank), gap: cutoff.Sub(r.cost).Mul(c.price).Sub(base)}
	target := g.listMoves()
	var end *trail
	if g.steps < groupSteps {
		end, ok = g.shortestPath(g.reduce(target))
		bound = r.roundUp(base.Add(end.loss).CeilDiv(c.price))
	}
	for ; ok && end.last != nil; end = end.from {
		if end.last.pattern != nil {
			bins = append(bins, share{Batch: batchOf(end.last.pattern, wide.Of(1))})
		}
	}
	return bound, bins, ok, m.Spend(g.steps * workPerGroupStep)
}

// listMoves returns what they must add up to.
func (g *group) listMoves() (target vector) {
	r, c := g.r, g.c
	copy(target[:], r.wanted)
	for i := range r.lengths {
		var surplus vector
		surplus[i] = wide.Of(-1)
		g.admit(move{change: surplus, loss: c.prices[i].Mul(c.cost)})
	}
	for k, supply := range r.supply {
		var bought vector
		row, net := len(r.lengths)+k, r.net(&c, k)
		if target[row], bought[row] = supply.low, wide.Of(-1); net.Sign() < 0 {
			target[row], bought[row] = supply.high, wide.Of(1)
		}
		if !supply.isFixed() {
			g.admit(move{change: bought, loss: net.Abs()})
		}
		if !supply.high.IsZero() {
			g.admit(g.filling(&Pattern{Kind: k}))
			g.listPatterns(&Pattern{Kind: k}, 0, r.kinds[k].Length, r.kinds[k].Length+1)
		}
	}
	for _, q := range r.quotas {
		// The bound counts on the whole quota of a pattern that gains, so the move is
		// to fill one bin fewer.
		m := g.filling(q.Pattern)
		if m.loss.Sign() < 0 {
			target.add(&m.change, q.Bins.Neg())
			m.change.add(new(m.change), wide.Of(-2))
			m.loss, m.pattern = m.loss.Neg(), nil
		}
		if !q.Bins.IsZero() {
			g.admit(m)
		}
	}
	return target
}

// listPatterns admits the free patterns that have no room for the shortest piece
// which they leave out. Any other is one of those, less some pieces.
func (g *group) listPatterns(p *Pattern, piece int, room, leftOut int64) {
	if g.steps++; piece == len(g.r.lengths) {
		if room < leftOut && len(p.Lots) > 0 && g.r.isFree(p.Kind, p.Lots) {
			g.admit(g.filling(p))
		}
		return
	}
	length := g.r.lengths[piece]
	most := atMost(g.r.wanted[piece], room/length)
	for count := most; count >= 0 && g.steps < groupSteps; count-- {
		longer := p
		if count > 0 {
			longer = &Pattern{Kind: p.Kind, Lots: append(slices.Clip(p.Lots), Lot{Piece: piece, Count: count})}
		}
		if count < most {
			leftOut = length
		}
		g.listPatterns(longer, piece+1, room-count*length, leftOut)
	}
}

func (g *group) filling(p *Pattern) move {
	m := move{loss: g.c.worths[p.Kind].Sub(worth(p.Lots, g.c.prices)).Mul(g.c.cost), pattern: p}
	for _, lot := range p.Lots {
		m.change[lot.Piece] = wide.Of(lot.Count)
	}
	m.change[len(g.r.lengths)+p.Kind] = wide.Of(1)
	return m
}

// admit counts a move of next to no loss as free, which can only lower the bound.
func (g *group) admit(m move) {
	if m.loss.Less(g.gap.Rsh(24)) {
		g.free, _ = g.free.With(m.change[:])
	} else if m.loss.Less(g.gap) {
		g.moves = append(g.moves, m)
	}
}

// shortestPath is Dijkstra's method. If it is not finished, the trail that it
// returns still loses no more than any that reaches the target.
func (g *group) shortestPath(target vector) (end *trail, finished bool) {
	slices.SortStableFunc(g.moves, func(a, b move) int { return a.loss.Cmp(b.loss) })
	seen := map[class]bool{}
	isSeen := func(v *vector) bool {
		c := classOf(v)
		defer func() { seen[c] = true }()
		return seen[c]
	}
	g.moves = slices.DeleteFunc(g.moves, func(m move) bool { return isSeen(new(g.reduce(m.change))) })
	clear(seen)
	waiting := []*trail{{loss: g.gap}, {}} // the least loss last
	for goal := classOf(&target); ; {
		end, waiting = waiting[len(waiting)-1], waiting[:len(waiting)-1]
		if done := len(waiting) == 0 || classOf(&end.at) == goal; done || g.steps >= groupSteps {
			return end, done
		}
		if isSeen(&end.at) {
			continue
		}
		for i := range g.moves {
			next := trail{end.at, end.loss.Add(g.moves[i].loss), &g.moves[i], end}
			if g.steps++; !next.loss.Less(g.gap) {
				break
			}
			next.at.add(&next.last.change, wide.Of(1))
			if next.at = g.reduce(next.at); !seen[classOf(&next.at)] {
				at, _ := slices.BinarySearchFunc(waiting, next.loss, func(t *trail, loss wide.Int) int { return loss.Cmp(t.loss) })
				waiting = slices.Insert(waiting, at, &next)
			}
		}
	}
}

// maxRank is the most lengths and kinds together that a lattice takes.
const maxRank = 16

// A vector has a count for each length, and then one for each kind.
type vector [maxRank]wide.Int

func (v *vector) add(other *vector, times wide.Int) {
	for i := range v {
		if !other[i].IsZero() {
			v[i] = v[i].Add(other[i].Mul(times))
		}
	}
}

// reduce returns the one representative of the vector's class.
func (g *group) reduce(v vector) vector {
	g.free.Reduce(v[:])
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
