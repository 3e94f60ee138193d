package patterns

import (
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/relax/lp"
)

// A master is Gilmore and Gomory's linear program over the patterns met so far.
// It has a row for each piece, and then one for each tally.
type master struct {
	meter   *meter.Meter
	program *lp.Program
	r       *residual
	dearest int64     // the cost that counts as 1
	units   []float64 // and the amount that does, in each row
	columns []column
	// The first columns are never dropped: an empty bin of each kind, which
	// meets a floor on its bins, and each piece alone or left out.
	permanent int
	// bytes is what the columns take, and reserved the most that they ever took.
	bytes, reserved int
}

// A column's value is its anchor plus what the program gives it. So the program
// sees only small numbers, whatever the quantities.
type column struct {
	*Pattern
	anchor wide.Int
	open   bool
	quota  *quota
}

// duals are what each piece is worth, what each bin must hold to pay, and the part
// of that which is due for each unit of a tally.
type duals struct{ pieces, bins, dues []float64 }

func newMaster(m *meter.Meter, r *residual, seeds []Batch) (*master, error) {
	program, err := lp.New(m, r.rows())
	if err != nil {
		return nil, err
	}
	ms := &master{meter: m, program: program, r: r, dearest: r.dearestInUse(seeds), units: slices.Repeat([]float64{1}, r.rows())}
	var patterns []*Pattern
	for k := range r.kinds {
		patterns = append(patterns, &Pattern{Kind: k})
		for _, e := range r.entries(patterns[k]) {
			ms.units[e.Piece] = max(ms.units[e.Piece], float64(e.Count))
		}
	}
	for i := range r.lengths {
		alone, best := []Lot{{Piece: i, Count: 1}}, -1 // the most plentiful kind that it fits
		for k, s := range r.kinds {
			if r.scratch.open(k); r.scratch.admits(i, 1) > 0 && (best < 0 || r.kinds[best].Max.Less(s.Max)) {
				best = k
			}
		}
		if r.profits != nil {
			ms.dearest, patterns = max(ms.dearest, r.profits[i]), append(patterns, &Pattern{Kind: leftOut, Lots: alone})
		} else if best >= 0 {
			patterns = append(patterns, &Pattern{Kind: best, Lots: alone})
		}
	}
	ms.permanent = len(patterns)
	known := map[*Pattern]bool{}
	for _, b := range seeds {
		if !known[b.Pattern] {
			patterns, known[b.Pattern] = append(patterns, b.Pattern), true
		}
	}
	return ms, ms.add(patterns)
}

// dearestInUse returns the cost of the dearest kind, unless that is a last resort which
// the seeds do without. Its tolerances would be too coarse to tell the others' patterns apart.
func (p *problem) dearestInUse(seeds []Batch) int64 {
	dearest, used := max(slices.Max(p.costs), 1), int64(0)
	for _, seed := range seeds {
		used = max(used, p.costs[seed.Kind])
	}
	if used == 0 || dearest/used < lastResort {
		return dearest
	}
	return max(used, dearest/mostScaledCost)
}

func (p *problem) rows() int { return len(p.lengths) + len(p.tallies) }

// entries returns a pattern's column, with a row in place of each piece.
func (p *problem) entries(pattern *Pattern) []Lot {
	entries := slices.Clip(pattern.Lots)
	if pattern.Kind != leftOut {
		for _, draw := range p.kinds[pattern.Kind].draws {
			entries = append(entries, Lot{Piece: len(p.lengths) + draw.Piece, Count: draw.Count})
		}
	}
	return entries
}

func (c column) size() int { return 160 + 32*len(c.Lots) }

// add makes an open column of each pattern.
func (m *master) add(patterns []*Pattern) error {
	for _, pattern := range patterns {
		lots := m.r.entries(pattern)
		entries := make([]lp.Entry, len(lots))
		for i, e := range lots {
			entries[i] = lp.Entry{Row: int32(e.Piece), Value: float64(e.Count) / m.units[e.Piece]}
		}
		if _, err := m.program.AddColumn(-m.scaled(m.r.costOf(pattern)), 0, math.Inf(1), entries); err != nil {
			return err
		}
		c := column{Pattern: pattern, open: true}
		m.columns, m.bytes = append(m.columns, c), m.bytes+c.size()
	}
	more := max(m.bytes-m.reserved, 0)
	m.reserved += more
	return m.meter.Reserve(int64(more))
}

func (m *master) scaled(cost int64) float64 { return float64(cost) / float64(m.dearest) }

// load opens the columns that a residual allows. A pattern with a quota stands
// for every bin that the quota covers, so those others are closed.
func (m *master) load(r *residual) error {
	m.r = r
	var missing []*Pattern
	for _, q := range r.quotas {
		if !q.Bins.IsZero() && !slices.ContainsFunc(m.columns, func(c column) bool { return c.Pattern == q.Pattern }) {
			missing = append(missing, q.Pattern)
		}
	}
	if err := m.add(missing); err != nil {
		return err
	}
	for j := range m.columns {
		c := &m.columns[j]
		if c.anchor, c.quota = (wide.Int{}), r.quotaOf(c.Pattern); c.Kind == leftOut {
			c.quota = &quota{Batch: batchOf(c.Pattern, r.mostBins(c.Pattern))}
		}
		if c.quota != nil {
			c.open = !c.quota.Bins.IsZero()
		} else {
			c.open = len(c.Lots) == 0 || r.wants(c.Lots) && r.isFree(c.Kind, c.Lots)
		}
	}
	return m.meter.Spend(len(m.columns) * (8 + len(r.quotas)))
}

