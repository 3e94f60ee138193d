package model

import (
	"math"
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Survey is what one pass tells of the items.
type Survey struct {
	Best      int      // the first of the lightest of the densest; -1 if there is none
	Heaviest  wide.Int // at least the largest weight
	Richest   wide.Int // at least the largest magnitude of a profit
	Irregular bool     // some weight is not positive
	Small     bool     // any weight times any profit is within 2⁶¹
}

// TakeSurvey seeks the best item among those of positive weight up to room, or
// among all of them if room is nil.
func TakeSurvey(m *meter.Meter, items *Items, room *wide.Int) (Survey, error) {
	if items.Wide == nil {
		limit := int64(math.MaxInt64)
		if room != nil {
			limit = room.Int64()
		}
		if found, err := surveySmall(m, items.Small, limit); err != nil || found.Small {
			return found, err
		}
	}
	found := Survey{Best: -1}
	var best WideItem
	for i := range items.Len() {
		if err := m.Spend(WideWork); err != nil {
			return found, err
		}
		item := items.At(i)
		found.Heaviest, found.Richest = wide.Max(found.Heaviest, item.Weight), wide.Max(found.Richest, item.Profit.Abs())
		found.Irregular = found.Irregular || item.Weight.Sign() <= 0
		if item.Weight.Sign() <= 0 || room != nil && room.Less(item.Weight) {
			continue
		}
		if order := CompareDensity(item, best); found.Best < 0 || order > 0 || order == 0 && item.Weight.Less(best.Weight) {
			found.Best, best = i, item
		}
	}
	return found, nil
}

// surveySmall multiplies without checking, and says afterwards in the Small
// field whether that was safe.
func surveySmall(m *meter.Meter, items []Item, room int64) (Survey, error) {
	// An item of weight 0 and profit -1 loses to every real item.
	found, best := Survey{Best: -1}, Item{Profit: -1}
	var seen extremes
	for start := 0; start < len(items); start += meter.Batch {
		batch := items[start:min(start+meter.Batch, len(items))]
		for from := 0; from < len(batch); from += BlockSize {
			block := batch[from:min(from+BlockSize, len(batch))]
			if cheap, both, ok := cheapFast(block, best, 0); ok && cheap == 0 {
				seen.weights, seen.profits = seen.weights|both.Weight, seen.profits|both.Profit
				continue
			}
			for i := 0; i < len(block); i++ {
				i += seen.skipWorse(block[i:], best)
				if i < len(block) && uint64(block[i].Weight-1) < uint64(room) {
					found.Best, best = start+from+i, block[i]
				}
			}
		}
		if err := m.Spend(len(batch) / 2); err != nil {
			return Survey{}, err
		}
	}
	found.Heaviest, found.Richest = wide.Of(seen.weights).Plus(1), wide.Of(seen.profits).Plus(1)
	found.Small = bits.Len64(uint64(seen.weights))+bits.Len64(uint64(seen.profits)) <= 61
	return found, nil
}

// extremes gathers the bits of the weights less 1, which are all set by one that
// is not positive, and of the profits' magnitudes.
type extremes struct{ weights, profits int64 }

// skipWorse returns the index of the first item that is denser than best,
// or as dense and lighter. It is the solver's first pass over every item.
func (e *extremes) skipWorse(items []Item, best Item) int {
	weights, profits, i := e.weights, e.profits, 0
	for ; i < len(items); i++ {
		weight, profit := items[i].Weight, items[i].Profit
		weights, profits = weights|(weight-1), profits|(profit^profit>>63)
		if best.Profit*weight-profit*best.Weight+(weight-best.Weight)>>63 < 0 {
			break
		}
	}
	e.weights, e.profits = weights, profits
	return i
}

// WideWork is the cost, in the meter's units, of a step in wide numbers.
const WideWork = 16
