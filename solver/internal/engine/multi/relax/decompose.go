package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/relax/lp"
)

// A decomposition is Dantzig and Wolfe's (1960). The master LP has only the rows
// that link the groups. At its prices each group makes its best choice, and those
// choices together are one new column, a plan. The rounds are few, and each is
// one pass, so the time is linear in the number of groups.
type decomposition struct {
	program *ip.Program
	scaling scaling
	master  *lp.Program
	links   []int // the program's row for each of the master's but the last
	places  []int // and back

	blocks []block
	plans  []plan
	use    []float64 // of the links, by the latest choices
}

// A block is one group in floats.
type block struct {
	row       int
	low, high int64
	members   []member
}

type member struct {
	column      int
	profit      float64
	entries     []lp.Entry
	high, taken int64
	mixed       float64 // its count in the master's mix of plans
	worth       float64 // its profit less the price of its entries
}

// A plan is remembered by the prices that it is best for.
type plan struct {
	column int
	prices []float64
	weight float64 // of profit: 0 while the master seeks a solution, then 1
}

func decompose(s *ip.Search, p *ip.Program, groups ip.Groups) (v Vertex, ok bool, err error) {
	d := decomposition{program: p, scaling: scalingOf(p), places: make([]int, len(p.Rows))}
	loose, err := d.build(s.Meter, groups)
	if err != nil {
		return v, false, err
	}
	last, status, err := d.generate(s.Meter)
	if err != nil || status == lp.Failed {
		return v, false, err
	}
	multipliers := make([]float64, len(p.Rows))
	for place, i := range d.links {
		multipliers[i] = last.prices[place]
	}
	for b := range d.blocks {
		row := d.blocks[b].row
		multipliers[row] = math.Ldexp(d.blocks[b].choose(&last), d.scaling.rows[row])
	}
	d.scaling.round(s, multipliers, status == lp.Infeasible, &v.Prices)
	if status == lp.Optimal {
		v.Point = make([]wide.Int, len(p.Columns))
		err := d.round(s.Meter, &v)
		if err != nil {
			return v, false, err
		}
		for column, j := range loose {
			v.place(p, j, d.master.Value(column), d.master.IsBasic(column))
		}
	}
	v.Lagrangian, err = ip.Price(s.Meter, p, v.Prices)
	return v, true, err
}

// build makes the blocks, and a master with the columns that are in no group.
func (d *decomposition) build(m *meter.Meter, groups ip.Groups) (loose []int, err error) {
	p := d.program
	for i := range p.Rows {
		if !groups.HasRow[i] {
			d.places[i], d.links = len(d.links), append(d.links, i)
		}
	}
	if d.master, err = lp.New(m, len(d.links)+1); err != nil {
		return nil, err
	}
	for place, i := range d.links {
		d.master.SetRow(place, wide.Approximate(p.Rows[i].Low, d.scaling.rows[i]), wide.Approximate(p.Rows[i].High, d.scaling.rows[i]))
	}
	// A plan's column is its mean group, so that its entries stay near 1.
	d.master.SetRow(len(d.links), float64(len(groups.List)), float64(len(groups.List)))
	d.use = make([]float64, len(d.links))
	pool, err := meter.Reuse[lp.Entry](m, nil, p.Size()-len(p.Columns))
	if err != nil {
		return nil, err
	}
	memberOf := func(j int) member {
		column, start := &p.Columns[j], len(pool)
		for _, e := range column.Entries {
			if !groups.HasRow[e.Row] {
				pool = append(pool, lp.Entry{Row: int32(d.places[e.Row]), Value: wide.Approximate(e.Value, d.scaling.rows[e.Row])})
			}
		}
		return member{column: j, profit: wide.Approximate(column.Profit, d.scaling.profit), entries: pool[start:], high: column.High.Int64()}
	}
	members, err := meter.Reuse[member](m, nil, len(p.Columns))
	if err != nil {
		return nil, err
	}
	d.blocks = make([]block, len(groups.List))
	for b, g := range groups.List {
		for _, j := range g.Members {
			members = append(members, memberOf(j))
		}
		d.blocks[b] = block{g.Row, p.Rows[g.Row].Low.Int64(), p.Rows[g.Row].High.Int64(), members[len(members)-len(g.Members):]}
	}
	for j := 0; j < len(p.Columns) && err == nil; j++ {
		if !groups.HasColumn[j] {
			column := memberOf(j)
			loose = append(loose, j)
			_, err = d.master.AddColumn(column.profit, 0, wide.Approximate(p.Columns[j].High, 0), column.entries)
		}
	}
	return loose, err
}

