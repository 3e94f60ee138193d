package group

import (
	"math"
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
)

// A Candidate is an item that may be in a better solution.
type Candidate struct {
	Path
	Lower int64 // no solution that holds this item costs less
	Item  int
}

// A Pass is the candidates of a list or of a scan.
type Pass struct {
	meter *meter.Meter
	list  []Candidate
	scan  *Scan
}

// Over returns a pass over a list.
func Over(m *meter.Meter, list []Candidate) Pass { return Pass{meter: m, list: list} }

// Pass returns a pass over the scan.
func (sc *Scan) Pass() Pass { return Pass{scan: sc} }

// Each shows the candidates to visit, a batch at a time.
func (p Pass) Each(visit func(batch []Candidate)) (err error) {
	if p.scan != nil {
		return p.scan.Each(visit)
	}
	for list := p.list; len(list) > 0 && err == nil; {
		batch := list[:min(meter.Batch, len(list))]
		visit(batch)
		list, err = list[len(batch):], p.meter.Spend(len(batch))
	}
	return err
}

// A Scan finds the items that cost no more than a given amount. No cost is
// negative, so no other item is in a solution that costs only so much. An item
// whose weight is a multiple of m is left out too: copies of the best item replace it.
//
// It keeps one bit for each item and works its numbers out anew on each pass.
// That is several times cheaper than storing them, and the first few passes
// rule out nearly all items.
type Scan struct {
	*Narrow
	Most     int64 // may fall at any time
	heaviest int64 // the most that a candidate may weigh
	marks    []uint64
	batch    []Candidate
	passed   bool // there has been a pass
}

// NewScan starts a scan for the items that cost at most so much.
func NewScan(narrow *Narrow, most int64) (sc Scan, err error) {
	sc = Scan{Narrow: narrow, Most: most, heaviest: narrow.Room}
	if narrow.Loose {
		sc.heaviest = math.MaxInt64
	}
	p := narrow.Problem
	n := p.Items.Len()
	if sc.marks, err = meter.Make[uint64](p.Meter, int64(n+63)/64); err != nil {
		return sc, err
	}
	for word := range sc.marks {
		sc.marks[word] = math.MaxUint64 >> max(64*(word+1)-n, 0)
	}
	sc.batch, err = meter.Make[Candidate](p.Meter, int64(min(n, 96)))
	return sc, err
}

// Each is [Pass.Each]. It records no work, because how many items it sees while Most
// falls depends on the order of the rows, and no later choice may.
func (sc *Scan) Each(visit func([]Candidate)) error {
	read, wordsPerPoll := sc.readSmall, 1<<9
	if !sc.Problem.Small || sc.Shift > 0 {
		read, wordsPerPoll = sc.readWide, 1<<3
	}
	batch := sc.batch[:0]
	for word, marks := range sc.marks {
		if marks != 0 {
			batch = read(batch, word)
		}
		if len(batch) > 0 && (len(batch)+64 > cap(batch) || word == len(sc.marks)-1) {
			for i := 0; sc.weightless && i < len(batch); i++ {
				batch[i].Weight = 1
			}
			visit(batch)
			batch = batch[:0]
		}
		if (word+1)&(wordsPerPoll-1) == 0 {
			if err := sc.Meter.Poll(); err != nil {
				return err
			}
		}
	}
	sc.passed = true
	return nil
}

// readSmall appends the candidates of one word of marks, and unmarks the rest.
func (sc *Scan) readSmall(batch []Candidate, word int) []Candidate {
	items, marks := sc.Problem.Items.Small[64*word:], sc.marks[word]
	bestProfit, modulus := sc.Problem.BestProfit.Int64(), sc.Modulus
	if marks == math.MaxUint64 && !sc.passed {
		if marks = model.Cheap((*[model.BlockSize]model.Item)(items), model.Item{Weight: modulus, Profit: bestProfit}, sc.Most); marks == 0 {
			sc.marks[word] = 0
			return batch
		}
	}
	leastProfit := int64(-Ceiling * 2)
	if sc.Problem.Sense == model.AtMost {
		leastProfit = 1
	}
	// Every item is written, and only those that pass are counted, since a branch
	// could not be predicted.
	end, kept := len(batch), marks
	for batch = batch[:end+bits.OnesCount64(marks)]; marks != 0; marks &= marks - 1 {
		i := bits.TrailingZeros64(marks)
		weight, profit, c := items[i].Weight, items[i].Profit, &batch[end]
		cost, residue := bestProfit*weight-profit*modulus, sc.Residue(weight)
		c.Residue, c.Weight, c.Cost, c.Item = residue, weight, cost, 64*word+i
		// A negative cost is that of a denser item, which does not fit.
		fails := uint64(cost|(sc.Most-cost)|(sc.heaviest-weight)|(profit-leastProfit)|(residue-1)) >> 63
		end, kept = end+1-int(fails), kept^fails<<(i&63)
	}
	sc.marks[word] = kept
	return batch[:end]
}

// readWide is readSmall for numbers of any size.
func (sc *Scan) readWide(batch []Candidate, word int) []Candidate {
	p := sc.Problem
	for marks := sc.marks[word]; marks != 0; marks &= marks - 1 {
		i := 64*word + bits.TrailingZeros64(marks)
		item, residue := p.Items.At(i), int64(0)
		cost := RoundDown(p.Cost(item), sc.Shift)
		if cost <= sc.Most && cost >= 0 && item.Weight.Int64() <= sc.heaviest && p.Worthwhile(item) {
			residue = p.Residue(item.Weight).Int64()
		}
		if residue == 0 {
			sc.Drop(i)
		} else {
			batch = append(batch, Candidate{Path: Path{residue, item.Weight.Int64(), cost}, Item: i})
		}
	}
	return batch
}

// Drop rules an item out.
func (sc *Scan) Drop(item int) { sc.marks[item>>6] &^= 1 << (item & 63) }

// Collect stores the candidates. Where weights must repeat, it keeps only the
// best item of each weight.
func (sc *Scan) Collect() (pool []Candidate, err error) {
	p, count := sc.Problem, int64(0)
	for _, marks := range sc.marks {
		count += int64(bits.OnesCount64(marks))
	}
	var places []int32 // of each weight in the pool, from 1
	if heaviest := min(p.Heaviest.Int64(), sc.Room); heaviest < count && !sc.weightless {
		if places, err = meter.Make[int32](p.Meter, heaviest+1); err != nil {
			return nil, err
		}
		count = heaviest
	}
	if pool, err = meter.Make[Candidate](p.Meter, count); err != nil {
		return nil, err
	}
	pool = pool[:0]
	err = sc.Each(func(batch []Candidate) {
		if places == nil {
			pool = append(pool, batch...)
			return
		}
		for _, c := range batch {
			if place := places[c.Weight]; place == 0 {
				pool = append(pool, c)
				places[c.Weight] = int32(len(pool))
			} else if p.Items.Precedes(c.Item, pool[place-1].Item) {
				pool[place-1] = c
			}
		}
	})
	return pool, err
}

// Candidates returns the items that cost less than the cutoff, sorted.
func Candidates(n *Narrow, cutoff int64) ([]Candidate, error) {
	scan, err := NewScan(n, cutoff-1)
	if err != nil {
		return nil, err
	}
	pool, err := scan.Collect()
	if err != nil {
		return nil, err
	}
	return new(Sorter).Sort(n, pool)
}
