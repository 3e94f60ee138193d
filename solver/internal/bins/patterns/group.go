package patterns

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/lattice"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/priority"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A group is Gomory's group relaxation of a small residual that has no quotas.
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
	moves []trail
	steps int
}

// maxRank is the most lengths and kinds together that a group takes.
const maxRank = 16

// A vector has a count for each length, and then one for each kind. Past 127 bits, equal
// ones may differ as keys of a map, which costs only steps.
type vector [maxRank]wide.Int

// A trail is a move, or a sum of them.
type trail struct {
	at      vector
	loss    wide.Int
	pattern *Pattern // the bin that the last move fills, if any
	from    *trail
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
	start := g.listMoves()
	var end *trail
	if g.steps < groupSteps {
		end, ok = g.shortestPath(start)
		bound = r.roundUp(base.Add(end.loss).CeilDiv(c.price))
	}
	for ; ok && end != nil; end = end.from {
		if end.pattern != nil {
			bins = append(bins, share{Batch: batchOf(end.pattern, wide.Of(1))})
		}
	}
	return bound, bins, ok, m.Spend(g.steps * workPerGroupStep)
}

// listMoves returns the vector that they must bring to 0.
func (g *group) listMoves() (start vector) {
	r, c := g.r, g.c
	for i, wanted := range r.wanted {
		surplus := trail{loss: c.prices[i].Mul(c.cost)}
		start[i], surplus.at[i] = wanted.Neg(), wide.Of(-1)
		g.admit(surplus)
	}
	for k, s := range r.kinds {
		row, supply, net := len(r.lengths)+k, r.supply[k], r.net(&c, k)
		bought := trail{loss: net.Abs()}
		if start[row], bought.at[row] = supply.low.Neg(), wide.Of(-1); net.Sign() < 0 {
			start[row], bought.at[row] = supply.high.Neg(), wide.Of(1)
		}
		if !supply.isFixed() {
			g.admit(bought)
		}
		if !supply.high.IsZero() {
			g.admitBin(&Pattern{Kind: k})
			g.listPatterns(&Pattern{Kind: k}, 0, s.Length, s.Length+1)
		}
	}
	return start
}

// listPatterns admits the patterns that have no room for the shortest piece
// which they leave out. Any other is one of those, less some pieces.
func (g *group) listPatterns(p *Pattern, piece int, room, leftOut int64) {
	if g.steps++; piece == len(g.r.lengths) {
		if room < leftOut && len(p.Lots) > 0 {
			g.admitBin(p)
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

func (g *group) admitBin(p *Pattern) {
	move := trail{loss: g.c.worths[p.Kind].Sub(worth(p.Lots, g.c.prices)).Mul(g.c.cost), pattern: p}
	for _, e := range g.r.entries(p)[:len(p.Lots)+1] {
		move.at[e.Piece] = wide.Of(e.Count)
	}
	g.admit(move)
}

// admit counts a move of next to no loss as free, which can only lower the bound.
func (g *group) admit(move trail) {
	if move.loss.Less(g.gap.Rsh(24)) {
		g.free, _ = g.free.With(move.at[:])
	} else if move.loss.Less(g.gap) {
		g.moves = append(g.moves, move)
	}
}

// shortestPath is Dijkstra's method, over the classes that the lattice leaves. If it is
// not finished, the trail that it returns still loses no more than any that reaches 0.
func (g *group) shortestPath(start vector) (end *trail, finished bool) {
	seen := map[vector]bool{}
	isSeen := func(v vector) (was bool) {
		g.free.Reduce(v[:])
		was, seen[v] = seen[v], true
		return was
	}
	slices.SortStableFunc(g.moves, func(a, b trail) int { return a.loss.Cmp(b.loss) })
	g.moves = slices.DeleteFunc(g.moves, func(move trail) bool { return isSeen(move.at) })
	clear(seen)
	g.free.Reduce(start[:])
	// The second trail stands for all that lose too much.
	waiting := priority.Of([]*trail{{at: start}, {loss: g.gap}}, func(a, b *trail) int { return a.loss.Cmp(b.loss) })
	for {
		if end = waiting.Take(); end.at == (vector{}) || g.steps >= groupSteps {
			return end, end.at == vector{}
		} else if isSeen(end.at) {
			continue
		}
		for _, next := range g.moves {
			g.steps++
			if next.from, next.loss = end, next.loss.Add(end.loss); !next.loss.Less(g.gap) {
				break
			}
			for i, count := range end.at {
				next.at[i] = next.at[i].Add(count)
			}
			if g.free.Reduce(next.at[:]); !seen[next.at] {
				waiting.Add(&next)
			}
		}
	}
}
