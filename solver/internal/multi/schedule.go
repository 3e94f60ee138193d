package multi

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/multi/branch"
	"github.com/ukpb/ukpb/solver/internal/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/multi/meet"
	"github.com/ukpb/ukpb/solver/internal/multi/relax"
	"github.com/ukpb/ukpb/solver/internal/portfolio"
)

// BenchmarkJobs sets these.
const (
	firstWork      = 20000
	workPercent    = 200
	singleRowShare = 8 // it starts afresh at each turn, and is nearly always right to ask
)

const relaxationName = "linear relaxation"

type methodSet uint8

const (
	withSingleRow methodSet = 1 << iota
	withMeet
	withBranch
)

// search prices the program, and gives the methods turns until the gap is closed.
func (e *Engine) search(s *ip.Search, p *ip.Program) error {
	groups := ip.FindGroups(p)
	v, err := relax.Solve(s, p, &groups)
	if err != nil {
		return err
	}
	if v.Scale.IsZero() {
		s.Close(relaxationName)
		return nil
	}
	s.Tighten(p, v.Value.Div(v.Scale), relaxationName)
	if s.Try(p, ip.PicksOf(v.Point)); s.Best.Closed() {
		s.Best.Method = relaxationName
		return nil
	}
	middle, err := meet.New(s, p, &v, groups)
	if err != nil {
		return err
	}
	var methods []portfolio.Method
	exhausted := meter.ErrMemory // why the last method retired, if the gap is still open
	for i, method := range []portfolio.Method{singleRow(s, p, v.Rows, e.Knapsack), {Turn: middle.Turn}, branching(s, p, &v)} {
		if e.methods == 0 || e.methods>>i&1 != 0 {
			methods = append(methods, portfolio.Method{Optional: true, Turn: func(work int64) error {
				err := method.Turn(work)
				if errors.Is(err, meter.ErrMemory) {
					exhausted = err
				}
				return err
			}})
		}
	}
	if err := portfolio.Run(s.Best.Closed, portfolio.Pace{First: firstWork + 4*int64(p.Size()), Percent: workPercent}, methods...); err != nil || s.Best.Closed() {
		return err
	}
	return exhausted
}

// branching starts branch and bound on the core, once a turn can pay for its first
// LP. That is dense, and so costs far more than the root's where there are groups.
func branching(s *ip.Search, p *ip.Program, v *relax.Vertex) portfolio.Method {
	var tree *branch.Search
	return portfolio.Method{Turn: func(work int64) error {
		if tree != nil {
			return tree.Turn(work)
		}
		held := s.Meter.Held()
		core, err := p.Restrict(s.Meter, v.Core(p, v.Gap(s.Need(p))))
		if err != nil {
			return err
		}
		if core == nil {
			s.Close(presolveName)
			return nil
		}
		if rows := int64(len(core.Rows)); rows*(rows*rows/16+int64(core.Size())) > 2*work {
			s.Meter.ReleaseTo(held)
			return nil
		}
		tree = &branch.Search{Search: s}
		if err := tree.Start(core, core.Box()); err != nil {
			return err
		}
		return tree.Turn(work)
	}}
}
