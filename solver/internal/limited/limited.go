// Package limited solves knapsack problems in which every type has a limit on
// its count: 0/1, bounded, and bounded by a number too large to matter.
//
// The linear relaxation (relaxation.go) takes the densest types whole, and
// part of one more, the pivot. Any solution is a few changes to that one, and
// each change has a loss that is never negative. The search (search.go) tries
// changes outward from the pivot, and keeps the partial solutions that can
// still reach a target (frontier.go). If it lasts, other methods get a share
// of the work, to find a better solution or a lower bound: pairing.go,
// divisor.go, residue.go, count.go and plenty.go.
//
// Every choice rests on the items' numbers or on work that does not depend on
// their order, so shuffling the items changes no count.
package limited

import (
	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/portfolio"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// Solve maximises the total profit of items of positive weight, each taken up
// to its stock, with a total weight that relates to the capacity in the given
// sense. Among items equal in weight and profit, it fills the first ones first.
func Solve(m *meter.Meter, posed model.Problem, out *portfolio.Incumbent) error {
	p := problem{meter: m, items: posed.Items, stock: posed.Max, sense: posed.Sense, capacity: posed.Capacity, patience: patience}
	return p.solve(out)
}

// patience is the work that a search does alone before others join it.
const patience = 2048

type problem struct {
	meter    *meter.Meter
	items    *model.Items
	stock    *model.Counts
	sense    model.Sense
	capacity wide.Int

	// Tests vary these two, so that small problems reach every path.
	patience int64
	wideOnly bool
}

func (p *problem) solve(out *portfolio.Incumbent) error {
	defer p.meter.ReleaseTo(p.meter.Held())
	*out = portfolio.Incumbent{Method: "core"}
	s, err := p.newSearch(wide.Int{})
	if err != nil || !s.feasible {
		return err
	}
	report, err := newReport(s, out)
	if err != nil {
		return err
	}
	defer report.update()

	counts, lifted := countBound{main: s}, plenty{search: s, out: out}
	for !s.done() {
		if err := s.advance(); err != nil || s.done() {
			return err
		}
		report.update()
		if err := lifted.try(); err != nil || s.done() {
			return err
		}
		if err := counts.advance(); err != nil {
			return err
		}
	}
	return nil
}

// A row of items costs about this many units of the meter's work in one pass.
const rowWork = 4
