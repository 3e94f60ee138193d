package solver

import (
	"context"
	"math/big"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/question/dominance"
	"github.com/ukpb/ukpb/solver/internal/question/regret"
)

// Classes returns the class of each item at the capacity. Nothing is too heavy
// to cover a demand, unless it must be met exactly. A weightless item is N1 if
// it pays and N2 if not, and does not affect the class of the others.
func (s *Solver) Classes(ctx context.Context, capacity *big.Int) ([]Class, error) {
	_, room, err := s.prepare(ctx, capacity, s.options.Fewest)
	if err != nil {
		return nil, err
	}
	if err := meter.Afford[Class](s.meter, s.model.Items.Len()); err != nil {
		return nil, asLimit(err, nil, nil)
	}
	classes := make([]Class, s.model.Items.Len())
	var densest model.WideItem
	first := 0 // no item before this one is as dense as the densest
	for i := range classes {
		item := s.model.Items.At(i)
		item.Profit = s.model.Gain(item.Profit)
		order := model.CompareDensity(item, densest)
		switch {
		case s.model.Sense != model.AtLeast && room.Less(item.Weight):
			classes[i] = TooHeavy
		case item.Weight.IsZero() && item.Profit.Sign() > 0:
			classes[i] = N1
		case item.Weight.IsZero() || order < 0:
			classes[i] = N2
		default:
			if classes[i] = N1; order > 0 || densest.Weight.IsZero() {
				densest, first = item, i
			}
		}
		if err := s.meter.Spend(model.WideWork); err != nil {
			return nil, asLimit(err, nil, nil)
		}
	}
	for i, class := range classes[:first] {
		if class == N1 && !s.model.Items.At(i).Weight.IsZero() {
			classes[i] = N2
		}
	}
	return classes, nil
}

// Dominators returns, for each item, the index of another item without a
// maximum, some copies of which can always replace one of it at no loss; or -1.
// The swap keeps every [Limit] and rule. Following the indexes never leads in a
// circle. The number of pieces plays no part, even with [Options.Fewest].
func (s *Solver) Dominators(ctx context.Context) ([]int, error) {
	p, _, err := s.prepare(ctx, new(big.Int), s.options.Fewest)
	if err != nil {
		return nil, err
	}
	dominators, err := dominance.Find(s.meter, p.Source, p.Swappable)
	return dominators, asLimit(err, nil, nil)
}

// Regrets returns, for each item, how much the optimum worsens if at least one
// copy of it must be taken, or nil where that is impossible. The items share
// their work, and the time limit applies to them all together.
func (s *Solver) Regrets(ctx context.Context, capacity *big.Int) ([]*big.Int, error) {
	p, room, err := s.prepare(ctx, capacity, false)
	if err != nil {
		return nil, err
	}
	s.watch(p)
	best, err := p.optimum(room)
	if err == nil && best.Found {
		err = meter.Afford[boxedPick](s.meter, s.model.Items.Len())
	}
	if err != nil || !best.Found {
		return nil, p.failure(room, best, err)
	}
	s.progress = func() model.Answer { return best }
	regrets := make([]*big.Int, s.model.Items.Len())
	q := regret.Question{Meter: s.meter, Model: p.Model, Solver: p.pipeline, Capacity: room, Optimum: best.Picks}
	if err := q.Each(len(regrets), func(i int, profit wide.Int) { regrets[i] = s.model.Gain(best.Profit.Sub(profit)).Big() }); err != nil {
		return nil, p.failure(room, best, err)
	}
	return regrets, nil
}
