package unlimited

import (
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/meter"
)

// A sketch bounds the loss of filling a space. It is the textbook table over
// weights, but with cells so wide that there are few of them.
//
// A part in cell i and a piece in cell j together lie in cell i + j or the next.
// Giving both cells the sum of their least losses can only understate the loss
// of any part. Where similar weights have similar losses and few pieces fit, it
// understates them little, however large the weights are.
//
// Each sketch is drawn from a coarser one, which rules out most of its cells.
// So it holds only for the solutions below the limit that it was drawn for.
type sketch struct {
	shift uint    // a cell is 2^shift wide
	least []int64 // by the cell of the space; empty for no bound
	// How many cells hold a piece, and how many a part.
	pieces, parts int64
}

func (k *sketch) over(space int64) int64 {
	if cell := uint64(space) >> (k.shift & 63); cell < uint64(len(k.least)) {
		return k.least[cell]
	}
	return 0
}

const (
	firstCellBits = 5 // the first sketch has 32 to 64 cells to the base's weight
	zoomBits      = 2
	// With narrower cells than these, the exact table is as quick.
	finestShift = 3
)

// finer returns the shift of the sketch that follows k for so many candidates,
// and about what it will cost. It returns false if there is to be none.
func (s *search) finer(k *sketch, candidates int) (shift uint, work int64, ok bool) {
	next := int(k.shift) - zoomBits
	if k.least == nil {
		next = bits.Len64(uint64(s.period)) - 1 - firstCellBits
	}
	if s.loose || next < finestShift || s.room>>next > s.meter.Available()/64 {
		return 0, 0, false
	}
	cells := s.room>>next + 1
	pieces, parts := k.pieces<<zoomBits, k.parts<<zoomBits
	if k.least == nil {
		pieces, parts = min(cells, s.problem.Heaviest.Int64()>>next+1), cells
	}
	pieces = min(pieces, int64(candidates)) + 2*(s.room/s.period)
	return uint(next), 3*int64(candidates) + cellWork*cells + product(parts, pieces)/8, true
}

// cellWork is the cost, in the meter's units, of a cell apart from its pieces.
const cellWork = 4

// draw returns the sketch of the solutions below limit that are made of the
// pool. The coarser sketch must hold for them too.
func (s *search) draw(pool []candidate, coarser *sketch, shift uint, limit int64) (k sketch, err error) {
	k.shift = shift
	if k.least, err = meter.Make[int64](s.meter, s.room>>shift+1); err != nil {
		return k, err
	}
	pieces, err := s.placePieces(&k, pool, limit)
	if err != nil {
		return k, err
	}
	if err := s.combinePieces(&k, pieces, coarser, limit); err != nil {
		return k, err
	}
	if err := s.addBases(&k, limit); err != nil {
		return k, err
	}
	return k, s.addSlack(&k, limit)
}

// placePieces puts each candidate in its cell, and lists the cells so filled.
func (s *search) placePieces(k *sketch, pool []candidate, limit int64) ([]densePiece, error) {
	if err := meter.Fill(s.meter, k.least, limit); err != nil {
		return nil, err
	}
	err := over(s.meter, pool)(func(batch []candidate) {
		for i := range batch {
			cell := &k.least[batch[i].weight>>k.shift]
			if *cell == limit && batch[i].loss < limit {
				k.pieces++
			}
			*cell = min(*cell, batch[i].loss)
		}
	})
	if err != nil {
		return nil, err
	}
	pieces, err := meter.Grow[densePiece](s.meter, nil, int(k.pieces))
	for cell := 1; cell < len(k.least) && err == nil; cell++ {
		if loss := k.least[cell]; loss < limit {
			pieces = append(pieces, densePiece{cell, loss})
		}
		err = s.meter.Tick(cell)
	}
	return pieces, err
}

// combinePieces turns the cells of single pieces into those of all parts.
func (s *search) combinePieces(k *sketch, pieces []densePiece, coarser *sketch, limit int64) error {
	narrow, before := k.least[0], limit // a piece of cell 0 moves a part by one cell at most
	for cell := range k.least {
		loss, work := min(k.least[cell], before+narrow), cellWork
		if loss < limit {
			most := s.capacity - int64(cell)<<k.shift // of the space that the part leaves
			if loss+min(coarser.over(most), coarser.over(max(most-1<<k.shift+1, 0))) < limit {
				k.parts++
			} else {
				loss = limit
			}
		}
		if from := min(loss, before); from < limit {
			work += addPieces(k.least[cell:], pieces, from) / 4
		}
		k.least[cell], before = loss, loss
		if err := s.meter.Spend(work); err != nil {
			return err
		}
	}
	return nil
}

// addPieces adds each piece that fits to the first of the cells, and returns
// how many did.
func addPieces(cells []int64, pieces []densePiece, from int64) int {
	for i, piece := range pieces {
		if uint(piece.weight) >= uint(len(cells)) {
			return i
		}
		cells[piece.weight] = min(cells[piece.weight], from+piece.cell)
	}
	return len(pieces)
}

// addBases adds all the copies of the base as one piece, so that they blur a
// part by one cell and not by one each.
func (s *search) addBases(k *sketch, limit int64) error {
	for cell := len(k.least) - 1; cell >= 0; cell-- {
		loss, work := k.least[cell], 0
		for weight := int64(cell)<<k.shift + s.period; loss < limit && weight <= s.room; weight += s.period {
			low, high := weight>>k.shift, min(weight+1<<k.shift-1, s.room)>>k.shift
			k.least[low], k.least[high] = min(k.least[low], loss), min(k.least[high], loss)
			work++
		}
		if err := s.meter.Spend(1 + work/2); err != nil {
			return err
		}
	}
	for weight := int64(0); weight <= s.room; weight += s.period {
		k.least[weight>>k.shift] = 0
	}
	return nil
}

// addSlack lets a part fill a larger space, or for a cover a smaller one. The
// next cell may be only one unit away.
func (s *search) addSlack(k *sketch, limit int64) error {
	carried, perCell := limit, product(s.price, 1<<k.shift)
	for i := range k.least {
		cell := &k.least[i]
		if s.cover {
			cell = &k.least[len(k.least)-1-i]
		}
		*cell, carried = min(*cell, carried), min(carried+perCell, *cell+s.price, limit)
		if err := s.meter.Tick(i); err != nil {
			return err
		}
	}
	return nil
}
