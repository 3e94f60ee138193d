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
	pieces    []densePiece
	pieceBits uint
	items     []int
}

type densePiece struct {
	weight int
	cell   int64
}

// canStepOff reports whether the cells fit in memory, and a loss in a cell.
func (s *search) canStepOff() bool {
	return !s.loose && (s.cells != nil || s.room < s.meter.Available()/16) &&
		bits.Len64(uint64(s.limit))+bits.Len(uint(len(s.pool)+1)) <= ceilingBits
}

// stepOff finds the best solution below aim made of the sorted candidates.
func (s *search) stepOff(candidates []candidate, a *assessment, aim int64) (err error) {
	s.problem.out.Method = methodStepOff
	if s.cells, err = meter.Grow(s.meter, s.cells[:0], int(s.room+1)); err != nil {
		return err
	}
	d := stepOff{cells: s.cells[:s.room+1], pieceBits: uint(bits.Len(uint(len(candidates) + 1)))}
	for i := range d.cells {
		d.cells[i] = s.limit << d.pieceBits
		if err := s.meter.Tick(i); err != nil {
			return err
		}
	}
	d.pieces, d.items = append(d.pieces, densePiece{int(s.period), 0}), append(d.items, s.problem.base)
	for i, c := range candidates {
		d.pieces, d.items = append(d.pieces, densePiece{int(c.weight), c.loss<<d.pieceBits + int64(i+1)}), append(d.items, c.item)
	}
	d.cells[0] = int64(len(candidates))
	if err := s.spread(&d, &a.estimate, aim); err != nil {
		return err
	}
	return s.matchCells(&d)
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
			step := int64(weight) % s.period
			if s.cover {
				step = s.distance(step, 0)
			}
			if e.total(&s.ring, part{step, int64(weight), loss}) < aim {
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
func (s *search) matchCells(d *stepOff) error {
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
		s.accept(best, d.appendPicks(d.appendPicks(s.picks[:0], bestHead), bestTail))
	}
	return nil
}

func (d *stepOff) appendPicks(picks []model.Pick, weight int64) []model.Pick {
	for weight > 0 {
		piece := d.cells[weight] & (1<<d.pieceBits - 1)
		picks = addPiece(picks, d.items[piece])
		weight -= int64(d.pieces[piece].weight)
	}
	return picks
}
