package group

import (
	"math"
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/base/model"
)

// A Candidate is an item that may be in a better solution.
type Candidate struct {
	Path
	Lower int64 // no solution that holds this item costs less
	Item  int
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
	Most  int64 // may fall at any time
	marks []uint64
	short bool // every weight and profit is below 2³¹
	batch [16]Candidate
}

// NewScan starts a scan for the items that cost at most so much.
func NewScan(narrow *Narrow, most int64) Scan {
	n := narrow.Problem.Items.Len()
	sc := Scan{Narrow: narrow, Most: most, short: max(narrow.Problem.Heaviest.BitLen(), narrow.Problem.Richest.BitLen()) < 32}
	Resize(sc.Tab, &sc.marks, (n+63)/64)
	for word := range sc.marks {
		sc.marks[word] = math.MaxUint64 >> max(64*(word+1)-n, 0)
	}
	return sc
}

// Each shows visit the candidates of every stride-th block of items that pass the
// sieve, which may be nil. It records no work, because how many items it sees while
// Most falls depends on the order of the rows, and no later choice may.
func (sc *Scan) Each(stride int, sieve *Sieve, visit func([]Candidate)) {
	small, best := sc.Problem.Small && sc.Shift == 0, model.Item{Weight: sc.Modulus, Profit: sc.Problem.BestProfit.Int64()}
	for word := 0; word < len(sc.marks) && sc.Err == nil; word += stride {
		marks := sc.marks[word]
		if small && bits.OnesCount64(marks) > fewMarks {
			block := sc.Problem.Items.Small[64*word:]
			if len(block) >= model.BlockSize {
				marks &= model.Cheap((*[model.BlockSize]model.Item)(block), best, sc.Most)
			}
			if sc.marks[word] = marks; sieve != nil && bits.OnesCount64(marks) > fewMarks {
				marks = sc.sift(*sieve, block, marks, best)
			}
		}
		for marks != 0 {
			var size int
			if small {
				size, marks = sc.readSmall(word, marks)
			} else {
				size, marks = sc.readWide(word, marks)
			}
			for i := 0; sc.weightless && i < size; i++ {
				sc.batch[i].Weight = 1
			}
			visit(sc.batch[:size])
		}
		if word&511 == 511 || !small && word&7 == 7 {
			sc.Check(sc.Meter.Poll())
		}
	}
}

// So few marks are read one by one sooner than their block is sifted.
const fewMarks = 4

// readSmall fills the batch with the candidates among some marks of a word, and
// returns their number and the marks that it has not reached.
func (sc *Scan) readSmall(word int, marks uint64) (size int, left uint64) {
	items, bestProfit, leastProfit, heaviest := sc.Problem.Items.Small[64*word:], sc.Problem.BestProfit.Int64(), int64(-2*Ceiling), sc.heaviest()
	if sc.Problem.Sense == model.AtMost {
		leastProfit = 1
	}
	// Every item is written, and only those that pass are counted, since a branch
	// could not be predicted.
	for ; marks != 0 && size < len(sc.batch); marks &= marks - 1 {
		i := bits.TrailingZeros64(marks)
		weight, profit, c := items[i].Weight, items[i].Profit, &sc.batch[size]
		cost, residue := bestProfit*weight-profit*sc.Modulus, sc.Residue(weight)
		c.Residue, c.Weight, c.Cost, c.Item = residue, weight, cost, 64*word+i
		// A negative cost is that of a denser item, which does not fit.
		fails := uint64(cost|(sc.Most-cost)|(heaviest-weight)|(profit-leastProfit)|(residue-1)) >> 63
		size, sc.marks[word] = size+1-int(fails), sc.marks[word]^fails<<(i&63)
	}
	return size, marks
}

// readWide is readSmall for numbers of any size.
func (sc *Scan) readWide(word int, marks uint64) (size int, left uint64) {
	for p := sc.Problem; marks != 0 && size < len(sc.batch); marks &= marks - 1 {
		i := 64*word + bits.TrailingZeros64(marks)
		item, residue := p.Items.At(i), int64(0)
		cost := RoundDown(p.Cost(item), sc.Shift)
		if cost <= sc.Most && cost >= 0 && item.Weight.Int64() <= sc.heaviest() && p.Worthwhile(item) {
			residue = p.Residue(item.Weight).Int64()
		}
		if residue == 0 {
			sc.Drop(i)
		} else {
			sc.batch[size], size = Candidate{Path: Path{residue, item.Weight.Int64(), cost}, Item: i}, size+1
		}
	}
	return size, marks
}

// heaviest returns the most that a candidate may weigh.
func (sc *Scan) heaviest() int64 {
	if sc.Loose {
		return math.MaxInt64
	}
	return sc.Room
}

// Drop rules an item out.
func (sc *Scan) Drop(item int) { sc.marks[item>>6] &^= 1 << (item & 63) }

// Collect stores the candidates.
func (sc *Scan) Collect() (pool []Candidate) {
	count := 0
	for _, marks := range sc.marks {
		count += bits.OnesCount64(marks)
	}
	Grow(sc.Tab, &pool, count)
	sc.Each(1, nil, func(batch []Candidate) { pool = append(pool, batch...) })
	return pool
}

// Candidates returns the items that cost less than the cutoff, sorted.
func Candidates(n *Narrow, cutoff int64) []Candidate {
	scan := NewScan(n, cutoff-1)
	return new(Sorter).Sort(n, scan.Collect())
}
