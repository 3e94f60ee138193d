package solver

import (
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/limited"
	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/unlimited"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A form is the caller's problem reduced to the one that the methods solve:
// maximise the profit of positive weights, from a count of 0. Counts that are
// forced are taken out, and the numbers that are left are rescaled.
type form struct {
	meter  *meter.Meter
	sense  model.Sense
	method Method

	fixed                    []model.Pick // in the items' order
	fixedWeight, fixedProfit wide.Int

	free   model.Items // the items with a choice left
	source []int       // the index of each among the caller's; nil if the same
	scale  scale

	unlimited *unlimited.Solver
	stock     []limited.Item // nil if no free item has a maximum
	endless   []int          // the items of stock that have none
	scarcest  wide.Int       // the least weight at which an item runs out

	outcome model.Outcome // of the latest solve
}

// form returns the reduced problem, which it builds on first use.
func (s *Solver) form(fewest bool) (*form, error) {
	slot := &s.forms[0]
	if fewest != s.options.Fewest {
		slot = &s.forms[1]
	}
	if *slot != nil {
		return *slot, nil
	}
	if err := s.load(); err != nil {
		return nil, err
	}
	// Most lists have no count to settle, and the methods' own first pass can
	// tell, which saves one.
	f, err := s.reduce(fewest, len(s.options.Stock) > 0)
	if errors.Is(err, unlimited.ErrIrregular) {
		f, err = s.reduce(fewest, true)
	}
	if err == nil {
		*slot = f
	}
	return f, err
}

func (s *Solver) reduce(fewest, settle bool) (f *form, err error) {
	f = &form{meter: s.meter, sense: s.sense, method: s.options.Method, free: s.items}
	if settle {
		if err := s.settle(f); err != nil {
			return nil, err
		}
	}
	if f.scale, err = measure(s.meter, &f.free, s.options.Goal == Cover, fewest); err != nil {
		return nil, err
	}
	if f.free, err = f.scale.apply(s.meter, f.free); err != nil {
		return nil, err
	}
	if f.unlimited, err = unlimited.New(s.meter, &f.free, s.sense); err != nil {
		return nil, err
	}
	return f, s.takeStock(f)
}

// settle checks each item, and fixes the counts that need no search: the
// minimum of every item, and the maximum of one that always pays. A weightless
// item that does not pay stays at its minimum.
func (s *Solver) settle(f *form) error {
	f.free = model.Items{Small: make([]model.Item, 0, s.items.Len())}
	f.source = make([]int, 0, s.items.Len())
	for i := range s.items.Len() {
		if err := s.checkItem(i); err != nil {
			return err
		}
		item, a := s.items.At(i), s.allowance(i)
		if s.alwaysPays(item) {
			a.least = a.most
		}
		if !a.least.IsZero() {
			f.fixed = append(f.fixed, model.Pick{Item: i, Count: a.least})
			f.fixedWeight = f.fixedWeight.Add(item.Weight.Mul(a.least))
			f.fixedProfit = f.fixedProfit.Add(s.value(item.Profit).Mul(a.least))
		}
		if !item.Weight.IsZero() && (!a.limited || a.least.Less(a.most)) {
			f.free.Append(item)
			f.source = append(f.source, i)
		}
		if err := s.meter.Spend(itemWork); err != nil {
			return err
		}
	}
	return nil
}

// takeStock lists the free items with what is left of their maximums, if any
// has one.
func (s *Solver) takeStock(f *form) error {
	if !slices.ContainsFunc(f.source, func(i int) bool { return s.allowance(i).limited }) {
		return nil
	}
	f.stock = make([]limited.Item, len(f.source))
	for i, source := range f.source {
		item, a := f.free.At(i), s.allowance(source)
		f.stock[i] = limited.Item{Weight: item.Weight, Profit: item.Profit, Max: a.most.Sub(a.least)}
		if !a.limited {
			f.endless = append(f.endless, i)
		} else if all := item.Weight.Mul(f.stock[i].Max); f.scarcest.IsZero() || all.Less(f.scarcest) {
			f.scarcest = all
		}
		if err := s.meter.Spend(itemWork); err != nil {
			return err
		}
	}
	return nil
}
