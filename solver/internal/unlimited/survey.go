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
	heaviest wide.Int // the largest weight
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
	base, weight, profit := -1, int64(0), int64(-1)
	heaviest, profitBits := uint64(0), int64(0)
	for start := 0; start < len(items); start += meter.Batch {
		batch := items[start:min(start+meter.Batch, len(items))]
		for i, item := range batch {
			heaviest = max(heaviest, uint64(item.Weight-1)) // wraps if the weight is not positive
			profitBits |= item.Profit ^ item.Profit>>63
			loss := profit*item.Weight - item.Profit*weight
			if loss <= 0 && (loss < 0 || item.Weight < weight) && uint64(item.Weight-1) < uint64(room) {
				base, weight, profit = start+i, item.Weight, item.Profit
			}
		}
		if err := m.Spend(len(batch) / 2); err != nil {
			return survey{}, err
		}
	}
	return survey{
		base: base, heaviest: wide.Of(int64(heaviest)).Plus(1), richest: wide.Of(profitBits).Plus(1),
		small: bits.Len64(heaviest)+bits.Len64(uint64(profitBits)) <= 61,
	}, nil
}

// wideWork is the cost, in the meter's units, of a step in wide numbers.
const wideWork = 16