// generate adds plans until none would improve the master, and returns its prices.
func (d *decomposition) generate(m *meter.Meter) (next plan, status lp.Status, err error) {
	links, size := len(d.links), float64(len(d.blocks))
	next = plan{prices: make([]float64, links+1), weight: 1}
	for round := range 100 + 50*links {
		clear(d.use)
		var profit float64
		for b := range d.blocks {
			d.blocks[b].choose(&next)
			profit += d.blocks[b].add(d.use)
			if err := m.Spend(d.blocks[b].work(links)); err != nil {
				return next, lp.Failed, err
			}
		}
		gain, entries := float64(next.weight*profit/size)-next.prices[links], []lp.Entry{{Row: int32(links), Value: 1}}
		for place, use := range d.use {
			gain -= float64(next.prices[place] * (use / size))
			entries = append(entries, lp.Entry{Row: int32(place), Value: use / size})
		}
		if round > 0 && gain < 2e-10 {
			break
		}
		if next.column, err = d.master.AddColumn(profit/size, 0, math.Inf(1), entries); err != nil {
			return next, lp.Failed, err
		}
		d.plans = append(d.plans, next)
		if status, err = d.master.Solve(); status == lp.Failed || err != nil {
			return next, lp.Failed, err
		}
		if next = (plan{prices: slices.Clone(d.master.Duals()), weight: 1}); status == lp.Infeasible {
			next = plan{prices: slices.Clone(d.master.Ray())}
		}
	}
	return next, status, nil
}

// round lets each group follow one of the plans that the master mixes: the one
// that keeps the running use of the links closest to the mix. A large group
// follows the mix itself. It returns the pieces of the mix.
func (d *decomposition) round(m *meter.Meter, v *Vertex) error {
	mixed := slices.DeleteFunc(d.plans, func(p plan) bool { return d.master.Value(p.column) <= 0 })
	links := len(d.links)
	drift, uses := make([]float64, links), make([]float64, links*len(mixed))
	for b := range d.blocks {
		block := &d.blocks[b]
		clear(uses)
		for k := range mixed {
			share := d.master.Value(mixed[k].column) / float64(len(d.blocks))
			block.choose(&mixed[k])
			block.add(uses[k*links:])
			for i := range drift {
				drift[i] -= float64(uses[k*links+i] * share)
			}
			for i := range block.members {
				block.members[i].mixed += float64(float64(block.members[i].taken) * share)
			}
		}
		best, least := 0, math.Inf(1)
		for k := range mixed {
			var distance float64
			for i, x := range drift {
				distance += math.Abs(x + uses[k*links+i])
			}
			if distance < least {
				best, least = k, distance
			}
		}
		block.choose(&mixed[best])
		for i := range block.members {
			x := &block.members[i]
			if block.high > fewPieces {
				v.place(d.program, x.column, x.mixed, x.mixed > 1e-3 && x.mixed < float64(x.high)-1e-3)
				x.taken = v.Point[x.column].Int64()
			} else if part := x.mixed - float64(x.taken); math.Abs(part) > 1e-12 {
				v.rests = append(v.rests, rest{x.column, part})
			}
			v.Point[x.column] = wide.Of(x.taken)
		}
		block.add(drift)
		if err := m.Spend((len(mixed) + 1) * block.work(links)); err != nil {
			return err
		}
	}
	return nil
}

// A block that may hold more pieces than this sorts its members, rather than scan
// them for each one that it takes.
const mostScans = 16

// work returns the cost of a choice, in the meter's units.
func (b *block) work(links int) int {
	return len(b.members) * (2 + links/2 + int(min(b.high-1, mostScans)))
}

// choose takes the members of most worth, as far as the group allows and no
// further than pays. It returns the price of the group's row: the one nearest to
// 0 between the last piece taken and the best one left.
func (b *block) choose(p *plan) float64 {
	for k := range b.members {
		m := &b.members[k]
		m.taken, m.worth = 0, float64(m.profit*p.weight)
		for _, e := range m.entries {
			m.worth -= float64(p.prices[e.Row] * e.Value)
		}
	}
	left, sorted := b.members, b.high > mostScans
	if sorted {
		slices.SortFunc(left, func(x, y member) int { return cmp.Or(cmp.Compare(y.worth, x.worth), x.column-y.column) })
	}
	for pieces, last := int64(0), 0.0; ; {
		var best *member
		for k := range left {
			if m := &left[k]; m.taken < m.high && (best == nil || m.worth > best.worth) {
				if best = m; sorted {
					left = left[k:]
					break
				}
			}
		}
		if best == nil {
			return min(last, 0)
		}
		wanted := b.low
		if best.worth > 0 {
			wanted = b.high
		}
		if pieces >= wanted {
			return max(best.worth, min(last, 0))
		}
		best.taken = min(best.high, wanted-pieces)
		pieces, last = pieces+best.taken, best.worth
	}
}

// add adds the choice to the use of the links, and returns its profit.
func (b *block) add(use []float64) (profit float64) {
	for k := range b.members {
		if m := &b.members[k]; m.taken > 0 {
			profit += float64(m.profit * float64(m.taken))
			for _, e := range m.entries {
				use[e.Row] += float64(e.Value * float64(m.taken))
			}
		}
	}
	return profit
}
