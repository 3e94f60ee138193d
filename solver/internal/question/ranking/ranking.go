// Package ranking lists the k best solutions of a model, best first.
//
// With one limit, a solution is a set of moves away from the linear relaxation, each of
// which loses something (package moves). So the sets can be enumerated under a limit on their
// loss. The cheapest moves go into a table, and the others are tried depth first against it
// (search.go, table.go). The limit starts at the optimum's loss and rises (enumerate.go).
// Where many solutions tie, a few moves may give k optima sooner (probe.go).
//
// With more limits or rules, or where that takes long, the engine for limits lists them: its
// search keeps the k best that it meets, and seeks any that beats the k-th. It cannot then
// drop one solution because another is as good, and may be lost where a plain solve is not.
// So the [partition], which needs nothing but solves, takes turns beside it. Both see only a
// core of a large model.
package ranking

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/core"
	"github.com/ukpb/ukpb/solver/internal/pipeline"
	"github.com/ukpb/ukpb/solver/internal/pipeline/formulate"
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

// A question asks for the k best solutions of a model.
type question struct {
	meter    *meter.Meter
	model    *model.Model
	capacity wide.Int
	optimum  []model.Pick
	work     int64 // of a solve
	k        int
}

// BenchmarkTop and BenchmarkTopOfJobs in cmd/ukpb-bench set these.
const (
	// The enumeration has this work for each solution to itself. After that it is seldom the
	// quickest, so the other routes get othersShare times as much as it does.
	enumerationWork, othersShare = 1 << 13, 4
	// The first core takes so many items from each side. One that may prove nothing gets this
	// work for each solution, and for each pair of items.
	firstCore, coreWork = 48, 1 << 14
	// The partition's turns are this many times as short as the engine's work so far.
	partitionShare = 4
)

// Best lists the k best solutions, or all if there are fewer. It is given an
// optimum, and the work that it took to find.
func Best(m *meter.Meter, md *model.Model, capacity wide.Int, optimum []model.Pick, work int64, k int) (List, error) {
	defer m.ReleaseTo(m.Held())
	q := question{m, md, capacity, optimum, work + model.WideWork*int64(md.Items.Len()), k}
	switch {
	case k == 1 || md.Items.Len() == 0:
		return List{optimum, [][]model.Pick{nil}}, nil
	case !md.OneLimit():
		return q.byAnyRoute()
	}
	pace := portfolio.Pace{First: enumerationWork * int64(k+8+md.Items.Len()/16), Percent: 400}
	return q.race(pace, q.byEnumeration, q.byAnyRoute, func(work int64) int64 { return work * othersShare })
}

// race runs one route beside another, which starts afresh with a share of the lead's work
// at each turn, and takes over if the lead runs out of memory.
func (q *question) race(pace portfolio.Pace, lead, other func() (List, error), share func(work int64) int64) (list List, err error) {
	keep := func(route func() (List, error)) func() error {
		return func() error {
			listed, err := route()
			if err == nil {
				list = listed
			}
			return err
		}
	}
	turn := portfolio.Afresh(q.meter, keep(other))
	err = portfolio.Beside(q.meter, pace, keep(lead), portfolio.Method{Optional: true, Turn: func(work int64) error { return turn(share(work)) }})
	if errors.Is(err, meter.ErrMemory) {
		return other()
	}
	return list, err
}

func (q *question) byAnyRoute() (List, error) {
	if list, err := q.byCores(); list.Len() > 0 || err != nil && !errors.Is(err, meter.ErrMemory) {
		return list, err
	}
	return q.whole()
}

// byCores lists the best of ever larger cores, until no solution outside can beat the
// last. It returns no list where that would take most of the model.
func (q *question) byCores() (list List, err error) {
	m, md := q.meter, q.model
	if 16*firstCore >= md.Items.Len() {
		return List{}, nil
	}
	defer m.ReleaseTo(m.Held())
	prices, err := core.Around(m, md, q.capacity, q.optimum)
	if prices == nil {
		return List{}, err
	}
	proven, err := pipeline.Widen(m, md, prices, firstCore, coreWork*int64(q.k), coreWork/2, func(c *core.Core) (least *wide.Int, err error) {
		part := question{m, c.Model, c.Capacity, c.Centre(), q.work, q.k}
		if list, err = part.whole(); err != nil || list.Len() < q.k {
			return nil, err
		}
		last := part.valueOf(list.At(q.k - 1))
		for i, changes := range list.changes {
			list.changes[i] = c.Name(changes)
		}
		if last.compare(part.valueOf(part.optimum)) == 0 {
			return nil, portfolio.Solved
		}
		return new(last.gain.Add(md.Gain(c.Profit))), nil
	})
	if !proven {
		return List{}, err
	}
	return List{q.optimum, list.changes}, nil
}

// whole gives the engine the lead, if the rules can be its limits. It is lost among many
// exclusions. The partition needs a solve for each solution at the least, so it waits
// until the engine has done that much work.
func (q *question) whole() (List, error) {
	stated := *q
	if rules := q.model.Rules; rules != nil && len(rules.Excludes) <= q.model.Items.Len() {
		stated.model = formulate.AsLimits(q.model, math.MaxInt)
	}
	if stated.model.Rules != nil {
		return q.byPartition()
	}
	pace := portfolio.Pace{First: wide.Product(q.work, int64(q.k)*partitionShare).Int64(), Percent: 400}
	return q.race(pace, stated.byEngine, q.byPartition, func(work int64) int64 { return work / partitionShare })
}

func (q *question) byEngine() (List, error) {
	defer q.meter.ReleaseTo(q.meter.Held())
	// A solution is held as picks, as a key and as changes, and may have more picks than the optimum.
	if err := q.meter.Reserve(int64(q.k) * 3 * pickBytes * int64(len(q.optimum)+8)); err != nil {
		return List{}, err
	}
	solutions, err := (&multi.Engine{Meter: q.meter}).Best(q.model, q.capacity, q.optimum, q.k)
	for i, picks := range solutions {
		solutions[i] = model.Combine(nil, picks, q.optimum, -1)
	}
	return List{q.optimum, solutions}, err
}

// A value orders solutions, best first.
type value struct{ gain, pieces wide.Int }

func (v value) compare(other value) int {
	return cmp.Or(other.gain.Cmp(v.gain), v.pieces.Cmp(other.pieces))
}

func (q *question) valueOf(picks []model.Pick) (v value) {
	_, profit := q.model.Items.Totals(picks)
	if v.gain = q.model.Gain(profit); q.model.Fewest {
		v.pieces = model.Pieces(picks)
	}
	return v
}
