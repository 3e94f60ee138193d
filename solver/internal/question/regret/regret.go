// Package regret finds, for many items of a model with stock limits, the best
// solution that has a piece of each. A solve for each item would take time
// quadratic in the items. But those solves differ only near the break item.
//
// Price the weight as Dantzig's relaxation does (prices.go). The profit of any
// solution is then a bound, less the reduced costs of its changes to the relaxed
// solution, less the price of its slack. To force a piece in costs that piece's
// reduced cost, and leaves a smaller capacity for the others. So all the solves are
// of one problem at nearby capacities, and only its cheap changes matter:
//
//   - A table by weight answers all those capacities at once (table.go).
//   - Where that is too large, or its answer has used up the very item that is
//     forced, the cheapest items are solved by themselves (core.go).
package regret

import (
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// So many items are solved one by one, to learn how much work a table may take.
const trialItems = 4

// Each reports the best profit with a piece of each of the items, if there is such
// a solution. The model has a solution, no other limits, and no minimum for those
// items. It uses their list up.
func Each(m *meter.Meter, md *model.Model, capacity wide.Int, items []int, report func(item int, profit wide.Int)) error {
	defer m.ReleaseTo(m.Held())
	p, err := newPrices(m, md, capacity)
	if err != nil {
		return err
	}
	c, err := newCores(p)
	if err != nil {
		return err
	}
	items = slices.DeleteFunc(items, p.impossible)
	trial, start := min(trialItems, len(items)), m.Work()
	if err := c.each(items[:trial], report); err != nil {
		return err
	}
	items = items[trial:]
	left, held := items, m.Held()
	err = m.WithinWork((m.Work()-start)/trialItems*int64(len(items)), func() error {
		t, err := newTable(p, items)
		if err == nil {
			left, err = t.each(report)
		}
		return err
	})
	if m.ReleaseTo(held); errors.Is(err, meter.ErrWork) || errors.Is(err, meter.ErrMemory) {
		left = items
	} else if err != nil {
		return err
	}
	return c.each(left, report)
}
