package relax

import (
	"cmp"
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/relax/lp"
)

// A Table is a relaxation in floats, row by row, with each count from 0 to its High.
// It takes a few words for each column, so that it can hold millions.
type Table struct {
	Profit, High []float64
	// The Links are few. No two Groups share a column, and each counts pieces.
	Links, Groups []Line
}

// A Line is a row of a table. Without Columns it has them all.
type Line struct {
	Row       int
	Low, High float64
	Columns   []int // ascending
	Use       []float64
}

// A Mix is an optimum of a table.
type Mix struct {
	// Multipliers holds the price of each row. Without Counts, they are Farkas's ray.
	Multipliers []float64
	// Point is near the Counts, and whole. It keeps the groups, and nearly the links.
	Counts, Point []float64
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

// Decompose solves a table of so many rows. It returns nil if the floats fail.
func Decompose(m *meter.Meter, t *Table, rows int) (mix *Mix, err error) {
	d := decomposition{Table: t, meter: m, multipliers: make([]float64, rows)}
	if err = m.Reserve(4 * 8 * int64(len(t.Profit))); err != nil {
		return nil, err
	}
	d.worth, d.taken = make([]float64, len(t.Profit)), make([]float64, len(t.Profit))
	status, err := d.generate()
	if err != nil || status == lp.Failed {
		return nil, err
	}
	if mix = (&Mix{Multipliers: slices.Clone(d.multipliers)}); status == lp.Optimal {
		err = d.round(mix)
	}
	return mix, err
}

// generate adds plans until none would improve the master.
func (d *decomposition) generate() (status lp.Status, err error) {
	links := len(d.Links)
	if d.master, err = lp.New(d.meter, links+1); err != nil {
		return lp.Failed, err
	}
	// A plan is divided by about the pieces of a solution, so that its entries stay near 1.
	size := max(float64(len(d.Groups)), 1)
	for _, l := range d.Links {
		if math.Abs(l.Low) < math.Abs(l.High) && l.Low != 0 || math.IsInf(l.High, 1) {
			size = max(size, math.Abs(l.Low))
		} else {
			size = max(size, math.Abs(l.High))
		}
	}
	for i, l := range d.Links {
		d.master.SetRow(i, l.Low/size, l.High/size)
	}
	d.master.SetRow(links, 1, 1)
	next := plan{prices: make([]float64, links+1), weight: 1}
	for round := 0; ; round++ {
		if err := d.choose(next); err != nil {
			return lp.Failed, err
		}
		profit := (&Line{Use: d.Profit}).total(d.taken) / size
		gain, entries := float64(next.weight*profit)-next.prices[links], []lp.Entry{{Row: int32(links), Value: 1}}
		for i := range d.Links {
			use := d.Links[i].total(d.taken) / size
			gain, entries = gain-float64(next.prices[i]*use), append(entries, lp.Entry{Row: int32(i), Value: use})
		}
		if round > 0 && gain < 2e-10 || round > 100+50*links {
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

func (l *Line) total(counts []float64) (sum float64) {
	if l.Columns == nil {
		for j, use := range l.Use {
			sum += float64(use * counts[j])
		}
	}
	for k, j := range l.Columns {
		sum += float64(l.Use[k] * counts[j])
	}
	return sum
}

func (l *Line) useOf(column int) float64 {
	if l.Columns == nil {
		return l.Use[column]
	} else if k, counts := slices.BinarySearch(l.Columns, column); counts {
		return l.Use[k]
	}
	return 0
}

// choose makes the plan that is best for some prices.
func (d *decomposition) choose(p plan) (err error) {
	for j, profit := range d.Profit {
		d.worth[j] = profit * p.weight
	}
	for i, l := range d.Links {
		price := p.prices[i]
		if d.multipliers[l.Row] = price; l.Columns == nil {
			for j, use := range l.Use {
				d.worth[j] -= float64(price * use)
			}
		}
		for k, j := range l.Columns {
			d.worth[j] -= float64(price * l.Use[k])
		}
		err = cmp.Or(err, d.meter.Spend(len(l.Use)/2))
	}
	for j, worth := range d.worth { // the sign bit picks the count, with no branch to mispredict
		d.taken[j] = math.Float64frombits(math.Float64bits(d.High[j]) &^ uint64(int64(math.Float64bits(worth))>>63))
	}
	for g := 0; g < len(d.Groups) && err == nil; g++ {
		d.multipliers[d.Groups[g].Row], err = d.fill(&d.Groups[g])
	}
	return cmp.Or(err, d.meter.Spend(len(d.worth)/2))
}

// A group that may hold more pieces than this sorts its members, rather than scan
// them for each one that it takes.
const mostScans = 16

// fill takes a group's members of most worth, as far as it allows and no further than
// pays. It returns the price of its row: 0 if that does not bind, and otherwise midway
// between the last piece taken and the best one left, so that neither seems free to move.
func (d *decomposition) fill(g *Line) (price float64, err error) {
	left, pieces := d.candidates[:0], 0.0
	for _, j := range g.Columns {
		pieces += d.taken[j]
	}
	if g.Low <= pieces && pieces <= g.High {
		return 0, d.meter.Spend(len(g.Columns))
	}
	// Either too many pay, and those compete, or too few, and the others do.
	wanted, last, over := g.Low-pieces, 0.0, pieces > g.High
	for _, j := range g.Columns {
		if d.High[j] > 0 && d.taken[j] > 0 == over {
			left, d.taken[j] = append(left, j), 0
		}
	}
	if d.candidates = left; over {
		wanted = g.High
	}
	sorted := wanted > mostScans
	if err = d.meter.Spend(len(g.Columns) + len(left)*int(min(wanted+1, mostScans))/2); sorted && err == nil {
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
		if d.taken[j], last = min(d.High[j], wanted), d.worth[j]; wanted < d.High[j] {
			break
		}
		wanted -= d.High[j]
	}
	return last, err
}

// round sets the counts of the master's mix. For the point, each block follows one of
// the plans in it: that which keeps the running use of the links closest to the mix.
func (d *decomposition) round(mix *Mix) error {
	grouped := make([]bool, len(d.taken))
	for _, g := range d.Groups {
		for _, j := range g.Columns {
			grouped[j] = true
		}
	}
	drift, change, shares := make([]float64, len(d.Links)), make([]float64, len(d.Links)), 0.0
	for k, p := range d.plans {
		if d.master.Value(k) <= 0 {
			continue
		} else if err := d.choose(p); err != nil {
			return err
		} else if shares += d.master.Value(k); mix.Counts == nil {
			mix.Counts, mix.Point = slices.Clone(d.taken), slices.Clone(d.taken)
			continue
		}
		share := d.master.Value(k) / shares
		for i := range drift {
			drift[i] *= 1 - share
		}
		follow := func(block ...int) {
			clear(change)
			for _, j := range block {
				for i := 0; i < len(change) && d.taken[j] != mix.Point[j]; i++ {
					change[i] += float64(d.Links[i].useOf(j) * (d.taken[j] - mix.Point[j]))
				}
			}
			var growth float64
			for i, x := range change {
				drift[i] -= float64(share * x)
				growth += float64(x * (x + drift[i] + drift[i]))
			}
			for i := 0; i < len(change) && growth < 0; i++ {
				drift[i] += change[i]
			}
			for k := 0; k < len(block) && growth < 0; k++ {
				mix.Point[block[k]] = d.taken[block[k]]
			}
		}
		for _, g := range d.Groups {
			follow(g.Columns...)
		}
		for j, taken := range d.taken {
			if mix.Counts[j] += float64(share * (taken - mix.Counts[j])); !grouped[j] && taken != mix.Point[j] {
				follow(j)
			}
		}
	}
	d.followMix(mix, grouped)
	return nil
}

// followMix rounds the counts themselves where a plan is too coarse a step. In a
// group it carries what is rounded off, so that the total is kept.
func (d *decomposition) followMix(mix *Mix, grouped []bool) {
	for j, count := range mix.Counts {
		if !grouped[j] && d.High[j] > 1 {
			mix.Point[j] = math.Round(count)
		}
	}
	for _, g := range d.Groups {
		for k, carry := 0, 0.0; k < len(g.Columns) && g.High > fewPieces; k++ {
			j := g.Columns[k]
			mix.Point[j] = min(max(math.Round(mix.Counts[j]+carry), 0), d.High[j])
			carry += mix.Counts[j] - mix.Point[j]
		}
	}
}
