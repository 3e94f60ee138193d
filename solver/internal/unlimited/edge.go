package unlimited

import (
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// An edge is the fractional solution behind one case of the tent or the count
// bound: so many pieces of two types, near and far, whose offsets add up to the
// need. Where profits follow a smooth curve, an optimum is that solution with a
// few pieces changed, and a table would hold each change once for every count
// of the two types.
//
// So treat both as the base is treated. Against the line through them they lose
// nothing, and trading one for the other moves the sum by their distance d. What
// is left is a shortest path round a ring of only d residues. It bounds the case
// from below, and settles it unless it needs a negative count of near or far.
type edge struct {
	countCase
	sign, pieces, need int64
	near, far          point // far has no candidate if there is no edge
	// excess is how much more than the fractional solution any other loses.
	excess int64
	walked bool
}

// bound returns a loss that no solution of the case is below. Those that go once
// more round the ring need m more, and the edge says nothing of them.
func (e *edge) bound(period int64) int64 {
	return min(e.over(e.pieces, e.need)+e.excess, e.over(e.pieces-e.sign, e.need+period))
}

// offset returns what a candidate adds to the need. The tent has it move by its
// step, forwards or backwards.
func (s *search) offset(e *edge, a *assessment, c *candidate) int64 {
	switch {
	case a.counted:
		return e.sign * (c.weight - s.period)
	case c.step <= s.target:
		return e.sign * c.step
	default:
		return e.sign * (c.step - s.period)
	}
}

// walkEdges raises the assessment's bound, with tables of at most size states.
func (s *search) walkEdges(candidates []candidate, a *assessment, aim int64, size int) error {
	// With fewer copies than this, the usual table is about as small.
	const leastCopies = 4
	for i := range a.edges {
		e := &a.edges[i]
		if e.walked || e.far.candidate == nil || e.need/(e.far.offset-e.near.offset) < leastCopies {
			continue
		}
		if budget := min(aim, s.limit) - e.over(e.pieces, e.need); budget > 0 && budget < ceiling {
			if err := s.walkEdge(e, a, candidates, budget, size); err != nil {
				return err
			}
		}
	}
	a.bound = max(a.bound, min(a.edges[0].bound(s.period), a.edges[1].bound(s.period)))
	return nil
}

func (s *search) walkEdge(e *edge, a *assessment, candidates []candidate, budget int64, size int) error {
	// The ring is turned so that slack moves forwards on it.
	turn, price := e.sign, s.price+e.rate.whole
	if a.counted && s.cover {
		turn = -turn
	}
	if turn > 0 {
		price = max(s.price-e.rate.whole-1, 0)
	}
	distance := wide.Of(e.far.offset - e.near.offset)
	rest := wide.Of(e.need).Sub(wide.Product(e.pieces, e.near.offset))
	if s.edgeTable == nil {
		s.edgeTable = &table{meter: s.meter}
	}
	t := s.edgeTable
	t.aim, t.radius = budget, budget
	t.ring = ring{
		period: distance.Int64(), target: rest.Times(turn).Mod(distance).Int64(), price: min(price, ceiling),
		capacity: ceiling, room: ceiling, loose: true,
	}
	changes, err := s.changes(e, a, candidates, turn, budget)
	if err == nil {
		err = t.fill(changes)
	}
	if err == nil {
		e.walked, err = t.grow(size, math.MaxInt64)
	}
	if err == nil {
		err = t.index.build(t)
	}
	if err != nil {
		return err
	}
	state, excess, _ := t.index.complete(&t.ring, part{}, budget)
	if e.excess = min(excess, t.reach()); excess < budget {
		e.walked = e.walked || excess <= t.reach()
		slack := t.distance(t.states[state].step, t.target)
		s.offerEdge(e, a, candidates, t.appendPicks(nil, state), rest.Plus(-turn*slack))
	}
	return nil
}

// changes returns the candidates and the base as moves on the edge's ring,
// sorted. Each loses what it lies above the line, rounded down.
func (s *search) changes(e *edge, a *assessment, candidates []candidate, turn, budget int64) (changes []candidate, err error) {
	if changes, err = meter.Grow(s.meter, s.edgePool[:0], len(candidates)+1); err != nil {
		return nil, err
	}
	distance := e.far.offset - e.near.offset
	add := func(item int, offset, loss int64) {
		if offset < 0 {
			loss += e.gain + e.rate.over(-offset)
		} else {
			loss = max(loss+e.gain-e.rate.over(offset)-1, 0)
		}
		step := turn * (offset - e.near.offset) % distance
		if step != 0 && loss < budget {
			changes = append(changes, candidate{part: part{step + step>>63&distance, 1, loss}, item: item})
		}
	}
	add(s.problem.Best, 0, 0)
	err = over(s.meter, candidates)(func(batch []candidate) {
		for i := range batch {
			add(batch[i].item, s.offset(e, a, &batch[i]), batch[i].loss)
		}
	})
	if s.edgePool = changes; err != nil {
		return nil, err
	}
	return s.edgeSorter.sort(s.problem, changes)
}

// offerEdge completes the changes with far and near, which must add rest to the
// offset that near alone would have.
func (s *search) offerEdge(e *edge, a *assessment, candidates []candidate, picks []model.Pick, rest wide.Int) {
	near := wide.Of(e.pieces)
	for _, pick := range picks {
		offset := int64(0)
		if i := slices.IndexFunc(candidates, func(c candidate) bool { return c.item == pick.Item }); i >= 0 {
			offset = s.offset(e, a, &candidates[i])
		}
		rest, near = rest.Sub(pick.Count.Times(offset-e.near.offset)), near.Sub(pick.Count)
	}
	far := rest.Div(wide.Of(e.far.offset - e.near.offset))
	picks = append(picks, model.Pick{Item: e.far.item, Count: far})
	if near = near.Sub(far); e.near.candidate != nil {
		picks = append(picks, model.Pick{Item: e.near.item, Count: near})
	}
	if !slices.ContainsFunc(picks, func(pick model.Pick) bool { return pick.Count.Sign() < 0 }) {
		s.problem.offer(picks)
		s.follow()
	}
}
