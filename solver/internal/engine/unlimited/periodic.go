package unlimited

import (
	"cmp"
	"math"
	"math/bits"
	"slices"
	"sync"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
)

// A periodicTable is the textbook table f(c) = max f(c - wᵢ) + pᵢ, up to where
// it turns periodic. For a few light items, such as one product's packs, it is
// quicker to make than a [sharedTable] and takes one byte for each capacity, so
// a join can keep thousands of them near the processor.
//
// Let the best item have weight w and profit p. Once f(c) = f(c - w) + p for as
// many capacities in a row as the heaviest item weighs, it holds for the next
// one too, whose terms all lie in that run; and so for ever.
type periodicTable struct {
	// kinds holds the items in the order that breaks ties, the best first.
	kinds []kind
	// unit divides every weight. The table counts in it.
	unit int64
	// last holds, for each capacity, the kind that ends an optimum, or a mark.
	last []uint8
}

type kind struct{ item, weight int32 }

// The marks in the table: the optimum takes nothing, or there is no solution.
const nothing, impossible = math.MaxUint8 - 1, math.MaxUint8

// build leaves the table empty unless it turns periodic within periodicWork.
func (t *periodicTable) build(in *group.Instance) error {
	// No sum of a profit for each capacity can overflow.
	const richest = math.MaxInt64 / 4 / periodicWork
	items := in.Items.Small
	if len(items) == 0 || len(items) > periodicItems || !in.Richest.Less(wide.Of(richest)) {
		return nil
	}
	heaviest := int64(0)
	for _, item := range items {
		t.unit, heaviest = wide.GCD64(t.unit, item.Weight), max(heaviest, item.Weight)
	}
	span, most := heaviest/t.unit, int64(periodicWork/len(items))
	if span > most/periodicSpans {
		return nil
	}
	t.kinds = make([]kind, len(items))
	for i, item := range items {
		t.kinds[i] = kind{int32(i), int32(item.Weight / t.unit)}
	}
	// Heavy pieces make for short walks back through the table.
	t.kinds[0], t.kinds[in.Best] = t.kinds[in.Best], t.kinds[0]
	slices.SortFunc(t.kinds[1:], func(a, b kind) int { return cmp.Or(cmp.Compare(b.weight, a.weight), int(a.item-b.item)) })

	scratch := scratches.Get().(*periodicScratch)
	defer scratches.Put(scratch)
	length, periodic := t.fill(in, scratch, int(span), int(most))
	if err := in.Meter.Spend(length * len(items) / 2); err != nil || !periodic {
		return err
	}
	last, err := meter.Make[uint8](in.Meter, int64(length))
	if err == nil {
		t.last = last[:copy(last, scratch.last[:])]
	}
	return err
}

// A periodicScratch is the room in which a table is made.
type periodicScratch struct {
	// profits is a ring that holds f for the last capacities, one span of them.
	profits [periodicWork / periodicSpans * 2]int64
	last    [periodicWork]uint8
}

var scratches = sync.Pool{New: func() any { return new(periodicScratch) }}

// fill computes up to most capacities, and returns how many it took to turn periodic.
func (t *periodicTable) fill(in *group.Instance, s *periodicScratch, span, most int) (length int, periodic bool) {
	const none = math.MinInt64 / 2
	var items [periodicItems]model.Item
	for i, k := range t.kinds {
		items[i] = model.Item{Weight: int64(k.weight), Profit: in.Items.Small[k.item].Profit}
	}
	ring := s.profits[:1<<bits.Len(uint(span))]
	mask, best := len(ring)-1, items[0]
	// Below 0, a cover needs nothing and the other senses have no solution.
	below, empty := int64(none), int64(none)
	switch in.Sense {
	case model.AtLeast:
		below = 0
	case model.AtMost:
		empty = 0
	}
	for i := range ring {
		ring[i] = below
	}
	ring[0], s.last[0] = 0, nothing
	for c, run := 1, 0; c < most; c++ {
		profit, last := empty, uint8(nothing)
		for i, item := range items[:len(t.kinds)] {
			if with := ring[(c-int(item.Weight))&mask] + item.Profit; with > profit {
				profit, last = with, uint8(i)
			}
		}
		if profit < none/2 {
			profit, last = none, impossible
		}
		ring[c&mask], s.last[c] = profit, last
		// The best item wins ties, so f(c) = f(c - w) + p just if it is the last.
		if run++; c < int(best.Weight) || last != 0 && last != impossible {
			run = 0
		}
		if run == span {
			return c + 1, true
		}
	}
	return most, false
}

// answer solves one capacity from a table that is not empty.
func (t *periodicTable) answer(in *group.Instance, capacity wide.Int, best *portfolio.Incumbent) {
	units, rest := capacity.DivMod(wide.Of(t.unit))
	if in.Sense == model.AtLeast && !rest.IsZero() {
		units = units.Plus(1)
	}
	// Copies of the best item bring the capacity back to the table's last period.
	var copies wide.Int
	if period := wide.Of(int64(t.kinds[0].weight)); !units.Less(wide.Of(int64(len(t.last)))) {
		copies = units.Plus(-int64(len(t.last))).Div(period).Plus(1)
		units = units.Sub(copies.Mul(period))
	}
	c := int(units.Int64())
	if t.last[c] == impossible || in.Sense == model.Exactly && !rest.IsZero() {
		best.Open(wide.Int{}, wide.Int{}, methodPeriodic)
		return
	}
	var counts [periodicItems]int64
	for c > 0 && t.last[c] != nothing {
		counts[t.last[c]]++
		c -= int(t.kinds[t.last[c]].weight)
	}
	var room [periodicItems]model.Pick
	picks := room[:0]
	picks = append(picks, model.Pick{Item: int(t.kinds[0].item), Count: copies.Plus(counts[0])})
	for i, k := range t.kinds {
		if i > 0 && counts[i] > 0 {
			picks = append(picks, model.Pick{Item: int(k.item), Count: wide.Of(counts[i])})
		}
	}
	_, profit := in.Items.Totals(picks)
	best.Open(profit.Plus(-1), profit, methodPeriodic)
	best.Offer(profit, picks)
}
