package solver

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/pipeline/formulate"
)

// Rules are the conditions of a [Problem] that turn on whether an item is taken at all.
type Rules struct {
	// MinOrders and Steps are each empty, or hold a number or nil for every item. A
	// count is 0 or at least the item's minimum order, and is a multiple of its step.
	MinOrders, Steps []*big.Int
	Fees             []Fee
	// In each of Requires, the first item may be taken only if the second is. The
	// second may be [Absent].
	Requires []Pair
	// The two items in each of Excludes are never both taken.
	Excludes []Pair
}

// A Pair is the indexes of two items.
type Pair = [2]int

// Absent stands for a required item that is not in the problem, and so is not taken.
const Absent = formulate.Absent

// A Fee is paid once if any of its items is taken. It lowers a [Solution]'s profit, or
// adds to the cost of a [Cover].
type Fee = struct {
	// Items lists indexes of items, ascending.
	Items []int
	// Amount must not be negative.
	Amount *big.Int
}

// A RuleKind is one of the lists of [Rules] that can leave a problem no solution.
type RuleKind uint8

// The kinds of rule.
const (
	MinOrderRule = RuleKind(formulate.MinOrder)
	StepRule     = RuleKind(formulate.Step)
	RequiresRule = RuleKind(formulate.Requires)
	ExcludesRule = RuleKind(formulate.Excludes)
)

// A RuleError names a rule that no counts within the capacity and the stock can keep,
// even without the other rules and the limits. It wraps [ErrInfeasible].
type RuleError struct {
	Kind RuleKind
	// Index is the place in that kind's list, or -1 if it takes several of them.
	Index int
}

func (e *RuleError) Error() string {
	list := [...]string{"MinOrders", "Steps", "Requires", "Excludes"}[e.Kind]
	if e.Index != formulate.All {
		list += fmt.Sprintf("[%d]", e.Index)
	}
	return fmt.Sprintf("%v: no counts keep %s", ErrInfeasible, list)
}

func (e *RuleError) Unwrap() error { return ErrInfeasible }

// checkRules returns the first fault of the rules, or of a weight that they would multiply.
func checkRules(r *formulate.Rules, items *model.Items) error {
	n := items.Len()
	for i := range n {
		if w := items.At(i).Weight; w.Sign() < 0 {
			return invalidItem(i, fmt.Sprintf("weight %v is negative", w))
		}
	}
	for i, fee := range r.Fees {
		if len(fee.Items) == 0 || (&Limit{Items: fee.Items}).fault(n) != "" || fee.Amount == nil || fee.Amount.Sign() < 0 {
			return fmt.Errorf("%w: fee %d needs ascending items, and an amount of at least 0", ErrInvalid, i)
		}
	}
	outside := func(item int) bool { return item < 0 || item >= n }
	if i := slices.IndexFunc(r.Requires, func(p Pair) bool { return outside(p[0]) || outside(p[1]) && p[1] != Absent }); i >= 0 {
		return fmt.Errorf("%w: Requires[%d] is %v, and there are %d items", ErrInvalid, i, r.Requires[i], n)
	}
	if i := slices.IndexFunc(r.Excludes, func(p Pair) bool { return outside(p[0]) || outside(p[1]) || p[0] == p[1] }); i >= 0 {
		return fmt.Errorf("%w: Excludes[%d] is %v, and not two of the %d items", ErrInvalid, i, r.Excludes[i], n)
	}
	numbers := func(list []*big.Int, name string, least int) error {
		if len(list) != 0 && len(list) != n {
			return fmt.Errorf("%w: %d %ss for %d items", ErrInvalid, len(list), name, n)
		} else if i := slices.IndexFunc(list, func(x *big.Int) bool { return x != nil && x.Sign() < least }); i >= 0 {
			return invalidItem(i, fmt.Sprintf("%s %v is below %d", name, list[i], least))
		}
		return nil
	}
	return cmp.Or(numbers(r.MinOrders, "minimum order", 0), numbers(r.Steps, "step", 1))
}
