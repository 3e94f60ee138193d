// Package ranking lists the k best solutions of a model, best first.
//
// The general route is the partition of Lawler, "A procedure for computing the
// K best solutions to discrete optimization problems" (Management Science,
// 1972). It needs only a solver that takes bounds on counts, so it covers every
// model, at the price of many solves for each solution (lawler.go).
//
// A model with one limit first gets a faster route. Against the linear
// relaxation, a solution loses the reduced cost of each piece that it changes,
// and the price of its slack (prices.go). No such loss is negative, so the
// changes can be enumerated under a threshold on their loss. The cheapest go into
// a table, and the others are tried depth first against it, as in Horowitz and
// Sahni's meeting in the middle (search.go, table.go). The threshold starts at the
// optimum and rises, so the search ends early where k solutions tie (enumerate.go).
// If it takes long, the two routes take turns. With more limits, the faster route
// is their engine's own search, for solutions better than the k-th (pooled.go).
package ranking

import (
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A List holds solutions as their changes to one origin, since they share
// most of their counts.
type List struct {
	origin  []model.Pick
	changes [][]model.Pick
}

// Len returns the number of solutions.
func (l *List) Len() int { return len(l.changes) }

// At returns the picks of solution i, in the items' order.
func (l *List) At(i int) []model.Pick {
	return model.Combine(make([]model.Pick, 0, len(l.origin)+len(l.changes[i])), l.origin, l.changes[i], 1)
}

// DropNothing removes the solution that takes nothing, and reports whether it was there.
func (l *List) DropNothing() bool {
	before := l.Len()
	l.changes = slices.DeleteFunc(l.changes, func(changes []model.Pick) bool {
		return len(changes) == len(l.origin) && len(model.Combine(nil, l.origin, changes, 1)) == 0
	})
	return l.Len() < before
}

// Best lists the k best solutions, or all if there are fewer. It is given an
// optimum, and the work that it took to find.
func Best(m *meter.Meter, md *model.Model, capacity wide.Int, optimum []model.Pick, work int64, k int) (list List, err error) {
	defer m.ReleaseTo(m.Held())
	work += model.WideWork * int64(md.Items.Len())
	general := partition{meter: m, model: md, capacity: capacity, origin: optimum, k: k, firstWork: work}
	if k == 1 || md.Rules != nil {
		return general.finish()
	} else if len(md.Limits) > 0 {
		return pooled(&general, work)
	}
	if general.prices, err = price(m, md, capacity, optimum, k); err != nil {
		return List{}, err
	}
	general.firstWork *= 8 // with one limit, a solve that is stopped seldom has a useful bound
	fast, priced := enumeration{search: search{meter: m}}, m.Held()
	err = fast.start(general.prices, optimum, k)
	// The partition needs a solve for each solution at the least. Once the
	// enumeration has done that much work, the two take equal turns.
	for work = wide.Product(work, int64(k)).Int64(); err == nil; work *= 2 {
		before := m.Work()
		if err = fast.turn(work); err == nil {
			work = m.Work() - before
			if err = general.turn(work); errors.Is(err, errListed) {
				return general.list, nil
			}
		}
	}
	switch {
	case errors.Is(err, errListed):
		return fast.best.list(), nil
	case errors.Is(err, meter.ErrMemory): // the partition starts again, with all there is
		m.ReleaseTo(priced)
		general.solver = nil
	case !errors.Is(err, errDeclined):
		return List{}, err
	}
	return general.finish()
}

// A route's turn ends with one of these, or with nil if it needs another.
var (
	errListed   = errors.New("the list is whole")
	errDeclined = errors.New("left to the partition")
)
