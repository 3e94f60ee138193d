// Package bellman is the table of Bellman's recursion for the knapsack: a cell for
// each weight in a window, and a pass over them for each change that is offered.
// A bit for each cell and pass remembers which changes a cell's value came from.
package bellman

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
)

const (
	// A batch of cells stays in the fastest cache.
	batch = 1 << 11
	// A unit of the meter's work passes over so many cells.
	cellsPerWork = 16
)

// A Cell holds the best value so far. The greater is the better.
type Cell interface{ int32 | int64 }

// A Table has cells at the places from Low up to High. Its user may narrow that
// window, and names each change with a T.
type Table[C Cell, T any] struct {
	Meter     *meter.Meter
	Empty     C // the value of a new cell
	Low, High int64
	// Period, unless it is 0, says that places so far apart are the same.
	Period int64

	cells, scratch []C
	origin         int64 // the place of cells[0]
	passes         []pass[T]
	slabs          [][]byte // of marks, which serve again after a reset
	opened         int      // slabs
	marks          []byte   // of the last of those, which no pass has taken yet
}

// A pass has a bit for each cell, from a first place on, that a change improved.
type pass[T any] struct {
	change       T
	first, shift int64
	marks        []byte
}

// Reset leaves a window of empty cells, and no passes.
func (t *Table[C, T]) Reset(low, high int64) error {
	t.Low, t.High, t.passes, t.opened, t.marks = low, low, t.passes[:0], 0, nil
	return t.Widen(low, high)
}

// Cells returns a part of the window.
func (t *Table[C, T]) Cells(low, high int64) []C { return t.cells[low-t.origin : high-t.origin] }

// At returns the cell at a place, or Empty if that is outside the window.
func (t *Table[C, T]) At(place int64) C {
	if place < t.Low || place >= t.High {
		return t.Empty
	}
	return t.cells[place-t.origin]
}

// Passes returns the number of changes that improved any cell.
func (t *Table[C, T]) Passes() int { return len(t.passes) }

// Widen makes the window hold the given one as well.
func (t *Table[C, T]) Widen(low, high int64) (err error) {
	low, high = min(low, t.Low), max(high, t.High)
	if low < t.origin || high > t.origin+int64(len(t.cells)) {
		var old []C
		if t.Low < t.High {
			old = t.Cells(t.Low, t.High)
		}
		// Pages that no cell reaches cost no time, so the margins are generous.
		if width := high - low; t.Period > 0 {
			t.cells, err = meter.Make[C](t.Meter, width)
		} else if int64(len(t.cells)) < width+width/2 {
			t.cells, err = meter.Make[C](t.Meter, 3*width)
		}
		if err != nil {
			return err
		}
		t.origin = low - (int64(len(t.cells))-(high-low))/2
		copy(t.Cells(t.Low, t.High), old)
	}
	for _, added := range [2][]C{t.Cells(low, t.Low), t.Cells(t.High, high)} {
		for cells := range slices.Chunk(added, batch) {
			cells[0] = t.Empty
			for n := 1; n < len(cells); n *= 2 {
				copy(cells[n:], cells[:n])
			}
			if err := t.Meter.Spend(len(cells) / cellsPerWork); err != nil {
				return err
			}
		}
	}
	t.Low, t.High = low, high
	return nil
}

// Offer widens the window to the places from low up to high, and offers each what the
// cell a shift above it held, less a cost. Those cells must be in the window, and no sum
// of a cell, the cost and another's negative may overflow. It reports whether any rose.
func (t *Table[C, T]) Offer(change T, low, high, shift int64, cost C) (rose bool, err error) {
	bytes := (high - low + 7) / 8
	if err := t.makeRoom(bytes); err != nil {
		return false, err
	}
	err = t.Widen(low, high)
	for i, last := int64(0), (high-low-1)/batch; i <= last && err == nil; i++ {
		// No cell may be read after it is written, so a move up runs from the top.
		from := low + i*batch
		if shift < 0 {
			from = low + (last-i)*batch
		}
		to := min(from+batch, high)
		source := t.Cells(from+shift, to+shift)
		if -batch < shift && shift < 0 {
			t.scratch = append(t.scratch[:0], source...)
			source = t.scratch
		}
		rose = improve(t.Cells(from, to), source, cost, t.marks[(from-low)/8:]) || rose
		err = t.Meter.Spend(1 + len(source)/cellsPerWork)
	}
	if rose {
		t.passes, t.marks = append(t.passes, pass[T]{change, low, shift, t.marks[:bytes]}), t.marks[bytes:]
	}
	return rose, err
}

// makeRoom reserves a pass, and its marks with those of the next few.
func (t *Table[C, T]) makeRoom(bytes int64) (err error) {
	for ; int64(len(t.marks)) < bytes; t.marks, t.opened = t.slabs[t.opened], t.opened+1 {
		if t.opened == len(t.slabs) {
			slab, err := meter.Make[byte](t.Meter, 8*bytes)
			if err != nil {
				return err
			}
			t.slabs = append(t.slabs, slab)
		}
	}
	t.passes, err = meter.Grow(t.Meter, t.passes, 1)
	return err
}

// Trace appends the changes that led to a place, the last first, and returns the place
// that they led from.
func (t *Table[C, T]) Trace(changes []T, place int64) (_ []T, start int64) {
	for _, p := range slices.Backward(t.passes) {
		if i := place - p.first; 0 <= i && i/8 < int64(len(p.marks)) && p.marks[i/8]>>(i%8)&1 != 0 {
			if changes, place = append(changes, p.change), place+p.shift; t.Period > 0 {
				place %= t.Period
			}
		}
	}
	return changes, place
}
