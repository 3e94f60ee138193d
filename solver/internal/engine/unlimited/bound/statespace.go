package bound

import (
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
)

// A StateSpace is a state-space relaxation, which bounds the cost of filling a
// space. It is the textbook table over weights, but with cells so wide that
// there are few of them.
//
// A path in cell i and a piece in cell j together lie in cell i + j or the next.
// Giving both cells the sum of their least costs can only understate the cost
// of any path. Where similar weights have similar costs and few pieces fit, it
// understates them little, however large the weights are.
//
// Each relaxation is made from a coarser one, which rules out most of its cells.
// So it holds only for the solutions below the cutoff that it was made for.
type StateSpace struct {
	shift uint    // a cell is 2^shift wide
	least []int64 // by the cell of the space; empty for no bound
	// How many cells hold a piece, and how many a path.
	pieces, paths int64
}

// Over returns a cost that no way to fill the space is below.
func (k *StateSpace) Over(space int64) int64 {
	if cell := uint64(space) >> (k.shift & 63); cell < uint64(len(k.least)) {
		return k.least[cell]
	}
	return 0
}

// The constants of the bounds change the time and never the optimum. They
// matter most to the convex, concave and ceiling families of `make bench`.
const (
	firstCellBits = 5 // the first relaxation has 32 to 64 cells to the modulus
	zoomBits      = 2 // and each has 4 times the cells of the last
	finestShift   = 3 // with narrower cells, the exact table is as quick
	cellWork      = 4 // the work of a cell, apart from its pieces
	firstShare    = 2 // relaxations may take this many times the search's work, until one fails
	maxTangents   = 6 // the hull's edge is nearly always found in two or three
)

// A piece is the cheapest candidate of one cell.
type piece struct {
	cell int
	cost int64
}

// finer returns the shift of the relaxation that follows k for so many candidates,
// and about the work it takes. It returns false if there is to be none.
func (k *StateSpace) finer(n *group.Narrow, candidates int) (shift uint, work int64, ok bool) {
	next := int(k.shift) - zoomBits
	if k.least == nil {
		next = bits.Len64(uint64(n.Modulus)) - 1 - firstCellBits
	}
	if n.Loose || next < finestShift || n.Room>>next > n.Meter.Available()/64 {
		return 0, 0, false
	}
	cells := n.Room>>next + 1
	pieces, paths := k.pieces<<zoomBits, k.paths<<zoomBits
	if k.least == nil {
		pieces, paths = min(cells, n.Problem.Heaviest.Int64()>>next+1), cells
	}
	pieces = min(pieces, int64(candidates)) + 2*(n.Room/n.Modulus)
	return uint(next), 3*int64(candidates) + cellWork*cells + group.Product(paths, pieces)/8, true
}

// Relax returns the relaxation of the solutions below cutoff that are made of the
// pool. The coarser relaxation must hold for them too.
func Relax(n *group.Narrow, pool []group.Candidate, coarser *StateSpace, shift uint, cutoff int64) StateSpace {
	k := StateSpace{shift: shift}
	if group.Resize(n.Tab, &k.least, int(n.Room>>shift+1)) && n.Check(meter.Fill(n.Meter, k.least, cutoff)) {
		k.combinePieces(n, k.placePieces(n, pool, cutoff), coarser, cutoff)
		k.addBest(n, cutoff)
		k.addSlack(n, cutoff)
	}
	return k
}

// placePieces puts each candidate in its cell, and lists the cells so filled.
func (k *StateSpace) placePieces(n *group.Narrow, pool []group.Candidate, cutoff int64) (pieces []piece) {
	for _, c := range group.Each(n.Tab, pool) {
		cell := &k.least[c.Weight>>k.shift]
		if *cell == cutoff && c.Cost < cutoff {
			k.pieces++
		}
		*cell = min(*cell, c.Cost)
	}
	group.Grow(n.Tab, &pieces, int(k.pieces))
	for cell, cost := range group.Each(n.Tab, k.least) {
		if cell > 0 && *cost < cutoff {
			pieces = append(pieces, piece{cell, *cost})
		}
	}
	return pieces
}

// combinePieces turns the cells of single pieces into those of all paths.
func (k *StateSpace) combinePieces(n *group.Narrow, pieces []piece, coarser *StateSpace, cutoff int64) {
	narrow, before := k.least[0], cutoff // a piece of cell 0 moves a path by one cell at most
	for cell, least := range group.Each(n.Tab, k.least) {
		cost := min(*least, before+narrow)
		if cost < cutoff {
			most := n.Capacity - int64(cell)<<k.shift // of the space that the path leaves
			if cost+min(coarser.Over(most), coarser.Over(max(most-1<<k.shift+1, 0))) < cutoff {
				k.paths++
			} else {
				cost = cutoff
			}
		}
		if from := min(cost, before); from < cutoff && !n.Spend(addPieces(k.least[cell:], pieces, from)/4) {
			return
		}
		*least, before = cost, cost
	}
}

// addPieces adds each piece that fits to the first of the cells, and returns
// how many did.
func addPieces(cells []int64, pieces []piece, from int64) int {
	for i, p := range pieces {
		if uint(p.cell) >= uint(len(cells)) {
			return i
		}
		cells[p.cell] = min(cells[p.cell], from+p.cost)
	}
	return len(pieces)
}

// addBest adds all the copies of the best item as one piece, so that they blur a
// path by one cell and not by one each.
func (k *StateSpace) addBest(n *group.Narrow, cutoff int64) {
	for i := range group.Each(n.Tab, k.least) {
		cell := len(k.least) - 1 - i
		cost, from := k.least[cell], int64(cell)<<k.shift
		if cost >= cutoff || from+n.Modulus > n.Room || !n.Spend(int((n.Room-from)/n.Modulus/2)) {
			continue
		}
		for weight := from + n.Modulus; weight <= n.Room; weight += n.Modulus {
			low, high := weight>>k.shift, min(weight+1<<k.shift-1, n.Room)>>k.shift
			k.least[low], k.least[high] = min(k.least[low], cost), min(k.least[high], cost)
		}
	}
	for weight := int64(0); weight <= n.Room; weight += n.Modulus {
		k.least[weight>>k.shift] = 0
	}
}

// addSlack lets a path fill a larger space, or for a cover a smaller one. The
// next cell may be only one unit away.
func (k *StateSpace) addSlack(n *group.Narrow, cutoff int64) {
	carried, perCell := cutoff, group.Product(n.SlackCost, 1<<k.shift)
	for i, cell := range group.Each(n.Tab, k.least) {
		if n.Cover {
			cell = &k.least[len(k.least)-1-i]
		}
		*cell, carried = min(*cell, carried), min(carried+perCell, *cell+n.SlackCost, cutoff)
	}
}
