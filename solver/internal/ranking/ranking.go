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
// changes can be enumerated under a threshold: the loss of the k-th best solution
// so far. The cheapest changes go into a table, and the others are tried depth
// first against it, as in Horowitz and Sahni's meeting in the middle (search.go,
// table.go). The search ends early once k solutions tie with the optimum.
package ranking

import (
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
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
// optimum, which comes first, and the work that it took to find.
func Best(m *meter.Meter, md *model.Model, capacity wide.Int, optimum []model.Pick, work int64, k int) (List, error) {
	defer m.ReleaseTo(m.Held())
	if len(md.Limits) > 0 || k == 1 {
		return divide(m, md, capacity, nil, optimum, k)
	}
	p, err := price(m, md, capacity, k)
	if err != nil {
		return List{}, err
	}
	// The enumeration may take about as long as the partition would.
	solves := int64(k) * int64(min(len(optimum)+1, childrenSolved))
	list, err := enumerate(m, p, optimum, k, wide.Product(solves, work+int64(md.Items.Len())).Int64())
	if errors.Is(err, errDeclined) || errors.Is(err, meter.ErrMemory) {
		return divide(m, md, capacity, p, optimum, k)
	}
	return list, err
}

// childrenSolved is about the most parts of one partition whose bounds leave
// them to be solved.
const childrenSolved = 64
