package patterns

import (
	"cmp"
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/relax/lp"
)

// A pricer finds free patterns that are worth more than their bins at given prices.
// It has its own knapsack, because it must skip the patterns under a quota and return
// many at once.
type pricer struct {
	*knapsack
	items []candidate // the pieces that are still wanted
	list  []candidate // those that fit a kind, densest first
	uses  []int       // how many of the patterns found have each piece
	base  []Lot       // the solution of the knapsack's linear program, rounded down
	// complete tells whether the last search saw every pattern that it had to.
	complete bool
}

func newPricer(m *meter.Meter, p *problem) *pricer {
	x := &pricer{knapsack: newKnapsack(m, p), uses: make([]int, len(p.lengths))}
	x.table = &table{bits: firstWidthBits}
	return x
}

// load lists the items of a residual.
func (p *pricer) load(r *residual) {
	longest := slices.MaxFunc(r.kinds, func(a, b kind) int { return cmp.Compare(a.Length, b.Length) }).Length
	p.quotas, p.items = r, p.items[:0]
	for i, length := range r.lengths {
		if limit := atMost(r.wanted[i], longest/length); limit > 0 {
			p.items = append(p.items, candidate{piece: int32(i), limit: limit})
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

// price returns patterns that gain under the duals, and a certificate without its
// rate. Each candidate gets a short search as the first of a pattern. The searches
// lengthen only while no kind yields any, up to about the effort given.
func (p *pricer) price(d duals, scale int, effort int64) (found []*Pattern, c certificate, err error) {
	c.prices, c.worths = make([]wide.Int, len(d.pieces)), make([]wide.Int, len(d.bins))
	for j := range p.items {
		// A piece of no worth may still free a pattern from a quota. A price of 1
		// lets the search add it.
		it := &p.items[j]
		it.price = max(int64(math.Ldexp(d.pieces[it.piece], scale)), 1)
		c.prices[it.piece] = wide.Of(it.price)
	}
	p.tolerance = int64(math.Ldexp(priceTolerance, scale))
	settled := make([]bool, len(d.bins))
	for each, start := int64(firstEffort), p.meter.Work(); ; each *= effortGrowth {
		if each > firstEffort*effortGrowth && p.visits == nil && p.roomSaysAll() {
			if p.visits, err = meter.Make[visit](p.meter, visitSlots); err != nil {
				return nil, c, err
			}
		}
		p.complete, p.searched, p.table.work, p.list = true, 0, 0, p.list[:0]
		for kind, due := range d.bins {
			if settled[kind] || p.quotas.supply[kind].high.IsZero() {
				continue
			}
			list, space, err := p.candidates(kind)
			if err != nil {
				return nil, c, err
			}
			floor, most, before := int64(math.Ldexp(max(due, 0), scale))+p.tolerance, p.most(list, space), len(found)
			if found, settled[kind] = p.search(found, list, space, floor, each); p.err != nil {
				return nil, c, p.err
			} else if settled[kind] = settled[kind] && len(found) == before; settled[kind] {
				most = floor + p.overlooked()
			}
			c.worths[kind], p.complete = wide.Of(max(floor, most)), p.complete && settled[kind]
		}
		p.table.adapt(p.searched, p.meter)
		if p.complete || len(found) > 0 || (p.meter.Work()-start)*effortGrowth/2 > effort {
			return found, c, nil
		}
	}
}

// roomSaysAll reports whether a sketch holds the whole room of several sizes, and no
// rule ties two pieces together.
func (p *pricer) roomSaysAll() bool {
	hasAny := func(list []int32) bool { return len(list) > 0 }
	return len(p.shifts) > 1 && len(p.shifts) == len(p.room) && slices.Max(p.shifts) == 0 && !slices.ContainsFunc(p.groupsOf, hasAny) && !slices.ContainsFunc(p.foes, hasAny)
}

// overlooked is how much more than its floor a pattern may be worth, after a whole search.
func (p *pricer) overlooked() int64 { return p.tolerance * int64(min(len(p.visits), 1)) }

// search adds good patterns that share few pieces, since those can enter the basis
// together. It reports whether each of its searches ran to the end.
func (p *pricer) search(found []*Pattern, list []candidate, space, floor, effort int64) (_ []*Pattern, ended bool) {
	clear(p.uses)
	if p.topUp(list, space, floor, effort); p.best != nil {
		found = append(found, p.quotas.filled(&Pattern{Kind: p.kind, Lots: p.best}))
	}
	p.epoch++
	for ended = true; len(list) > 0 && p.err == nil && p.mayBeat(list, space, floor); {
		p.begin(floor, effort+int64(8*len(list)))
		p.take(list, space, 0)
		if list, ended = list[1:], ended && p.effort > 0; p.best != nil {
			found = append(found, p.quotas.filled(&Pattern{Kind: p.kind, Lots: p.best}))
			for _, lot := range p.best {
				p.uses[lot.Piece]++
			}
			list = slices.DeleteFunc(list, func(c candidate) bool { return p.uses[c.piece] >= maxUses })
		}
	}
	return found, ended
}

// topUp searches from the rounded solution of the linear program. With many pieces to
// a bin, a search from nothing runs out of one size long before the others.
func (p *pricer) topUp(list []candidate, space, floor, effort int64) {
	if p.begin(floor, effort); len(p.base) == 0 {
		return
	}
	var worth int64
	list = slices.Clone(list)
	for j := range list {
		c := &list[j]
		if count := p.admits(int(c.piece), countOf(p.base, int(c.piece))); count > 0 {
			p.add(int(c.piece), count)
			c.limit, space, worth = c.limit-count, space-count*c.weight, worth+count*c.price
		}
	}
	p.extend(slices.DeleteFunc(list, func(c candidate) bool { return c.limit == 0 }), space, worth)
	p.consider(worth)
	p.open(p.kind)
}

// candidates opens a bin, and returns a list for it and the space that it has. With
// one size, the table of the longest kind serves them all until p.list is emptied.
func (p *pricer) candidates(kind int) (list []candidate, space int64, err error) {
	if p.open(kind); len(p.room) > 1 {
		space, err = p.prepare()
	} else if space = p.room[0]; len(p.list) == 0 {
		p.room = p.largest()
		_, err = p.prepare()
		p.open(kind)
	}
	p.epoch++
	p.stack, p.err = append(p.stack[:0], p.list...), nil
	return p.stack, space, err
}

// prepare lists the items for the room, and fills their table. With several sizes a
// weight is the surrogate that the duals of the knapsack's linear program give, which
// is the tightest for Dantzig's bound.
func (p *pricer) prepare() (space int64, err error) {
	p.list = p.list[:0]
	for _, it := range p.items {
		p.list = p.enlist(p.list, int(it.piece), it.price, p.sizes[it.piece][0], it.limit)
	}
	duals := []float64{1}
	if len(p.room) > 1 {
		if duals, err = p.sizeDuals(); err != nil {
			return 0, err
		}
		s := newSurrogate(p.room, duals)
		for i := range p.list {
			p.list[i].weight = s.of(p.sizes[p.list[i].piece])
		}
		space = s.of(p.room)
	}
	slices.SortFunc(p.list, byDensity)
	return space, p.table.fill(p.knapsack, p.list, duals)
}

// sizeDuals returns what the whole room in each size is worth.
func (p *pricer) sizeDuals() ([]float64, error) {
	defer p.meter.ReleaseTo(p.meter.Held())
	program, err := lp.New(p.meter, len(p.room))
	if err != nil {
		return nil, err
	}
	for d := range p.room {
		program.SetRow(d, 0, 1)
	}
	dearest, entries := 1.0, make([]lp.Entry, 0, len(p.list)*len(p.room))
	for _, c := range p.list {
		dearest = max(dearest, float64(c.price*c.limit))
	}
	for _, c := range p.list {
		for d, size := range p.sizes[c.piece] {
			entries = append(entries, lp.Entry{Row: int32(d), Value: float64(size*c.limit) / float64(max(p.room[d], 1))})
		}
		if _, err := program.AddColumn(float64(c.price*c.limit)/dearest, 0, 1, entries[len(entries)-len(p.room):]); err != nil {
			return nil, err
		}
	}
	_, err = program.Solve() // a failure only weakens the bounds
	p.base = p.base[:0]
	for j, c := range p.list {
		if count := int64(program.Value(j) * float64(c.limit)); count > 0 {
			p.base = append(p.base, Lot{Piece: int(c.piece), Count: min(count, c.limit)})
		}
	}
	duals := program.Duals()
	for d, y := range duals {
		if duals[d] = 0; y > 0 {
			duals[d] = min(y*dearest, 1<<56) // so that all the sizes add up within a word
		}
	}
	return duals, err
}

// most bounds what a list earns in an empty bin.
func (p *pricer) most(list []candidate, space int64) int64 {
	return min(dantzig(list, space), p.table.most(0, p.room))
}
