package regret

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/limited/vector"
)

// These keep a table's sums within 64 bits. Beyond them it leaves the work to the cores.
const (
	mostLoss, mostOffset, mostPrice = 1 << 44, 1 << 28, 1 << 32
	rateBits                        = 16 // of a rate's fraction
	unreached                       = math.MinInt64 / 2
)

const chunk, cellsPerWork = 1 << 11, 8

// A table is Bellman's recursion on the changes to the base counts. A cell holds
// the least reduced cost, negated, of changes that add up to its offset in weight.
// A cover's offsets are negated too, so that slack always lies above a solution.
//
// The changes come in order of their rate, which is their reduced cost for each unit
// of weight. The cells at both ends are dropped once the rate is too high to bring
// them back to any target, so the table stays about as wide as a few items.
type table struct {
	*prices
	sign, slackPrice int64
	targets          []target // ascending

	// cells[k] is for offset origin+k. Those from low up to high are in use.
	cells             []int64
	origin, low, high int64
	// worst is the greatest loss of any target so far, or mostLoss.
	worst  int64
	passes []pass
	passed map[int]bool // the items that have any
}

// A target is the offset that a forced item leaves for the others.
type target struct {
	item   int
	offset int64
	// The best cell for it, and that cell's loss with the slack.
	cell, loss int64
}

// A pass has offered a bundle of copies, and marks the cells from start on that took it.
type pass struct {
	item                int
	copies, step, start int64
	marks               []byte
}

// errTooLarge is as good as running out of memory.
var errTooLarge = meter.ErrMemory

func newTable(m *meter.Meter, md *model.Model, capacity wide.Int, items []int) (t *table, err error) {
	p, err := newPrices(m, md, capacity)
	if err != nil {
		return nil, err
	}
	t = &table{prices: p, sign: 1, slackPrice: p.price.Abs().Int64(), cells: []int64{0}, high: 1, worst: mostLoss, passed: map[int]bool{}}
	if p.model.Sense == model.AtLeast {
		t.sign = -1
	}
	if err := t.aim(items); err != nil {
		return nil, err
	} else if len(t.targets) == 0 || 2*len(t.targets) < len(items) {
		return nil, errTooLarge
	}
	order, err := t.byRate()
	for k, due := 0, 0; k < len(order) && err == nil; k++ {
		if err = t.offer(order[k]); err == nil && len(t.passes) > due {
			due, err = len(t.passes)*9/8, t.settle()
		}
	}
	return t, cmp.Or(err, t.settle())
}

// A ranked is an item with its rate.
type ranked struct {
	rate int64
	item int
}

func (t *table) byRate() ([]ranked, error) {
	order, err := meter.Reuse[ranked](t.meter, nil, len(t.items))
	for i := 0; i < len(t.items) && err == nil; i++ {
		if weight := t.model.Items.At(i).Weight.Int64(); weight > 0 {
			order = append(order, ranked{min(t.items[i].reduced.Abs().Int64(), mostLoss) << rateBits / weight, i})
		}
		err = t.meter.Spend(model.WideWork)
	}
	if err != nil {
		return nil, err
	}
	return order, meter.Sort(t.meter, order, func(a, b ranked) int {
		return cmp.Or(cmp.Compare(a.rate, b.rate), cmp.Compare(model.Scramble(int64(a.item)), model.Scramble(int64(b.item)))) // mixes the two sides
	})
}

func (t *table) aim(items []int) (err error) {
	if t.targets, err = meter.Reuse(t.meter, t.targets, len(items)); err != nil {
		return err
	}
	room := t.capacity.Sub(t.weight)
	for k, i := range items {
		if offset := room.Sub(t.model.Items.At(i).Weight); offset.Abs().Int64() < mostOffset && t.slackPrice < mostPrice {
			t.targets = append(t.targets, target{item: i, offset: t.sign * offset.Int64()})
		}
		if err := t.meter.Tick(k); err != nil {
			return err
		}
	}
	return meter.Sort(t.meter, t.targets, func(a, b target) int { return cmp.Compare(a.offset, b.offset) })
}

// offer makes a pass for each bundle of 1, 2, 4 … copies of an item that can be added
// or removed. To improve on a target, a solution must lose a whole scale less.
func (t *table) offer(r ranked) error {
	at, weight := &t.items[r.item], t.model.Items.At(r.item).Weight.Int64()
	cost, affordable := at.reduced.Abs().Int64(), t.worst-t.scale.Int64()
	if cost > affordable {
		return t.meter.Spend(2)
	}
	least, most := t.counts(r.item)
	for _, change := range [2]wide.Int{most.Sub(at.base), least.Sub(at.base)} {
		left := change.Abs().Int64()
		if cost > 0 {
			left = min(left, affordable/cost)
		}
		for size := int64(1); left > 0; left, size = left-size, min(2*size, left-size) {
			if weight > mostOffset/size {
				return errTooLarge
			}
			t.trim(r.rate)
			copies := size * int64(change.Sign())
			if err := t.pass(pass{item: r.item, copies: copies, step: t.sign * copies * weight}, size*cost); err != nil {
				return err
			}
		}
	}
	return nil
}

