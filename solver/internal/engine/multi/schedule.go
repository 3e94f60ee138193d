package multi

import (
	"cmp"
	"errors"
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/branch"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/meet"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/relax"
)

const relaxationName = "linear relaxation"

type methodSet uint16

const (
	withCardinality methodSet = 1 << iota
	withSingleRow
	withMeet
	withBlocks
	withNeighbourhood
	withBranch
	withSteps
	withDivisibility
	withAll = withDivisibility<<1 - 1
)

// search prices the program, and gives the methods turns until the gap is closed.
func search(s *ip.Search, p *ip.Program, chosen methodSet, knapsack Knapsack, earlier ...*meet.Search) error {
	start := s.Meter.Work()
	v, groups, err := relaxation(s, p)
	if err != nil || s.Best.Closed() {
		return err
	}
	middle, err := meet.New(s, p, &v, groups)
	if err != nil {
		return err
	}
	held := s.Meter.Held()
	tree, near := &branch.Search{Search: s}, &neighbourhood{search: s, program: p, vertex: &v}
	splits := split{search: s, program: p, vertex: &v, forecast: middle.Forecast, lpWork: s.Meter.Work() - start}
	stalled, lively := func(int64) bool { return middle.Stalled() }, func(int64) bool { return !middle.Stalled() }
	// The other methods only help these two, and could wait for ever without them.
	provers, exhausted := bits.OnesCount8(uint8(chosen&(withMeet|withBranch))), error(nil)
	prover := func(method turn) turn {
		return func(work int64) (err error) {
			if err = method(work); errors.Is(err, meter.ErrMemory) {
				exhausted = err
			}
			if err != nil {
				provers--
			}
			return err
		}
	}
	var methods []portfolio.Method
	for i, turn := range [...]turn{
		splits.by(withCardinality, cardinalityName),
		singleRow(s, p, v.Rows, knapsack),
		slowed(favouring(s, prover(middle.Turn), middle.Forecast, tree.Forecast), stalledShare, stalled),
		(&decomposition{search: s, program: p, prices: &v.Lagrangian}).turn,
		slowed(near.turn, neighbourhoodShare, lively),
		favouring(s, prover(branching(tree, p, &v)), tree.Forecast, middle.Forecast),
		splits.by(withSteps, wholeStepsName),
		divisibility(s, p),
	} {
		if chosen>>i&1 != 0 {
			methods = append(methods, portfolio.Method{Optional: true, Turn: turn})
		}
	}
	// A split's row can make all columns tie, which other prices still tell apart.
	for _, before := range earlier {
		methods = append(methods, portfolio.Method{Optional: true, Turn: slowed(before.Turn, neighbourhoodShare, lively)})
	}
	err = portfolio.Run(func() bool { return s.Best.Closed() || provers == 0 && exhausted != nil }, portfolio.Pace{First: firstWork + 4*int64(p.Size()), Percent: workPercent}, methods...)
	if again, ok := errors.AsType[*restart](err); ok {
		s.Meter.ReleaseTo(held)
		return search(s, again.program, chosen&^again.spent, knapsack, append(earlier, cmp.Or(again.second, middle))...)
	} else if err == nil && !s.Best.Closed() {
		return cmp.Or(exhausted, meter.ErrMemory)
	}
	return err
}

// relaxation reports the bound of the linear relaxation, and tries its rounded point.
func relaxation(s *ip.Search, p *ip.Program) (v relax.Vertex, groups ip.Groups, err error) {
	if v, groups, err = relax.Solve(s, p); err == nil && v.Scale.IsZero() {
		s.Close(relaxationName)
	} else if err == nil {
		s.Relaxed = p.Worth(v.Bound(wide.Int{}))
		s.Best.Tighten(s.Relaxed, relaxationName)
		s.Try(p, ip.PicksOf(v.Point))
	}
	return v, groups, err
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
				tree.Start(core)
			}
			started = true
		}
		return tree.Turn(work)
	}
}

// slowed makes a method's turns so many times as short while a condition holds.
func slowed(method turn, share int64, while func(work int64) bool) turn {
	return func(work int64) error {
		if while(work) {
			work /= share
		}
		return method(work)
	}
}

// favouring slows a method while its rival expects to end far sooner.
func favouring(s *ip.Search, method turn, own, rival func() float64) turn {
	return slowed(method, trailingShare, func(work int64) bool {
		return s.Best.Found && rival() > 0 && rival() < farthest*float64(work) && own() > clearLead*rival()
	})
}
