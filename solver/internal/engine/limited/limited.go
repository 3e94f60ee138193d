// Package limited solves knapsack problems in which every item has a limit on
// its count: 0/1, bounded, and bounded by a number too large to matter.
//
// # Reduced costs
//
// Dantzig's relaxation (package dantzig) takes the densest items whole, and part
// of one more, the break item. Rounded down, that is the break solution. Any
// other solution is a few changes to it, and each change has a reduced cost that
// is never negative: what it loses against the same weight of the break item.
//
// Say the break item has weight 10 and profit 20. To add an item of weight 7
// and profit 13 loses 1, and so does it to remove one of weight 7 and profit 15.
// A unit of capacity left unused loses 2. A solution's profit is the
// relaxation's less the sum of these, so a solution within 3 of the relaxation
// makes at most three such changes, and none that loses more than 3. The code
// multiplies all reduced costs by the break item's weight, to keep them whole.
//
// # The expanding core
//
// The search (search.go, round.go) offers the changes in order of their distance in
// density from the break item, and sorts no more of them than it needs
// (side.go). A dynamic programme keeps the sets of changes that can still reach
// a target (package frontier). This is Pisinger's minimal algorithm, with the
// targets of iterative deepening (target.go). It is exact by itself, and most
// problems end after a few dozen items. Some optimum changes fewer than 2·w_max
// pieces (relaxation.go), so a round takes O(n·w_max²·log w_max) steps at worst,
// whatever the capacity and the stock.
//
// Two steps come before it, and most tables get no further. One pass finds the best
// single change, and drops the rows that lose more than that does (reduction.go).
// Then a short form of the search runs, in 32 bits (short.go). A join sorts the rows
// once, and tries that alone at each capacity (sorted.go).
//
// # The other methods
//
// If the search lasts, other methods take turns with it, to find a better
// solution or a lower bound. The divisors, pairing with items and the cardinality
// bound follow Martello, Pisinger and Toth.
//
//	divisor.go      what common divisors rule out
//	pairing.go      a state joined with an item far from the core, or with a
//	                state of a second frontier, as in Horowitz and Sahni
//	scout.go        the same search on a few copies of each item
//	cardinality.go  a Lagrangian bound on the number of pieces
//	residue.go      Gomory's group relaxation
//	cluster.go      the relaxation that rounds like weights down to one
//	unbounded.go    the relaxation that lifts the limits
//	greedy.go       the least that a search returns when a limit stops it
//
// Every choice rests on the items' numbers or on work that does not depend on
// their order, so shuffling the items changes no count.
//
// # Sources
//
//   - Dantzig, Discrete-variable extremum problems, 1957.
//   - Gomory, On the relation between integer and noninteger solutions to
//     linear programs, 1965.
//   - Nemhauser and Ullmann, Discrete dynamic programming and capital
//     allocation, 1969.
//   - Horowitz and Sahni, Computing partitions with applications to the
//     knapsack problem, 1974.
//   - Dembo and Hammer, A reduction algorithm for knapsack problems, 1980.
//   - Pisinger, A minimal algorithm for the 0-1 knapsack problem, 1997, and A
//     minimal algorithm for the bounded knapsack problem, 2000.
//   - Martello, Pisinger and Toth, Dynamic programming and strong bounds for
//     the 0-1 knapsack problem, 1999.
package limited

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// Solve leaves an optimum of the problem in best. Among items equal in weight
// and profit, it fills the first ones first.
func Solve(m *meter.Meter, posed model.Problem, best *portfolio.Incumbent) error {
	defer m.ReleaseTo(m.Held())
	var s *search
	err := m.WithinGrace(func() (err error) {
		s, err = begin(m, posed, best)
		return err
	})
	if s == nil {
		return err
	}
	if err == nil && !best.Closed() {
		err = s.searchShortly()
	}
	if err == nil && !best.Closed() {
		err = s.run()
	}
	if !s.isExact() && (errors.Is(err, meter.ErrTime) || errors.Is(err, meter.ErrMemory)) {
		_ = m.Overtime(func() error { return m.WithinWork(greedyWork, func() error { return offerGreedy(s) }) })
	}
	return err
}

// begin returns the search of a problem, or nil if its relaxation has no solution.
func begin(m *meter.Meter, posed model.Problem, best *portfolio.Incumbent) (*search, error) {
	best.Reset("core")
	// The best solution must be written out even after the memory has run out.
	if n := posed.Items.Len(); n > meter.Batch {
		if err := meter.Afford[model.Pick](m, n); err != nil {
			return nil, err
		}
	}
	p, err := newProblem(m, posed)
	if err != nil || p.packing.Capacity.Sign() < 0 {
		return nil, err
	}
	return newSearch(p, wide.Int{}, best)
}

// A problem is a packing: its weight is at most the capacity, or exactly that.
type problem struct {
	meter          *meter.Meter
	posed, packing model.Problem
	offset         wide.Int // the profit of packing nothing
}

func (p *problem) isExact() bool { return p.posed.Sense == model.Exactly }
func (p *problem) isCover() bool { return p.posed.Sense == model.AtLeast }

// newProblem turns a cover into a packing of what it leaves out: take every copy,
// and give back the most cost that the surplus of weight allows.
func newProblem(m *meter.Meter, posed model.Problem) (*problem, error) {
	p := &problem{meter: m, posed: posed, packing: posed}
	if !p.isCover() {
		return p, nil
	}
	if err := meter.Afford[model.WideCopy](m, posed.Items.Len()); err != nil {
		return nil, err
	}
	p.packing.Items, p.packing.Capacity = &model.Items{Small: make([]model.Item, 0, p.packing.Items.Len())}, p.packing.Capacity.Neg()
	p.packing.Sense = model.AtMost
	for i := range posed.Items.Len() {
		item, copies := posed.Items.At(i), posed.Max.At(i)
		p.packing.Capacity, p.offset = p.packing.Capacity.Add(item.Weight.Mul(copies)), p.offset.Add(item.Profit.Mul(copies))
		p.packing.Items.Append(model.WideItem{Weight: item.Weight, Profit: item.Profit.Neg()})
		if err := m.Spend(8 + p.packing.Capacity.BitLen()/8); err != nil {
			return nil, err
		}
	}
	return p, nil
}
