package solver

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi"
	"github.com/ukpb/ukpb/solver/internal/pipeline"
	"github.com/ukpb/ukpb/solver/internal/pipeline/formulate"
	"github.com/ukpb/ukpb/solver/internal/pipeline/presolve"
	"github.com/ukpb/ukpb/solver/internal/question/ranking"
)

// A ruled is a model under rules. It takes and gives the items of that source, and
// poses its questions on their formulation.
type ruled struct {
	*formulate.Formulation
	meter    *meter.Meter
	source   *model.Model
	rules    *formulate.Rules
	pipeline *pipeline.Solver
}

// formulate gives a loaded solver its rules, if it has none yet.
func (s *Solver) formulate() (*pipeline.Solver, error) {
	if s.ruled != nil {
		return s.ruled.pipeline, nil
	}
	for i := range s.model.Items.Len() {
		if w := s.model.Items.At(i).Weight; w.Sign() < 0 {
			return nil, invalidItem(i, fmt.Sprintf("weight %v is negative", w))
		}
	}
	rules, err := s.rules.load(s.meter, s.model.Items.Len())
	if err == nil {
		s.ruled, err = newRuled(s.meter, &s.model, rules)
	}
	if err != nil {
		return nil, asLimit(err, nil, nil)
	}
	return s.ruled.pipeline, nil
}

func newRuled(m *meter.Meter, source *model.Model, rules *formulate.Rules) (r *ruled, err error) {
	r = &ruled{meter: m, source: source, rules: rules}
	if r.Formulation, err = formulate.New(m, source, rules); err == nil {
		r.pipeline, err = pipeline.New(m, &r.Model)
	}
	if errors.Is(err, presolve.ErrMalformed) {
		return nil, firstFault(&r.Model, nil)
	} else if err != nil {
		return nil, err
	}
	return r, nil
}

// solve is [pipeline.Solver.Solve] for the source.
func (r *ruled) solve(capacity wide.Int, fewest bool) (model.Answer, error) {
	a, stopped := r.pipeline.Solve(capacity)
	if !a.Found {
		return a, r.blameItem(stopped)
	}
	if fewest && stopped == nil {
		_, a.Picks, stopped = r.fewest(capacity, a.Picks, r.Pieces(a.Picks))
	}
	lifted, err := r.Lift(capacity, a.Picks)
	if err != nil {
		return model.Answer{}, err
	}
	a.Picks, a.Weight = lifted.Picks, lifted.Weight
	return a, stopped
}

// fewest returns the model folded for so many pieces, and its optimum. Beside an
// error, it returns the optimum that it is given.
func (r *ruled) fewest(capacity wide.Int, optimum []model.Pick, pieces wide.Int) (*model.Model, []model.Pick, error) {
	defer r.meter.ReleaseTo(r.meter.Held())
	folded, err := r.Folded(r.meter, pieces)
	if err != nil {
		return nil, optimum, err
	}
	p, err := pipeline.New(r.meter, folded)
	if err != nil {
		return nil, optimum, err
	}
	a, err := p.Solve(capacity)
	if err != nil {
		return nil, optimum, err
	}
	return folded, a.Picks, nil
}

// rank lists the k best solutions of the formulation, and returns its optimum too.
func (r *ruled) rank(capacity wide.Int, k int) (list ranking.List, best model.Answer, err error) {
	start := r.meter.Work()
	if best, err = r.pipeline.Solve(capacity); err != nil || !best.Found {
		return list, best, r.blameItem(err)
	}
	best.Picks = slices.Clone(best.Picks)
	work := r.meter.Work() - start
	if list, err = ranking.Best(r.meter, &r.Model, capacity, best.Picks, work, k); err != nil || !r.source.Fewest {
		return list, best, err
	}
	var pieces wide.Int
	for i := range list.Len() {
		pieces = wide.Max(pieces, r.Pieces(list.At(i)))
	}
	folded, optimum, err := r.fewest(capacity, best.Picks, pieces)
	if err == nil {
		list, err = ranking.Best(r.meter, folded, capacity, optimum, work, k)
	}
	return list, best, err
}

