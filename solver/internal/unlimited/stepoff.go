package unlimited

import (
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
)

// A stepOff is the table of meet.go with a cell for every weight, for when the
// states are so many that hashing them is a waste. It visits the cells from
// light to heavy, as Gilmore and Gomory's ordered step-off does, under the same
// rules and for the same reasons. The base is an ordinary piece here, the first.
//
// A cell holds its loss above the number of its last piece, so that one
// comparison prefers less loss and then the earlier piece.
type stepOff struct {
	cells     []int64
	pieces    []densePiece // the base, and then the candidates
	pieceBits uint
}

// A densePiece is what a piece adds to the index of a cell, and to its value.
type densePiece struct {
	weight int
	cell   int64
}

// canStepOff reports whether the cells fit in memory, and a loss in a cell.
func (s *search) canStepOff() bool {
	return !s.loose && (s.dense.cells != nil || s.room < s.meter.Available()/16) &&
		bits.Len64(uint64(s.limit))+bits.Len(uint(len(s.pool)+1)) <= ceilingBits
}

// sparseSize returns how many states a sparse table may have before the dense
// one is the better.
func (s *search) sparseSize(candidates int) int {
	// A state costs about as much as cellsPerState cells, in time and in memory.
	// In a small table only time matters, and a state with few moves takes less.
	const cellsPerState, cellsPerQuickState, smallTableWork = 96, 8, 1 << 17
	return max(int(s.room/cellsPerState), min(int(s.room/cellsPerQuickState), smallTableWork/(stateWork+candidates)))
}

// stepOff finds the best solution below aim made of the sorted candidates.
func (s *search) stepOff(candidates []candidate, a *assessment, aim int64) (err error) {
	s.problem.out.Method = methodStepOff
	d := &s.dense
	if d.cells == nil {
		if d.pieces, err = meter.Grow(s.meter, d.pieces, len(s.pool)+1); err != nil {
			return err
		}
		if d.cells, err = meter.Make[int64](s.meter, s.room+1); err != nil {
			return err
		}
	}
	d.pieceBits = uint(bits.Len(uint(len(candidates) + 1)))
	if err := meter.Fill(s.meter, d.cells, s.limit<<d.pieceBits); err != nil {
		return err
	}
	d.pieces = append(d.pieces[:0], densePiece{int(s.period), 0})
	for i, c := range candidates {
		d.pieces = append(d.pieces, densePiece{int(c.weight), c.loss<<d.pieceBits + int64(i+1)})
	}
	d.cells[0] = int64(len(candidates))
	if err := s.spread(d, &a.estimate, aim); err != nil {
		return err
	}
	return s.matchCells(d, candidates)
}

// spread extends each cell that loses less than half the aim.
func (s *search) spread(d *stepOff, e *estimate, aim int64) error {
	radius, mask := (aim+1)/2, int64(1)<<d.pieceBits-1
	carried := int64(ceiling) // the least loss of a lighter cell and slack
	for weight, cell := range d.cells {
		loss, work := cell>>d.pieceBits, 1
		if carried = min(carried+s.price, ceiling); loss < min(radius, carried) {
			if !s.cover {
				carried = loss
			}
			if e.total(&s.ring, part{s.step(int64(weight)), int64(weight), loss}) < aim {
				work += relax(d.cells[weight:], d.pieces[:cell&mask+1], cell&^mask, aim<<d.pieceBits)
			}
		}
		if err := s.meter.Spend(work); err != nil {
			return err
		}
	}
	return nil
}

// relax adds each piece to the first of the cells, while the result is below
// limit. It returns the work done.
func relax(cells []int64, pieces []densePiece, from, limit int64) int {
	for i, piece := range pieces {
		cell := from + piece.cell
		if cell >= limit {
			return i / 2
		}
		if uint(piece.weight) < uint(len(cells)) {
			cells[piece.weight] = min(cells[piece.weight], cell)
		}
	}
	return len(pieces) / 2
}

// matchCells pairs each head with the tail that best fills what it leaves.
func (s *search) matchCells(d *stepOff, candidates []candidate) error {
	// The space that tail and slack fill moves so that slack only grows: up from
	// 0 to pack, and down from the heaviest cell to cover.
	space, direction, end := int64(0), int64(1), s.capacity+1
	if s.cover {
		space, direction, end = s.room, -1, s.capacity-s.room-1
	}
	tail, carried := int64(0), int64(ceiling)
	bestHead, bestTail, best := int64(0), int64(0), s.limit
	for i := 0; space != end; space, i = space+direction, i+1 {
		carried = min(carried+s.price, ceiling)
		if space >= 0 && d.cells[space]>>d.pieceBits < carried {
			tail, carried = space, d.cells[space]>>d.pieceBits
		}
		if head := s.capacity - space; head >= 0 && d.cells[head]>>d.pieceBits+carried < best {
			bestHead, bestTail, best = head, tail, d.cells[head]>>d.pieceBits+carried
		}
		if err := s.meter.Tick(i); err != nil {
			return err
		}
	}
	if best < s.limit {
		s.accept(best, d.appendPicks(d.appendPicks(s.picks[:0], candidates, bestHead), candidates, bestTail))
	}
	return nil
}

// appendPicks appends the pieces of a cell, except the copies of the base.
func (d *stepOff) appendPicks(picks []model.Pick, candidates []candidate, weight int64) []model.Pick {
	for weight > 0 {
		piece := d.cells[weight] & (1<<d.pieceBits - 1)
		if piece > 0 {
			picks = addPiece(picks, candidates[piece-1].item)
		}
		weight -= int64(d.pieces[piece].weight)
	}
	return picks
}
