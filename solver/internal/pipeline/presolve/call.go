package presolve

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Call is a reduced model at one capacity, under that call's bounds. It keeps
// its memory from one call to the next.
type Call struct {
	// Problem is for the engine.
	Problem model.Problem

	reduced *Reduced
	moved   fixed         // what the bounds add to the fixed counts, or take away
	bounds  []model.Bound // each item once; after Pose, the free items' new maximums
	max     model.Counts
	merged  []model.Pick
}

// Pose sets up the problem, and reports false if it plainly has no solution.
func (c *Call) Pose(r *Reduced, capacity wide.Int, bounds []model.Bound) (possible bool, err error) {
	c.reduced, c.moved = r, fixed{picks: c.moved.picks[:0]}
	scarcest, possible := c.narrow(bounds)
	rest, sense := capacity.Sub(r.fixed.weight).Sub(c.moved.weight), r.model.Sense
	if sense == model.AtLeast {
		rest = wide.Max(rest.CeilDiv(r.scale.weight), wide.Int{})
	} else {
		var remainder wide.Int
		rest, remainder = rest.DivMod(r.scale.weight)
		possible = possible && rest.Sign() >= 0 && (sense == model.AtMost || remainder.IsZero())
	}
	c.Problem = model.Problem{Items: &r.free, Sense: sense, Capacity: rest}
	if possible && scarcest.any && scarcest.weight.Less(rest) {
		err = c.setMaximums()
	}
	return possible, err
}

// HasStandingStock reports whether the problem's maximums are the model's own, and
// so the same as in any other call of which that is true.
func (c *Call) HasStandingStock() bool { return c.Problem.Max == &c.reduced.max }

// IsUnchanged reports whether the problem has the model's own items and counts, so
// that its solutions need no postsolve.
func (c *Call) IsUnchanged() bool {
	return c.reduced.source == nil && len(c.moved.picks) == 0 && c.HasStandingStock()
}

// narrow applies the bounds, and reports whether every item is left a count.
func (c *Call) narrow(bounds []model.Bound) (scarcest scarcity, possible bool) {
	c.bounds = append(c.bounds[:0], bounds...)
	r, sorted := c.reduced, c.bounds
	slices.SortFunc(sorted, func(a, b model.Bound) int { return a.Item - b.Item })
	c.bounds, scarcest = sorted[:0], r.scarcest
	for len(sorted) > 0 {
		i := sorted[0].Item
		standing := r.model.Range(i)
		counts := standing
		for ; len(sorted) > 0 && sorted[0].Item == i; sorted = sorted[1:] {
			counts = counts.Intersect(sorted[0].Range)
		}
		if !counts.Holds(counts.Min) {
			return scarcest, false
		}
		c.moved.add(r.model, i, leastUseful(r.model, i, counts).Sub(leastUseful(r.model, i, standing)))
		place, free := i, true
		if r.source != nil {
			place, free = slices.BinarySearch(r.source, i)
		}
		if left := counts.Max.Sub(counts.Min); free && counts.Limited {
			c.bounds = append(c.bounds, model.Bound{Item: place, Range: model.Range{Max: left}})
			scarcest.lower(r.free.At(place).Weight.Mul(left))
		}
	}
	return scarcest, true
}

// setMaximums gives every item of the problem a finite maximum.
func (c *Call) setMaximums() error {
	r := c.reduced
	if c.Problem.Max = &r.max; !r.endless && len(c.bounds) == 0 {
		return nil
	}
	if c.max.Copy(&r.max); r.max.Len() == 0 {
		c.max.Capped = slices.Grow(c.max.Capped, r.free.Len())[:r.free.Len()]
	}
	for i := 0; r.endless && i < c.max.Len(); i++ {
		// No optimum needs more copies than reach the capacity by themselves.
		if r.max.Len() == 0 || r.max.Capped[i] == model.Unlimited {
			c.max.Set(i, c.Problem.Capacity.CeilDiv(r.free.At(i).Weight).Plus(1))
		}
		if err := r.meter.Tick(i); err != nil {
			return err
		}
	}
	for _, b := range c.bounds {
		c.max.Set(b.Item, b.Max)
	}
	c.Problem.Max = &c.max
	return nil
}

// Claim returns the profit and the bound that the engine claims, in the model's
// numbers and with the fixed counts.
func (c *Call) Claim(best *portfolio.Incumbent) model.Answer {
	r := c.reduced
	restore := func(profit, pieces wide.Int) wide.Int {
		return r.model.Gain(r.scale.restore(profit, pieces)).Add(r.fixed.profit).Add(c.moved.profit)
	}
	a := model.Answer{Found: best.Found, Bounded: best.Bounded, Method: best.Method}
	var pieces, mostPieces wide.Int
	if !r.scale.fold.IsZero() {
		for _, pick := range best.Solution() {
			pieces = pieces.Add(pick.Count)
		}
		mostPieces = c.Problem.Capacity.CeilDiv(r.scale.lightest)
	}
	a.Profit, a.Bound = restore(best.Profit, pieces), restore(best.Bound, mostPieces)
	return a
}

// Postsolve returns the engine's counts and the fixed ones as counts of the
// model's items, each once and in order. They are valid until the next call.
func (c *Call) Postsolve(chosen []model.Pick) []model.Pick {
	r := c.reduced
	if r.source == nil && len(c.moved.picks) == 0 && tidy(chosen) {
		return chosen
	}
	picks := slices.Grow(c.merged[:0], len(r.fixed.picks)+len(c.moved.picks)+len(chosen))
	picks = append(append(picks, r.fixed.picks...), c.moved.picks...)
	for _, pick := range chosen {
		if r.source != nil {
			pick.Item = r.source[pick.Item]
		}
		picks = append(picks, pick)
	}
	c.merged = model.Tidy(picks)
	return c.merged
}

// tidy reports whether the picks name each item once, in order, and none for nothing.
func tidy(picks []model.Pick) bool {
	for i := range picks {
		if picks[i].Count.IsZero() || i > 0 && picks[i-1].Item >= picks[i].Item {
			return false
		}
	}
	return true
}
