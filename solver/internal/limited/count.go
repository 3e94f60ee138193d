package limited

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A countBound uses that the number of pieces is whole. If the relaxation
// takes k pieces and a fraction, every solution is in one of two branches: at
// most k pieces, or at least k+1. It closes the gap on data where a piece is
// worth about a constant plus a multiple of its weight.
type countBound struct {
	main     *search
	branches []branch
	relaxed  wide.Int // the bound from the tolls alone
}

// A branch is the solutions with sign·(pieces − count) ≤ 0. For any toll of
// that sign, their profit is at most toll·count plus the optimum of the problem
// with the toll taken off each piece. That problem has the same solutions, so
// searching it yields both a bound and candidates.
type branch struct {
	sign        int64
	count       wide.Int
	toll, bound wide.Int
	search      *search
}

// advance gives the branches a turn, once the main search has done about as
// much work as finding their tolls takes.
func (c *countBound) advance() error {
	const workPerItem = 4
	s := c.main
	if s.work*patience < s.patience*workPerItem*int64(s.items.Len()) {
		return nil
	}
	if c.branches == nil {
		if err := c.split(); err != nil {
			return err
		}
		// The main search gets a turn with the new bound first.
		s.lowerBound(c.bound(), "count bound")
		return nil
	}
	if !c.promising(c.relaxed) {
		return nil
	}
	for i := range c.branches {
		if err := c.branches[i].advance(s); err != nil {
			return err
		}
	}
	s.lowerBound(c.bound(), "count bound")
	return nil
}

func (c *countBound) bound() wide.Int { return wide.Max(c.branches[0].bound, c.branches[1].bound) }

// promising reports whether a bound is at least half as far below the plain
// relaxation as the main search has come by itself.
func (c *countBound) promising(bound wide.Int) bool {
	return !c.main.lossAt(bound).Times(2).Less(c.main.lossAt(c.main.bound))
}

func (c *countBound) split() error {
	s := c.main
	plain := s.profitAt(wide.Int{})
	c.branches = []branch{
		{sign: +1, count: s.base.count, bound: plain},
		{sign: -1, count: s.base.count.Plus(1), bound: plain},
	}
	defer s.meter.ReleaseTo(s.meter.Held())
	buffer, err := meter.Make[row](s.meter, int64(s.items.Len()))
	for i := 0; i < len(c.branches) && err == nil; i++ {
		if err = c.chooseToll(&c.branches[i], buffer); !c.promising(c.branches[i].bound) {
			break
		}
	}
	c.relaxed = c.bound()
	return err
}

// A tangent touches the bound of a branch, which is a convex function of the
// toll's magnitude x. Its height there is (intercept + slope·x) / scale.
type tangent struct{ x, intercept, slope, scale wide.Int }

func (b *branch) tangentOf(r *relaxation) tangent {
	scale := r.pivot.Weight
	pieces := r.base.count.Mul(scale).Add(r.rest)
	return tangent{r.toll.Abs(), r.value.Add(r.toll.Mul(pieces)), b.count.Mul(scale).Sub(pieces).Times(b.sign), scale}
}

func (t tangent) at(x wide.Int) wide.Int { return t.intercept.Add(t.slope.Mul(x)) }

// chooseToll seeks the toll with the lowest relaxed bound. Any toll gives a
// true bound, so it may stop early.
func (c *countBound) chooseToll(b *branch, buffer []row) error {
	const maxSteps = 24
	s := c.main
	falling, rising := b.tangentOf(&s.relaxation), tangent{}
	var r relaxation
	for step := 0; step < maxSteps && falling.slope.Sign() < 0 && s.floor.Less(b.bound); step++ {
		var x wide.Int
		if rising.scale.IsZero() {
			// Go twice as far as the falling tangent needs to reach the floor.
			x = falling.intercept.Sub(s.floor.Mul(falling.scale)).CeilDiv(falling.slope.Neg()).Times(2)
		} else {
			// No toll gives less than the height at which the tangents cross.
			x = crossing(falling, rising)
			least := falling.at(x).Div(falling.scale)
			if !x.Less(rising.x) || !least.Less(b.bound) || !c.promising(least) {
				break
			}
		}
		if err := r.relax(s.problem, x.Times(b.sign), buffer); err != nil {
			return err
		}
		t := b.tangentOf(&r)
		if bound := t.at(x).Div(t.scale); bound.Less(b.bound) {
			b.toll, b.bound = r.toll, bound
		}
		if t.slope.Sign() > 0 {
			rising = t
		} else {
			falling = t
		}
	}
	return nil
}

// crossing returns where two tangents meet, rounded down but past the first.
func crossing(falling, rising tangent) wide.Int {
	above := falling.intercept.Mul(rising.scale).Sub(rising.intercept.Mul(falling.scale))
	closing := rising.slope.Mul(falling.scale).Sub(falling.slope.Mul(rising.scale))
	return wide.Max(above.Div(closing), falling.x.Plus(1))
}

// advance lets the tolled search catch up with the work of the main one.
func (b *branch) advance(main *search) (err error) {
	if b.toll.IsZero() || !main.floor.Less(b.bound) {
		return nil
	}
	if b.search == nil {
		if b.search, err = main.newSearch(b.toll); err != nil {
			return err
		}
	}
	s, refund := b.search, b.toll.Mul(b.count)
	for {
		if s.best.search != nil {
			if profit := s.best.profit.Add(b.toll.Mul(s.best.pieces())); main.floor.Less(profit) {
				main.best = plan{s, slices.Clone(s.best.changes), s.best.pivots, profit}
				main.raiseFloor(profit)
			}
		}
		s.raiseFloor(main.floor.Sub(refund))
		b.bound = wide.Min(b.bound, s.bound.Add(refund))
		if s.done() || s.work > main.work {
			return nil
		}
		if err := s.advance(); err != nil {
			return err
		}
	}
}
