package grid

import (
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A lattice holds every level and weight that whole counts can have, whatever their
// signs: any multiple of steps and weight together, plus any multiple of period in
// weight alone. This is Hermite's normal form.
//
// Prices that end in 49 are an odd number of steps of 50, less 1. So an even level
// has an even number of pieces, and an even weight, which no relaxation would see.
type lattice struct{ steps, weight, period wide.Int }

// add widens the lattice to hold an item, by Euclid's algorithm on the steps.
func (l *lattice) add(steps, weight wide.Int) {
	for !steps.IsZero() {
		times, left := l.steps.DivMod(steps)
		l.steps, l.weight, steps, weight = steps, weight, left, l.weight.Sub(weight.Mul(times))
	}
	if l.period = wide.GCD(l.period, weight.Abs()); !l.period.IsZero() {
		l.weight = l.weight.Mod(l.period)
	}
}

// nearest returns the weight at a level that is nearest to a capacity on its side,
// if there is any.
func (l *lattice) nearest(level, capacity wide.Int, sense model.Sense) (weight wide.Int, exists bool) {
	times, left := level.DivMod(l.steps)
	switch weight = l.weight.Mul(times); {
	case l.period.IsZero():
	case sense == model.AtLeast:
		weight = capacity.Add(weight.Sub(capacity).Mod(l.period))
	default:
		weight = capacity.Sub(capacity.Sub(weight).Mod(l.period))
	}
	return weight, left.IsZero() && sense.Allows(weight, capacity)
}
