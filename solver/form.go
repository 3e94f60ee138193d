package solver

import (
	"errors"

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
	// stock is what is left of each free item's maximum, if any item has one.
	stock    model.Counts
	endless  []int    // the free items that have none
	scarcest wide.Int // the least weight at which an item runs out, or 0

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
	f.scarcest = f.scarcest.Div(f.scale.weight)
	f.unlimited, err = unlimited.New(s.meter, &f.free, s.sense)
	return f, err
}
