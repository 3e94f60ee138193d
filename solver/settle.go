package solver

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// settle checks each item, and leaves in the form those that need a search.
func (s *Solver) settle(f *form) error {
	f.source = make([]int, 0, s.items.Len())
	f.stock.Capped = make([]int64, 0, len(s.options.Stock))
	scarcest := int64(math.MaxInt64)
	for i := range s.items.Len() {
		if most, ok := s.ordinaryStock(i); ok {
			f.source, f.stock.Capped = append(f.source, i), append(f.stock.Capped, most)
			scarcest = min(scarcest, most*s.items.Small[i].Weight)
		} else if err := s.settleItem(f, i); err != nil {
			return err
		}
		if err := s.meter.Spend(itemWork); err != nil {
			return err
		}
	}
	if scarcest < math.MaxInt64 {
		f.runsOutAt(wide.Of(scarcest))
	}
	if len(f.source) == s.items.Len() {
		return nil
	}
	f.free = model.Items{Small: make([]model.Item, 0, len(f.source))}
	for _, i := range f.source {
		f.free.Append(s.items.At(i))
		if err := s.meter.Spend(1); err != nil {
			return err
		}
	}
	return nil
}

// ordinaryStock returns the maximum of an item that has nothing to settle, and
// numbers small enough to multiply. It is the quick form of settleItem.
func (s *Solver) ordinaryStock(i int) (most int64, ok bool) {
	if len(s.options.Stock) == 0 || s.items.Wide != nil {
		return 0, false
	}
	item, stock := s.items.Small[i], s.options.Stock[i]
	if stock.Min != nil && stock.Min.Sign() != 0 || stock.Max == nil || !stock.Max.IsInt64() {
		return 0, false
	}
	most = stock.Max.Int64()
	return most, min(item.Weight, most) > 0 && max(item.Weight, most) <= math.MaxInt32 && item.Profit >= 0
}

// settleItem fixes the count that needs no search: the minimum, or the maximum
// of an item that always pays. A weightless item that does not pay stays at
// its minimum.
func (s *Solver) settleItem(f *form, i int) error {
	item, a := s.items.At(i), s.allowance(i)
	if err := s.checkItem(i, item, a); err != nil {
		return err
	}
	if s.alwaysPays(item) {
		a.least = a.most
	}
	if !a.least.IsZero() {
		f.fixed = append(f.fixed, model.Pick{Item: i, Count: a.least})
		f.fixedWeight = f.fixedWeight.Add(item.Weight.Mul(a.least))
		f.fixedProfit = f.fixedProfit.Add(s.value(item.Profit).Mul(a.least))
	}
	if item.Weight.IsZero() || a.limited && !a.least.Less(a.most) {
		return nil
	}
	if a.limited {
		left := a.most.Sub(a.least)
		f.stock.Append(left)
		f.runsOutAt(item.Weight.Mul(left))
	} else if len(s.options.Stock) > 0 {
		f.stock.Append(wide.Int{})
		f.endless = append(f.endless, len(f.source))
	}
	f.source = append(f.source, i)
	return nil
}

func (f *form) runsOutAt(weight wide.Int) {
	if f.scarcest.IsZero() || weight.Less(f.scarcest) {
		f.scarcest = weight
	}
}
