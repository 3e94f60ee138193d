package unlimited

import (
	"cmp"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
)

// A shortList is the textbook branch and bound, in 64 bits, for a few items. If
// their densities differ, as those of one product's packs do, it ends within a
// few dozen nodes, before another method has set up its tables.
type shortList struct {
	// items are the densest first. There are none if the list is not short.
	items []listed
	// largest is the capacity up to which no bound can overflow.
	largest int64
	// patience is how many more nodes the searches may take than lookups in a table
	// would. At 0 the list is given up, and later capacities make such a table.
	patience int
}

type listed struct {
	model.Item
	index int
}

func newShortList(in *group.Instance) (l shortList) {
	const bits = 60
	spare := bits - in.Heaviest.BitLen() - in.Richest.BitLen()
	if len(in.Items.Small) > fewItems || spare <= in.Heaviest.BitLen() {
		return l
	}
	// A profit is at most (capacity + heaviest)·richest, and a bound multiplies one
	// by a weight.
	l = shortList{items: make([]listed, 0, len(in.Items.Small)), largest: 1 << spare, patience: shortPatience}
	for i, item := range in.Items.Small {
		if in.Sense != model.AtMost || item.Profit > 0 {
			l.items = append(l.items, listed{item, i})
		}
	}
	slices.SortFunc(l.items, func(a, b listed) int {
		return cmp.Or(cmp.Compare(b.Profit*a.Weight, a.Profit*b.Weight), cmp.Compare(b.Weight, a.Weight), a.index-b.index)
	})
	return l
}

// solve reports whether it settled the capacity within shortNodes.
func (l *shortList) solve(in *group.Instance, capacity wide.Int, best *portfolio.Incumbent) (bool, error) {
	if len(l.items) == 0 || l.patience <= 0 || !capacity.Less(wide.Of(l.largest)) {
		return false, nil
	}
	d := descent{items: l.items, sense: in.Sense}
	d.visit(0, capacity.Int64(), 0)
	if err := in.Meter.Spend(d.nodes); err != nil || d.nodes > shortNodes {
		l.patience -= shortPatience / 2
		return false, err
	}
	l.patience = min(l.patience+lookupNodes-d.nodes, shortPatience)
	if !d.found {
		best.Open(wide.Int{}, wide.Int{}, methodBranch)
		return true, nil
	}
	var room [fewItems]model.Pick
	picks := room[:0]
	for i, item := range l.items {
		if d.best[i] > 0 {
			picks = append(picks, model.Pick{Item: item.index, Count: wide.Of(d.best[i])})
		}
	}
	best.Open(wide.Of(d.profit-1), wide.Of(d.profit), methodBranch)
	return best.Offer(wide.Of(d.profit), picks), nil
}

// A descent is one search of a short list.
type descent struct {
	items        []listed
	sense        model.Sense
	counts, best [fewItems]int64
	found        bool
	profit       int64 // of best
	nodes        int
}

// visit chooses the count of item k, and then of those after it, for the room left.
func (d *descent) visit(k int, room, profit int64) {
	item := d.items[k]
	count := room / item.Weight
	room, profit = room-count*item.Weight, profit+count*item.Profit
	switch last := k == len(d.items)-1; {
	case room == 0, last && d.sense == model.AtMost:
		d.offer(k, count, profit)
	case d.sense == model.AtLeast:
		d.offer(k, count+1, profit+item.Profit)
	}
	for ; k+1 < len(d.items) && count >= 0; count-- {
		// The room left earns at most the next item's density. That is no more than
		// this item's, so the bound only falls with the count.
		next := d.items[k+1]
		if d.nodes++; d.nodes > shortNodes || d.found && (profit-d.profit-1)*next.Weight+room*next.Profit < 0 {
			return
		}
		d.counts[k] = count
		d.visit(k+1, room, profit)
		room, profit = room+item.Weight, profit-item.Profit
	}
}

// offer considers the solution that ends with a count of item k.
func (d *descent) offer(k int, count, profit int64) {
	if !d.found || profit > d.profit {
		d.found, d.profit, d.best = true, profit, d.counts
		d.best[k] = count
		clear(d.best[k+1:])
	}
}
