package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/question/curve"
	"github.com/ukpb/ukpb/solver/internal/question/period"
)

// A Curve steps through the optimum against the capacity, lightest first. There
// is a step at the lightest solution, and at each weight where the optimum
// improves. With [Options.Exact] there is one at each weight that can be made.
// For a [Cover] there is one at each cost that covers more, until the demand is met.
//
// Steps are made as they are asked for, in the manner of [bufio.Scanner].
type Curve struct {
	posed    posed
	capacity wide.Int
	steps    curve.Curve
	step     curve.Step
	picks    []model.Pick // the step's, under rules
	ended    bool
	err      error
}

// NewCurve returns the curve up to a capacity, before its first step. The
// context and the time limit apply to all its steps together.
func NewCurve(ctx context.Context, s *Solver, capacity *big.Int) *Curve {
	p, room, err := s.prepare(ctx, capacity, s.options.Fewest)
	if err != nil {
		return &Curve{err: err}
	}
	// A curve may be left at any step, so its memory is not counted as the solver's.
	c := &Curve{posed: posed{Formulation: p.Formulation, meter: newMeter(ctx, &s.options)}, capacity: room}
	if c.steps, err = curve.New(c.posed.meter, p.Model, room); err != nil {
		c.fail(err)
	}
	return c
}

// newMeter returns a meter for one call that has no best solution to report.
func newMeter(ctx context.Context, o *Options) *meter.Meter {
	m := meter.New(o.TimeLimit, cmp.Or(o.MemoryLimit, DefaultMemoryLimit))
	if o.Watch != nil {
		m.Watch = func() error { return o.Watch(Progress{}) }
	}
	m.Start(ctx)
	return m
}

// Next moves to the next step. It returns false at the end, or at an error.
func (c *Curve) Next() bool {
	if c.ended || c.err != nil {
		return false
	}
	step, found, err := c.steps.Next()
	if found && err == nil && c.posed.Rules != nil { // every optimum at a step's own weight has that weight
		c.picks, err = c.posed.fewest(step.Weight, c.steps.Picks())
		step.Pieces = c.posed.Pieces(c.picks)
	}
	if c.step, c.ended = step, !found; err != nil {
		c.fail(err)
	}
	return found && err == nil
}

func (c *Curve) fail(err error) {
	switch free, ok := errors.AsType[*curve.FreeWeightError](err); {
	case ok:
		c.err = &ItemError{Item: c.posed.SourceOf(free.Item), Err: ErrUnbounded}
	case errors.Is(err, curve.ErrInfeasible):
		c.err = c.posed.blame(c.capacity)
	default:
		c.err = c.posed.failure(c.capacity, model.Answer{}, err)
	}
}

// Err returns the error that ended the curve early, as [Solver.Solve] would.
func (c *Curve) Err() error { return c.err }

// Totals sets each of its arguments that is not nil to that total of the step.
// It is much quicker than [Curve.Solution].
func (c *Curve) Totals(weight, profit, pieces *big.Int) {
	for i, into := range [...]*big.Int{weight, profit, pieces} {
		if total := [...]*wide.Int{&c.step.Weight, &c.step.Profit, &c.step.Pieces}[i]; into != nil && total.IsInt64() {
			into.SetInt64(total.Int64())
		} else if into != nil {
			into.Set(total.Big())
		}
	}
}

// Solution returns the step with its counts. It fails as [Ranking.At] does.
func (c *Curve) Solution() (Solution, error) {
	a := model.Answer{Picks: c.picks, Profit: c.step.Profit, Method: "curve"}
	if c.posed.Rules == nil {
		a.Picks = c.steps.Picks()
	}
	a, err := c.posed.Lift(c.step.Weight, a)
	return solutionOf(a), err
}

// A Period says where the optimum turns regular in the capacity.
type Period struct {
	// From the capacity Start on, and from no smaller one, Length more capacity
	// always brings Gain more profit.
	Start, Length, Gain *big.Int
	// Unit is the greatest common divisor of the weights.
	Unit *big.Int
	// Frobenius is the largest multiple of Unit that no counts weigh exactly, or
	// nil if there is none.
	Frobenius *big.Int
}

// FindPeriod returns the period of a plain [Pack]: positive weights, a positive
// profit, and no limits but the capacity. Anything else is [ErrInvalid]. It needs
// a table with a cell for each unit of the weight of the densest item.
func FindPeriod(ctx context.Context, s *Solver) (Period, error) {
	if _, _, err := s.prepare(ctx, new(big.Int), s.options.Fewest); err != nil {
		return Period{}, err
	}
	md := &s.model
	if md.Sense != model.AtMost || len(md.Limits) > 0 || s.rules != nil {
		return Period{}, fmt.Errorf("%w: only a plain packing with one limit has a period", ErrInvalid)
	}
	for i := range md.Items.Len() {
		if counts := md.Range(i); counts.Limited || !counts.Min.IsZero() {
			return Period{}, invalidItem(i, "its count is limited, and a curve repeats only if any count is allowed")
		} else if md.Items.At(i).Weight.IsZero() {
			return Period{}, invalidItem(i, "a period needs positive weights")
		}
	}
	r, err := period.Find(s.meter, &md.Items)
	if errors.Is(err, period.ErrNoProfit) {
		return Period{}, fmt.Errorf("%w: %w, so the curve never rises", ErrInvalid, err)
	} else if err != nil {
		return Period{}, asLimit(err, nil, nil)
	}
	p := Period{Start: r.Start.Big(), Length: r.Length.Big(), Gain: r.Gain.Big(), Unit: r.Unit.Big()}
	if r.Frobenius.Sign() > 0 {
		p.Frobenius = r.Frobenius.Big()
	}
	return p, nil
}
