package solver

import (
	"fmt"

	"github.com/ukpb/ukpb/solver/internal/base/model"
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

// firstFault returns the error of the first item that has one.
func firstFault(m *model.Model, stock []Stock) error {
	for i := range m.Items.Len() {
		r := m.Range(i)
		if len(stock) > 0 { // which may not all be loaded
			r = stock[i].counts()
		}
		switch item := m.Items.At(i); {
		case item.Weight.Sign() < 0:
			return invalidItem(i, fmt.Sprintf("weight %v is negative", item.Weight))
		case r.Min.Sign() < 0:
			return invalidItem(i, fmt.Sprintf("minimum count %v is negative", r.Min))
		case !r.Holds(r.Min):
			return invalidItem(i, fmt.Sprintf("maximum count %v is below the minimum, %v", r.Max, r.Min))
		case !r.Limited && m.AlwaysPays(item) && len(m.Limits) == 0:
			return &ItemError{Item: i, Err: ErrUnbounded}
		}
	}
	return ErrInvalid
}

func invalidItem(item int, reason string) error {
	return &ItemError{Item: item, Err: fmt.Errorf("%w: %s", ErrInvalid, reason)}
}
