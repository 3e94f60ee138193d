package patterns

import (
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
)

// A table bounds what the candidates from any one on can earn in any room. So it sees
// that no pieces add up to the room, which Dantzig's bound cannot.
//
// It counts one size, in grains that are rounded down: whatever fits still does, so the
// bound holds, and with one size and a grain of 1 it is exact. Any other sizes are paid
// for at their duals instead, which is Lagrange's relaxation.
type table struct {
	bits   int       // a row has at most 2^bits cells
	size   int       // the one with the highest dual
	grain  int       // as a power of two
	others surrogate // in units of price
	rows   [][]int64
	cells  []int64
	work   int64 // of the fills so far
}

func (t *table) fill(k *knapsack, list []candidate, duals []float64) (err error) {
	t.size, t.others = slices.Index(duals, slices.Max(duals)), newSurrogate(k.room, duals)
	for d := range t.others {
		if s := &t.others[d]; d == t.size {
			s.factor = 0
		} else {
			s.factor = int64(duals[d]) / max(s.capacity>>s.shift, 1)
		}
	}
	t.grain = max(bits.Len64(uint64(k.room[t.size]))-t.bits, 0)
	width := int(k.room[t.size]>>t.grain) + 1
	if t.cells, err = meter.Reuse(k.meter, t.cells, (len(list)+1)*width); err != nil {
		return err
	}
	t.rows = slices.AppendSeq(t.rows[:0], slices.Chunk(t.cells[:(len(list)+1)*width], width))
	clear(t.rows[len(list)])
	for j := len(list) - 1; j >= 0 && err == nil; j-- {
		c, sizes, work := &list[j], k.sizes[list[j].piece], 40 // which counts the making of the list
		if c.row = int32(j); c.price <= t.others.of(sizes) {
			t.rows[j] = t.rows[j+1]
		} else {
			work += addItem(t.rows[j], t.rows[j+1], sizes[t.size]>>t.grain, c.price-t.others.of(sizes), c.limit) * width / 4
		}
		t.work, err = t.work+int64(work), k.meter.Spend(work)
	}
	return err
}

// adapt keeps the fills at about half the work of the searches. So the table's size
// follows the difficulty, and not the capacity.
func (t *table) adapt(searched int64, m *meter.Meter) {
	finer := int64(len(t.rows)) << (t.bits + 1)
	if searched > 2*t.work && t.grain > 0 && finer < maxCells && (finer <= int64(cap(t.cells)) || finer*32 < m.Available()) {
		t.bits++
	} else if 2*searched < t.work && t.bits > leastWidthBits {
		t.bits--
	}
}

func (t *table) most(row int32, room []int64) int64 {
	most := t.rows[row][room[t.size]>>t.grain]
	if len(room) > 1 {
		most += t.others.of(room)
	}
	return most
}

// addItem sets row to the best of before with up to limit copies of an item, and
// returns how many passes that took.
func addItem(row, before []int64, step, price, limit int64) (passes int) {
	width := int64(len(row))
	copy(row[:step], before)
	if step > 0 && limit >= (width-1)/step {
		combine(row[step:], before[step:], row, price)
		return 1
	}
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
