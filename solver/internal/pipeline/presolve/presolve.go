// Package presolve reduces a model to the problem that the engines solve, and
// maps their solutions back.
//
// [Reduced.Reduce] does what holds for every call: it takes out the counts that
// need no search, and rescales the numbers that are left. [Call.Pose] then
// applies one call's capacity and bounds.
package presolve

import (
	"errors"
	"math"
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// ErrMalformed means a negative weight, or an item without a maximum that
// always pays.
var ErrMalformed = errors.New("malformed model")

// Reduced is a model whose counts start from 0, in its smallest numbers.
type Reduced struct {
	meter *meter.Meter
	model *model.Model
	fixed fixed

	free   model.Items // the items with a choice left
	source []int       // the index of each in the model; nil if the same
	scale  scale

	max      model.Counts // what is left of each free item's maximum; may be empty
	endless  bool         // some free item has no maximum
	scarcest scarcity

	survey   model.Survey // of free
	surveyed bool
}

// fixed is the counts that are settled before the search, and their totals.
type fixed struct {
	picks          []model.Pick
	weight, profit wide.Int
}

func (f *fixed) add(m *model.Model, i int, count wide.Int) {
	if item := m.Items.At(i); !count.IsZero() {
		f.picks = append(f.picks, model.Pick{Item: i, Count: count})
		f.weight, f.profit = f.weight.Add(item.Weight.Mul(count)), f.profit.Add(item.Profit.Mul(count))
	}
}

// A scarcity is the least weight at which an item runs out, if any does.
type scarcity struct {
	weight wide.Int
	any    bool
}

func (s *scarcity) lower(weight wide.Int) {
	if !s.any || weight.Less(s.weight) {
		*s = scarcity{weight, true}
	}
}

// Reduce sets r to the reduction of a model, which must not change while r is in use.
func (r *Reduced) Reduce(m *meter.Meter, md *model.Model) (err error) {
	*r = Reduced{meter: m, model: md, free: md.Items, max: md.Max}
	// The plain unbounded problem needs a survey anyway, and that pass can tell
	// that there is nothing to settle.
	if md.Min.Len()+md.Max.Len() == 0 && !md.Minimize && md.Sense != model.AtLeast {
		if _, err := r.Survey(); err != nil {
			return err
		}
	}
	if r.endless = md.Max.Len() == 0; !r.surveyed || r.survey.Irregular {
		if err := r.settle(); err != nil {
			return err
		}
	}
	if r.scale, err = measure(m, &r.free, md.Minimize, md.Fewest); err != nil || r.scale.identity() {
		return err
	}
	r.surveyed, r.scarcest.weight = false, r.scarcest.weight.Div(r.scale.weight)
	r.free, err = r.scale.apply(m, r.free)
	return err
}

// Survey returns the survey of the items that the engines see.
func (r *Reduced) Survey() (_ model.Survey, err error) {
	if !r.surveyed {
		r.survey, err = model.TakeSurvey(r.meter, &r.free, nil)
		r.surveyed = err == nil
	}
	return r.survey, err
}

// Fold returns the factor by which profits were folded to prefer the fewest pieces, or 0.
func (r *Reduced) Fold() wide.Int { return r.scale.fold }

// Units returns the model's weight and profit for one of each in the engines' numbers, but for the fold.
func (r *Reduced) Units() (weight, profit wide.Int) {
	return r.scale.weight, r.model.Gain(r.scale.profit)
}

// settle fixes the counts that need no search, and leaves the free items.
func (r *Reduced) settle() (err error) {
	md, n := r.model, r.model.Items.Len()
	if plain, err := r.skipPlain(0); err != nil || plain == n {
		return err
	}
	if r.free, err = newItems(r.meter, n, md.Items.Wide == nil); err != nil {
		return err
	}
	if err := meter.Afford[[2]int64](r.meter, n); err != nil {
		return err
	}
	r.surveyed, r.source, r.max = false, make([]int, 0, n), model.Counts{Capped: make([]int64, 0, md.Max.Len())}
	for i := 0; i < n; i++ {
		end, err := r.skipPlain(i)
		for ; i < end; i++ {
			r.keep(i, md.Range(i))
		}
		if err == nil && i < n {
			err = r.settleItem(i)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// skipPlain returns the first item from start on that may have a count to fix.
// It is settleItem in 64 bits, for the items that stay as they are.
func (r *Reduced) skipPlain(start int) (int, error) {
	md, i, scarcest := r.model, start, uint64(math.MaxUint64)
	if md.Min.Len() == 0 && md.Max.Len() > 0 && md.Minimize == (md.Sense == model.AtLeast) && md.Items.Wide == nil {
		i, scarcest = skipUsual(md.Items.Small, md.Max.Capped, start)
	}
	for items, least, most := md.Items.Small, md.Min.Capped, md.Max.Capped; i < len(items); i++ {
		if err := r.meter.Glance(i); err != nil {
			return i, err
		}
		item := items[i]
		if item.Weight <= 0 || len(least) > 0 && least[i] != 0 || md.Sense == model.AtLeast && (item.Profit < 0) == md.Minimize {
			break
		}
		if len(most) == 0 || most[i] == model.Unlimited {
			r.endless = true
		} else if hi, total := bits.Mul64(uint64(item.Weight), uint64(most[i])); hi == 0 && total-1 < math.MaxInt64-1 {
			scarcest = min(scarcest, total)
		} else {
			break
		}
	}
	if scarcest < math.MaxUint64 {
		r.scarcest.lower(wide.Of(int64(scarcest)))
	}
	return i, nil
}

// skipUsual is skipPlain, three times as fast, for positive numbers of 31 bits.
func skipUsual(items []model.Item, most []int64, i int) (end int, scarcest uint64) {
	for scarcest, most = math.MaxUint64, most[:len(items)]; i < len(items); i++ {
		item := &items[i]
		if uint64((item.Weight-1)|(most[i]-1)|item.Profit) >= 1<<31 {
			break
		}
		scarcest = min(scarcest, uint64(item.Weight*most[i]))
	}
	return i, scarcest
}

func (r *Reduced) settleItem(i int) error {
	item, counts := r.model.Items.At(i), r.model.Range(i)
	if item.Weight.Sign() < 0 || !counts.Limited && r.model.AlwaysPays(item) {
		return ErrMalformed
	}
	least := leastUseful(r.model, i, counts)
	if picks := r.fixed.picks; len(picks) == cap(picks) {
		if err := meter.Afford[model.Pick](r.meter, 2*len(picks)); err != nil {
			return err
		}
	}
	r.fixed.add(r.model, i, least)
	if counts.Max = counts.Max.Sub(least); !item.Weight.IsZero() && (!counts.Limited || !counts.Max.IsZero()) {
		if r.keep(i, counts); counts.Limited {
			r.scarcest.lower(item.Weight.Mul(counts.Max))
		} else {
			r.endless = true
		}
	}
	return r.meter.Spend(model.WideWork)
}

// leastUseful returns the count of an item that needs no search: the minimum,
// or the maximum of an item that always pays.
func leastUseful(m *model.Model, i int, counts model.Range) wide.Int {
	if m.AlwaysPays(m.Items.At(i)) {
		return counts.Max
	}
	return counts.Min
}

func (r *Reduced) keep(i int, counts model.Range) {
	r.source = append(r.source, i)
	r.free.Append(r.model.Items.At(i))
	if counts.Limited {
		r.max.Append(counts.Max)
	} else if r.model.Max.Len() > 0 {
		r.max.Append(wide.Of(model.Unlimited))
	}
}
