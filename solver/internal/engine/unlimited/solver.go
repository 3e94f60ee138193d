package unlimited

import (
	"errors"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
)

// A Solver answers any number of capacities for one list of items.
type Solver struct {
	instance group.Instance
	short    shortList
	picks    [fewItems]model.Pick // room for the pieces of a quick answer
	// Capacities at which weight matters need several states for one residue,
	// so they have a shared table of their own.
	shared, sharedLoose sharedTable
}

// Solve is the engine for one problem. It ignores the problem's maximums.
func Solve(m *meter.Meter, p model.Problem, best *portfolio.Incumbent) error {
	survey, err := model.TakeSurvey(m, p.Items, nil)
	if err != nil {
		return err
	}
	var s Solver
	if err := s.Init(m, p.Items, p.Sense, survey); err != nil {
		return err
	}
	return s.Solve(p.Capacity, best, alone)
}

// Init makes a zero Solver one for the items of a [model.Problem], given their survey.
func (s *Solver) Init(m *meter.Meter, items *model.Items, sense model.Sense, survey model.Survey) (err error) {
	s.instance = group.Instance{Tab: group.Tab{Meter: m}, Items: items, Sense: sense}
	s.instance.Adopt(survey)
	sparsest := survey.Best
	for i := 0; sense == model.Exactly && i < items.Len() && err == nil; i++ {
		if survey.Small && items.Small[i].Profit*items.Small[sparsest].Weight < items.Small[sparsest].Profit*items.Small[i].Weight ||
			!survey.Small && model.CompareDensity(items.At(i), items.At(sparsest)) < 0 {
			sparsest = i
		}
		err = m.Tick(i)
	}
	if sparsest >= 0 {
		s.instance.Sparsest = items.At(sparsest)
	}
	return err
}

func alone(search func() error) error { return search() }

// Solve maximises the profit at a capacity that is not negative. Unless that takes only
// a moment, it hands its search to run, which may let other methods work beside it.
func (s *Solver) Solve(capacity wide.Int, best *portfolio.Incumbent, run func(search func() error) error) error {
	in := &s.instance
	if in.Modulus.IsZero() {
		takeNothing(in, capacity, best)
		return nil
	} else if !in.IsNarrow() {
		return run(func() error { return solveAlone(in.Pose(capacity, best, methodScan)) })
	}
	g, shared, start := in.GroupAt(capacity), &s.shared, in.Meter.Work()
	if g.Loose {
		shared = &s.sharedLoose
	}
	picks, reached := shared.lookup(&g, s.picks[:0])
	if reached >= 0 && settle(in, capacity, picks, reached, best, methodShared) {
		return nil
	}
	picks, lower, err := s.short.search(in, &g, capacity.Int64(), picks[:0])
	if settle(in, capacity, picks, lower, best, methodBranch) && err == nil {
		return shared.extend(in, capacity, in.Meter.Work()-start)
	}
	p := in.Pose(capacity, best, methodScan)
	p.Offer(picks)
	p.Raise(wide.Of(max(reached, lower)))
	p.Check(err) // a stopped search still leaves the greedy solution
	return run(func() error {
		if err := solveAlone(p); err != nil {
			return err
		}
		return shared.extend(in, capacity, in.Meter.Work()-start+solveWork)
	})
}

// settle makes some picks and the best item the optimum, if they cost less than m above
// a bound: the costs of any two solutions differ by a multiple of m. That spares most
// capacities of a join the time of posing a problem.
func settle(in *group.Instance, capacity wide.Int, picks []model.Pick, lower int64, best *portfolio.Incumbent, method string) bool {
	rest, profit, feasible := in.Complete(capacity, picks)
	if !feasible || !in.Cost(model.WideItem{Weight: capacity, Profit: profit}).Less(in.Modulus.Plus(lower)) {
		return false
	}
	*best = portfolio.Incumbent{Found: true, Profit: profit, Bounded: true, Bound: profit, Method: method, Picks: append(best.Picks[:0], append(picks, rest)...)}
	return true
}

func takeNothing(in *group.Instance, capacity wide.Int, best *portfolio.Incumbent) {
	if best.Open(wide.Of(-1), wide.Int{}, methodScan); in.Sense.Allows(wide.Int{}, capacity) {
		best.Offer(wide.Int{}, nil)
	}
}

// The names that the incumbent gives for its method.
const (
	methodScan    = "scan"
	methodBound   = "bound"
	methodMeet    = "meet in the middle"
	methodStepOff = "step-off"
	methodShared  = "shared table"
	methodBranch  = "branch and bound"
	methodPaths   = "wide paths"
	methodFills   = "round robin"
)

// solveAlone closes the gap, with the 64-bit methods as far as they reach.
func solveAlone(p *group.Problem) (err error) {
	defer p.Meter.ReleaseTo(p.Meter.Held())
	defer func() {
		if errors.Is(err, meter.ErrTime) || errors.Is(err, meter.ErrMemory) {
			offerGreedy(p)
		}
	}()
	// The bounds are far stronger against the best of the items that fit.
	if p.Open() && p.Sense != model.AtLeast && p.Capacity.Less(p.Modulus) {
		in := *p.Instance
		survey, err := model.TakeSurvey(in.Meter, in.Items, &p.Capacity)
		if err != nil {
			return err
		} else if in.Adopt(survey); in.Modulus.IsZero() {
			takeNothing(&in, p.Capacity, p.Incumbent)
			return nil
		}
		p = in.Pose(p.Capacity, p.Incumbent, methodScan)
	}
	// Costs too large for 64 bits are rounded down, as little as will do.
	// [group.Narrow.Accept] says when that still proves an optimum.
	for shift, last := 0, !p.IsNarrow(); p.Open() && !last; shift += roundingStep {
		if shift > 0 && shift+roundingStep > p.Modulus.BitLen() {
			shift = max(shift, leastShift(p)) // too coarse for a proof, but it finds a good solution
		}
		last = shift >= leastShift(p)
		start := p.Meter.Work()
		if searchNarrow(p, shift); errors.Is(p.Err, meter.ErrMemory) {
			// Branching needs little memory, and gets about as long as the table took.
			err, p.Err = p.Err, nil
			if branchFor(p, nil, p.Meter.Work()-start) == nil && p.Open() {
				return err
			}
		}
	}
	if p.Open() {
		return solveWide(p)
	}
	return p.Err
}

// offerGreedy takes the densest item that fits, again and again, so that a solve which a
// limit has stopped leaves no less than that. Each item takes a pass over them all.
func offerGreedy(p *group.Problem) {
	var picks []model.Pick
	take := func() error {
		for room := p.Capacity; ; p.Offer(picks) {
			survey, err := model.TakeSurvey(p.Meter, p.Items, &room)
			if err != nil || survey.Best < 0 || !p.Worthwhile(p.Items.At(survey.Best)) {
				return err
			}
			pick := model.Pick{Item: survey.Best}
			pick.Count, room = room.DivMod(p.Items.At(pick.Item).Weight)
			picks = append(picks, pick)
		}
	}
	words := int64(1 + (p.Heaviest.BitLen()+p.Richest.BitLen())/64)
	_ = p.Meter.Overtime(func() error { return p.Meter.WithinWork(greedyWork/words, take) }) // the solve has its error
}

// leastShift returns the rounding at which every useful cost fits in 64 bits.
func leastShift(p *group.Problem) int { return max(p.Cutoff.BitLen()-group.CeilingBits, 0) }
