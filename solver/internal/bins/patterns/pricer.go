package patterns

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A pricer finds the free patterns that are worth most at given prices. That is
// a bounded knapsack with some solutions ruled out, so it searches depth first,
// under the bounds of a table.
type pricer struct {
	table
	meter *meter.Meter
	r     *residual

	kind        int
	lots, best  []Lot
	floor       int64 // what a pattern must beat
	tolerance   int64 // by how much a better one must beat the last
	steps, stop int64
	err         error
	leaders     []leader
	uses        []int // how many of the patterns found have each piece

	// A problem that is not plain needs a knapsack with rules, which may be too hard
	// to finish. It is allowed so much effort, and then says whether it was complete.
	knapsack *knapsack
	list     []candidate
	effort   int64
	complete bool
}

// A leader is the longest item of some patterns, and a bound on their worth.
type leader struct {
	item int
	most int64
}

func newPricer(m *meter.Meter, p *problem) *pricer {
	pr := &pricer{meter: m, uses: make([]int, len(p.lengths)), complete: true}
	if !p.plain {
		pr.knapsack = newKnapsack(m, p)
	}
	for _, s := range p.kinds {
		pr.longest = max(pr.longest, s.Length)
	}
	pr.grain = max(bits.Len64(uint64(pr.longest))-firstWidthBits, 0)
	return pr
}

// load lists the items of a residual.
func (p *pricer) load(r *residual) {
	p.r, p.items = r, p.items[:0]
	for i, length := range r.lengths {
		if limit := atMost(r.wanted[i], p.longest/length); limit > 0 {
			p.items = append(p.items, item{piece: i, length: length, limit: limit})
		}
	}
}

// scale returns the power of two that makes whole prices of the duals, as large
// as lets every sum fit.
func (p *pricer) scale(d duals) int {
	total := max(1, slices.Max(d.bins))
	for _, it := range p.items {
		total += float64(float64(it.limit) * d.pieces[it.piece])
	}
	_, exponent := math.Frexp(total)
	return 60 - exponent
}

// price returns patterns that are worth more than their bins under the duals, and
// a certificate without its rate. If it is complete and returns none, there is none.
func (p *pricer) price(d duals, scale int) (found []*Pattern, c certificate, err error) {
	c.prices, c.worths = make([]wide.Int, len(d.pieces)), make([]wide.Int, len(d.bins))
	for j := range p.items {
		// A piece of no worth may still free a pattern from a quota. A price of 1
		// lets the search add it.
		it := &p.items[j]
		it.price = max(int64(math.Ldexp(d.pieces[it.piece], scale)), 1)
		c.prices[it.piece] = wide.Of(it.price)
	}
	p.tolerance, p.err, p.complete = int64(math.Ldexp(priceTolerance, scale)), nil, true
	floors := make([]int64, len(d.bins))
	for k, due := range d.bins {
		floors[k] = int64(math.Ldexp(max(due, 0), scale)) + p.tolerance
	}
	if !p.r.plain {
		found, err = p.priceByRules(floors, c.worths)
		return found, c, err
	}
	if err := p.fill(p.meter); err != nil {
		return nil, c, err
	}
	clear(p.uses)
	var steps int64
	for p.kind = range d.bins {
		if p.r.supply[p.kind].high.IsZero() {
			continue
		}
		floor := floors[p.kind]
		if err := p.findBest(floor); err != nil {
			return nil, c, err
		}
		c.worths[p.kind], steps = wide.Of(p.floor), steps+p.steps
		if len(p.best) > 0 {
			found = p.findOthers(found, floor)
		}
	}
	if steps*cellsPerStep*4 < p.size(p.grain) && p.longest>>p.grain > leastWidth {
		p.grain++
	}
	return found, c, p.err
}