// trim drops the cells at the ends that would lose more than the worst target does,
// on their way to the nearest target at no less than the rate.
func (t *table) trim(rate int64) {
	hopeless := func(offset, distance, rate int64) bool {
		spare := t.worst + t.cells[offset-t.origin]
		high, low := bits.Mul64(uint64(max(distance, 0)), uint64(rate))
		return spare < 0 || high > 0 || uint64(spare<<rateBits) < low
	}
	for last := t.targets[len(t.targets)-1].offset; t.low+1 < t.high && hopeless(t.high-1, t.high-1-last, rate); {
		t.high--
		t.cells[t.high-t.origin] = unreached
	}
	if t.model.Sense != model.Exactly {
		rate = min(rate, t.slackPrice<<rateBits)
	}
	for first := t.targets[0].offset; t.low+1 < t.high && hopeless(t.low, first-t.low, rate); t.low++ {
		t.cells[t.low-t.origin] = unreached
	}
}

func (t *table) pass(p pass, cost int64) (err error) {
	from, size := t.low, t.high-t.low
	if err := t.widen(min(t.low, t.low+p.step), max(t.high, t.high+p.step)); err != nil {
		return err
	}
	if p.marks, err = meter.Make[byte](t.meter, (size+7)/8); err != nil {
		return err
	}
	p.start = from + p.step
	// Every cell must be read before it is written, so a step up goes from the top
	// down, and copies each chunk first.
	var buffer [chunk]int64
	for k, last := int64(0), (size-1)/chunk; k <= last; k++ {
		at := k * chunk
		if p.step > 0 {
			at = (last - k) * chunk
		}
		source := t.cells[from+at-t.origin:][:min(chunk, size-at)]
		if p.step > 0 && p.step < chunk {
			source = buffer[:copy(buffer[:], source)]
		}
		vector.Improve(t.cells[p.start+at-t.origin:][:len(source)], source, cost, p.marks[at/8:])
		if err := t.meter.Spend(1 + len(source)/cellsPerWork); err != nil {
			return err
		}
	}
	if t.passes, err = meter.Grow(t.meter, t.passes, 1); err == nil {
		t.passes, t.passed[p.item] = append(t.passes, p), true
	}
	return err
}

// widen puts the cells from low up to high in use.
func (t *table) widen(low, high int64) error {
	if max(-low, high) > mostOffset {
		return errTooLarge
	}
	if low < t.origin || high > t.origin+int64(len(t.cells)) {
		cells, err := meter.Make[int64](t.meter, 2*(high-low))
		if err == nil {
			err = meter.Fill(t.meter, cells, unreached)
		}
		if err != nil {
			return err
		}
		origin := low - (high-low)/2
		copy(cells[t.low-origin:], t.cells[t.low-t.origin:t.high-t.origin])
		t.cells, t.origin = cells, origin
	}
	t.low, t.high = low, high
	return nil
}

// settle finds each target's best cell.
func (t *table) settle() error {
	// With slack, a cell serves every target above it, so they are compared at offset 0.
	best, value, next := int64(0), int64(unreached), t.low
	t.worst = 0
	for k := range t.targets {
		at := &t.targets[k]
		if t.model.Sense == model.Exactly {
			value, next = unreached, max(at.offset, t.low)
		}
		start := next
		for ; next < min(at.offset+1, t.high); next++ {
			if v := t.cells[next-t.origin] + next*t.slackPrice; v > value {
				best, value = next, v
			}
		}
		at.cell, at.loss = best, min(at.offset*t.slackPrice-value, mostLoss)
		t.worst = max(t.worst, at.loss)
		if err := t.meter.Spend(1 + int(next-start)/2); err != nil {
			return err
		}
	}
	return nil
}

// each reports the gains of the items that the table answers.
func (t *table) each(report func(item int, gain wide.Int)) (err error) {
	for k := 0; k < len(t.targets) && err == nil; k++ {
		at := t.targets[k]
		// A solution within a scale of the limit may have been passed over.
		if _, most := t.counts(at.item); at.loss <= mostLoss-t.scale.Int64() && t.count(at).Less(most) {
			report(at.item, t.bound.Add(t.items[at.item].reduced).Plus(-at.loss).Div(t.scale))
		}
		if err = t.meter.Spend(model.WideWork); err == nil && t.passed[at.item] {
			err = t.meter.Spend(len(t.passes))
		}
	}
	return err
}

// count returns how many copies of a target's own item its solution has already.
func (t *table) count(at target) wide.Int {
	count := t.items[at.item].base
	if !t.passed[at.item] {
		return count
	}
	for _, p := range slices.Backward(t.passes) {
		if bit := at.cell - p.start; bit >= 0 && bit/8 < int64(len(p.marks)) && p.marks[bit/8]>>(bit%8)&1 != 0 {
			if at.cell -= p.step; p.item == at.item {
				count = count.Plus(p.copies)
			}
		}
	}
	return count
}
