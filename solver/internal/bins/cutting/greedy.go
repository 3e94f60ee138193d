package cutting

import (
	"slices"
	"sort"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A filler looks for the fullest bar that holds the longest piece still wanted.
type filler struct {
	*residual
	live       []int // the lengths still wanted
	cuts, best []Cut
	leastRoom  int64
	tries      int // left before it settles for the best so far
	work       int
}

// finishGreedily cuts bar after bar, each as full as so many tries can make it.
// With none this is first fit decreasing, and with more it is Gupta and Ho's
// minimum bin slack. It gives up if the stock runs out or the cost reaches the
// cutoff, and reports whether it finished.
func finishGreedily(m *meter.Meter, r *residual, tries int, cutoff wide.Int) (bool, error) {
	f := filler{residual: r}
	for i, wanted := range r.wanted {
		if !wanted.IsZero() {
			f.live = append(f.live, i)
		}
	}
	for len(f.live) > 0 && r.cost.Less(cutoff) {
		pattern := f.cheapest(tries)
		if err := m.Spend(f.work + len(f.live)/16); pattern == nil || err != nil {
			return false, err
		}
		f.work = 0
		bars := r.supply[pattern.Stock].high
		for _, cut := range pattern.Cuts {
			bars = wide.Min(bars, r.wanted[cut.Piece].Div(wide.Of(cut.Count)))
		}
		batch := Batch{pattern, bars}
		if err := meter.Afford[byte](m, batch.bytes()); err != nil {
			return false, err
		}
		r.cut(batch)
		for _, cut := range pattern.Cuts {
			if at, _ := slices.BinarySearch(f.live, cut.Piece); r.wanted[cut.Piece].IsZero() {
				f.drop(at)
			}
		}
	}
	return r.cost.Less(cutoff), nil
}

// drop takes a length off the list, and moves whichever side of it is shorter.
func (f *filler) drop(at int) {
	if at < len(f.live)/2 {
		copy(f.live[1:], f.live[:at])
		f.live = f.live[1:]
	} else {
		f.live = slices.Delete(f.live, at, at+1)
	}
}

// cheapest fills a bar of each stock, and returns the one that costs least for
// the length that it yields. Bars that must be bought anyway cost nothing.
func (f *filler) cheapest(tries int) (pattern *Pattern) {
	var bestCost, bestYield int64
	for k, s := range f.stocks {
		if f.supply[k].high.IsZero() || s.Length < f.lengths[f.live[0]] {
			continue
		}
		f.leastRoom, f.tries = s.Length, tries
		f.take(0, s.Length)
		cost, yield := s.Cost, s.Length-f.leastRoom
		if f.supply[k].low.Sign() > 0 {
			cost = 0
		}
		if pattern == nil || wide.Product(cost, bestYield).Less(wide.Product(bestCost, yield)) {
			pattern, bestCost, bestYield = &Pattern{k, slices.Clone(f.best)}, cost, yield
		}
	}
	return pattern
}

// take tries each count of one live length, and the shorter ones after it. It
// reports whether to look further.
func (f *filler) take(at int, room int64) bool {
	piece := f.live[at]
	for count := atMost(f.wanted[piece], room/f.lengths[piece]); count > 0; count-- {
		f.work += 16
		f.cuts = append(f.cuts, Cut{piece, count})
		further := f.extend(at+1, room-count*f.lengths[piece])
		f.cuts = f.cuts[:len(f.cuts)-1]
		if !further {
			return false
		}
	}
	return true
}

func (f *filler) extend(from int, room int64) bool {
	from += sort.Search(len(f.live)-from, func(i int) bool { return f.lengths[f.live[from+i]] <= room })
	if from == len(f.live) {
		if room < f.leastRoom {
			f.leastRoom, f.best = room, append(f.best[:0], f.cuts...)
		}
		f.tries--
		return f.tries >= 0 && room > 0
	}
	for at := from; at < len(f.live); at++ {
		if !f.take(at, room) {
			return false
		}
	}
	return true
}