// top is [Top].
func (r *ruled) top(capacity wide.Int, k int) (Ranking, error) {
	list, best, err := r.rank(capacity, k)
	if err == nil && list.DropNothing() && list.Len() == k-1 {
		list, _, err = r.rank(capacity, k+1)
		list.DropNothing()
	}
	at := func(picks []model.Pick) (Solution, error) {
		a, err := r.Lift(capacity, picks)
		a.Method = best.Method
		return solutionOf(a), err
	}
	switch {
	case err != nil && best.Found:
		found, fault := at(best.Picks)
		return Ranking{}, cmp.Or(fault, asLimit(err, &found, progressOf(best).Bound))
	case err != nil:
		return Ranking{}, asLimit(err, nil, progressOf(best).Bound)
	case !best.Found:
		return Ranking{}, r.blame(r.meter, capacity)
	}
	return Ranking{min(list.Len(), k), func(i int) (Solution, error) { return at(list.At(i)) }}, nil
}

// step returns a step of the formulation's curve as a solution of the source.
func (r *ruled) step(weight wide.Int, picks []model.Pick) (_ model.Answer, err error) {
	if r.source.Fewest { // every optimum at a step's own weight has that weight
		if _, picks, err = r.fewest(weight, picks, r.Pieces(picks)); err != nil {
			return model.Answer{}, err
		}
	}
	return r.Lift(weight, picks)
}

// blameItem makes an error about a helper one about its source.
func (r *ruled) blameItem(err error) error {
	if endless, ok := errors.AsType[*multi.UnboundedError](err); ok {
		return &ItemError{Item: r.Source(endless.Item), Err: ErrUnbounded}
	}
	return err
}

// blameWork is the most that the search for a rule to blame may take, so that an
// error stays quick.
const blameWork = 1 << 25

// blame returns the error of a source that has no solution under its rules.
func (r *ruled) blame(m *meter.Meter, capacity wide.Int) error {
	var culprit error
	err := m.WithinWork(blameWork, func() (err error) {
		culprit, err = r.culprit(m, capacity)
		return err
	})
	if culprit != nil {
		return culprit
	} else if err != nil && !errors.Is(err, meter.ErrWork) && !errors.Is(err, ErrTimeLimit) && !errors.Is(err, ErrMemoryLimit) {
		return err
	}
	return blameLimit(m, r.source, capacity)
}

// culprit looks for a rule, or else a kind of rule, that fails by itself. Such a rule is
// broken by every solution without it, so each that is found clears most suspects.
func (r *ruled) culprit(m *meter.Meter, capacity wide.Int) (culprit, err error) {
	bare, err := r.source.Changed(m, func(item model.WideItem) model.WideItem { return model.WideItem{Weight: item.Weight} })
	if bare.Limits, bare.Fewest = nil, false; err != nil {
		return nil, err
	}
	solve := func(rules *formulate.Rules) (model.Answer, error) {
		defer m.ReleaseTo(m.Held())
		alone, err := newRuled(m, bare, rules)
		if err != nil {
			return model.Answer{}, err
		}
		return alone.solve(capacity, false)
	}
	a, err := solve(&formulate.Rules{})
	if err != nil || !a.Found {
		return nil, err
	}
	suspects := slices.Collect(r.rules.Broken(a.Picks))
	for kind := range formulate.Kinds {
		suspects = append(suspects, formulate.Rule{Kind: kind, Index: formulate.All})
	}
	for len(suspects) > 0 {
		rule := suspects[0]
		if a, err = solve(r.rules.Only(rule)); err != nil {
			return nil, err
		} else if !a.Found {
			return &RuleError{RuleKind(rule.Kind), rule.Index}, nil
		}
		broken := map[formulate.Rule]bool{}
		for other := range r.rules.Broken(a.Picks) {
			broken[other], broken[formulate.Rule{Kind: other.Kind, Index: formulate.All}] = true, true
		}
		suspects = slices.DeleteFunc(suspects, func(other formulate.Rule) bool { return !broken[other] })
	}
	return nil, nil
}
