package curve

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/pipeline"
)

// A point is a solution.
type point struct {
	Step
	picks []model.Pick
	upTo  wide.Int // a capacity at which it is still optimal
}

// pointOf copies an answer, and returns nil if none was found.
func pointOf(a model.Answer) *point {
	if !a.Found {
		return nil
	}
	return &point{Step: Step{a.Weight, a.Profit, model.Pieces(a.Picks)}, picks: slices.Clone(a.Picks)}
}

// A bisection finds the steps of an optimum that never falls as the capacity
// grows. It looks further and further ahead for a better solution, and then
// narrows the gap before that one until no step can hide there.
type bisection struct {
	solve    func(capacity wide.Int) (*point, error)
	gain     func(profit wide.Int) wide.Int
	capacity wide.Int

	current *point   // the last step, or nil
	settled wide.Int // current is optimal up to here
	stride  wide.Int
	ahead   []*point // better and better from the last to the first
}

func (b *bisection) Next() (Step, bool, error) {
	for halve := false; ; halve = !halve {
		var nearest *point
		if len(b.ahead) > 0 {
			nearest = b.ahead[len(b.ahead)-1]
		}
		var probe wide.Int
		switch {
		case nearest == nil && !b.settled.Less(b.capacity):
			return Step{}, false, nil
		case nearest == nil:
			probe = wide.Min(b.settled.Add(b.stride).Plus(1), b.capacity)
		case !b.settled.Plus(1).Less(nearest.Weight):
			b.current, b.settled, b.ahead = nearest, nearest.upTo, b.ahead[:len(b.ahead)-1]
			return nearest.Step, true, nil
		case halve: // so that ties and crowds of steps take logarithmic time
			probe = b.settled.Add(nearest.Weight).Rsh(1)
		default:
			probe = nearest.Weight.Plus(-1)
		}
		best, err := b.solve(probe)
		switch {
		case err != nil:
			return Step{}, false, err
		case best == nil || b.current != nil && !b.gain(b.current.Profit).Less(b.gain(best.Profit)):
			if b.settled = probe; nearest == nil {
				b.stride = b.stride.Times(2).Plus(1)
			}
		case nearest != nil && best.Profit.Cmp(nearest.Profit) == 0:
			best.upTo, b.ahead[len(b.ahead)-1] = nearest.upTo, best
		default:
			best.upTo, b.ahead = probe, append(b.ahead, best)
		}
	}
}

func (b *bisection) Picks() []model.Pick { return b.current.picks }

// An ascent visits each weight that can be made. The next is the lightest cover
// of one more than the last.
type ascent struct {
	lightest *pipeline.Solver
	solve    func(weight wide.Int) (*point, error)
	capacity wide.Int
	current  *point
}

func newAscent(m *meter.Meter, md *model.Model, solve func(wide.Int) (*point, error), after, capacity wide.Int) (Curve, error) {
	cover, err := md.Changed(m, model.Filling)
	if err != nil {
		return nil, err
	}
	cover.Sense, cover.Minimize, cover.Fewest = model.AtLeast, true, false
	lightest, err := pipeline.New(m, cover)
	return &ascent{lightest, solve, capacity, &point{Step: Step{Weight: after}}}, err
}

func (a *ascent) Next() (Step, bool, error) {
	next, err := a.lightest.Solve(a.current.Weight.Plus(1))
	if err != nil || !next.Found || a.capacity.Less(next.Weight) {
		return Step{}, false, err
	}
	if a.current, err = a.solve(next.Weight); err != nil {
		return Step{}, false, err
	}
	return a.current.Step, true, nil
}

func (a *ascent) Picks() []model.Pick { return a.current.picks }
