package multi

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/branch"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/meet"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/relax"
)

const relaxationName, cardinalityName = "linear relaxation", "cardinality"

type methodSet uint8

const (
	withSingleRow methodSet = 1 << iota
	withMeet
	withBranch
	withCardinality
	withDivisibility
	withAll = withDivisibility<<1 - 1
)

// search prices the program, and gives the methods turns until the gap is closed.
func (e *Engine) search(s *ip.Search, p *ip.Program, chosen methodSet) error {
	held := s.Meter.Held()
	v, groups, err := relax.Solve(s, p)
	if err != nil {
		return err
	}
	if v.Scale.IsZero() {
		s.Close(relaxationName)
		return nil
	}
	s.Tighten(p, v.Value.Div(v.Scale), relaxationName)
	if s.Try(p, ip.PicksOf(v.Point)); s.Best.Closed() {
		return nil
	}
	middle, err := meet.New(s, p, &v, groups)
	if err != nil {
		return err
	}
	tree, pieces := &branch.Search{Search: s}, &cardinality{search: s, program: p, vertex: &v, forecast: middle.Forecast}
	turns := []turn{
		singleRow(s, p, v.Rows, e.Knapsack),
		favouring(s, middle.Turn, middle.Forecast, tree.Forecast),
		favouring(s, branching(tree, p, &v), tree.Forecast, middle.Forecast),
		pieces.turn,
		divisibility(s, p),
	}
	var methods []portfolio.Method
	exhausted := meter.ErrMemory // why the last method retired, if the gap is still open
	for i, turn := range turns {
		if chosen>>i&1 != 0 {
			methods = append(methods, portfolio.Method{Optional: true, Turn: func(work int64) (err error) {
				if err = turn(work); errors.Is(err, meter.ErrMemory) {
					exhausted = err
				}
				return err
			}})
		}
	}
	err = portfolio.Run(s.Best.Closed, portfolio.Pace{First: firstWork + 4*int64(p.Size()), Percent: workPercent}, methods...)
	switch {
	case errors.Is(err, errTighter):
		s.Meter.ReleaseTo(held)
		return e.search(s, pieces.tighter, chosen&^withCardinality)
	case err == nil && !s.Best.Closed():
		return exhausted
	default:
		return err
	}
}

// A turn is a [portfolio.Method]'s.
type turn = func(work int64) error

// branching starts branch and bound on the core, once a turn can pay for its first
// LP. That is dense, and so costs far more than the root's where there are groups.
func branching(tree *branch.Search, p *ip.Program, v *relax.Vertex) turn {
	started := false
	return func(work int64) error {
		if !started {
			held := tree.Meter.Held()
			core, err := p.Restrict(tree.Meter, v.Core(p, v.Gap(tree.Need(p))))
			if err != nil {
				return err
			}
			if core != nil {
				if rows := int64(len(core.Rows)); rows*(rows*rows/16+int64(core.Size())) > 2*work {
					tree.Meter.ReleaseTo(held)
					return nil
				}
				if err := tree.Start(core, core.Box()); err != nil {
					return err
				}
			}
			started = true
		}
		return tree.Turn(work)
	}
}

// favouring cuts a method's turns short while its rival expects to end far sooner.
func favouring(s *ip.Search, method turn, own, rival func() float64) turn {
	return func(work int64) error {
		if rival := rival(); s.Best.Found && hopeful(rival, work) && own() > clearLead*rival {
			work /= trailingShare
		}
		return method(work)
	}
}

func hopeful(forecast float64, work int64) bool {
	return forecast > 0 && forecast < farthest*float64(work)
}
