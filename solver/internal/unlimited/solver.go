package unlimited

import (
	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/portfolio"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A Solver answers any number of capacities for one list of items.
type Solver struct {
	meter *meter.Meter
	items *model.Items
	sense model.Sense
	model.Survey
	sparsest model.WideItem // the least profit per weight; set for an exact fill

	solved  int
	atlases [2]*atlas // by atlasSlot
}

// Solve is the engine for one problem. It ignores the problem's maximums.
func Solve(m *meter.Meter, p model.Problem, best *portfolio.Incumbent) error {
	survey, err := model.TakeSurvey(m, p.Items, nil)
	if err != nil {
		return err
	}
	s, err := New(m, p.Items, p.Sense, survey)
	if err != nil {
		return err
	}
	return s.Solve(p.Capacity, best)
}

// New returns a solver for the items of a [model.Problem], given their survey.
func New(m *meter.Meter, items *model.Items, sense model.Sense, survey model.Survey) (s *Solver, err error) {
	s = &Solver{meter: m, items: items, sense: sense, Survey: survey}
	if sense == model.Exactly && s.Best >= 0 {
		s.sparsest, err = s.findSparsest()
	}
	return s, err
}

// Solve maximises the profit at a capacity that is not negative.
func (s *Solver) Solve(capacity wide.Int, out *portfolio.Incumbent) error {
	if s.Best >= 0 && s.consultAtlas(capacity, out) {
		return nil
	}
	start := s.meter.Work()
	if err := s.solveAlone(capacity, out); err != nil {
		return err
	}
	// A second capacity suggests that more will come.
	if s.solved++; s.solved > 1 && s.Best >= 0 {
		return s.extendAtlas(capacity, s.meter.Work()-start)
	}
	return nil
}

func (s *Solver) solveAlone(capacity wide.Int, out *portfolio.Incumbent) error {
	defer s.meter.ReleaseTo(s.meter.Held())
	fitting := s.Survey
	if s.sense != model.AtLeast && s.Best >= 0 && capacity.Less(s.items.At(s.Best).Weight) {
		var err error
		if fitting, err = model.TakeSurvey(s.meter, s.items, &capacity); err != nil {
			return err
		}
	}
	if !s.usable(fitting) {
		*out = portfolio.Incumbent{Found: s.sense.Allows(wide.Int{}, capacity), Bounded: true, Method: methodScan}
		return nil
	}
	p := s.pose(fitting, capacity, out)
	return p.solve()
}

// usable reports whether the survey found a base worth taking.
func (s *Solver) usable(found model.Survey) bool {
	return found.Best >= 0 && (s.sense != model.AtMost || s.items.At(found.Best).Profit.Sign() > 0)
}

// The names that an outcome gives for its method.
const (
	methodScan    = "scan"
	methodBound   = "bound"
	methodMeet    = "meet in the middle"
	methodStepOff = "step-off"
	methodAtlas   = "shared table"
	methodBranch  = "branch and bound"
	methodPaths   = "wide paths"
)

// solve closes the gap, with 64-bit methods as far as they reach.
func (p *problem) solve() error {
	// Losses too large for 64 bits are rounded down, as little as will do. That
	// keeps every bound true, and still proves an optimum if the rounding adds
	// up to less than the m by which the losses of two solutions differ.
	const roundingStep = 6
	for shift, last := 0, !p.fitsRing(); p.open() && !last; shift += roundingStep {
		if shift > 0 && shift+roundingStep > p.period.BitLen() {
			shift = max(shift, p.leastShift()) // too coarse for a proof, but it finds a good solution
		}
		last = shift >= p.leastShift()
		start := p.meter.Work()
		if err := p.searchRounded(shift); err != nil {
			return p.lastResort(err, p.meter.Work()-start)
		}
	}
	if !p.open() {
		return nil
	}
	return p.solveWide()
}

func (p *problem) fitsRing() bool { return p.period.Less(wide.Of(ceiling)) }

// leastShift returns the rounding at which every useful loss fits in 64 bits.
func (p *problem) leastShift() int { return max(p.limit.BitLen()-ceilingBits, 0) }
