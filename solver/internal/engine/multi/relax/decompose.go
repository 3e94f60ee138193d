package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/relax/lp"
)

// A Mix is an optimum of a table.
type Mix struct {
	// Multipliers holds the price of each row. Without Counts, they are Farkas's ray.
	Multipliers []float64
	Counts      []float64
	// Point is the Counts, each rounded up or down. It keeps the groups, and nearly the links.
	Point []int64
}

// A decomposition is Dantzig and Wolfe's (1960). The master LP has only the links. At
// its prices each group, and each column in none, makes its best choice, and those
// choices together are one new column, a plan. The rounds are few, and each is one
// pass, so the time is linear in the columns and the groups.
type decomposition struct {
	*Table
	meter  *meter.Meter
	master *lp.Program
	plans  []plan

	// These describe the latest plan.
	worth, taken []float64 // a column's profit less the price of its entries, and its count
	multipliers  []float64
	candidates   []int
}

// A plan is remembered by the prices that it is best for.
type plan struct {
	prices []float64
	weight float64 // of profit: 0 while the master seeks a solution, then 1
}

// Decompose solves a table of few links. It returns nil if the floats fail.
func (t *Table) Decompose(m *meter.Meter) (mix *Mix, err error) {
	n, d := len(t.profit), decomposition{Table: t, meter: m, multipliers: make([]float64, len(t.Low))}
	if err = makeFloats(m, n, &d.worth, &d.taken); err != nil {
		return nil, err
	}
	status, err := d.generate()
	if err != nil || status == lp.Failed {
		return nil, err
	}
	if mix = (&Mix{Multipliers: slices.Clone(d.multipliers)}); status == lp.Infeasible {
		return mix, nil
	}
	if mix.Point, err = meter.Make[int64](m, int64(n)); err == nil {
		err = makeFloats(m, n, &mix.Counts)
	}
	for k := 0; k < len(d.plans) && err == nil; k++ {
		if share := d.master.Value(k); share > 0 {
			err = d.choose(d.plans[k])
			lp.AddScaled(mix.Counts, d.taken, share)
		}
	}
	if err != nil {
		return nil, err
	}
	return mix, t.round(m, mix)
}

// generate adds plans until none would improve the master.
func (d *decomposition) generate() (status lp.Status, err error) {
	links := len(d.links)
	if d.master, err = lp.New(d.meter, links+1); err != nil {
		return lp.Failed, err
	}
	// A plan is divided by about the pieces of a solution, so that its entries stay near 1.
	size := max(float64(len(d.groups.List)), 1)
	for _, l := range d.links {
		if low, high := math.Abs(d.Low[l.row]), math.Abs(d.High[l.row]); low < high && low != 0 || math.IsInf(high, 1) {
			size = max(size, low)
		} else {
			size = max(size, high)
		}
	}
	if math.IsInf(size, 1) {
		return lp.Failed, nil
	}
	for k, l := range d.links {
		d.master.SetRow(k, d.Low[l.row]/size, d.High[l.row]/size)
	}
	d.master.SetRow(links, 1, 1)
	next := plan{prices: make([]float64, links+1), weight: 1}
	for round := 0; ; round++ {
		profit, entries, err := d.column(next, size)
		if err != nil {
			return lp.Failed, err
		}
		if gain := float64(next.weight*profit) - lp.Dot(next.prices, entries); round > 0 && gain < 2e-10 || round > 100+50*links {
			return status, nil
		}
		if _, err = d.master.AddColumn(profit, 0, math.Inf(1), entries); err == nil {
			status, err = d.master.Solve()
		}
		if status == lp.Failed || err != nil {
			return lp.Failed, err
		}
		d.plans = append(d.plans, next)
		if next = (plan{prices: slices.Clone(d.master.Duals()), weight: 1}); status == lp.Infeasible {
			next = plan{prices: slices.Clone(d.master.Ray())}
		}
	}
}

// column returns the master's column for a plan.
func (d *decomposition) column(p plan, size float64) (profit float64, entries []lp.Entry, err error) {
	err = d.choose(p)
	for k := 0; k < len(d.links) && err == nil; k++ {
		entries = append(entries, lp.Entry{Row: int32(k), Value: d.links[k].total(d.taken) / size})
		err = d.meter.Spend(d.links[k].work())
	}
	return (&link{dense: d.profit}).total(d.taken) / size, append(entries, lp.Entry{Row: int32(len(d.links)), Value: 1}), err
}

