// Package curve lists the steps of a model's optimum against its capacity,
// lightest first, and each only when it is asked for.
//
// A model with one limit is swept by dynamic programming: the ordered
// step-off of Gilmore and Gomory, "The theory and computation of knapsack
// functions" (1966), if no item can run out, and otherwise the lists of Nemhauser
// and Ullmann, "Discrete dynamic programming and capital allocation" (1969). With
// more limits, and from where the numbers grow too large, the steps are found by
// solves (solves.go). A cover is the same curve with weight and cost exchanged.
package curve

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// ErrInfeasible means that the curve has no step.
var ErrInfeasible = errors.New("no solution")

// A Step is the totals of one solution.
type Step struct{ Weight, Profit, Pieces wide.Int }

// A Curve is a cursor over steps.
type Curve interface {
	// Next moves to the next step, and reports whether there is one.
	Next() (Step, bool, error)
	// Picks returns the counts of the step, in the items' order. They are valid until the next call.
	Picks() []model.Pick
}

// New returns the curve of a well-formed model, before its first step.
func New(m *meter.Meter, md *model.Model, capacity wide.Int) (Curve, error) {
	if md.Sense == model.AtLeast {
		return newCover(m, md, capacity)
	}
	p := &packing{last: Step{Weight: wide.Of(-1)}}
	if md.OneLimit() {
		s, err := newSweep(m, md, capacity)
		if err != nil {
			return nil, err
		}
		p.routes = append(p.routes, s.stepOff, s.stages)
	}
	p.routes = append(p.routes, func() (Curve, error) { return bySolves(m, md, p.last, capacity) })
	return p, p.reroute()
}

// A packing is the curve of a model that does not cover. It passes from route to route.
type packing struct {
	Curve  // the route that it is on
	routes []func() (Curve, error)
	last   Step
}

func (p *packing) reroute() (err error) {
	for err = errOverflow; errors.Is(err, errOverflow); p.routes = p.routes[1:] {
		p.Curve, err = p.routes[0]()
	}
	return err
}

func (p *packing) Next() (Step, bool, error) {
	for {
		switch step, found, err := p.Curve.Next(); {
		case errors.Is(err, errOverflow):
			if err := p.reroute(); err != nil {
				return Step{}, false, err
			}
		case err == nil && !found && p.last.Weight.Sign() < 0:
			return step, false, ErrInfeasible
		case !found || err != nil || p.last.Weight.Less(step.Weight): // the stages start again from nothing
			p.last = step
			return step, found, err
		}
	}
}
