package solver

import (
	"cmp"
	"math"
	"math/big"
	"unsafe"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// modelOf returns the model that the options ask for, without its items.
func modelOf(o *Options) model.Model {
	m := model.Model{Minimize: o.Goal == Cover, Fewest: o.Fewest}
	if o.Exact {
		m.Sense = model.Exactly
	} else if o.Goal == Cover {
		m.Sense = model.AtLeast
	}
	return m
}

// share views the items as the model's, without a copy. The pointer conversion
// compiles only while the two types have one layout.
func share(items []Item) []model.Item {
	return unsafe.Slice((*model.Item)(unsafe.SliceData(items)), len(items))
}

// load reads the caller's big numbers into the model.
func load(m *meter.Meter, into *model.Model, items []BigItem, stock []Stock) error {
	if items == nil && len(stock) == 0 {
		return nil
	}
	if err := cmp.Or(meter.Afford[model.WideCopy](m, len(items)), meter.Afford[[2]int64](m, len(stock))); err != nil {
		return err
	}
	if items != nil {
		into.Items = model.Items{Small: make([]model.Item, 0, len(items))}
	}
	itemBits := 0
	for i, item := range items {
		if item.Weight == nil || item.Profit == nil {
			return invalidItem(i, "a nil number")
		}
		itemBits = max(itemBits, item.Weight.BitLen(), item.Profit.BitLen())
		into.Items.Append(model.WideItem{Weight: wide.FromBig(item.Weight), Profit: wide.FromBig(item.Profit)})
		if err := m.Glance(i); err != nil {
			return err
		}
	}
	m.Weigh(itemBits, itemBits)
	if len(stock) > 0 {
		into.Max.Capped = make([]int64, len(stock))
	}
	for i, s := range stock {
		if err := m.Glance(i); err != nil {
			return err
		}
		if s.Min == nil && s.Max != nil && s.Max.IsUint64() && s.Max.Uint64() < math.MaxInt64 {
			into.Max.Capped[i] = int64(s.Max.Uint64())
			continue
		}
		r := s.counts()
		if r.Min.Sign() < 0 || !r.Holds(r.Min) {
			return firstFault(into, stock)
		}
		m.Weigh(itemBits, max(r.Min.BitLen(), r.Max.BitLen()))
		if into.Max.Capped[i] = model.Unlimited; r.Limited {
			into.Max.Set(i, r.Max)
		}
		if !r.Min.IsZero() {
			if into.Min.Len() == 0 {
				into.Min.Capped = make([]int64, len(stock))
			}
			into.Min.Set(i, r.Min)
		}
	}
	return nil
}

func (s Stock) counts() (r model.Range) {
	if s.Min != nil {
		r.Min = wide.FromBig(s.Min)
	}
	if s.Max != nil {
		r.Max, r.Limited = wide.FromBig(s.Max), true
	}
	return r
}

// A boxedPick is the size of a pick in a [Solution].
type boxedPick struct {
	_ Pick
	_ big.Int
	_ big.Word
}

// solutionOf copies an answer that was found. Its numbers share two allocations,
// but no digits, so the caller may change each.
func solutionOf(a model.Answer) Solution {
	n := len(a.Picks) + a.Whole.Len()
	picks, numbers, digits := make([]Pick, 0, n), make([]big.Int, n+2), make([]big.Word, n+2)
	number := func(i int, x wide.Int) *big.Int {
		small := x.Int64()
		if small <= 0 || small >= math.MaxInt {
			return x.Big()
		}
		digits[i] = big.Word(small)
		return numbers[i].SetBits(digits[i : i+1 : i+1])
	}
	for pick := range a.Whole.With(a.Picks) {
		picks = append(picks, Pick{Item: pick.Item, Count: number(len(picks), pick.Count)})
	}
	return Solution{Picks: picks, Weight: number(n, a.Weight), Profit: number(n+1, a.Profit), Method: a.Method}
}

func progressOf(a model.Answer) (p Progress) {
	if a.Found {
		p.Best = a.Profit.Big()
	}
	if a.Bounded {
		p.Bound = a.Bound.Big()
	}
	return p
}
