package solver

import (
	"fmt"
	"unsafe"

	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

func (o *Options) check(items int) error {
	switch {
	case o.Goal != Pack && o.Goal != Cover:
		return fmt.Errorf("%w: unknown goal %d", ErrInvalid, o.Goal)
	case o.Method != Auto && o.Method != Paper:
		return fmt.Errorf("%w: unknown method %d", ErrInvalid, o.Method)
	case o.TimeLimit < 0 || o.MemoryLimit < 0:
		return fmt.Errorf("%w: a negative time or memory limit", ErrInvalid)
	case len(o.Stock) != 0 && len(o.Stock) != items:
		return fmt.Errorf("%w: %d stock limits for %d items", ErrInvalid, len(o.Stock), items)
	case o.Method == Paper:
		return o.checkPaper()
	}
	return nil
}

func (o *Options) checkPaper() error {
	switch {
	case o.Goal == Cover:
		return fmt.Errorf("covering a demand is %w", ErrUnsupported)
	case o.Exact:
		return fmt.Errorf("an exact weight is %w", ErrUnsupported)
	case o.Fewest:
		return fmt.Errorf("preferring the fewest pieces is %w", ErrUnsupported)
	}
	for i, stock := range o.Stock {
		if stock.Max != nil || stock.Min != nil && stock.Min.Sign() != 0 {
			return &ItemError{Item: i, Err: fmt.Errorf("a limit on its count is %w", ErrUnsupported)}
		}
	}
	return nil
}

func (o *Options) sense() model.Sense {
	switch {
	case o.Exact:
		return model.Exactly
	case o.Goal == Cover:
		return model.AtLeast
	default:
		return model.AtMost
	}
}

// share views the items as the model's, without a copy. The pointer conversion
// compiles only while the two types have one layout.
func share(items []Item) []model.Item {
	return unsafe.Slice((*model.Item)(unsafe.SliceData(items)), len(items))
}

// load reads the caller's big items, once.
func (s *Solver) load() error {
	if s.big == nil {
		return nil
	}
	items := model.Items{Small: make([]model.Item, 0, len(s.big))}
	for i, item := range s.big {
		if item.Weight == nil || item.Profit == nil {
			return invalidItem(i, "a nil number")
		}
		items.Append(model.WideItem{Weight: wide.FromBig(item.Weight), Profit: wide.FromBig(item.Profit)})
		if err := s.meter.Spend(itemWork); err != nil {
			return err
		}
	}
	s.items, s.big = items, nil
	return nil
}

// itemWork is the cost, in the meter's units, of handling one item.
const itemWork = 16

// An allowance is the range of counts that an item may have.
type allowance struct {
	least, most wide.Int
	limited     bool // whether most applies
}

func (s *Solver) allowance(item int) (a allowance) {
	if len(s.options.Stock) == 0 {
		return a
	}
	if least := s.options.Stock[item].Min; least != nil {
		a.least = wide.FromBig(least)
	}
	if most := s.options.Stock[item].Max; most != nil {
		a.most, a.limited = wide.FromBig(most), true
	}
	return a
}

// checkItem returns the fault of one item, if it has one.
func (s *Solver) checkItem(i int, item model.WideItem, a allowance) error {
	switch {
	case item.Weight.Sign() < 0:
		return invalidItem(i, fmt.Sprintf("weight %v is negative", item.Weight))
	case a.least.Sign() < 0:
		return invalidItem(i, fmt.Sprintf("minimum count %v is negative", a.least))
	case a.limited && a.most.Less(a.least):
		return invalidItem(i, fmt.Sprintf("maximum count %v is below the minimum, %v", a.most, a.least))
	case !a.limited && s.alwaysPays(item):
		return &ItemError{Item: i, Err: ErrUnbounded}
	}
	return nil
}

// alwaysPays reports whether one more copy improves any solution and leaves it
// feasible.
func (s *Solver) alwaysPays(item model.WideItem) bool {
	return s.value(item.Profit).Sign() > 0 && (item.Weight.IsZero() || s.sense == model.AtLeast)
}

func invalidItem(item int, reason string) error {
	return &ItemError{Item: item, Err: fmt.Errorf("%w: %s", ErrInvalid, reason)}
}

// blameMinimums names the item at which the fixed counts pass the capacity.
func (s *Solver) blameMinimums(f *form, capacity wide.Int) error {
	for _, pick := range f.fixed {
		if capacity = capacity.Sub(s.items.At(pick.Item).Weight.Mul(pick.Count)); capacity.Sign() < 0 {
			return &ItemError{Item: pick.Item, Err: fmt.Errorf("%w: the minimum counts exceed the capacity", ErrInfeasible)}
		}
	}
	return ErrInfeasible
}
