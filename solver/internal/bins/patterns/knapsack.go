package patterns

import (
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
)

// A knapsack adds the candidates of most worth to a load, under every rule. It
// searches depth first, in order of price per weight. Each step drops the candidates
// that no longer fit, and Dantzig's bound on the rest prunes, as does a table if there is one.
type knapsack struct {
	load
	meter  *meter.Meter
	quotas *residual // if set, the patterns under its quotas do not count

	floor     int64 // what a pattern must beat
	tolerance int64 // by how much a better one must beat the last
	best      []Lot // nil until one has
	effort    int64 // the work that is left
	searched  int64 // and that done so far
	err       error

	table *table // or nil
	// visits is nil unless the last piece and the room say all that may follow. Only those
	// of this epoch count.
	visits []visit
	epoch  int32
	stack  []candidate // the lists of the steps on the way here
	// A sketch packs the leading digits of up to 8 sizes into one word, each under a
	// guard bit, so that one subtraction finds most of what does not fit.
	shifts   []int
	lane     int
	guards   uint64
	sketches []uint64
}

// A candidate's weight is a surrogate of its sizes. So many copies fit by themselves.
type candidate struct {
	piece, row           int32
	price, weight, limit int64
	sketch               uint64
}

func newKnapsack(m *meter.Meter, p *problem) *knapsack {
	k, largest := &knapsack{load: newLoad(p), meter: m, sketches: make([]uint64, len(p.sizes))}, p.largest()
	largest = largest[:min(len(largest), 8)]
	k.lane = 64 / len(largest)
	for _, capacity := range largest {
		k.shifts = append(k.shifts, max(bits.Len64(uint64(capacity))-k.lane+1, 0))
		k.guards = k.guards<<k.lane | 1<<(k.lane-1)
	}
	for i, sizes := range p.sizes {
		k.sketches[i] = k.sketch(sizes)
	}
	return k
}

func (k *knapsack) sketch(sizes []int64) (word uint64) {
	for d, shift := range k.shifts {
		word = word<<(k.lane&63) | uint64(sizes[d])>>(shift&63)
	}
	return word
}

// enlist adds a piece to a list of candidates, if the load has room for it.
func (k *knapsack) enlist(list []candidate, piece int, price, weight, limit int64) []candidate {
	if limit = k.admits(piece, limit); limit > 0 {
		list = append(list, candidate{int32(piece), 0, price, weight, limit, k.sketches[piece]})
	}
	return list
}

// byDensity is the order that a list must have. Every price is positive.
func byDensity(a, b candidate) int {
	switch {
	case wide.ProductAtMost(b.price, a.weight, a.price, b.weight, 1):
		return -1
	case wide.ProductAtMost(a.price, b.weight, b.price, a.weight, 1):
		return 1
	}
	return int(a.piece - b.piece)
}

// begin starts a search, which reports whether it ran to the end by an effort above 0.
func (k *knapsack) begin(floor, effort int64) {
	k.floor, k.effort, k.best, k.err = floor, effort, nil, nil
}

// dantzig bounds what a list earns in so much space.
func dantzig(list []candidate, space int64) (worth int64) {
	for i := range list {
		c := &list[i]
		if all := c.limit * c.weight; all <= space {
			space, worth = space-all, worth+c.limit*c.price
			continue
		}
		high, low := bits.Mul64(uint64(space), uint64(c.price))
		part, _ := bits.Div64(high, low, uint64(c.weight))
		return worth + int64(part)
	}
	return worth
}

// extend tries each candidate as the next in the load, with only later ones after it.
func (k *knapsack) extend(list []candidate, space, worth int64) {
	for ; len(list) > 0 && k.effort > 0 && k.mayBeat(list, space, k.floor-worth); list = list[1:] {
		k.take(list, space, worth)
	}
}

// mayBeat reports whether a list might earn more than need.
func (k *knapsack) mayBeat(list []candidate, space, need int64) bool {
	return (k.table == nil || k.table.most(list[0].row, k.room) > need) && dantzig(list, space) > need
}

// take tries each positive count of the first candidate.
func (k *knapsack) take(list []candidate, space, worth int64) {
	c, piece, rest := &list[0], int(list[0].piece), list[1:]
	for count := k.admits(piece, c.limit); count > 0 && k.spend(12); count-- {
		space, worth := space-count*c.weight, worth+count*c.price
		if c.limit > 1 && worth+dantzig(rest, space) <= k.floor {
			return // fewer of the densest only lower the bound
		}
		k.add(piece, count)
		mark := len(k.stack)
		if len(rest) > 0 && (k.table == nil || worth+k.table.most(rest[0].row, k.room) > k.floor) && k.isNew(piece, worth) {
			k.extend(k.fitting(rest, piece), space, worth)
		}
		k.stack = k.stack[:mark]
		k.consider(worth)
		k.undo()
	}
}

// A visit is a search that went on from a last piece and a room, with so much worth.
type visit struct {
	room         uint64
	worth        int64
	piece, epoch int32
}

// isNew reports false if the search has been here before with as much worth, since round
// sizes fill the same room in very many ways. It overlooks noise, which adds up to less
// than the tolerance. Only lots that were free of every quota have seen all that follows.
func (k *knapsack) isNew(piece int, worth int64) bool {
	if k.visits == nil {
		return true
	}
	room := k.sketch(k.room)
	v := &k.visits[model.Scramble(int64(room^model.Scramble(int64(piece))))%visitSlots]
	if v.epoch == k.epoch && v.room == room && int(v.piece) == piece && worth <= v.worth+k.tolerance/int64(len(k.sizes)) {
		return false
	}
	if len(k.quotas.quotas) == 0 || k.quotas.isFree(k.kind, bins.Tidy(k.lots)) {
		*v = visit{room, worth, int32(piece), k.epoch}
	}
	return true
}

// consider makes the load the best so far, if it is.
func (k *knapsack) consider(worth int64) {
	if worth <= k.floor {
		return
	}
	if lots := bins.Tidy(k.lots); k.quotas == nil || k.quotas.isFree(k.kind, lots) {
		k.floor, k.best = worth+k.tolerance, lots
	}
}

// fitting pushes the candidates that may still fit, now that a piece has gone in.
func (k *knapsack) fitting(list []candidate, piece int) []candidate {
	if cap(k.stack)-len(k.stack) < len(list) {
		if k.err = meter.Afford[candidate](k.meter, 2*cap(k.stack)+len(list)); k.err != nil {
			k.effort = 0
			return nil
		}
		k.stack = slices.Grow(k.stack, cap(k.stack)+len(list))
	}
	k.spend(len(list))
	room, guards, n := k.sketch(k.room)|k.guards, k.guards, 0
	kept := k.stack[len(k.stack):][:len(list)]
	for i := range list {
		if kept[n] = list[i]; (room-list[i].sketch)&guards == guards {
			n++
		}
	}
	if kept = kept[:n]; k.restricted {
		n = 0
		for i := range kept {
			if other := int(kept[i].piece); !k.clash(piece, other) && (len(k.groupsOf[piece]) == 0 || k.admits(other, 1) > 0) {
				kept[n] = kept[i]
				n++
			}
		}
	}
	k.stack = k.stack[:len(k.stack)+n]
	return kept[:n]
}

// spend counts work, and reports whether to go on.
func (k *knapsack) spend(work int) bool {
	if k.effort <= 0 || k.err != nil {
		return false
	}
	k.searched += int64(work)
	if k.effort, k.err = k.effort-int64(work), k.meter.Spend(work); k.err != nil {
		k.effort = 0
	}
	return k.effort > 0
}
