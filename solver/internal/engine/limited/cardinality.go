package limited

import (
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// The cardinality bound uses that the number of pieces is whole. If the
// relaxation takes k pieces and a fraction, every solution is in one of two
// branches: at most k pieces, or at least k+1. It closes the gap on data where a
// piece is worth about a constant plus a multiple of its weight.
type cardinality struct {
	main     *search
	branches []branch
	tried    wide.Int // the main search's threshold when the multipliers were chosen
	relaxed  wide.Int // the bound from the multipliers alone
}

// A branch is the solutions with sign·(pieces − count) ≤ 0. For any multiplier
// of that sign, their profit is at most multiplier·count plus the optimum of the
// problem with the multiplier taken off each piece. That Lagrangian problem has
// the same solutions, so searching it yields both a bound and candidates.
type branch struct {
	sign              int64
	count             wide.Int
	multiplier, bound wide.Int
	search            *search // of the Lagrangian problem
	scout             scout
}

// turn finds the multipliers, and then searches the branches.
func (c *cardinality) turn(work int64) (err error) {
	s := c.main
	if !s.alike && s.work < multiplierWork*int64(len(s.Rows)) {
		return nil
	}
	if c.branches == nil || !c.promising(c.relaxed) && s.threshold.Times(2).Less(c.tried) {
		err = c.split()
		s.best.Tighten(c.bound(), "cardinality")
	}
	for i := 0; i < len(c.branches) && err == nil && c.promising(c.relaxed); i++ {
		err = c.branches[i].advance(s, lagrangianTurns*work)
	}
	s.best.Tighten(c.bound(), "cardinality")
	return err
}

func (c *cardinality) bound() wide.Int { return wide.Max(c.branches[0].bound, c.branches[1].bound) }

// promising reports whether a bound is at least half as far below the plain
// relaxation as the main search's target is.
func (c *cardinality) promising(bound wide.Int) bool {
	return !c.main.CostAt(bound).Times(2).Less(c.main.threshold)
}

func (c *cardinality) split() error {
	s := c.main
	plain := s.ProfitAt(wide.Int{})
	c.tried = s.threshold
	c.branches = []branch{
		{sign: +1, count: s.Base.Pieces, bound: plain},
		{sign: -1, count: s.Base.Pieces.Plus(1), bound: plain},
	}
	defer s.meter.ReleaseTo(s.meter.Held())
	core, fixed, err := s.core()
	var r relaxation
	for i := 0; i < len(c.branches) && err == nil; i++ {
		if err = c.chooseMultiplier(&c.branches[i], &r, core, fixed); !c.promising(c.branches[i].bound) {
			break
		}
	}
	c.relaxed = c.bound()
	return err
}

// A tangent touches the bound of a branch, which is a convex function of the
// multiplier's magnitude x. Its height there is (intercept + slope·x) / scale.
type tangent struct{ x, intercept, slope, scale wide.Int }

func (b *branch) tangentOf(r *relaxation, fixed wide.Int) tangent {
	scale := r.Break.Weight
	pieces := r.Base.Pieces.Mul(scale)
	if r.Start < r.End {
		pieces = pieces.Add(r.Gap)
	}
	return tangent{r.Multiplier.Abs(), r.Value.Add(r.Multiplier.Mul(pieces)), b.count.Sub(fixed).Mul(scale).Sub(pieces).Times(b.sign), scale}
}

func (t tangent) at(x wide.Int) wide.Int { return t.intercept.Add(t.slope.Mul(x)) }

// chooseMultiplier seeks the one with the lowest relaxed bound, by Kelley's
// cutting planes. Any multiplier gives a true bound, so it may stop early. It
// relaxes only the core, outside which so many pieces are fixed.
func (c *cardinality) chooseMultiplier(b *branch, r *relaxation, core *problem, fixed wide.Int) error {
	s := c.main
	falling, rising := b.tangentOf(&s.relaxation, wide.Int{}), tangent{}
	for step := 0; step < multiplierSteps && falling.slope.Sign() < 0 && s.best.Profit.Less(b.bound); step++ {
		var x wide.Int
		if rising.scale.IsZero() {
			// Go twice as far as the falling tangent needs to reach the best profit.
			x = falling.intercept.Sub(s.best.Profit.Mul(falling.scale)).CeilDiv(falling.slope.Neg()).Times(2)
		} else {
			// No multiplier gives less than the height at which the tangents cross.
			x = crossing(falling, rising)
			least := falling.at(x).Div(falling.scale)
			if !x.Less(rising.x) || !least.Less(b.bound) || !c.promising(least) {
				break
			}
			// Down a wall that keeps curving, each crossing is only a short step.
			if step > 1 && falling.x.IsZero() {
				x = wide.Min(x, rising.x.Rsh(1).Plus(1))
			}
		}
		if err := r.relax(core, x.Times(b.sign)); err != nil {
			return err
		}
		t := b.tangentOf(r, fixed)
		if bound := t.at(x).Div(t.scale); bound.Less(b.bound) {
			b.multiplier, b.bound = r.Multiplier, bound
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

// advance gives each method of the Lagrangian problem one turn.
func (b *branch) advance(main *search, work int64) (err error) {
	if b.multiplier.IsZero() || !main.best.Profit.Less(b.bound) {
		return nil
	}
	if b.search == nil {
		// It has the solutions of the main problem, whose relaxation has one.
		if b.search, err = newAssistant(main.problem, b.multiplier); err != nil {
			return err
		}
		b.scout.main = b.search
	}
	refund := b.multiplier.Mul(b.count)
	err = b.search.assist(main, work, refund, main.adopt, portfolio.Method{Turn: b.scout.turn})
	b.bound = wide.Min(b.bound, b.search.best.Bound.Add(refund))
	return err
}
