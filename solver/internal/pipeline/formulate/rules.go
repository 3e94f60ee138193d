package formulate

import (
	"cmp"
	"math/big"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// Rules have the layout of the public type, and are on the items of a source model.
type Rules struct {
	MinOrders, Steps []*big.Int
	Fees             []struct {
		Items  []int
		Amount *big.Int
	}
	Requires, Excludes []model.Pair
}

// Absent is a required item that is not there.
const Absent = -1

// A Kind is one of the lists of [Rules] that can leave a problem no solution.
type Kind uint8

// The kinds.
const (
	MinOrder Kind = iota
	Step
	Requires
	Excludes
)

// A Rule is the place of one rule in the list of its kind, or All.
type Rule struct {
	Kind  Kind
	Index int
}

// All stands for every rule of a kind.
const All = -1

// Compare orders rules by kind and place, and after those each kind as a whole.
func (r Rule) Compare(other Rule) int {
	return cmp.Or(min(other.Index, 0)-min(r.Index, 0), cmp.Compare(r.Kind, other.Kind), r.Index-other.Index)
}

// orOne returns an item's minimum order or step.
func orOne(list []*big.Int, item int) wide.Int {
	if len(list) == 0 || list[item] == nil || list[item].Sign() == 0 {
		return wide.Of(1)
	}
	return wide.FromBig(list[item])
}

// Broken lists the rules that tidy picks break, and their kinds, in order. It is never nil.
func (r *Rules) Broken(picks []model.Pick) []Rule {
	broken, taken := []Rule{}, model.Taken(picks)
	note := func(kind Kind, index int, breaks bool) {
		if breaks {
			broken = append(broken, Rule{kind, index}, Rule{kind, All})
		}
	}
	for _, pick := range picks {
		note(MinOrder, pick.Item, pick.Count.Less(orOne(r.MinOrders, pick.Item)))
		note(Step, pick.Item, !pick.Count.Mod(orOne(r.Steps, pick.Item)).IsZero())
	}
	for i, pair := range r.Requires {
		note(Requires, i, taken(pair[0]) && !taken(pair[1]))
	}
	for i, pair := range r.Excludes {
		note(Excludes, i, taken(pair[0]) && taken(pair[1]))
	}
	slices.SortFunc(broken, Rule.Compare)
	return slices.Compact(broken)
}

// paid returns the sum of the fees of tidy picks.
func (r *Rules) paid(picks []model.Pick) (sum wide.Int) {
	taken := model.Taken(picks)
	for _, fee := range r.Fees {
		if slices.ContainsFunc(fee.Items, taken) {
			sum = sum.Add(wide.FromBig(fee.Amount))
		}
	}
	return sum
}

// Only returns one of the rules by itself, or all of one kind.
func (r *Rules) Only(rule Rule) *Rules {
	number := func(list []*big.Int) []*big.Int {
		if rule.Index == All {
			return list
		}
		one := make([]*big.Int, len(list))
		one[rule.Index] = list[rule.Index]
		return one
	}
	pair := func(list []model.Pair) []model.Pair {
		if rule.Index == All {
			return list
		}
		return list[rule.Index : rule.Index+1]
	}
	switch rule.Kind {
	case MinOrder:
		return &Rules{MinOrders: number(r.MinOrders)}
	case Step:
		return &Rules{Steps: number(r.Steps)}
	case Requires:
		return &Rules{Requires: pair(r.Requires)}
	default:
		return &Rules{Excludes: pair(r.Excludes)}
	}
}
