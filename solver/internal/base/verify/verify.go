// Package verify holds a solution against the model, in the caller's own
// numbers. It shares no step with presolve or the engines, so that a fault in
// those ends in an error and not in a wrong answer.
package verify

import (
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/internal/words"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// ErrFault means a solution that is not what its engine claims.
var ErrFault = errors.New("a fault in the solver, please report it")

// Solution checks that the picks are a solution of the given profit, with each
// item once and in order, and returns their weight.
func Solution(m *model.Model, capacity wide.Int, bounds []model.Bound, picks []model.Pick, claimed wide.Int) (weight wide.Int, err error) {
	last := -1
	for i := range picks {
		pick := &picks[i]
		if pick.Item <= last || pick.Item >= m.Items.Len() {
			return weight, fmt.Errorf("%w: item %d is out of place", ErrFault, pick.Item)
		}
		last = pick.Item
		// As an unsigned number, Unlimited is above every count.
		count := pick.Count.Int64()
		if count > 0 && (m.Max.Len() == 0 || uint64(count) <= uint64(m.Max.Capped[last]) && pick.Count.IsInt64()) {
			continue
		}
		if count <= 0 || !m.Range(last).Holds(pick.Count) {
			return weight, badCount(last, pick.Count)
		}
	}
	for i, least := range m.Min.Capped {
		if least > 0 && model.CountOf(picks, i).Less(m.Min.At(i)) {
			return weight, badCount(i, model.CountOf(picks, i))
		}
	}
	for _, b := range bounds {
		if count := model.CountOf(picks, b.Item); !b.Holds(count) {
			return weight, badCount(b.Item, count)
		}
	}
	weight, profit := m.Items.Totals(picks)
	if !m.Sense.Allows(weight, capacity) {
		return weight, fmt.Errorf("%w: weight %v against a capacity of %v", ErrFault, weight, capacity)
	}
	if i := model.Broken(m.Limits, picks); i >= 0 {
		return weight, fmt.Errorf("%w: limit %d has a total of %v", ErrFault, i, m.Limits[i].Total(picks))
	}
	if profit.Cmp(claimed) != 0 {
		return weight, fmt.Errorf("%w: the counts are worth %v, not %v", ErrFault, profit, claimed)
	}
	return weight, nil
}

// Compact is [Solution] for picks beside a set of other items, each at its maximum.
// The model may have no minimums or limits.
func Compact(m *model.Model, capacity wide.Int, whole words.Set, picks []model.Pick, claimed wide.Int) (wide.Int, error) {
	if len(m.Limits) > 0 || slices.ContainsFunc(picks, func(p model.Pick) bool { return whole.Has(p.Item) }) {
		return wide.Int{}, fmt.Errorf("%w: the whole items are out of place", ErrFault)
	}
	var sum totals
	for at := 0; at < len(whole) && m.Items.Wide == nil; at++ {
		sum = sum.add(m.Items.Small[64*at:], m.Max.Capped[64*at:], whole[at])
	}
	weight, profit := wide.Of(sum.weight), wide.Of(sum.profit)
	if m.Items.Wide != nil || bits.Len64(uint64(sum.numbers))+bits.Len64(uint64(sum.counts))+bits.Len(uint(m.Items.Len())) >= 63 {
		weight, profit = wide.Int{}, wide.Int{}
		for i := range whole.From(0) {
			item, count := m.Items.At(i), m.Max.At(i)
			if count.Sign() <= 0 {
				return weight, badCount(i, count)
			}
			weight, profit = weight.Add(item.Weight.Mul(count)), profit.Add(item.Profit.Mul(count))
		}
	}
	rest, err := Solution(m, capacity.Sub(weight), nil, picks, claimed.Sub(profit))
	return weight.Add(rest), err
}

// totals are sums in 64 bits. They gather the bits of the numbers and of the counts
// less 1, which tell afterwards if that was safe and every count positive.
type totals struct{ weight, profit, numbers, counts int64 }

// add takes the items that have a bit in a word, at their maximum. Inlined, it
// would run out of registers.
//
//go:noinline
func (t totals) add(items []model.Item, most []int64, word uint64) totals {
	for most = most[:len(items)]; word != 0; word &= word - 1 {
		i := bits.TrailingZeros64(word)
		item, count := items[i], most[i]
		t = totals{t.weight + item.Weight*count, t.profit + item.Profit*count, t.numbers | item.Weight | item.Profit, t.counts | (count - 1)}
	}
	return t
}

func badCount(item int, count wide.Int) error {
	return fmt.Errorf("%w: item %d has a count of %v", ErrFault, item, count)
}
