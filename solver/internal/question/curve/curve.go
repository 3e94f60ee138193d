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
	"github.com/ukpb/ukpb/solver/internal/pipeline"
)

// ErrInfeasible means that the curve has no step.
var ErrInfeasible = errors.New("no solution")

// A Step is the totals of one solution.
type Step struct{ Weight, Profit, Pieces wide.Int }

// A Curve is a cursor over steps.
type Curve interface {
	// Next moves to the next step, and reports whether there is one.
	Next() (Step, bool, error)
	// Picks returns the counts of the step, in the items' order.
	Picks() []model.Pick
}

// New returns the curve of a well-formed model, before its first step.
func New(m *meter.Meter, md *model.Model, capacity wide.Int) (Curve, error) {
	if md.Sense == model.AtLeast {
		return newCover(m, md, capacity)
	}
	solver, err := pipeline.New(m, md)
	if err != nil {
		return nil, err
	}
	return &packing{meter: m, model: md, capacity: capacity, solver: solver, last: Step{Weight: wide.Of(-1)}}, nil
}

// A packing is the curve of a model that does not cover. It passes from route to route.
type packing struct {
	meter    *meter.Meter
	model    *model.Model
	capacity wide.Int
	solver   *pipeline.Solver

	route Curve
	last  Step
}

func (p *packing) Next() (step Step, found bool, err error) {
	if p.route == nil {
		err = p.start()
	}
	if err == nil {
		step, found, err = p.route.Next()
	}
	if errors.Is(err, errOverflow) {
		if p.route, err = p.bySolves(); err == nil {
			step, found, err = p.route.Next()
		}
	}
	if err == nil && !found && p.last.Weight.Sign() < 0 {
		err = ErrInfeasible
	}
	p.last = step
	return step, found, err
}

func (p *packing) Picks() []model.Pick { return p.route.Picks() }

func (p *packing) start() (err error) {
	if !p.model.OneLimit() {
		p.route, err = p.bySolves()
		return err
	}
	var lightest wide.Int
	for i := range p.model.Min.Len() {
		lightest = lightest.Add(p.model.Items.At(i).Weight.Mul(p.model.Min.At(i)))
	}
	if p.capacity.Less(lightest) {
		return ErrInfeasible
	}
	first, err := p.solver.Solve(lightest)
	if err == nil {
		p.route, err = newSweep(p.meter, p.model, p.capacity, pointOf(first))
	}
	return err
}

// bySolves returns the general route, after the last step.
func (p *packing) bySolves() (Curve, error) {
	solve := func(capacity wide.Int) (*point, error) {
		best, err := p.solver.Solve(capacity)
		return pointOf(best), err
	}
	if p.model.Sense == model.Exactly {
		return newAscent(p.meter, p.model, solve, p.last.Weight, p.capacity)
	}
	b := &bisection{solve: solve, gain: p.model.Gain, settled: p.last.Weight, capacity: p.capacity}
	if p.last.Weight.Sign() >= 0 {
		b.current = &point{Step: p.last}
	}
	return b, nil
}
