package unlimited

import (
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
)

// A shortList is the items of a small problem in order of weight, for a depth-first
// search. Where few pieces fit, as in the pricing problems of cutting stock, or the
// items are few, as one product's packs are, that ends before a table could be set up.
//
// The list serves every capacity. It leaves out the multiples of the best item's
// weight, and each item that another can replace: one with no less profit, and a
// weight that is the same or, where slack is allowed, suits the capacity better.
type shortList struct {
	keys  []int64 // an item's weight, above its index
	costs []int64
	rates []int64 // for each n, the least cost per weight of the n lightest, rounded down
	// within holds, for each range of 2^shift spaces, how many items may be of use there.
	within []int64
	shift  uint
}

// A key has so many bits for the index, and a weight few enough that no space overflows.
const indexBits, weightBits = 10, 40

func (l *shortList) weight(i int) int64 { return l.keys[i] >> indexBits }
func (l *shortList) item(i int) int     { return int(l.keys[i] & (1<<indexBits - 1)) }

func (l *shortList) build(in *group.Instance, g *group.Group) error {
	items, sense := in.Items.Small, in.Sense
	room, err := meter.Make[int64](in.Meter, 4*int64(len(items))+1)
	if err != nil {
		return err
	}
	l.keys = room[:len(items)]
	for i, item := range items {
		l.keys[i] = item.Weight<<indexBits | int64(i)
	}
	slices.Sort(l.keys)
	kept := 0
	for i, key := range l.keys {
		item := items[l.item(i)]
		if kept > 0 && (sense == model.AtMost || l.weight(kept-1) == item.Weight) && items[l.item(kept-1)].Profit >= item.Profit {
			continue
		}
		for kept > 0 && (sense == model.AtLeast || l.weight(kept-1) == item.Weight) && items[l.item(kept-1)].Profit <= item.Profit {
			kept--
		}
		l.keys[kept], kept = key, kept+1
	}
	l.price(in, g, room, kept)
	return in.Meter.Spend(2 * len(items))
}

// price makes the rest of the list in the room after its first keys.
func (l *shortList) price(in *group.Instance, g *group.Group, room []int64, size int) {
	undominated, rate, bestProfit := room[:size], g.SlackCost, in.BestProfit.Int64()
	if g.Cover { // slack fills nothing
		rate = group.Ceiling
	}
	l.shift = uint(bits.Len64(uint64(l.weight(size-1) / int64(size))))
	l.keys, l.costs, l.within, l.rates = room[:0], room[size:size], room[2*size:2*size], room[3*size:3*size+1]
	l.rates[0] = rate
	for _, key := range undominated {
		item := in.Items.Small[key&(1<<indexBits-1)]
		if g.Residue(item.Weight) == 0 || item.Profit <= 0 && in.Sense == model.AtMost {
			continue
		}
		for int64(len(l.within)) < item.Weight>>l.shift {
			l.within = append(l.within, int64(len(l.keys)))
		}
		cost := min(bestProfit*item.Weight-item.Profit*g.Modulus, group.Ceiling)
		rate = min(rate, cost/item.Weight)
		l.keys, l.costs, l.rates = append(l.keys, key), append(l.costs, cost), append(l.rates, rate)
	}
}

// search appends the pieces of the best solution that it finds in the work that it is
// worth. If that was enough, it returns a cost that no solution is below.
func (l *shortList) search(in *group.Instance, g *group.Group, capacity int64, picks []model.Pick) (_ []model.Pick, lower int64, err error) {
	copies, items := g.Capacity/g.Modulus, int64(in.Items.Len())
	if items > fewItems && copies >= fewBest || items > 1<<indexBits || !in.Small || in.Heaviest.BitLen() > weightBits {
		return picks, 0, nil
	} else if l.keys == nil {
		if err := l.build(in, g); err != nil {
			return picks, 0, err
		}
	}
	steps := shortDescent + int(min(longDescent/max(copies/2, 1), group.Product(g.Room, items)/cellsPerStep))
	d := descent{shortList: l, Group: g, cutoff: min(group.Product(g.SlackCost, g.Modulus)+1, group.Ceiling), steps: steps}
	if d.run(capacity); d.steps >= 0 {
		lower = d.cutoff
	}
	for _, i := range d.best[:d.pieces] {
		picks = group.AddPiece(picks, l.item(int(i)))
	}
	if d.lightest > 0 {
		picks = append(picks, model.Pick{Item: l.item(0), Count: wide.Of(d.lightest)})
	}
	return picks, lower, in.Meter.Spend((steps - d.steps) / 2)
}

// A descent is one search of a short list. It adds pieces from the heaviest down, so
// whatever completes a path costs at least the rate of its next piece for each unit
// of the space that is left.
type descent struct {
	*shortList
	*group.Group
	cutoff     int64
	steps      int // how many may still be taken
	path, best [mostPieces]int16
	pieces     int   // of best
	lightest   int64 // the copies of that item which end best
}

// run tries each count of the best item, from the most down.
func (d *descent) run(capacity int64) {
	n, space := len(d.keys), d.Target
	if d.Cover {
		space = -space
	}
	for ; space <= capacity && d.steps >= 0 && group.Product(d.rates[n], max(space, 0)) < d.cutoff; space += d.Modulus {
		d.extend(0, d.useful(n, space), space, 0)
	}
}

// useful returns how many of the n lightest items may be of use in a space. In a
// cover, that includes the first to overshoot, which is the cheapest.
func (d *descent) useful(n int, space int64) int {
	i := uint64(space) >> (d.shift & 63)
	if i >= uint64(len(d.within)) {
		return n
	} else if d.Cover {
		return min(n, int(d.within[i])+1)
	}
	return min(n, int(d.within[i]))
}

// extend tries every way to add the n lightest items to a path of so many pieces.
func (d *descent) extend(pieces, n int, space, cost int64) {
	d.steps -= nodeSteps
	for n > 0 && !d.Cover && d.weight(n-1) > space {
		n--
	}
	var copies int64
	if n == 1 && space > 0 { // only one count of the lightest can be best
		if copies = space / d.weight(0); d.Cover {
			copies = (space-1)/d.weight(0) + 1
		}
		n, space, cost = 0, space-copies*d.weight(0), cost+group.Product(copies, d.costs[0])
	}
	if total := cost + group.Product(d.SlackCost, max(space, -space)); total < d.cutoff && (space <= 0 || !d.Cover) {
		d.best, d.pieces, d.lightest = d.path, pieces, copies
		d.cutoff = total - d.Modulus + 1 // costs differ by multiples of m
	}
	if n == 0 || space <= 0 {
		return
	} else if pieces == mostPieces {
		d.steps = -1
		return
	}
	// If as many copies of an item fit as of the lightest, no lighter one does better.
	var enough int64
	if !d.Cover {
		enough = space / (space / d.weight(0))
	}
	for ; n > 0 && d.steps >= 0 && cost+group.Product(d.rates[n], space) < d.cutoff; n-- {
		weight, with := d.weight(n-1), cost+d.costs[n-1]
		rest := max(space-weight, 0)
		if d.steps--; with+group.Product(d.rates[d.useful(n, rest)], rest) < d.cutoff {
			d.path[pieces] = int16(n - 1)
			d.extend(pieces+1, d.useful(n, rest), space-weight, with)
		}
		if weight <= enough {
			return
		}
	}
}
