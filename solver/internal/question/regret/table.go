package regret

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/base/bellman"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/question/moves"
)

// These keep a table's cells within 32 bits, and its sums within 64. Beyond them it leaves
// the work to the cores. A target may lose mostGain units of gain, and mostLoss at most.
const (
	mostLoss, mostGain, mostOffset, mostPrice = 1 << 44, 1 << 28, 1 << 28, 1 << 32
	rateBits                                  = 16 // of a rate's fraction
)

// A table is Bellman's recursion on the moves. It has the least reduced cost of moves
// that use up each offset in room. Slack lies above an offset.
//
// The moves come in order of their rate, which is their reduced cost for each unit
// of weight. The cells at both ends are dropped once the rate is too high to bring
// them back to any target, so the table stays about as wide as a few items.
type table struct {
	*moves.Prices
	*Question
	// The cost at an offset is drift·offset modulo the unit, which is the loss of a unit of
	// gain. So a cell needs to hold only the whole units, which it negates.
	cells       bellman.Table[int32, model.Pick]
	drift, unit int64

	targets     []target     // ascending
	worst, most int64        // the greatest loss of any target so far, and the most that it can be
	moved       map[int]bool // the items that have improved any cell
}

// A target is the room that a forced item leaves for the others.
type target struct {
	item   int
	offset int64
	// The best cell for it, and that cell's loss with the slack.
	cell, loss int64
}

func newTable(q *Question, items []int) (t *table, err error) {
	t = &table{Question: q, moved: map[int]bool{}}
	if t.Prices, err = moves.Price(q.Meter, q.Model, q.Capacity, 0); err != nil {
		return nil, err
	}
	t.unit, t.drift = t.Rate.Weight.Int64(), t.Rate.Profit.Times(t.Direction).Mod(t.Rate.Weight).Int64()
	t.cells.Meter, t.cells.Empty = q.Meter, math.MinInt32/2
	if err := cmp.Or(t.aim(items), t.cells.Reset(0, 1)); err != nil {
		return nil, err
	} else if t.unit > mostOffset || t.Slack > mostPrice || 2*len(t.targets) <= len(items) {
		return nil, moves.ErrTooLarge
	}
	t.cells.Cells(0, 1)[0], t.most = 0, min(mostLoss, mostGain*t.unit)
	t.worst = t.most
	order, err := t.byRate()
	for k, due := 0, 0; k < len(order) && err == nil; k++ {
		if err = t.offer(order[k]); err == nil && t.cells.Passes() > due {
			due, err = t.cells.Passes()*9/8, t.settle()
		}
	}
	if err != nil {
		return nil, err
	}
	return t, t.settle()
}

// A rated is a move with its rate.
type rated struct {
	*moves.Move
	rate int64
}

func (t *table) byRate() ([]rated, error) {
	t.Moves = append(t.Moves, t.Base[:]...)
	order := make([]rated, 0, len(t.Moves))
	for i, mv := range t.Moves {
		if mv.Uses != 0 {
			order = append(order, rated{&t.Moves[i], min(mv.Loss, mostLoss) << rateBits / max(mv.Uses, -mv.Uses)})
		}
	}
	return order, meter.Sort(t.Meter, order, func(a, b rated) int {
		if a.rate != b.rate {
			return cmp.Compare(a.rate, b.rate)
		}
		return a.Shuffled(b.Move) // mixes the two sides
	})
}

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
func (t *table) offer(mv rated) error {
	weight := max(mv.Uses, -mv.Uses)
	left := mv.Most
	if mv.Sign > 0 {
		left = min(left, t.Capacity.Div(wide.Of(weight)).Plus(1).Int64())
	}
	if affordable := t.worst - t.unit; mv.Loss > 0 || affordable < 0 {
		left = min(left, max(affordable, 0)/max(mv.Loss, 1))
	}
	for size := int64(1); left > 0; left, size = left-size, min(2*size, left-size) {
		t.trim(mv.rate)
		step, cells := size*mv.Uses, &t.cells
		if weight > mostOffset/size || max(-cells.Low-step, cells.High+step) > mostOffset {
			return moves.ErrTooLarge
		}
		change, cost := model.Pick{Item: mv.Item, Count: wide.Of(size * mv.Sign)}, (size*mv.Loss-t.drift*step)/t.unit
		if rose, err := cells.Offer(change, cells.Low+step, cells.High+step, -step, int32(cost)); err != nil {
			return err
		} else if rose {
			t.moved[mv.Item] = true
		}
	}
	return t.Meter.Spend(2)
}

// trim drops the cells at the ends that would lose more than the worst target does,
// on their way to the nearest target at no less than the rate.
func (t *table) trim(rate int64) {
	hopeless := func(offset, distance int64) bool {
		spare := t.worst - t.drift*offset + t.unit*int64(t.cells.At(offset))
		high, low := bits.Mul64(uint64(max(distance, 0)), uint64(rate))
		return spare < 0 || high > 0 || uint64(spare<<rateBits) < low
	}
	c, first, last := &t.cells, t.targets[0].offset, t.targets[len(t.targets)-1].offset
	for c.Low+1 < c.High && hopeless(c.High-1, c.High-1-last) {
		c.High--
	}
	if t.Model.Sense != model.Exactly {
		rate = min(rate, t.Slack<<rateBits)
	}
	for c.Low+1 < c.High && hopeless(c.Low, first-c.Low) {
		c.Low++
	}
}

// settle finds each target's best cell.
func (t *table) settle() error {
	// With slack, a cell serves every target above it, so they are compared at offset 0.
	const unreached = math.MaxInt64 / 2
	best, least, next := int64(0), int64(unreached), t.cells.Low
	t.worst = 0
	for k := range t.targets {
		at := &t.targets[k]
		if t.Model.Sense == model.Exactly {
			least, next = unreached, max(at.offset, t.cells.Low)
		}
		start, end := min(next, t.cells.High), min(max(at.offset+1, next), t.cells.High)
		for _, cell := range t.cells.Cells(start, end) {
			if cost := (t.drift-t.Slack)*next - t.unit*int64(cell); cost < least {
				best, least = next, cost
			}
			next++
		}
		at.cell, at.loss = best, min(least+at.offset*t.Slack, t.most)
		t.worst = max(t.worst, at.loss)
		if err := t.Meter.Spend(1 + int(end-start)/2); err != nil {
			return err
		}
	}
	return nil
}

// each reports the gains of the items that the table answers: those of which its solution
// has left a piece. A solution within a unit of the most may have been passed over.
func (t *table) each(report func(item int, gain wide.Int)) (err error) {
	var changes []model.Pick
	for k := 0; k < len(t.targets) && err == nil; k++ {
		at, work := t.targets[k], model.WideWork
		count := model.CountOf(t.Origin, at.item).Plus(1)
		if t.moved[at.item] {
			changes, _ = t.cells.Trace(changes[:0], at.cell)
			count, work = count.Add(model.CountOf(model.Tidy(changes), at.item)), work+t.cells.Passes()
		}
		if at.loss <= t.most-t.unit && t.Model.Range(at.item).Holds(count) {
			report(at.item, t.Bound.Add(t.Reduced(at.item)).Plus(-at.loss).Div(t.Rate.Weight))
		}
		err = t.Meter.Spend(work)
	}
	return err
}
