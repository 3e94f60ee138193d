package patterns

import (
	"cmp"
	"slices"
	"sort"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
)

// A filler looks for the fullest bin that holds the longest piece still wanted.
type filler struct {
	*load
	r         *residual
	skips     []int32 // leads from each piece towards the next that is still wanted
	best      []Lot
	leastRoom int64
	// tries and misses are the patterns, and the pieces that break a rule, that it
	// may still meet before it settles for the best so far.
	tries, misses int
	work          int
}

// finishGreedily fills bin after bin, each as full as so many tries can make it.
// With none this is first fit decreasing, and with more it is Gupta and Ho's
// minimum bin slack. It gives up if the bins run out or the cost reaches the
// cutoff, and reports whether it finished.
func finishGreedily(m *meter.Meter, r *residual, tries int, cutoff wide.Int) (bool, error) {
	f := filler{load: r.scratch, r: r, skips: make([]int32, len(r.wanted)+1)}
	for i := range f.skips {
		if f.skips[i] = int32(i); i < len(r.wanted) && r.wanted[i].IsZero() {
			f.skips[i]++
		}
	}
	for f.next(0) < len(r.wanted) && r.cost.Less(cutoff) {
		pattern := f.cheapest(tries)
		if err := m.Spend(f.work); pattern == nil || err != nil {
			return false, err
		}
		f.work = 0
		batch := batchOf(pattern, r.exactBins(pattern))
		if err := meter.Afford[byte](m, batch.Bytes()); err != nil {
			return false, err
		}
		r.take(batch)
		for _, lot := range pattern.Lots {
			if r.wanted[lot.Piece].IsZero() {
				f.skips[lot.Piece]++
			}
		}
	}
	return r.cost.Less(cutoff), nil
}

// next returns the first piece, from one on, that is still wanted.
func (f *filler) next(piece int) int {
	for int(f.skips[piece]) != piece {
		f.skips[piece] = f.skips[f.skips[piece]]
		piece = int(f.skips[piece])
	}
	return piece
}

// firstFit returns the first piece, from one on, that is no longer than the room.
func (p *problem) firstFit(from int, room int64) int {
	return from + sort.Search(len(p.lengths)-from, func(i int) bool { return p.lengths[from+i] <= room })
}

// cheapest fills a bin of each kind, and returns the one that costs least for
// the length that it holds. Bins that must be paid for anyway cost nothing.
func (f *filler) cheapest(tries int) (pattern *Pattern) {
	var bestCost, bestYield int64
	for k, s := range f.kinds {
		if f.r.supply[k].high.IsZero() {
			continue
		}
		f.open(k)
		f.leastRoom, f.tries, f.misses = s.Length, tries, max(missWork/len(f.lengths), leastMisses)/(1+len(f.kinds)/16)+2
		f.take(f.next(0), s.Length)
		cost, yield := s.Cost, s.Length-f.leastRoom
		if f.r.supply[k].low.Sign() > 0 {
			cost = 0
		}
		if yield > 0 && (pattern == nil || wide.ProductAtMost(cost, bestYield, bestCost, yield, 1)) {
			pattern, bestCost, bestYield = &Pattern{Kind: k, Lots: slices.Clone(f.best)}, cost, yield
		}
	}
	return pattern
}

// take tries each count of one piece, and the shorter ones after it. It reports
// whether to look further.
func (f *filler) take(piece int, room int64) bool {
	count := f.admits(piece, f.r.wanted[piece].Int64())
	if f.work += 2; count == 0 {
		f.misses--
	}
	for ; count > 0; count-- {
		f.work += 16
		f.add(piece, count)
		further := f.extend(piece+1, room-count*f.lengths[piece])
		if f.undo(); !further {
			return false
		}
	}
	return true
}

func (f *filler) extend(from int, room int64) bool {
	tries := f.tries
	for piece := f.next(f.firstFit(from, room)); piece < len(f.lengths) && f.misses > 0; piece = f.next(piece + 1) {
		if !f.take(piece, room) {
			return false
		}
	}
	if f.tries == tries { // nothing more went in
		if f.tries--; room < f.leastRoom {
			f.leastRoom, f.best = room, append(f.best[:0], f.lots...)
		}
	}
	return f.tries >= 0 && f.misses > 0 && room > 0
}

// finishRichly is the greedy method where pieces may be left out. It fills bin after
// bin with the pieces of most profit for their length, while a bin pays for itself.
func finishRichly(m *meter.Meter, r *residual) error {
	var all []candidate
	for i, profit := range r.profits {
		if profit > 0 && !r.wanted[i].IsZero() {
			all = append(all, candidate{piece: int32(i), price: profit, weight: r.lengths[i]})
		}
	}
	slices.SortFunc(all, byDensity)
	for l := r.scratch; ; {
		var best *Pattern
		var bestRate float64
		seen := 0 // the most candidates that one bin has looked at
		for k, s := range r.kinds {
			gain := -float64(s.Cost)
			l.open(k)
			for i := 0; i < len(all) && !r.supply[k].high.IsZero(); i++ {
				seen = max(seen, i+1)
				if count := l.admits(int(all[i].piece), r.wanted[all[i].piece].Int64()); count > 0 {
					l.add(int(all[i].piece), count)
					gain += float64(float64(count) * float64(all[i].price))
				} else if len(l.lots) > 0 && i-len(l.lots) > max(missWork/len(all), leastMisses) {
					break
				}
			}
			if rate := gain / float64(s.Length); rate > bestRate {
				best, bestRate = &Pattern{Kind: k, Lots: bins.Tidy(l.lots)}, rate
			}
		}
		if best == nil {
			return nil
		}
		batch := batchOf(best, r.exactBins(best))
		if err := cmp.Or(meter.Afford[byte](m, batch.Bytes()), m.Spend(4*seen*len(r.kinds))); err != nil {
			return err
		}
		r.take(batch)
		kept := slices.DeleteFunc(all[:seen], func(c candidate) bool { return r.wanted[c.piece].IsZero() })
		all = all[seen-len(kept):]
		copy(all, kept)
	}
}
