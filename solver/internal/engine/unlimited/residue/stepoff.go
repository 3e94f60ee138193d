package residue

import (
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/bound"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
)

// A StepOff is a [Table] with a cell for every weight, for when the
// states are so many that hashing them is a waste. It visits the cells from
// light to heavy, as Gilmore and Gomory's ordered step-off does, under the same
// rules and for the same reasons. The best item is an ordinary piece here, the first.
//
// A cell holds its cost above the number of its last piece, so that one
// comparison prefers less cost and then the earlier piece.
type StepOff struct {
	cells     []int64
	pieces    []densePiece // the best item, and then the candidates
	pieceBits uint
}

// A densePiece is what a piece adds to the index of a cell, and to its value.
type densePiece struct {
	weight int
	cell   int64
}

// Fits reports whether the cells fit in memory, and a cost in a cell beside the
// number of one of so many candidates.
func (d *StepOff) Fits(n *group.Narrow, candidates int) bool {
	return !n.Loose && (d.cells != nil || n.Room < n.Meter.Available()/16) &&
		bits.Len64(uint64(n.Cutoff))+bits.Len(uint(candidates+1)) <= group.CeilingBits
}

// Started reports whether the cells are there already.
func (d *StepOff) Started() bool { return d.cells != nil }

// Run finds the best solution below the threshold made of the sorted candidates.
func (d *StepOff) Run(n *group.Narrow, candidates []group.Candidate, e *bound.Estimate, threshold int64) {
	d.pieces, d.pieceBits = d.pieces[:0], uint(bits.Len(uint(len(candidates)+1)))
	if !group.Grow(n.Tab, &d.pieces, len(candidates)+1) || !group.Resize(n.Tab, &d.cells, int(n.Room+1)) ||
		!n.Check(meter.Fill(n.Meter, d.cells, n.Cutoff<<d.pieceBits)) {
		return
	}
	d.pieces = append(d.pieces, densePiece{int(n.Modulus), 0})
	for i, c := range candidates {
		d.pieces = append(d.pieces, densePiece{int(c.Weight), c.Cost<<d.pieceBits + int64(i+1)})
	}
	d.cells[0] = int64(len(candidates))
	d.spread(n, e, threshold)
	d.match(n, candidates)
}

// spread extends each cell that costs less than half the threshold.
func (d *StepOff) spread(n *group.Narrow, e *bound.Estimate, threshold int64) {
	radius, mask := (threshold+1)/2, int64(1)<<d.pieceBits-1
	carried := int64(group.Ceiling) // the least cost of a lighter cell and slack
	for weight, cell := range group.Each(n.Tab, d.cells) {
		cost := *cell >> d.pieceBits
		if carried = min(carried+n.SlackCost, group.Ceiling); cost >= min(radius, carried) {
			continue
		} else if !n.Cover {
			carried = cost
		}
		if n.Err == nil && e.Total(&n.Group, group.Path{Residue: n.Residue(int64(weight)), Weight: int64(weight), Cost: cost}) < threshold {
			n.Spend(relax(d.cells[weight:], d.pieces[:*cell&mask+1], *cell&^mask, threshold<<d.pieceBits))
		}
	}
}

// relax adds each piece to the first of the cells, while the result is below
// cutoff. It returns the work done.
func relax(cells []int64, pieces []densePiece, from, cutoff int64) int {
	for i, piece := range pieces {
		cell := from + piece.cell
		if cell >= cutoff {
			return i / 2
		}
		if uint(piece.weight) < uint(len(cells)) {
			cells[piece.weight] = min(cells[piece.weight], cell)
		}
	}
	return len(pieces) / 2
}

// match pairs each head with the tail that best fills what it leaves.
func (d *StepOff) match(n *group.Narrow, candidates []group.Candidate) {
	// The space that tail and slack fill moves so that slack only grows: up from
	// 0 to pack, and down from the heaviest cell to cover.
	space, direction, end := int64(0), int64(1), n.Capacity+1
	if n.Cover {
		space, direction, end = n.Room, -1, n.Capacity-n.Room-1
	}
	tail, carried := int64(0), int64(group.Ceiling)
	bestHead, bestTail, best := int64(0), int64(0), n.Cutoff
	for i := 0; space != end && n.Check(n.Meter.Tick(i)); space, i = space+direction, i+1 {
		carried = min(carried+n.SlackCost, group.Ceiling)
		if space >= 0 && d.cells[space]>>d.pieceBits < carried {
			tail, carried = space, d.cells[space]>>d.pieceBits
		}
		if head := n.Capacity - space; head >= 0 && d.cells[head]>>d.pieceBits+carried < best {
			bestHead, bestTail, best = head, tail, d.cells[head]>>d.pieceBits+carried
		}
	}
	if best < n.Cutoff {
		n.Accept(best, d.appendPicks(d.appendPicks(n.Picks[:0], candidates, bestHead), candidates, bestTail))
	}
}

// appendPicks appends the pieces of a cell, except the copies of the best item.
func (d *StepOff) appendPicks(picks []model.Pick, candidates []group.Candidate, weight int64) []model.Pick {
	for weight > 0 {
		piece := d.cells[weight] & (1<<d.pieceBits - 1)
		if piece > 0 {
			picks = group.AddPiece(picks, candidates[piece-1].Item)
		}
		weight -= int64(d.pieces[piece].weight)
	}
	return picks
}
