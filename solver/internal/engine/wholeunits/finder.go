package wholeunits

import (
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A finder looks for a step of which every weight is nearly a multiple. It tries
// 1, 2, 3 … steps for the lightest weight. Each confines the number of steps per
// unit of weight to an interval, which the heavier weights narrow in turn, and
// nearly always empty at once. Floats do no harm here, since any grid is exact.
type finder struct {
	meter *meter.Meter
	items *model.Items
	// sample holds some of the weights, ascending, from the lightest to the heaviest.
	sample []float64
	// next and last bound the steps that are left to try for the lightest weight.
	next, last float64
	// tolerance is how far, in steps, a weight may be from the grid.
	tolerance float64
	work      int64 // that is left of this turn

	// steps holds each item's multiple on the closest grid so far, if there is one,
	// and offGrid the furthest that a weight is from it.
	steps   []int64
	offGrid float64
}

// Steps returns each weight's multiple of a step that they all lie near, or nil if
// the given work finds none. The weights are positive.
func Steps(m *meter.Meter, items *model.Items, work int64) ([]int64, error) {
	f, err := newFinder(m, items)
	if err == nil {
		_, err = f.advance(work)
	}
	if err != nil || !f.convincing() {
		return nil, err
	}
	return f.steps, nil
}

// newFinder samples the weights by their hashes, so that their order plays no part.
func newFinder(m *meter.Meter, items *model.Items) (*finder, error) {
	type drawn struct {
		hash   uint64
		weight float64
	}
	f := &finder{meter: m, items: items, next: 1, tolerance: firstTolerance}
	var sample [sampleSize]drawn
	lightest, heaviest := math.Inf(1), 0.0
	for i := range items.Len() {
		weight := f.weight(i)
		lightest, heaviest = min(lightest, weight), max(heaviest, weight)
		hash := model.Scramble(int64(model.Scramble(int64(math.Float64bits(weight))) >> 7))
		if slot := &sample[hash>>32%sampleSize]; hash > slot.hash || hash == slot.hash && weight > slot.weight {
			*slot = drawn{hash, weight}
		}
		if err := m.Tick(i); err != nil {
			return nil, err
		}
	}
	f.sample = append(make([]float64, 0, sampleSize+2), lightest, heaviest)
	for _, d := range sample {
		f.sample = append(f.sample, max(d.weight, lightest))
	}
	slices.Sort(f.sample)
	if f.sample = slices.Compact(f.sample); heaviest > 0 && !math.IsInf(heaviest, 1) {
		f.last = min(lightest/leastStep, lightest/heaviest*mostSteps)
	}
	return f, nil
}

func (f *finder) weight(i int) float64 { return wide.Approximate(f.items.At(i).Weight, 0) }

// done reports whether no closer grid is worth seeking.
func (f *finder) done() bool { return f.next > f.last || f.tolerance < leastTolerance }

// convincing reports whether there is a grid, and it is unlikely to be there by chance.
// Weights in a narrow range are all about one step, and seldom the easier for it.
func (f *finder) convincing() bool {
	n := len(f.sample)
	return f.steps != nil && (f.offGrid <= sharp || n >= sampleSize/2 && f.sample[n*3/4] > 1.5*f.sample[n/4])
}

// advance goes on for about the given work, and reports whether it found a closer grid.
func (f *finder) advance(work int64) (found bool, err error) {
	for f.work += work; f.work > 0 && !f.done() && err == nil; f.next++ {
		before, lightest := f.work, f.sample[0]
		if density, ok := f.narrow(1, (f.next-f.tolerance)/lightest, (f.next+f.tolerance)/lightest); ok {
			var closer bool
			if closer, err = f.adopt(density); err != nil {
				return found, err
			}
			found = found || closer
		}
		err = f.meter.Spend(int(before - f.work))
	}
	return found, err
}

// narrow returns a density from low to high, in steps per unit of weight, that puts
// the sample from index i on within the tolerance.
func (f *finder) narrow(i int, low, high float64) (density float64, ok bool) {
	if f.work -= narrowWork; i == len(f.sample) {
		return (low + high) / 2, true
	}
	weight := f.sample[i]
	last := float64(weight*high) + f.tolerance
	for k := math.Ceil(float64(weight*low) - f.tolerance); k <= last && f.work > -mostOverdraft; k++ {
		if density, ok = f.narrow(i+1, max(low, (k-f.tolerance)/weight), min(high, (k+f.tolerance)/weight)); ok {
			break
		}
	}
	return density, ok
}

// adopt keeps the grid of about the given density, if every weight is near it.
func (f *finder) adopt(density float64) (bool, error) {
	var steps, weights float64
	for _, weight := range f.sample {
		steps, weights = steps+math.Round(weight*density), weights+weight
	}
	density = steps / weights
	f.work -= int64(f.items.Len())
	offGrid := 0.0
	for i := range f.items.Len() {
		exact := float64(f.weight(i) * density)
		if offGrid = max(offGrid, math.Abs(exact-math.Round(exact))); offGrid > 1.5*f.tolerance {
			return false, nil
		}
		if err := f.meter.Glance(i); err != nil {
			return false, err
		}
	}
	if err := meter.Afford[int64](f.meter, f.items.Len()); err != nil {
		return false, err
	}
	f.steps = make([]int64, f.items.Len())
	for i := range f.steps {
		f.steps[i] = max(int64(math.Round(f.weight(i)*density)), 1)
	}
	f.offGrid, f.tolerance = offGrid, offGrid/closerBy
	return true, nil
}
