package solver

import (
	"errors"
	"fmt"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/pipeline"
	"github.com/ukpb/ukpb/solver/internal/pipeline/formulate"
	"github.com/ukpb/ukpb/solver/internal/pipeline/presolve"
)

// The search for a rule or a limit to blame may take this work, so that an error stays quick.
const blameWork, blameWorkPerItem = 1 << 25, 40

// blame returns the error of a problem that has no solution. It names a rule, a limit or
// an item's minimum that fails by itself, if it finds one.
func (p *posed) blame(capacity wide.Int) error {
	md := p.Source
	for _, culprit := range [...]func(wide.Int) error{p.blameRule, p.blameLimit} {
		err := p.meter.WithinWork(blameWork+blameWorkPerItem*int64(md.Items.Len()), func() error { return culprit(capacity) })
		if err != nil && !errors.Is(err, meter.ErrWork) && !isLimit(err) {
			return err
		}
	}
	for i := 0; i < md.Min.Len() && md.Sense != model.AtLeast; i++ {
		if capacity = capacity.Sub(md.Items.At(i).Weight.Mul(md.Min.At(i))); capacity.Sign() < 0 {
			return &ItemError{Item: i, Err: fmt.Errorf("%w: the minimum counts exceed the capacity", ErrInfeasible)}
		}
	}
	return ErrInfeasible
}

// blameRule looks for a rule, or else a kind of rule, that fails by itself. Such a rule is
// broken by every solution without it, so each that is found clears most suspects.
func (p *posed) blameRule(capacity wide.Int) error {
	if p.Rules == nil {
		return nil
	}
	bare, err := p.Source.Changed(p.meter, func(item model.WideItem) model.WideItem { return model.WideItem{Weight: item.Weight} })
	if bare.Limits, bare.Fewest = nil, false; err != nil {
		return err
	}
	// broken returns the rules that some solution under only these breaks, or nil if it has none.
	broken := func(only *formulate.Rules) ([]formulate.Rule, error) {
		defer p.meter.ReleaseTo(p.meter.Held())
		alone, err := pose(p.meter, bare, only)
		if err != nil {
			return nil, err
		}
		a, err := alone.pipeline.Solve(capacity)
		if err != nil || !a.Found {
			return nil, err
		}
		a, err = alone.Lift(capacity, a)
		return p.Rules.Broken(a.Picks), err
	}
	suspects, err := broken(nil)
	for len(suspects) > 0 && err == nil {
		var others []formulate.Rule
		if others, err = broken(p.Rules.Only(suspects[0])); err == nil && others == nil {
			return &RuleError{RuleKind(suspects[0].Kind), suspects[0].Index}
		}
		suspects = slices.DeleteFunc(suspects, func(rule formulate.Rule) bool {
			_, stillBroken := slices.BinarySearchFunc(others, rule, formulate.Rule.Compare)
			return !stillBroken
		})
	}
	return err
}

// blameLimit looks for a limit that cannot be kept even without the others. Each side of
// each limit is a knapsack whose profit is the use.
func (p *posed) blameLimit(capacity wide.Int) error {
	for _, i := range suspects(p.Source) {
		l := &p.Source.Limits[i]
		for _, side := range [...]model.Limit{{Min: l.Min, HasMin: l.HasMin}, {Max: l.Max, HasMax: l.HasMax}} {
			if !side.HasMin && !side.HasMax {
				continue
			}
			switch a, err := p.extreme(l, side.HasMax, capacity); {
			case errors.Is(err, presolve.ErrMalformed): // there is no end to that side
			case err != nil || !a.Found:
				return err
			case !side.Holds(a.Profit):
				return &InfeasibleError{Limit: i, Reach: a.Profit.Big()}
			}
		}
	}
	return nil
}

// suspects lists the limits, with those first that the counts' own bounds rule out.
func suspects(md *model.Model) []int {
	var certain, others []int
	for i := range md.Limits {
		l := &md.Limits[i]
		var least, most wide.Int
		ends := true
		for k := range l.Len(md.Items.Len()) {
			item, use := l.Term(k)
			counts := md.Range(item)
			least, most = least.Add(use.Mul(counts.Min)), most.Add(use.Mul(counts.Max))
			ends = ends && counts.Limited
		}
		if l.HasMax && l.Max.Less(least) || l.HasMin && ends && most.Less(l.Min) {
			certain = append(certain, i)
		} else {
			others = append(others, i)
		}
	}
	return append(certain, others...)
}

func (p *posed) extreme(l *model.Limit, lowest bool, capacity wide.Int) (model.Answer, error) {
	md := p.Source
	uses := model.Model{Sense: md.Sense, Minimize: lowest, Min: md.Min, Max: md.Max}
	for i := range md.Items.Len() {
		uses.Items.Append(model.WideItem{Weight: md.Items.At(i).Weight, Profit: l.UseOf(i)})
		if err := p.meter.Spend(model.WideWork); err != nil {
			return model.Answer{}, err
		}
	}
	return pipeline.SolveOnce(p.meter, &uses, capacity)
}