// choose makes the plan that is best for some prices.
func (d *decomposition) choose(p plan) (err error) {
	clear(d.worth)
	lp.AddScaled(d.worth, d.profit, p.weight)
	for k := 0; k < len(d.links) && err == nil; k++ {
		l := &d.links[k]
		lp.AddScaled(d.worth, l.dense, -p.prices[k])
		lp.Scatter(d.worth, l.sparse, -p.prices[k])
		d.multipliers[l.row], err = p.prices[k], d.meter.Spend(l.work())
	}
	for j, worth := range d.worth { // the sign bit picks the count, with no branch to mispredict
		d.taken[j] = math.Float64frombits(math.Float64bits(d.most[j]) &^ uint64(int64(math.Float64bits(worth))>>63))
	}
	for _, g := range d.groups.List {
		if err == nil {
			d.multipliers[g.Row], err = d.fill(g)
		}
	}
	return cmp.Or(err, d.meter.Spend(len(d.worth)/2))
}

// A group that may hold more pieces than this sorts its members, rather than scan
// them for each one that it takes.
const mostScans = 16

// fill takes a group's members of most worth, as far as it allows and no further than
// pays. It returns the price of its row: 0 if that does not bind, and otherwise midway
// between the last piece taken and the best one left, so that neither seems free to move.
func (d *decomposition) fill(g ip.Group) (price float64, err error) {
	left, pieces, low, high := d.candidates[:0], 0.0, d.Low[g.Row], d.High[g.Row]
	for _, j := range g.Members {
		pieces += d.taken[j]
	}
	if low <= pieces && pieces <= high {
		return 0, d.meter.Spend(len(g.Members))
	}
	// Either too many pay, and those compete, or too few, and the others do.
	wanted, last, over := low-pieces, 0.0, pieces > high
	for _, j := range g.Members {
		if d.most[j] > 0 && d.taken[j] > 0 == over {
			left, d.taken[j] = append(left, j), 0
		}
	}
	if d.candidates = left; over {
		wanted = high
	}
	sorted := wanted > mostScans
	if err = d.meter.Spend(len(g.Members) + len(left)*int(min(wanted+1, mostScans))/2); sorted && err == nil {
		err = meter.Sort(d.meter, left, func(i, j int) int { return cmp.Or(cmp.Compare(d.worth[j], d.worth[i]), i-j) })
	}
	for first := true; len(left) > 0; first, left = false, left[1:] {
		for k := 1; k < len(left) && !sorted; k++ {
			if d.worth[left[k]] > d.worth[left[0]] {
				left[0], left[k] = left[k], left[0]
			}
		}
		j := left[0]
		if wanted <= 0 && !first {
			return (last + d.worth[j]) / 2, err
		}
		if d.taken[j], last = min(d.most[j], wanted), d.worth[j]; wanted < d.most[j] {
			break
		}
		wanted -= d.most[j]
	}
	return last, err
}

// round sets the point. Each group carries what it rounds off from one member to the
// next, which keeps its total. Its first carry is whichever of a few keeps the running use
// of the links closest to that of the counts.
func (t *Table) round(m *meter.Meter, mix *Mix) (err error) {
	drift, trial := make([]float64, len(t.links)), make([]float64, len(t.links))
	roundFrom := func(carry float64, block []int) (distance float64) {
		copy(trial, drift)
		for _, j := range block {
			whole := min(max(math.Floor(mix.Counts[j]+carry), 0), t.most[j])
			mix.Point[j], carry = int64(whole), carry+mix.Counts[j]-whole
			for k := 0; k < len(trial) && whole != mix.Counts[j]; k++ {
				trial[k] += float64(t.links[k].useOf(j) * (whole - mix.Counts[j]))
			}
		}
		for _, x := range trial {
			distance += float64(x * x)
		}
		return distance
	}
	round := func(block ...int) error {
		fractional := false
		for _, j := range block {
			whole := min(math.Round(mix.Counts[j]), t.most[j])
			mix.Point[j], fractional = int64(whole), fractional || math.Abs(mix.Counts[j]-whole) > wholeWithin
		}
		if fractional {
			carries := []float64{0.5, 0.25, 0.75, wholeWithin, 1 - wholeWithin}
			roundFrom(slices.MinFunc(carries, func(a, b float64) int { return cmp.Compare(roundFrom(a, block), roundFrom(b, block)) }), block)
			copy(drift, trial)
		}
		return m.Spend(len(block))
	}
	for g := 0; g < len(t.groups.List) && err == nil; g++ {
		err = round(t.groups.List[g].Members...)
	}
	for j := 0; j < len(mix.Point) && err == nil; j++ {
		if !t.groups.HasColumn[j] {
			err = round(j)
		}
	}
	return err
}

// wholeWithin is well above the error of a mix's count.
const wholeWithin = 1e-3
