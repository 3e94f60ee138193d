package wholeunits

import (
	"cmp"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
)

// mostRows is how many equations a level has at most: for its steps, its weight
// and its profit.
const mostRows = 3

// A walk looks for counts that meet a few equations at almost no cost. It changes
// one count at a time, at random but so as to stay near, and after each step looks
// for a swap of two pieces that makes up just what is missing. A table of a
// hundred thousand swaps makes a step worth as many. It proves nothing.
type walk struct {
	meter   *meter.Meter
	columns []column
	missing [mostRows]int64
	// spent is the cost of the steps so far, as a part of what may be spent.
	spent float64

	// A swap adds a piece of one of the first columns, and removes one of another.
	// Those of one hash are chained, and 0 ends a chain.
	first []int32
	swaps []swap
}

// A column is an item whose count may change.
type column struct {
	item          int
	entries       [mostRows]int64
	hash          uint64  // of the entries; it adds up as they do
	cost          float64 // of adding a piece
	change        int64
	least, utmost int64 // bound the change
}

type swap struct {
	add, remove int16
	next        int32
}

func hashOf(entries [mostRows]int64) (hash uint64) {
	for row, entry := range entries {
		hash += uint64(entry) * (model.Scramble(int64(row)+1) | 1)
	}
	return hash
}

// run leaves the columns' changes at a solution, or runs until the meter stops it.
func (w *walk) run(work int64) error {
	for i := range w.columns {
		w.columns[i].hash = hashOf(w.columns[i].entries)
	}
	slices.SortFunc(w.columns, func(a, b column) int {
		return cmp.Or(cmp.Compare(math.Abs(a.cost), math.Abs(b.cost)), cmp.Compare(a.hash, b.hash), a.item-b.item)
	})
	swappers := w.columns[:min(len(w.columns), mostSwappers, int(math.Sqrt(float64(work/workPerSwap)))+1)]
	if err := w.listSwaps(swappers); err != nil {
		return err
	}
	var spread [mostRows]float64 // the mean square of each row's entries
	for row := range spread {
		for _, c := range swappers {
			spread[row] += float64(float64(c.entries[row]) * float64(c.entries[row]))
		}
		spread[row] = max(spread[row]/float64(len(swappers)), 1)
	}
	random, hash := rand.NewPCG(uint64(work), 0), hashOf(w.missing)
	// Left to chance, the counts would drift to their middles. So each equation has
	// a price that moves against the drift.
	var pull [mostRows]float64
	rate := pullRate / float64(len(w.columns))
	for moved := true; !moved || !w.finish(hash); {
		if err := w.meter.Spend(stepWork); err != nil {
			return err
		}
		// This is Metropolis's rule, with a uniform threshold. The cheap columns come
		// first, and are drawn more often.
		draw := random.Uint64()
		c, sign := &w.columns[draw>>32*uint64(len(w.columns))>>32>>(draw&3)], int64(draw&4)/2-1
		strain := float64(float64(sign) * c.cost * thrift)
		for row, entry := range c.entries {
			pull[row] += float64(rate * float64(w.missing[row]))
			strain += float64(float64(entry)*(float64(entry-2*sign*w.missing[row])-float64(float64(2*sign)*pull[row]))) / spread[row] / 2
		}
		if moved = c.allows(sign) && strain < float64(draw>>3&0xffff)/0x8000; moved {
			c.change, w.spent, hash = c.change+sign, w.spent+float64(float64(sign)*c.cost), hash-uint64(sign)*c.hash
			for row, entry := range c.entries {
				w.missing[row] -= sign * entry
			}
		}
	}
	return nil
}

func (c *column) allows(sign int64) bool {
	return c.least <= c.change+sign && c.change+sign <= c.utmost
}

func (w *walk) listSwaps(columns []column) (err error) {
	n := int64(len(columns))
	if w.first, err = meter.Make[int32](w.meter, 1<<bits.Len64(uint64(n*n))); err != nil {
		return err
	}
	if w.swaps, err = meter.Make[swap](w.meter, n*n+1); err != nil {
		return err
	}
	w.swaps = w.swaps[:1]
	for add := range columns {
		for remove := range columns {
			if first := w.slot(columns[add].hash - columns[remove].hash); add != remove || add == 0 {
				w.swaps, *first = append(w.swaps, swap{int16(add), int16(remove), *first}), int32(len(w.swaps))
			}
		}
	}
	return w.meter.Spend(2 * len(w.swaps))
}

func (w *walk) slot(hash uint64) *int32 {
	return &w.first[hash>>bits.LeadingZeros64(uint64(len(w.first)-1))]
}

// finish makes a swap of what is missing, whose hash is given, if one is allowed.
func (w *walk) finish(hash uint64) bool {
	for at := *w.slot(hash); at != 0; at = w.swaps[at].next {
		add, remove := &w.columns[w.swaps[at].add], &w.columns[w.swaps[at].remove]
		if add.hash-remove.hash == hash && (add == remove || add.allows(1) && remove.allows(-1)) && w.spent+add.cost-remove.cost <= 1 {
			add.change++
			remove.change--
			return true
		}
	}
	return false
}
