package regret

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/bellman"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/question/moves"
)

// These keep a table's sums within 64 bits. Beyond them it leaves the work to the cores.
const (
	mostLoss, mostOffset, mostPrice = 1 << 44, 1 << 28, 1 << 32
	rateBits                        = 16 // of a rate's fraction
	unreached                       = math.MinInt64 / 2
)

const chunk, cellsPerWork = 1 << 11, 8

// A table is Bellman's recursion on the moves. A cell holds the least reduced cost,
// negated, of moves that use up its offset in room. Slack lies above it.
//
// The moves come in order of their rate, which is their reduced cost for each unit
// of weight. The cells at both ends are dropped once the rate is too high to bring
// them back to any target, so the table stays about as wide as a few items.
type table struct {
	*moves.Prices
	*Question
	targets []target // ascending

	// cells[k] is for offset origin+k. Those from low up to high are in use.
	cells             []int64
	origin, low, high int64
	// worst is the greatest loss of any target so far, or mostLoss.
	worst  int64
	passes []pass
	passed map[int]bool // the items that have any
}

// A target is the room that a forced item leaves for the others.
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

func newTable(q *Question, items []int) (t *table, err error) {
	t = &table{Question: q, cells: []int64{0}, high: 1, worst: mostLoss, passed: map[int]bool{}}
	if t.Prices, err = moves.Price(q.Meter, q.Model, q.Capacity); err != nil {
		return nil, err
	}
	if err := t.aim(items); err != nil {
		return nil, err
	} else if t.Shift > 0 || t.Slack >= mostPrice || 2*len(t.targets) <= len(items) {
		return nil, moves.ErrTooLarge
	}
	order := slices.DeleteFunc(append(t.Moves, t.Base[:]...), func(mv moves.Move) bool { return mv.Uses == 0 })
	err = meter.Sort(t.Meter, order, func(a, b moves.Move) int {
		return cmp.Or(cmp.Compare(rateOf(a), rateOf(b)), cmp.Compare(model.Scramble(int64(a.Item)), model.Scramble(int64(b.Item)))) // mixes the two sides
	})
	for k, due := 0, 0; k < len(order) && err == nil; k++ {
		if err = t.offer(order[k]); err == nil && len(t.passes) > due {
			due, err = len(t.passes)*9/8, t.settle()
		}
	}
	return t, cmp.Or(err, t.settle())
}

func rateOf(mv moves.Move) int64 { return min(mv.Loss, mostLoss) << rateBits / max(mv.Uses, -mv.Uses) }

func (t *table) aim(items []int) (err error) {
	if t.targets, err = meter.Reuse(t.Meter, t.targets, len(items)); err != nil {
		return err
	}
	for _, i := range items {
		if offset := t.Gains.At(i).Weight.Times(-t.Direction).Plus(t.Room); offset.Abs().Int64() < mostOffset {
			t.targets = append(t.targets, target{item: i, offset: offset.Int64()})
		}
	}
	return meter.Sort(t.Meter, t.targets, func(a, b target) int { return cmp.Compare(a.offset, b.offset) })
}

// offer makes a pass for each bundle of 1, 2, 4 … copies of a move. To improve on a target, a
// solution must gain a whole unit more. None needs more copies than reach the capacity alone.
func (t *table) offer(mv moves.Move) error {
	weight := max(mv.Uses, -mv.Uses)
	left := mv.Most
	if mv.Sign > 0 {
		left = min(left, t.Capacity.Div(wide.Of(weight)).Plus(1).Int64())
	}
	if affordable := t.worst - t.Rate.Weight.Int64(); mv.Loss > 0 || affordable < 0 {
		left = min(left, max(affordable, 0)/max(mv.Loss, 1))
	}
	for size := int64(1); left > 0; left, size = left-size, min(2*size, left-size) {
		if weight > mostOffset/size {
			return moves.ErrTooLarge
		}
		t.trim(rateOf(mv))
		if err := t.pass(pass{item: mv.Item, copies: size * mv.Sign, step: size * mv.Uses}, size*mv.Loss); err != nil {
			return err
		}
	}
	return t.Meter.Spend(2)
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
	if t.Model.Sense != model.Exactly {
		rate = min(rate, t.Slack<<rateBits)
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
	if p.marks, err = meter.Make[byte](t.Meter, (size+7)/8); err != nil {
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
		bellman.Improve(t.cells[p.start+at-t.origin:][:len(source)], source, cost, p.marks[at/8:])
		if err := t.Meter.Spend(1 + len(source)/cellsPerWork); err != nil {
			return err
		}
	}
	if t.passes, err = meter.Grow(t.Meter, t.passes, 1); err == nil {
		t.passes, t.passed[p.item] = append(t.passes, p), true
	}
	return err
}

// widen puts the cells from low up to high in use.
func (t *table) widen(low, high int64) error {
	if max(-low, high) > mostOffset {
		return moves.ErrTooLarge
	}
	if low < t.origin || high > t.origin+int64(len(t.cells)) {
		cells, err := meter.Make[int64](t.Meter, 2*(high-low))
		if err == nil {
			err = meter.Fill(t.Meter, cells, unreached)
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
		if t.Model.Sense == model.Exactly {
			value, next = unreached, max(at.offset, t.low)
		}
		start := next
		for ; next < min(at.offset+1, t.high); next++ {
			if v := t.cells[next-t.origin] + next*t.Slack; v > value {
				best, value = next, v
			}
		}
		at.cell, at.loss = best, min(at.offset*t.Slack-value, mostLoss)
		t.worst = max(t.worst, at.loss)
		if err := t.Meter.Spend(1 + int(next-start)/2); err != nil {
			return err
		}
	}
	return nil
}

// each reports the gains of the items that the table answers.
func (t *table) each(report func(item int, gain wide.Int)) (err error) {
	for k := 0; k < len(t.targets) && err == nil; k++ {
		at := t.targets[k]
		// A solution within a unit of gain of the limit may have been passed over.
		if at.loss <= mostLoss-t.Rate.Weight.Int64() && t.Model.Range(at.item).Holds(t.count(at).Plus(1)) {
			report(at.item, t.Bound.Add(t.Reduced(at.item)).Plus(-at.loss).Div(t.Rate.Weight))
		}
		if err = t.Meter.Spend(model.WideWork); err == nil && t.passed[at.item] {
			err = t.Meter.Spend(len(t.passes))
		}
	}
	return err
}

// count returns how many copies of a target's own item its solution has already.
func (t *table) count(at target) wide.Int {
	count := model.CountOf(t.Origin, at.item)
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
