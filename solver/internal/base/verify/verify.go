// Package verify holds a solution against the model, in the caller's own
// numbers. It shares no step with presolve or the engines, so that a fault in
// those ends in an error and not in a wrong answer.
package verify

import (
	"errors"
	"fmt"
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
	// A sum of 2³¹ products of 64 and 31 bits fits in 127.
	var weights, profits wide.Sum
	var large []model.Pick
	items, most := m.Items.Small, m.Max.Capped
	for i := range whole.From(0) {
		if i < len(items) && uint64(most[i]-1) < 1<<31-1 {
			weights, profits = weights.Add(items[i].Weight, most[i]), profits.Add(items[i].Profit, most[i])
		} else if large = append(large, model.Pick{Item: i, Count: m.Max.At(i)}); most[i] <= 0 {
			return wide.Int{}, badCount(i, m.Max.At(i))
		}
	}
	weight, profit := m.Items.Totals(large)
	weight, profit = weight.Add(weights.Int()), profit.Add(profits.Int())
	rest, err := Solution(m, capacity.Sub(weight), nil, picks, claimed.Sub(profit))
	return weight.Add(rest), err
}

func badCount(item int, count wide.Int) error {
	return fmt.Errorf("%w: item %d has a count of %v", ErrFault, item, count)
}
