// Package sharing shares given pieces among given bins, so that each bin's weight falls
// in a window. It serves split and fill where the master of patterns does poorly: with
// many pieces in a bin, and with a floor on a bin's weight or pieces.
package sharing

import (
	"cmp"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/priority"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
)

// A Layout puts each copy of some pieces into a bin. The total of each size, over
// the copies or over the bins, must be within binlimit.Size.
type Layout struct {
	meter     *meter.Meter
	rules     *bins.Rules
	minPieces int64
	plain     bool // whether a bin has no rule but its weight
	random    *rand.Rand
	copies    []copyOf // heaviest first
	first     []int    // the place of each piece among them
	home      []int32  // the bin of each copy
	loads     []load
}

// A copyOf is one copy of a piece. Copies of one class can stand in for each other.
type copyOf struct {
	weight       int64
	piece, class int32
}

// New deals the lots into one bin for each of the kinds, which are listed smallest first.
// Each copy goes to the bin with the most room that takes it, or else breaks the rules.
func New(m *meter.Meter, r *bins.Rules, lots []bins.Lot, kinds []int, minPieces int64) (*Layout, error) {
	l := &Layout{meter: m, rules: r, minPieces: minPieces, random: rand.New(rand.NewPCG(1, 1)), loads: make([]load, len(kinds))}
	l.plain = minPieces == 0 && r.IsPlain()
	if err := l.list(lots); err != nil {
		return nil, err
	}
	roomiest := priority.Queue[int32]{Order: func(a, b int32) int { return cmp.Or(cmp.Compare(l.loads[a].excess, l.loads[b].excess), int(a-b)) }}
	for b, kind := range kinds {
		l.loads[b] = l.empty(kind)
		roomiest.Add(int32(b))
	}
	lacking := minPieces * int64(len(kinds))
	var tried []int32
	for i, c := range l.copies {
		l.home[i], tried = 0, tried[:0]
		for placed := false; !placed && roomiest.Len() > 0; {
			tried = append(tried, roomiest.Take())
			l.home[i] = tried[len(tried)-1]
			bin := &l.loads[l.home[i]]
			placed = l.admits(bin, c) && (bin.pieces < minPieces || lacking < int64(len(l.copies)-i))
		}
		if l.loads[l.home[i]].pieces < minPieces {
			lacking--
		}
		l.put(&l.loads[l.home[i]], c)
		for _, b := range tried {
			if l.loads[b].pieces != r.MaxPieces || r.MaxPieces == 0 {
				roomiest.Add(b)
			}
		}
		if err := m.Spend(16 * len(tried)); err != nil {
			return nil, err
		}
	}
	return l, nil
}

func (l *Layout) list(lots []bins.Lot) (err error) {
	type keyed struct {
		bins.Lot
		weight int64
	}
	r, order, total := l.rules, make([]keyed, len(lots)), int64(0)
	for i, lot := range lots {
		order[i], total = keyed{lot, r.Pieces[lot.Piece].Sizes[0]}, total+lot.Count
	}
	compare := func(a, b keyed) int {
		if a.weight != b.weight {
			return cmp.Compare(b.weight, a.weight)
		}
		if l.plain {
			return 0
		}
		return cmp.Or(slices.Compare(r.Pieces[b.Piece].Sizes, r.Pieces[a.Piece].Sizes), r.Compare(a.Piece, b.Piece))
	}
	const perCopy = 64 // here, in a clone, and in the queue that evens them
	if err := cmp.Or(l.meter.Reserve(perCopy*total), meter.Sort(l.meter, order, compare)); err != nil {
		return err
	}
	l.copies, l.home, l.first = make([]copyOf, 0, total), make([]int32, total), make([]int, len(r.Pieces))
	class := int32(0)
	for i, lot := range order {
		if i > 0 && compare(order[i-1], lot) != 0 {
			class++
		}
		l.first[lot.Piece] = len(l.copies)
		for range lot.Count {
			l.copies = append(l.copies, copyOf{lot.weight, int32(lot.Piece), class})
		}
	}
	return nil
}

// Clone returns a layout that can change by itself.
func (l *Layout) Clone() *Layout {
	clone := *l
	clone.home, clone.loads = slices.Clone(l.home), slices.Clone(l.loads)
	for b, own := range l.loads {
		clone.loads[b].room, clone.loads[b].held = slices.Clone(own.room), maps.Clone(own.held)
	}
	return &clone
}

// Equal reports whether a clone still has every copy in the same bin.
func (l *Layout) Equal(clone *Layout) bool { return slices.Equal(l.home, clone.home) }

// Extremes returns the least and the greatest excess of a bin, and whether all keep
// the rules. A bin's excess is its weight less its capacity.
func (l *Layout) Extremes() (least, most int64, lawful bool) {
	least, most, lawful = Far, -Far, true
	for b := range l.loads {
		least, most, lawful = min(least, l.loads[b].excess), max(most, l.loads[b].excess), lawful && l.keeps(b, Anything)
	}
	return least, most, lawful
}

// Plan returns a batch for each bin, with the lots in the pieces' order.
func (l *Layout) Plan() []bins.Batch {
	plan := make([]bins.Batch, len(l.loads))
	for b := range plan {
		plan[b] = bins.Batch{Pattern: &bins.Pattern{Kind: l.loads[b].kind}, Bins: wide.Of(1)}
	}
	for piece, i := range l.first {
		for ; i < len(l.copies) && int(l.copies[i].piece) == piece; i++ {
			if p := plan[l.home[i]].Pattern; len(p.Lots) > 0 && p.Lots[len(p.Lots)-1].Piece == piece {
				p.Lots[len(p.Lots)-1].Count++
			} else {
				p.Lots = append(p.Lots, bins.Lot{Piece: piece, Count: 1})
			}
		}
	}
	return plan
}

// Follow takes over a plan that places every copy, in bins that are all of one kind.
func (l *Layout) Follow(plan []bins.Batch) {
	for b := range l.loads {
		l.loads[b] = l.empty(l.loads[b].kind)
	}
	next, b := slices.Clone(l.first), int32(0)
	for _, batch := range plan {
		for range batch.Bins.Int64() {
			for _, lot := range batch.Lots {
				for range lot.Count {
					l.home[next[lot.Piece]] = b
					l.put(&l.loads[b], l.copies[next[lot.Piece]])
					next[lot.Piece]++
				}
			}
			b++
		}
	}
}
