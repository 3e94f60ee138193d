package unlimited

import (
	"math"
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A survey is what one pass tells of the items.
type survey struct {
	base     int      // the first of the lightest of the densest; -1 if there is none
	heaviest wide.Int // at least the largest weight
	richest  wide.Int // at least the largest magnitude of a profit
	strange  bool     // some weight is not positive
	small    bool     // every loss, and both its terms, fit in an int64
}

// surveyItems looks at the items of positive weight up to room, or at all of
// them if room is nil.
func surveyItems(m *meter.Meter, items *model.Items, room *wide.Int) (survey, error) {
	if items.Wide == nil {
		limit := int64(math.MaxInt64)
		if room != nil {
			limit = room.Int64()
		}
		if found, err := surveySmall(m, items.Small, limit); err != nil || found.small {
			return found, err
		}
	}
	found := survey{base: -1}
	var base model.WideItem
	for i := range items.Len() {
		if err := m.Spend(wideWork); err != nil {
			return found, err
		}
		item := items.At(i)
		found.heaviest, found.richest = wide.Max(found.heaviest, item.Weight), wide.Max(found.richest, item.Profit.Abs())
		found.strange = found.strange || item.Weight.Sign() <= 0
		if item.Weight.Sign() <= 0 || room != nil && room.Less(item.Weight) {
			continue
		}
		if order := model.CompareDensity(item, base); found.base < 0 || order > 0 || order == 0 && item.Weight.Less(base.Weight) {
			found.base, base = i, item
		}
	}
	return found, nil
}

// surveySmall multiplies without checking, and says afterwards in the small
// field whether that was safe.
func surveySmall(m *meter.Meter, items []model.Item, room int64) (survey, error) {
	// A base of weight 0 and profit -1 loses to every real item.
	found, base := survey{base: -1}, model.Item{Profit: -1}
	var seen extremes
	for start := 0; start < len(items); start += meter.Batch {
		batch := items[start:min(start+meter.Batch, len(items))]
		for i := 0; i < len(batch); i++ {
			i += seen.skipWorse(batch[i:], base)
			if i < len(batch) && uint64(batch[i].Weight-1) < uint64(room) {
				found.base, base = start+i, batch[i]
			}
		}
		if err := m.Spend(len(batch) / 2); err != nil {
			return survey{}, err
		}
	}
	found.heaviest, found.richest = wide.Of(seen.weights).Plus(1), wide.Of(seen.profits).Plus(1)
	found.small = bits.Len64(uint64(seen.weights))+bits.Len64(uint64(seen.profits)) <= 61
	return found, nil
}

// extremes gathers the bits of the weights less 1, which are all set by one that
// is not positive, and of the profits' magnitudes.
type extremes struct{ weights, profits int64 }

// skipWorse returns the index of the first item that is denser than the base,
// or as dense and lighter. It is the solver's first pass over every item.
func (e *extremes) skipWorse(items []model.Item, base model.Item) int {
	weights, profits, i := e.weights, e.profits, 0
	for ; i < len(items); i++ {
		weight, profit := items[i].Weight, items[i].Profit
		weights, profits = weights|(weight-1), profits|(profit^profit>>63)
		if base.Profit*weight-profit*base.Weight+(weight-base.Weight)>>63 < 0 {
			break
		}
	}
	e.weights, e.profits = weights, profits
	return i
}

// findSparsest returns a type with the least profit per weight.
func (s *Solver) findSparsest() (model.WideItem, error) {
	sparsest := s.base
	for i := range s.items.Len() {
		if s.small {
			if item, least := s.items.Small[i], s.items.Small[sparsest]; item.Profit*least.Weight < least.Profit*item.Weight {
				sparsest = i
			}
		} else if model.CompareDensity(s.items.At(i), s.items.At(sparsest)) < 0 {
			sparsest = i
		}
		if err := s.meter.Tick(i); err != nil {
			return model.WideItem{}, err
		}
	}
	return s.items.At(sparsest), nil
}

// wideWork is the cost, in the meter's units, of a step in wide numbers.
const wideWork = 16
