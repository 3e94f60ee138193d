package cutting

import (
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/relax/lp"
)

// A master is Gilmore and Gomory's linear program over the patterns met so far.
// It has a row for each length and then one for each stock.
type master struct {
	meter   *meter.Meter
	program *lp.Program
	r       *residual
	dearest int64 // the cost that counts as 1
	columns []column
	// The first columns are never dropped: an empty bar of each stock, which
	// meets a floor on its bars, and each piece alone.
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

// duals are what each piece is worth, and what each bar must hold to pay.
type duals struct{ pieces, bars []float64 }

func newMaster(m *meter.Meter, r *residual, seeds []*Pattern) (*master, error) {
	program, err := lp.New(m, len(r.lengths)+len(r.stocks))
	if err != nil {
		return nil, err
	}
	ms := &master{meter: m, program: program, r: r, dearest: 1}
	var patterns []*Pattern
	for k, s := range r.stocks {
		ms.dearest, patterns = max(ms.dearest, s.Cost), append(patterns, &Pattern{Stock: k})
	}
	for i, length := range r.lengths {
		best := -1 // the most plentiful stock that it fits
		for k, s := range r.stocks {
			if s.Length >= length && (best < 0 || r.stocks[best].Max.Less(s.Max)) {
				best = k
			}
		}
		patterns = append(patterns, &Pattern{best, []Cut{{i, 1}}})
	}
	ms.permanent = len(patterns)
	return ms, ms.add(append(patterns, seeds...))
}

func (c column) size() int { return 160 + 32*len(c.Cuts) }

// add makes an open column of each pattern.
func (m *master) add(patterns []*Pattern) error {
	for _, pattern := range patterns {
		entries := make([]lp.Entry, 0, len(pattern.Cuts)+1)
		for _, cut := range pattern.Cuts {
			entries = append(entries, lp.Entry{Row: int32(cut.Piece), Value: float64(cut.Count)})
		}
		entries = append(entries, lp.Entry{Row: int32(len(m.r.lengths) + pattern.Stock), Value: 1})
		if _, err := m.program.AddColumn(-m.costOf(pattern.Stock), 0, math.Inf(1), entries); err != nil {
			return err
		}
		c := column{Pattern: pattern, open: true}
		m.columns, m.bytes = append(m.columns, c), m.bytes+c.size()
	}
	more := max(m.bytes-m.reserved, 0)
	m.reserved += more
	return m.meter.Reserve(int64(more))
}

func (m *master) costOf(stock int) float64 {
	return float64(m.r.stocks[stock].Cost) / float64(m.dearest)
}

// load opens the columns that a residual allows. A pattern with a quota stands
// for every bar that the quota covers, so those others are closed.
func (m *master) load(r *residual) error {
	m.r = r
	var missing []*Pattern
	for _, q := range r.quotas {
		if !q.Bars.IsZero() && !slices.ContainsFunc(m.columns, func(c column) bool { return c.Pattern == q.Pattern }) {
			missing = append(missing, q.Pattern)
		}
	}
	if err := m.add(missing); err != nil {
		return err
	}
	for j := range m.columns {
		c := &m.columns[j]
		if c.anchor, c.quota = (wide.Int{}), r.quotaOf(c.Pattern); c.quota != nil {
			c.open = !c.quota.Bars.IsZero()
		} else {
			c.open = len(c.Cuts) == 0 || r.wants(c.Cuts) && r.isFree(c.Stock, c.Cuts)
		}
	}
	return m.meter.Spend(len(m.columns) * (8 + len(r.quotas)))
}

// pose sets the program's bounds, as seen from the anchors in units of 2^scale.
func (m *master) pose(scale int) {
	met := make([]wide.Int, len(m.r.lengths)+len(m.r.stocks))
	for j, c := range m.columns {
		high := math.Inf(1)
		if !c.open {
			high = 0
		} else if c.quota != nil {
			high = wide.Approximate(c.quota.Bars.Sub(c.anchor), scale)
		}
		if c.anchor.IsZero() {
			m.program.SetBounds(j, 0, high)
			continue
		}
		m.program.SetBounds(j, -wide.Approximate(c.anchor, scale), high)
		for _, cut := range c.Cuts {
			met[cut.Piece] = met[cut.Piece].Add(c.anchor.Times(cut.Count))
		}
		row := len(m.r.lengths) + c.Stock
		met[row] = met[row].Add(c.anchor)
	}
	for i, wanted := range m.r.wanted {
		m.program.SetRow(i, wide.Approximate(wanted.Sub(met[i]), scale), math.Inf(1))
	}
	for k, supply := range m.r.supply {
		row, low, high := len(m.r.lengths)+k, math.Inf(-1), math.Inf(1)
		if !supply.low.IsZero() {
			low = wide.Approximate(supply.low.Sub(met[row]), scale)
		}
		if supply.rationed {
			high = wide.Approximate(supply.high.Sub(met[row]), scale)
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

// duals returns the program's duals, or its ray with the largest entry at 1.
func (m *master) duals(isRay bool) duals {
	y, size := m.program.Duals(), 1.0
	if isRay {
		y = m.program.Ray()
		size = max(slices.Max(y), -slices.Min(y))
	}
	d := duals{make([]float64, len(m.r.lengths)), make([]float64, len(m.r.stocks))}
	for i := range d.pieces {
		if y[i] < 0 && !m.r.wanted[i].IsZero() {
			d.pieces[i] = min(-y[i]/size, maxDual)
		}
	}
	for k := range d.bars {
		if d.bars[k] = y[len(d.pieces)+k] / size; !isRay {
			d.bars[k] += m.costOf(k)
		}
		if !(d.bars[k] < maxDual) {
			d.bars[k] = maxDual
		}
	}
	return d
}

// gain returns how much more than its bar a pattern is worth.
func (d duals) gain(pattern *Pattern) float64 {
	total := -d.bars[pattern.Stock]
	for _, cut := range pattern.Cuts {
		total += float64(d.pieces[cut.Piece] * float64(cut.Count))
	}
	return total
}

// prune drops the least promising columns once there are many, since each slows
// every pivot.
func (m *master) prune(d duals) {
	rows := len(d.pieces) + len(d.bars)
	if len(m.columns) < m.permanent+columnsPerRow*rows+spareColumns {
		return
	}
	gains := make([]float64, len(m.columns))
	for j, c := range m.columns {
		if gains[j] = math.Inf(-1); c.open {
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

// A share is a pattern's value in the program: whole bars and a fraction.
type share struct {
	Batch
	fraction float64
}

// solution lists the patterns that the program uses, as posed at a scale.
func (m *master) solution(scale int) (shares []share) {
	for j, c := range m.columns {
		value := m.program.Value(j)
		if !c.open || value < wholeTolerance && c.anchor.IsZero() {
			continue
		}
		whole := math.Floor(value + wholeTolerance)
		s := share{Batch{c.Pattern, c.anchor.Add(fromFloat(whole, 0))}, value - whole}
		if scale > 0 {
			s = share{Batch: Batch{c.Pattern, c.anchor.Add(fromFloat(value, scale))}}
		}
		if s.fraction < wholeTolerance {
			s.fraction = 0
		}
		if s.Bars.Sign() > 0 || s.Bars.IsZero() && s.fraction > 0 {
			shares = append(shares, s)
		}
	}
	return shares
}

// has reports whether a pattern is among the open columns. The pricer offers one
// again only when rounding errors make the two disagree.
func (m *master) has(pattern *Pattern) bool {
	return slices.ContainsFunc(m.columns, func(c column) bool {
		return c.open && c.Stock == pattern.Stock && slices.Equal(c.Cuts, pattern.Cuts)
	})
}