// pose sets the program's bounds, as seen from the anchors in units of 2^scale.
func (m *master) pose(scale int) {
	met := make([]wide.Int, m.r.rows())
	for j, c := range m.columns {
		high := math.Inf(1)
		if !c.open {
			high = 0
		} else if c.quota != nil {
			high = wide.Approximate(c.quota.Bins.Sub(c.anchor), scale)
		}
		if c.anchor.IsZero() {
			m.program.SetBounds(j, 0, high)
			continue
		}
		m.program.SetBounds(j, -wide.Approximate(c.anchor, scale), high)
		for _, e := range m.r.entries(c.Pattern) {
			met[e.Piece] = met[e.Piece].Add(c.anchor.Times(e.Count))
		}
	}
	seen := func(row int, amount wide.Int) float64 {
		return wide.Approximate(amount.Sub(met[row]), scale) / m.units[row]
	}
	for i, wanted := range m.r.wanted {
		m.program.SetRow(i, seen(i, wanted), math.Inf(1))
	}
	for t, supply := range m.r.supply {
		row, low, high := len(m.r.wanted)+t, math.Inf(-1), math.Inf(1)
		if !supply.low.IsZero() {
			low = seen(row, supply.low)
		}
		if supply.rationed {
			high = seen(row, supply.high)
		}
		m.program.SetRow(row, low, high)
	}
}

// largest returns the size of the program's largest value.
func (m *master) largest() (size float64) {
	for j := range m.columns {
		size = max(size, math.Abs(m.program.Value(j)))
	}
	return size
}

// moveAnchors moves them to the program's solution.
func (m *master) moveAnchors(scale int) {
	for j := range m.columns {
		c := &m.columns[j]
		if c.anchor = c.anchor.Add(fromFloat(m.program.Value(j), scale)); !c.open || c.anchor.Sign() < 0 {
			c.anchor = wide.Int{}
		}
	}
}

// multipliers returns the program's duals, or its ray with the largest entry at 1.
func (m *master) multipliers(isRay bool) []float64 {
	if !isRay {
		return m.program.Duals()
	}
	y := slices.Clone(m.program.Ray())
	size := max(slices.Max(y), -slices.Min(y))
	for row := range y {
		y[row] /= size
	}
	return y
}

func (m *master) duals(isRay bool) duals {
	y, n := m.multipliers(isRay), len(m.r.lengths)
	d := duals{make([]float64, n), make([]float64, len(m.r.kinds)), make([]float64, len(m.r.supply))}
	for i := range d.pieces {
		if y[i] < 0 && !m.r.wanted[i].IsZero() {
			d.pieces[i] = min(-y[i], maxDual)
		}
	}
	for t := range d.dues {
		d.dues[t] = y[n+t] / m.units[n+t]
	}
	for k, s := range m.r.kinds {
		if d.bins[k] = dot(s.draws, d.dues); !isRay {
			d.bins[k] += m.scaled(s.Cost)
		}
		if !(d.bins[k] < maxDual) {
			d.bins[k] = maxDual
		}
	}
	return d
}

// gain returns how much more than its bin a pattern is worth.
func (d duals) gain(pattern *Pattern) float64 {
	return dot(pattern.Lots, d.pieces) - d.bins[pattern.Kind]
}

func dot(lots []Lot, prices []float64) (total float64) {
	for _, lot := range lots {
		total += float64(prices[lot.Piece] * float64(lot.Count))
	}
	return total
}

// prune drops the least promising columns once there are many, since each slows
// every pivot.
func (m *master) prune(d duals) {
	rows := len(d.pieces) + len(d.bins)
	if len(m.columns) < m.permanent+columnsPerRow*rows+spareColumns {
		return
	}
	gains := make([]float64, len(m.columns))
	for j, c := range m.columns {
		if gains[j] = math.Inf(-1); c.open && c.Kind != leftOut {
			gains[j] = d.gain(c.Pattern)
		}
	}
	ranked := slices.Sorted(slices.Values(gains))
	least := ranked[len(ranked)-(columnsPerRow*rows+spareColumns)/2]
	kept := m.columns[:0]
	m.program.KeepColumns(func(j int, isBasic bool) bool {
		c := m.columns[j]
		if j < m.permanent || isBasic || c.open && (gains[j] >= least || c.quota != nil || !c.anchor.IsZero()) {
			kept = append(kept, c)
			return true
		}
		m.bytes -= c.size()
		return false
	})
	m.columns = kept
}

// A share is a pattern's value in the program: whole bins and a fraction.
type share struct {
	Batch
	fraction float64
}

// solution lists the patterns that the program uses, which must be posed at a scale of 0.
func (m *master) solution() (shares []share) {
	for j, c := range m.columns {
		value := m.program.Value(j)
		if !c.open || value < wholeTolerance && c.anchor.IsZero() {
			continue
		}
		whole := math.Floor(value + wholeTolerance)
		s := share{batchOf(c.Pattern, c.anchor.Add(fromFloat(whole, 0))), value - whole}
		if s.fraction < wholeTolerance {
			s.fraction = 0
		}
		if s.Bins.Sign() > 0 || s.Bins.IsZero() && s.fraction > 0 {
			shares = append(shares, s)
		}
	}
	return shares
}

// has reports whether a pattern is among the open columns. The pricer offers one
// again only when rounding errors make the two disagree.
func (m *master) has(pattern *Pattern) bool {
	return slices.ContainsFunc(m.columns, func(c column) bool {
		return c.open && c.Kind == pattern.Kind && slices.Equal(c.Lots, pattern.Lots)
	})
}
