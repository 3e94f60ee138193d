package formulate

import (
	"iter"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// Rules are the caller's, on the items of a source model.
type Rules struct {
	// Each of these is empty or has a number for every item, with 0 for no rule.
	MinOrders, Steps   model.Counts
	Fees               []Fee
	Requires, Excludes []model.Pair
}

// A Fee is paid once if any of its items is taken.
type Fee struct {
	Items  []int
	Amount wide.Int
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
	Kinds
)

// A Rule is the place of one rule in the list of its kind, or All.
type Rule struct {
	Kind  Kind
	Index int
}

// All stands for every rule of a kind.
const All = -1

// orOne returns an item's minimum order or step.
func orOne(list *model.Counts, item int) wide.Int {
	if list.Len() == 0 || list.Capped[item] == 0 {
		return wide.Of(1)
	}
	return list.At(item)
}

// Broken lists the rules that tidy picks break.
func (r *Rules) Broken(picks []model.Pick) iter.Seq[Rule] {
	return func(yield func(Rule) bool) {
		taken := model.Taken(picks)
		for _, pick := range picks {
			if pick.Count.Less(orOne(&r.MinOrders, pick.Item)) && !yield(Rule{MinOrder, pick.Item}) ||
				!pick.Count.Mod(orOne(&r.Steps, pick.Item)).IsZero() && !yield(Rule{Step, pick.Item}) {
				return
			}
		}
		for i, pair := range r.Requires {
			if taken(pair[0]) && !taken(pair[1]) && !yield(Rule{Requires, i}) {
				return
			}
		}
		for i, pair := range r.Excludes {
			if taken(pair[0]) && taken(pair[1]) && !yield(Rule{Excludes, i}) {
				return
			}
		}
	}
}

// Paid returns the sum of the fees of tidy picks.
func (r *Rules) Paid(picks []model.Pick) (sum wide.Int) {
	taken := model.Taken(picks)
	for _, fee := range r.Fees {
		if slices.ContainsFunc(fee.Items, taken) {
			sum = sum.Add(fee.Amount)
		}
	}
	return sum
}

// Only returns one of the rules by itself, or all of one kind.
func (r *Rules) Only(rule Rule) *Rules {
	number := func(list model.Counts) model.Counts {
		if rule.Index == All {
			return list
		}
		one := model.Counts{Capped: make([]int64, list.Len())}
		one.Set(rule.Index, list.At(rule.Index))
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

// Swappable returns the source, but with a maximum for each item of which more pieces
// could break a rule or cost a fee. It also lists those of which one fewer could.
func (f *Formulation) Swappable() (_ *model.Model, held []int) {
	md, r := *f.source, f.rules
	md.Min, md.Max = model.Counts{}, model.Counts{Capped: slices.Repeat([]int64{model.Unlimited}, len(f.further))}
	for i := range md.Max.Capped {
		if f.lots[i].Count != wide.Of(1) {
			md.Max.Capped[i], held = 0, append(held, i)
		} else if f.source.Range(i).Limited {
			md.Max.Capped[i] = 0
		}
	}
	for _, fee := range r.Fees {
		for k := 0; k < len(fee.Items) && !fee.Amount.IsZero(); k++ {
			md.Max.Capped[fee.Items[k]] = 0
		}
	}
	for _, pair := range r.Requires {
		if md.Max.Capped[pair[0]] = 0; pair[1] != Absent {
			held = append(held, pair[1])
		}
	}
	for _, pair := range r.Excludes {
		md.Max.Capped[pair[0]], md.Max.Capped[pair[1]] = 0, 0
	}
	return &md, held
}
