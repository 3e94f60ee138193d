package solver

import (
	"fmt"
	"math/big"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/pipeline/formulate"
)

// A Problem is items with limits besides the capacity: a volume, a number of
// pieces, so many from each group. It may have rules too.
type Problem[T Item | BigItem] struct {
	Items   []T
	Limits  []Limit
	Options Options
	Rules   Rules
}

// A Limit bounds the sum, over some items, of the count times what a piece uses.
type Limit struct {
	// Items lists the indexes of the items that count, ascending. If it is empty,
	// every item counts.
	Items []int
	// Use holds what a piece of each of those items uses, which may be negative.
	// BigUse takes its place for numbers past 64 bits. With neither, each piece
	// uses 1, and so the limit is on the number of pieces.
	Use    []int64
	BigUse []*big.Int
	// Min and Max bound the sum. Nil means no bound.
	Min, Max *big.Int
}

// Solver is [New] for a problem, which must not change while the solver is in use.
func (p Problem[T]) Solver() (*Solver, error) {
	s, err := New(p.Items, p.Options)
	if err != nil {
		return nil, err
	}
	if r := formulate.Rules(p.Rules); len(r.MinOrders)+len(r.Steps)+len(r.Fees)+len(r.Requires)+len(r.Excludes) > 0 {
		s.rules = new(r)
	}
	if (len(p.Limits) > 0 || s.rules != nil) && p.Options.Method == Paper {
		return nil, fmt.Errorf("a rule or a limit besides the capacity is %w", ErrUnsupported)
	}
	s.limits = p.Limits
	return s, nil
}

// An InfeasibleError names a [Limit] that no counts within the capacity and the
// stock can keep, even without the other limits. It wraps [ErrInfeasible].
type InfeasibleError struct {
	// Limit is the index of the limit.
	Limit int
	// Reach is the highest sum that is possible if that is below Min, and otherwise
	// the lowest.
	Reach *big.Int
}

func (e *InfeasibleError) Error() string {
	return fmt.Sprintf("%v: limit %d gets no nearer than %v", ErrInfeasible, e.Limit, e.Reach)
}

func (e *InfeasibleError) Unwrap() error { return ErrInfeasible }

func loadLimits(m *meter.Meter, into *model.Model, limits []Limit) error {
	into.Limits = make([]model.Limit, len(limits))
	for i := range limits {
		if fault := limits[i].fault(into.Items.Len()); fault != "" {
			return fmt.Errorf("%w: limit %d: %s", ErrInvalid, i, fault)
		}
		from, to := &limits[i], &into.Limits[i]
		*to = model.Limit{Items: from.Items, Use: from.Use, HasMin: from.Min != nil, HasMax: from.Max != nil}
		if to.HasMin {
			to.Min = wide.FromBig(from.Min)
		}
		if to.HasMax {
			to.Max = wide.FromBig(from.Max)
		}
		var err error
		if to.WideUse, err = meter.Make[wide.Int](m, int64(len(from.BigUse))); err != nil {
			return err
		}
		for k, use := range from.BigUse {
			to.WideUse[k] = wide.FromBig(use)
			m.Weigh(use.BitLen(), use.BitLen())
		}
		if err := m.Spend(len(from.Items) + len(from.BigUse)); err != nil {
			return err
		}
	}
	return nil
}

// fault says what is wrong with the limit, if anything is.
func (l *Limit) fault(items int) string {
	for k, item := range l.Items {
		if item < 0 || item >= items || k > 0 && item <= l.Items[k-1] {
			return fmt.Sprintf("item %d is out of range or out of order", item)
		}
	}
	if len(l.Items) > 0 {
		items = len(l.Items)
	}
	for _, use := range l.BigUse {
		if use == nil {
			return "a nil number"
		}
	}
	if len(l.Use) > 0 && len(l.BigUse) > 0 {
		return "both Use and BigUse"
	}
	if uses := len(l.Use) + len(l.BigUse); uses > 0 && uses != items {
		return fmt.Sprintf("%d uses for %d items", uses, items)
	}
	return ""
}
