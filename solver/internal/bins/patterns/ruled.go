package patterns

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/relax/lp"
)

// priceByRules is the pricer for a problem that is not plain. It gives each
// candidate a short search as the first of a pattern, and longer ones only while no
// kind yields any. Past the effort that is allowed, the worth is Dantzig's bound.
func (p *pricer) priceByRules(floors []int64, worths []wide.Int) (found []*Pattern, err error) {
	k, settled := p.knapsack, make([]bool, len(floors))
	k.quotas, k.tolerance = p.r, p.tolerance
	for effort, start := int64(firstEffort), p.meter.Work(); ; effort *= effortGrowth {
		p.complete = true
		for kind, floor := range floors {
			if settled[kind] || p.r.supply[kind].high.IsZero() {
				continue
			}
			list, space, err := p.candidates(kind)
			if err != nil {
				return nil, err
			}
			worths[kind], settled[kind] = wide.Of(max(floor, k.most(list, space))), true
			for clear(p.uses); len(list) > 0 && k.mayBeat(list, space, floor); {
				k.begin(floor, effort+int64(8*len(list)))
				if k.take(list, space, 0); k.err != nil {
					return nil, k.err
				}
				list, settled[kind] = list[1:], settled[kind] && k.effort > 0 && k.best == nil
				if k.best != nil {
					// Patterns that share few pieces can enter the basis together.
					found = append(found, p.r.filled(&Pattern{Kind: kind, Lots: k.best}))
					for _, lot := range k.best {
						p.uses[lot.Piece]++
					}
					list = slices.DeleteFunc(list, func(c candidate) bool { return p.uses[c.piece] >= maxUses })
				}
			}
			if p.complete = p.complete && settled[kind]; settled[kind] {
				worths[kind] = wide.Of(floor)
			}
		}
		if p.complete || len(found) > 0 || (p.meter.Work()-start)*effortGrowth/2 > p.effort {
			return found, nil
		}
	}
}

// candidates opens a bin, and lists the items for it. Their weights are the surrogate
// that the duals of the knapsack's linear program give, which is the tightest for
// Dantzig's bound.
func (p *pricer) candidates(kind int) (list []candidate, space int64, err error) {
	k := p.knapsack
	k.open(kind)
	list = p.list[:0]
	for _, it := range p.items {
		list = k.enlist(list, it.piece, it.price, 0, it.limit)
	}
	weights := []float64{1}
	if p.list = list; len(k.room) > 1 {
		if weights, err = p.sizeDuals(list); err != nil {
			return nil, 0, err
		}
	}
	s := newSurrogate(k.room, weights)
	for i := range list {
		list[i].weight = s.of(k.sizes[list[i].piece])
	}
	slices.SortFunc(list, byDensity)
	if k.table == nil {
		k.table = new(sizeTable)
	}
	return list, s.of(k.room), cmp.Or(k.table.fill(k, list, weights), p.meter.Spend(40*len(p.items)))
}

// most bounds what a list earns in an empty bin.
func (k *knapsack) most(list []candidate, space int64) int64 {
	return min(dantzig(list, space), k.table.most(0, k.room))
}

// A sizeTable bounds what the candidates from any one on can earn. It is exact in the
// size of the highest dual, as far as its grain allows, and so sees that no pieces add
// up to the room, which Dantzig's bound cannot. The other sizes are paid for at their
// duals instead, which is Lagrange's relaxation.
type sizeTable struct {
	size, grain int
	others      surrogate // in units of price
	rows        [][]int64
	cells       []int64
}

func (t *sizeTable) fill(k *knapsack, list []candidate, duals []float64) (err error) {
	t.size, t.others = slices.Index(duals, slices.Max(duals)), newSurrogate(k.room, duals)
	for d := range t.others {
		if s := &t.others[d]; d == t.size {
			s.factor = 0
		} else {
			s.factor = int64(duals[d]) / max(s.capacity>>s.shift, 1)
		}
	}
	t.grain = max(bits.Len64(uint64(k.room[t.size]))-sizeBits, 0)
	width := int(k.room[t.size]>>t.grain) + 1
	if t.cells, err = meter.Reuse(k.meter, t.cells, (len(list)+1)*width); err != nil {
		return err
	}
	t.rows = slices.AppendSeq(t.rows[:0], slices.Chunk(t.cells[:(len(list)+1)*width], width))
	clear(t.rows[len(list)])
	for j := len(list) - 1; j >= 0 && err == nil; j-- {
		c, sizes := &list[j], k.sizes[list[j].piece]
		if c.row = int32(j); c.price <= t.others.of(sizes) {
			t.rows[j] = t.rows[j+1]
		} else {
			err = k.meter.Spend(addItem(t.rows[j], t.rows[j+1], sizes[t.size]>>t.grain, c.price-t.others.of(sizes), c.limit) * width / 4)
		}
	}
	return err
}

func (t *sizeTable) most(row int32, room []int64) int64 {
	return t.rows[row][room[t.size]>>t.grain] + t.others.of(room)
}

func (p *pricer) sizeDuals(list []candidate) ([]float64, error) {
	defer p.meter.ReleaseTo(p.meter.Held())
	room := p.knapsack.room
	program, err := lp.New(p.meter, len(room))
	if err == nil {
		err = program.Reserve(len(list))
	}
	if err != nil {
		return nil, err
	}
	for d := range room {
		program.SetRow(d, 0, 1)
	}
	dearest, entries := 1.0, make([]lp.Entry, 0, len(list)*len(room))
	for _, c := range list {
		dearest = max(dearest, float64(c.price*c.limit))
	}
	for _, c := range list {
		for d, size := range p.r.sizes[c.piece] {
			entries = append(entries, lp.Entry{Row: int32(d), Value: float64(size*c.limit) / float64(max(room[d], 1))})
		}
		if _, err := program.AddColumn(float64(c.price*c.limit)/dearest, 0, 1, entries[len(entries)-len(room):]); err != nil {
			return nil, err
		}
	}
	_, err = program.Solve()
	weights := program.Duals()
	for d, y := range weights {
		if weights[d] = 0; y > 0 { // a failed solve only weakens the bound
			weights[d] = min(y*dearest, 1<<56)
		}
	}
	return weights, err
}

// auditByRules is [pricer.audit] for a problem that is not plain. It has only the
// items' prices, which are rounded up, and so loses about 2^-auditBits of each worth.
func (p *pricer) auditByRules(bins []wide.Int, shift int) ([]wide.Int, error) {
	k, worths := p.knapsack, make([]wide.Int, len(bins))
	for kind := range bins {
		list, space, err := p.candidates(kind)
		if err != nil {
			return nil, err
		}
		floor := atMost(bins[kind].Rsh(shift), 1<<61)
		k.quotas, k.tolerance = p.r, floor>>auditBits+1
		k.begin(floor+k.tolerance, p.effort+firstEffort)
		if k.extend(list, space, 0); k.err != nil {
			return nil, k.err
		} else if k.effort <= 0 {
			k.floor = max(k.floor, k.most(list, space))
		}
		worths[kind] = wide.Of(k.floor).Lsh(shift)
	}
	return worths, nil
}
