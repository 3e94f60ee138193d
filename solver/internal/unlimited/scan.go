package unlimited

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A candidate is a type that may be in a better solution.
type candidate struct {
	part
	floor int64 // no solution that holds this type loses less
	item  int
}

// A scan collects the types that lose less than a limit. No loss is negative,
// so no other type is in a solution below that limit. A type whose weight is a
// multiple of m is left out too: copies of the base replace it.
type scan struct {
	*ring
	meter *meter.Meter
	limit int64
	pool  []candidate
	// byWeight, where weights must repeat, holds each one's place in the pool
	// plus 1, so that only the best type of a weight is kept.
	byWeight []int32

	// With a grid, the scan lowers its limit by the best solution of one piece.
	grid     int64
	best     candidate
	bestLoss int64
}

func (sc *scan) run(p *problem, shift int) error {
	sc.best, sc.bestLoss = candidate{item: -1}, sc.limit-1
	if heaviest := min(p.heaviest.Int64(), sc.room); heaviest < int64(p.items.Len()) && !sc.weightless {
		var err error
		if sc.byWeight, err = meter.Make[int32](sc.meter, heaviest+1); err != nil {
			return err
		}
	}
	if !p.small || shift > 0 {
		return sc.runWide(p, shift)
	}
	leastProfit := int64(math.MinInt64)
	if p.sense == model.AtMost {
		leastProfit = 1
	}
	items, baseProfit := p.items.Small, p.baseProfit.Int64()
	for start := 0; start < len(items); start += meter.Batch {
		batch := items[start:min(start+meter.Batch, len(items))]
		for i := 0; ; i++ {
			if i += skipLosers(batch[i:], baseProfit, sc.period, sc.bestLoss); i == len(batch) {
				break
			}
			item := batch[i]
			if sc.tooHeavy(item.Weight) || item.Profit < leastProfit {
				continue
			}
			loss := baseProfit*item.Weight - item.Profit*sc.period
			step := item.Weight % sc.period
			if sc.cover {
				step = sc.distance(step, 0)
			}
			if err := sc.add(p, part{step, item.Weight, loss}, start+i); err != nil {
				return err
			}
		}
		if err := sc.meter.Spend(len(batch)); err != nil {
			return err
		}
	}
	return nil
}

// skipLosers returns the index of the first item that loses at most most.
func skipLosers(items []model.Item, baseProfit, period, most int64) int {
	for i, item := range items {
		if baseProfit*item.Weight-item.Profit*period <= most {
			return i
		}
	}
	return len(items)
}

func (sc *scan) runWide(p *problem, shift int) error {
	for i := range p.items.Len() {
		if err := sc.meter.Spend(wideWork); err != nil {
			return err
		}
		item := p.items.At(i)
		loss := roundDown(p.loss(item), shift)
		if loss > sc.bestLoss || sc.tooHeavy(item.Weight.Int64()) || !p.worthwhile(item) {
			continue
		}
		if err := sc.add(p, part{p.step(item.Weight).Int64(), item.Weight.Int64(), loss}, i); err != nil {
			return err
		}
	}
	return nil
}

func (sc *scan) tooHeavy(weight int64) bool { return weight > sc.room && !sc.loose }

func (sc *scan) add(p *problem, piece part, item int) error {
	if piece.step == 0 || piece.loss < 0 { // a type denser than the base is one that does not fit
		return nil
	}
	if sc.weightless {
		piece.weight = 1
	}
	if total := sc.finish(piece); sc.grid > 0 && total <= sc.bestLoss {
		if total < sc.bestLoss || sc.best.item < 0 || p.precedes(item, sc.best.item) {
			sc.best, sc.bestLoss, sc.limit = candidate{part: piece, item: item}, total, total-sc.grid+1
		}
	}
	if piece.loss >= sc.limit {
		return nil
	}
	if sc.byWeight != nil {
		if place := sc.byWeight[piece.weight]; place > 0 {
			if twin := &sc.pool[place-1]; p.precedes(item, twin.item) {
				twin.loss, twin.item = piece.loss, item
			}
			return nil
		}
		sc.byWeight[piece.weight] = int32(len(sc.pool) + 1)
	}
	if len(sc.pool) == cap(sc.pool) {
		if err := sc.growPool(p.items.Len()); err != nil {
			return err
		}
	}
	sc.pool = append(sc.pool, candidate{part: piece, item: item})
	return nil
}

// growPool records no work, because how far the pool grows before the limit
// falls depends on the order of the rows, and no later choice may.
func (sc *scan) growPool(most int) error {
	grown, err := meter.Make[candidate](sc.meter, int64(min(max(4*len(sc.pool), 64), most)))
	sc.pool = grown[:copy(grown, sc.pool)]
	return err
}

// precedes breaks a tie between two types: the lighter, then the more
// profitable, and only then the earlier.
func (p *problem) precedes(i, j int) bool {
	a, b := p.items.At(i), p.items.At(j)
	if order := a.Weight.Cmp(b.Weight); order != 0 {
		return order < 0
	}
	if order := a.Profit.Cmp(b.Profit); order != 0 {
		return order > 0
	}
	return i < j
}

// one is a single copy of an item.
func one(item int) model.Pick { return model.Pick{Item: item, Count: wide.Of(1)} }
