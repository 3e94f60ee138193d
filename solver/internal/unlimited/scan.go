package unlimited

import (
	"math"
	"math/bits"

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

// A pass shows some candidates to visit, a batch at a time.
type pass func(visit func(batch []candidate)) error

// over returns a pass over a list.
func over(m *meter.Meter, list []candidate) pass {
	return func(visit func([]candidate)) error {
		for start := 0; start < len(list); start += meter.Batch {
			batch := list[start:min(start+meter.Batch, len(list))]
			visit(batch)
			if err := m.Spend(len(batch)); err != nil {
				return err
			}
		}
		return nil
	}
}

// A scan finds the types that lose no more than a given amount. No loss is
// negative, so no other type is in a solution that loses only so much. A type
// whose weight is a multiple of m is left out too: copies of the base replace it.
//
// It keeps one bit for each type and works its numbers out anew on each pass.
// That is several times cheaper than storing them, and the first few passes
// rule out nearly all types.
type scan struct {
	*ring
	problem *problem
	shift   int
	most    int64 // may fall at any time
	marks   []uint64
	batch   []candidate
}

func (p *problem) newScan(r *ring, shift int, most int64) (sc scan, err error) {
	sc = scan{ring: r, problem: p, shift: shift, most: most}
	n := p.items.Len()
	if sc.marks, err = meter.Make[uint64](p.meter, int64(n+63)/64); err != nil {
		return sc, err
	}
	for word := range sc.marks {
		sc.marks[word] = math.MaxUint64 >> max(64*(word+1)-n, 0)
	}
	sc.batch, err = meter.Make[candidate](p.meter, int64(min(n, 96)))
	return sc, err
}

// each is a pass. It records no work, because how many types it sees while most
// falls depends on the order of the rows, and no later choice may.
func (sc *scan) each(visit func([]candidate)) error {
	read, wordsPerPoll := sc.readSmall, 1<<9
	if !sc.problem.Small || sc.shift > 0 {
		read, wordsPerPoll = sc.readWide, 1<<3
	}
	batch := sc.batch[:0]
	for word, marks := range sc.marks {
		if marks != 0 {
			batch = read(batch, word)
		}
		if len(batch) > 0 && (len(batch)+64 > cap(batch) || word == len(sc.marks)-1) {
			visit(batch)
			batch = batch[:0]
		}
		if (word+1)&(wordsPerPoll-1) == 0 {
			if err := sc.problem.meter.Poll(); err != nil {
				return err
			}
		}
	}
	return nil
}

// readSmall appends the candidates of one word of marks, and unmarks the rest.
func (sc *scan) readSmall(batch []candidate, word int) []candidate {
	items := sc.problem.items.Small[64*word:]
	baseProfit, period, most := sc.problem.baseProfit.Int64(), sc.period, sc.most
	marks, kept := sc.marks[word], uint64(0)
	if marks == math.MaxUint64 {
		marks <<= skipLosers(items[:64], baseProfit, period, most)
	}
	heaviest, leastProfit := sc.heaviest(), int64(math.MinInt64)
	if sc.problem.sense == model.AtMost {
		leastProfit = 1
	}
	for ; marks != 0; marks &= marks - 1 {
		i := bits.TrailingZeros64(marks)
		item := items[i]
		loss := baseProfit*item.Weight - item.Profit*period
		// A negative loss is that of a denser type, which does not fit.
		if loss > most || loss < 0 || item.Weight > heaviest || item.Profit < leastProfit {
			continue
		}
		if step := sc.step(item.Weight); step != 0 {
			batch = sc.add(batch, part{step, item.Weight, loss}, 64*word+i)
			kept |= 1 << (i & 63)
		}
	}
	sc.marks[word] = kept
	return batch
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

// readWide is readSmall for numbers of any size.
func (sc *scan) readWide(batch []candidate, word int) []candidate {
	p := sc.problem
	for marks := sc.marks[word]; marks != 0; marks &= marks - 1 {
		i := 64*word + bits.TrailingZeros64(marks)
		item, step := p.items.At(i), int64(0)
		loss := roundDown(p.loss(item), sc.shift)
		if loss <= sc.most && loss >= 0 && item.Weight.Int64() <= sc.heaviest() && p.worthwhile(item) {
			step = p.step(item.Weight).Int64()
		}
		if step == 0 {
			sc.drop(i)
		} else {
			batch = sc.add(batch, part{step, item.Weight.Int64(), loss}, i)
		}
	}
	return batch
}

// add writes the fields in place, since append would stall on a copy of them.
func (sc *scan) add(batch []candidate, piece part, item int) []candidate {
	if sc.weightless {
		piece.weight = 1
	}
	batch = batch[:len(batch)+1]
	c := &batch[len(batch)-1]
	c.part, c.item = piece, item
	return batch
}

func (sc *scan) drop(item int) { sc.marks[item>>6] &^= 1 << (item & 63) }

// collect stores the candidates. Where weights must repeat, it keeps only the
// best type of each weight.
func (sc *scan) collect() (pool []candidate, err error) {
	p, count := sc.problem, int64(0)
	for _, marks := range sc.marks {
		count += int64(bits.OnesCount64(marks))
	}
	var places []int32 // of each weight in the pool, from 1
	if heaviest := min(p.Heaviest.Int64(), sc.room); heaviest < count && !sc.weightless {
		if places, err = meter.Make[int32](p.meter, heaviest+1); err != nil {
			return nil, err
		}
		count = heaviest
	}
	if pool, err = meter.Make[candidate](p.meter, count); err != nil {
		return nil, err
	}
	pool = pool[:0]
	err = sc.each(func(batch []candidate) {
		if places == nil {
			pool = append(pool, batch...)
			return
		}
		for _, c := range batch {
			if place := places[c.weight]; place == 0 {
				pool = append(pool, c)
				places[c.weight] = int32(len(pool))
			} else if p.precedes(c.item, pool[place-1].item) {
				pool[place-1] = c
			}
		}
	})
	return pool, err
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