// findBest searches one kind to the end. When that takes longer than a finer
// table would, it starts again with one.
func (p *pricer) findBest(floor int64) error {
	p.floor, p.best = floor, p.best[:0]
	for {
		p.steps, p.stop = 0, math.MaxInt64
		if finer := p.size(max(p.grain-1, 0)); p.grain > 0 && finer < maxCells && (finer <= int64(cap(p.cells)) || finer*32 < p.meter.Available()) {
			p.stop = 2 * finer / cellsPerStep
		}
		p.rankLeaders()
		if p.grain == 0 && len(p.leaders) > 0 {
			// An exact table's bound is usually met. Asking for that at once saves
			// climbing to it, one slightly better pattern after another.
			reached, hoped := p.floor, max(p.floor, p.leaders[0].most-p.tolerance-1)
			p.floor = hoped
			if p.lead(p.leaders[0]); p.floor == hoped {
				p.floor = reached
			}
		}
		for _, l := range p.leaders {
			p.lead(l)
		}
		if p.steps < p.stop || p.err != nil {
			return p.err
		}
		p.grain--
		if err := p.fill(p.meter); err != nil {
			return err
		}
	}
}

// findOthers adds the best pattern, and good ones that share few pieces with it
// and with each other: those can enter the basis together.
func (p *pricer) findOthers(found []*Pattern, floor int64) []*Pattern {
	keep := func() {
		found = append(found, p.r.filled(&Pattern{Kind: p.kind, Lots: slices.Clone(p.best)}))
		for _, lot := range p.best {
			p.uses[lot.Piece]++
		}
	}
	keep()
	first := p.best[0].Piece
	budget := p.size(p.grain)/cellsPerStep*2 + 1000
	for _, l := range p.leaders {
		if piece := p.items[l.item].piece; piece == first || p.uses[piece] >= maxUses || budget <= 0 {
			continue
		}
		p.floor, p.best, p.steps, p.stop = floor, p.best[:0], 0, budget/4+100
		if p.lead(l); len(p.best) > 0 {
			keep()
		}
		budget -= p.steps
	}
	clear(p.uses)
	return found
}

// rankLeaders lists the items that may begin a pattern above the floor, the most
// promising first.
func (p *pricer) rankLeaders() {
	p.leaders = p.leaders[:0]
	room := p.r.kinds[p.kind].Length
	for j := p.firstFit(0, room); j < len(p.items); j++ {
		it, rest := &p.items[j], j
		if it.limit == 1 {
			rest++
		}
		if most := it.price + p.most(rest, room-it.length); most > p.floor {
			p.leaders = append(p.leaders, leader{j, most})
		}
	}
	slices.SortFunc(p.leaders, func(a, b leader) int { return cmp.Or(cmp.Compare(b.most, a.most), a.item-b.item) })
}

func (p *pricer) lead(l leader) {
	if l.most > p.floor {
		p.take(l.item, p.r.kinds[p.kind].Length, 0)
	}
}

// take tries each count of an item, and the shorter items after it.
func (p *pricer) take(j int, room, worth int64) {
	it := &p.items[j]
	count := it.limit
	if count > 1 {
		count = min(count, room/it.length)
	}
	for ; count > 0 && p.step(); count-- {
		room, worth := room-count*it.length, worth+count*it.price
		if !p.beats(j+1, room, p.floor-worth) {
			if count > 1 && it.densest == j && p.tooThin(j+1, room, p.floor-worth) {
				return // fewer of the densest item only lower Dantzig's bound
			}
			continue
		}
		p.lots = append(p.lots, Lot{Piece: it.piece, Count: count})
		for next := p.firstFit(j+1, room); next < len(p.items) && p.steps < p.stop && p.beats(next, room, p.floor-worth); next++ {
			if p.uses[p.items[next].piece] < maxUses {
				p.take(next, room, worth)
			}
		}
		if worth > p.floor && p.r.isFree(p.kind, p.lots) {
			p.floor, p.best = worth+p.tolerance, append(p.best[:0], p.lots...)
		}
		p.lots = p.lots[:len(p.lots)-1]
	}
}

// step counts a step of the search, and reports whether to go on.
func (p *pricer) step() bool {
	if p.steps++; p.err == nil {
		if p.err = p.meter.Spend(3); p.err != nil {
			p.stop = 0
		}
	}
	return p.steps < p.stop && p.err == nil
}
