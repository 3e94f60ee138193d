package patterns

import (
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
)

// An item is a length that is still wanted, as the knapsack sees it.
type item struct {
	piece                int
	length, price, limit int64
	densest              int // the item of the best price per length, from this one on
}

// A table bounds what the items from any one on can earn in any room. It counts
// lengths in grains, rounded down: whatever fits still does, so the bound holds,
// and it is exact when the grain is 1.
type table struct {
	items   []item // longest first
	longest int64  // the longest bin
	grain   int    // as a power of two
	rows    [][]int64
	cells   []int64
}

// size returns the number of cells at a grain. A row is only read once a piece
// at least as long as its own is in the bin, which leaves less room.
func (t *table) size(grain int) (cells int64) {
	cells = t.longest>>grain + 1
	for _, it := range t.items {
		cells += (t.longest-it.length)>>grain + 1
	}
	return cells
}

func (t *table) fill(m *meter.Meter) (err error) {
	size := int(t.size(t.grain))
	if t.cells, err = meter.Reuse(m, t.cells, size); err != nil {
		return err
	}
	n := len(t.items)
	t.rows = append(t.rows[:0], make([][]int64, n+1)...)
	free := t.cells[:size]
	t.rows[n], free = free[:t.longest>>t.grain+1], free[t.longest>>t.grain+1:]
	clear(t.rows[n])
	for j := n - 1; j >= 0; j-- {
		it := &t.items[j]
		if it.densest = j; j+1 < n {
			if next := t.items[t.items[j+1].densest]; !productAtMost(next.price, it.length, it.price, next.length) {
				it.densest = t.items[j+1].densest
			}
		}
		width, step := (t.longest-it.length)>>t.grain+1, it.length>>t.grain
		if t.rows[j] = t.rows[j+1]; step >= width {
			continue
		}
		t.rows[j], free = free[:width], free[width:]
		if err := m.Spend(addItem(t.rows[j], t.rows[j+1], step, it.price, it.limit) * int(width) / 4); err != nil {
			return err
		}
	}
	return nil
}

// addItem sets row to the best of before with up to limit copies of an item, and
// returns how many passes that took.
func addItem(row, before []int64, step, price, limit int64) (passes int) {
	width := int64(len(row))
	if step > 0 && limit >= (width-1)/step {
		copy(row[:step], before)
		combine(row[step:], before[step:], row, price)
		return 1
	}
	copy(row[:step], before)
	combine(row[step:], before[step:], before, price)
	// Bundles of 2, 4 and so on, and then the rest, make up every other count.
	for left, bundle := limit-1, int64(2); left > 0; left, bundle = left-bundle, 2*bundle {
		bundle = min(bundle, left)
		with, without := row[bundle*step:], row[:width-bundle*step]
		for c := len(with) - 1; c >= 0; c-- {
			with[c] = max(with[c], without[c]+bundle*price)
		}
		passes++
	}
	return passes + 1
}

func combine(to, skipped, taken []int64, price int64) {
	skipped, taken = skipped[:len(to)], taken[:len(to)]
	for c := range to {
		to[c] = max(skipped[c], taken[c]+price)
	}
}

// most bounds what the items from one on earn in the room.
func (t *table) most(from int, room int64) int64 { return t.rows[from][room>>t.grain] }

// beats reports whether the items from one on might earn more than need. Where
// the table is coarse, Dantzig's bound often knows better.
func (t *table) beats(from int, room, need int64) bool {
	return t.most(from, room) > need && (t.grain == 0 || !t.tooThin(from, room, need))
}

// tooThin reports whether filling the room at the best rate earns at most need.
func (t *table) tooThin(from int, room, need int64) bool {
	if need < 0 || from == len(t.items) {
		return need >= 0
	}
	best := &t.items[t.items[from].densest]
	return productAtMost(room, best.price, need, best.length)
}

// firstFit returns the first item, from one on, that fits the room.
func (t *table) firstFit(from int, room int64) int {
	for end := len(t.items); from < end; {
		if middle := (from + end) / 2; t.items[middle].length > room {
			from = middle + 1
		} else {
			end = middle
		}
	}
	return from
}

// productAtMost reports whether a·b ≤ c·d, for numbers that are not negative.
func productAtMost(a, b, c, d int64) bool {
	leftHigh, leftLow := bits.Mul64(uint64(a), uint64(b))
	rightHigh, rightLow := bits.Mul64(uint64(c), uint64(d))
	return leftHigh < rightHigh || leftHigh == rightHigh && leftLow <= rightLow
}
