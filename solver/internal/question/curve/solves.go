package curve

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/pipeline"
)

// bySolves returns the route for any model, after a step. One of negative weight is none.
func bySolves(m *meter.Meter, md *model.Model, last Step, capacity wide.Int) (Curve, error) {
	solver, err := pipeline.New(m, md)
	if err != nil {
		return nil, err
	}
	if md.Sense == model.Exactly {
		cover, err := md.Changed(m, model.Filling)
		if err != nil {
			return nil, err
		}
		cover.Sense, cover.Minimize, cover.Fewest = model.AtLeast, true, false
		lightest, err := pipeline.New(m, cover)
		return &ascent{lightest, solver, capacity, model.Answer{Weight: last.Weight}}, err
	}
	solve := func(capacity wide.Int) (model.Answer, error) { return solver.Solve(capacity) }
	return &bisection{solve: solve, gain: md.Gain, capacity: capacity, settled: last.Weight,
		current: model.Answer{Found: last.Weight.Sign() >= 0, Profit: last.Profit}}, nil
}

func stepOf(a *model.Answer) Step { return Step{a.Weight, a.Profit, model.Pieces(a.Picks)} }

// A bisection finds the steps of an optimum that never falls as the capacity
// grows. It looks further and further ahead for a better solution, and then
// narrows the gap before that one until no step can hide there.
type bisection struct {
	solve    func(capacity wide.Int) (model.Answer, error)
	gain     func(profit wide.Int) wide.Int
	capacity wide.Int

	current model.Answer // the last step, if there is one
	settled wide.Int     // current is optimal up to here
	stride  wide.Int
	ahead   []point // better and better from the last to the first
}

// A point is a solution, and a capacity at which it is still optimal.
type point struct {
	model.Answer
	upTo wide.Int
}

func (b *bisection) Next() (Step, bool, error) {
	for halve := false; ; halve = !halve {
		var nearest *point
		if len(b.ahead) > 0 {
			nearest = &b.ahead[len(b.ahead)-1]
		}
		var probe wide.Int
		switch {
		case nearest == nil && !b.settled.Less(b.capacity):
			return Step{}, false, nil
		case nearest == nil:
			probe = wide.Min(b.settled.Add(b.stride).Plus(1), b.capacity)
		case !b.settled.Plus(1).Less(nearest.Weight):
			b.current, b.settled, b.ahead = nearest.Answer, nearest.upTo, b.ahead[:len(b.ahead)-1]
			return stepOf(&b.current), true, nil
		case halve: // so that ties and crowds of steps take logarithmic time
			probe = b.settled.Add(nearest.Weight).Rsh(1)
		default:
			probe = nearest.Weight.Plus(-1)
		}
		best, err := b.solve(probe)
		switch best.Picks = slices.Clone(best.Picks); {
		case err != nil:
			return Step{}, false, err
		case !best.Found || b.current.Found && !b.gain(b.current.Profit).Less(b.gain(best.Profit)):
			if b.settled = probe; nearest == nil {
				b.stride = b.stride.Times(2).Plus(1)
			}
		case nearest != nil && best.Profit.Cmp(nearest.Profit) == 0:
			nearest.Answer = best
		default:
			b.ahead = append(b.ahead, point{best, probe})
		}
	}
}

func (b *bisection) Picks() []model.Pick { return b.current.Picks }

// An ascent visits each weight that can be made. The next is the lightest cover
// of one more than the last.
type ascent struct {
	lightest, best *pipeline.Solver
	capacity       wide.Int
	current        model.Answer
}

func (a *ascent) Next() (Step, bool, error) {
	next, err := a.lightest.Solve(a.current.Weight.Plus(1))
	if err != nil || !next.Found || a.capacity.Less(next.Weight) {
		return Step{}, false, err
	}
	a.current, err = a.best.Solve(next.Weight)
	return stepOf(&a.current), err == nil, err
}

func (a *ascent) Picks() []model.Pick { return a.current.Picks }
