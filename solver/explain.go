package solver

import (
	"context"
	"math/big"
	"slices"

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
	if _, err := s.prepare(ctx, capacity, s.options.Fewest); err != nil {
		return nil, err
	}
	room := wide.FromBig(capacity)
	if err := meter.Afford[Class](s.meter, s.model.Items.Len()); err != nil {
		return nil, asLimit(err, nil, nil)
	}
	classes := make([]Class, s.model.Items.Len())
	var densest model.WideItem
	first := 0 // no item before this one is as dense as the densest
	for i := range classes {
		item := s.profitable(i)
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

// profitable returns an item with its cost, if it has one, as a negative profit.
func (s *Solver) profitable(i int) model.WideItem {
	item := s.model.Items.At(i)
	item.Profit = s.model.Gain(item.Profit)
	return item
}

// Dominators returns, for each item, the index of another item without a
// maximum, some copies of which can always replace one of it at no loss; or -1.
// The swap keeps every [Limit] and rule. Following the indexes never leads in a circle. The number of pieces plays no
// part, even with [Options.Fewest].
func (s *Solver) Dominators(ctx context.Context) ([]int, error) {
	if _, err := s.prepare(ctx, new(big.Int), s.options.Fewest); err != nil {
		return nil, err
	}
	md, held := &s.model, []int(nil)
	if s.ruled != nil {
		md, held = s.ruled.Swappable()
	}
	dominators, err := dominance.Find(s.meter, md.Items.Len(), md.Sense, func(i int) dominance.Item {
		return dominance.Item{WideItem: s.profitable(i), Limited: md.Range(i).Limited}
	})
	if err == nil && len(md.Limits) > 0 {
		err = dominance.KeepLimits(s.meter, md, dominators)
	}
	for i := 0; i < len(held) && err == nil; i++ {
		dominators[held[i]] = dominance.None
	}
	return dominators, asLimit(err, nil, nil)
}

// Regrets returns, for each item, how much the optimum worsens if at least one
// copy of it must be taken, or nil where that is impossible. The items share
// their work, and the time limit applies to them all together.
func (s *Solver) Regrets(ctx context.Context, capacity *big.Int) ([]*big.Int, error) {
	p, err := s.prepare(ctx, capacity, false)
	if err != nil {
		return nil, err
	}
	room := wide.FromBig(capacity)
	best, err := s.optimum(p, room)
	if err != nil {
		return nil, err
	}
	optimum := wide.FromBig(best.Profit)
	s.progress = func() model.Answer { return model.Answer{Found: true, Profit: optimum, Bounded: true, Bound: optimum} }
	if err := meter.Afford[*big.Int](s.meter, s.model.Items.Len()); err != nil {
		return nil, asLimit(err, &best, best.Profit)
	}
	regrets := make([]*big.Int, s.model.Items.Len())
	q := regret.Question{Meter: s.meter, Model: &s.model, Solver: p, Capacity: room, Optimum: picksOf(best)}
	if s.ruled != nil { // its optimum has helpers
		var a model.Answer
		a, err = p.Solve(room)
		q.Model, q.Optimum = &s.ruled.Model, slices.Clone(a.Picks)
	}
	if err == nil {
		err = q.Each(len(regrets), func(i int, profit wide.Int) { regrets[i] = s.model.Gain(optimum.Sub(profit)).Big() })
	}
	if err != nil {
		return nil, asLimit(err, &best, best.Profit)
	}
	return regrets, nil
}
