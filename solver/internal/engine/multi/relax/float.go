package relax

import (
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/relax/lp"
)

// A scaling divides the profits and each row by a power of two, so that their
// largest numbers are near 1.
type scaling struct {
	profit int
	rows   []int
}

func scalingOf(p *ip.Program) scaling {
	s := scaling{rows: p.EntryBits()}
	for j := range p.Columns {
		s.profit = max(s.profit, p.Columns[j].Profit.BitLen())
	}
	return s
}

// round sets y to whole prices for the unscaled program. Any prices give a true
// bound, so nothing rests on how well this is done.
func (s *scaling) round(search *ip.Search, multipliers []float64, ray bool, y *ip.Prices) {
	if search.Tamper != nil {
		multipliers = slices.Clone(multipliers)
		search.Tamper(multipliers)
	}
	largest, widest := 1.0, s.profit
	for i, x := range multipliers {
		if x != 0 && math.Abs(x) < 1e300 {
			largest, widest = max(largest, math.Abs(x)), max(widest, s.rows[i])
		}
	}
	const precision = 48
	_, exponent := math.Frexp(largest)
	bits := precision - exponent
	spare := max(-bits, 0) // keeps the scale whole
	y.Rows = slices.Grow(y.Rows[:0], len(multipliers))[:len(multipliers)]
	for i, x := range multipliers {
		if y.Rows[i] = (wide.Int{}); x != 0 && math.Abs(x) < 1e300 {
			y.Rows[i] = wide.Of(int64(math.Round(math.Ldexp(x, bits)))).Lsh(widest - s.rows[i] + spare)
		}
	}
	if y.Scale = (wide.Int{}); !ray {
		y.Scale = wide.Of(1).Lsh(widest - s.profit + bits + spare)
	}
}

// A Float is the relaxation in floating point. Its columns are the program's.
type Float struct {
	*lp.Program
	search  *ip.Search
	scaling scaling
}

// NewFloat returns the relaxation of p, not yet solved.
func NewFloat(s *ip.Search, p *ip.Program) (f Float, err error) {
	f = Float{search: s, scaling: scalingOf(p)}
	if f.Program, err = lp.New(s.Meter, len(p.Rows)); err != nil {
		return f, err
	}
	for i, row := range p.Rows {
		f.SetRow(i, wide.Approximate(row.Low, f.scaling.rows[i]), wide.Approximate(row.High, f.scaling.rows[i]))
	}
	pool, err := meter.Make[lp.Entry](s.Meter, int64(p.Size()-len(p.Columns)))
	if err == nil {
		err = f.Reserve(len(p.Columns))
	}
	for j := 0; j < len(p.Columns) && err == nil; j++ {
		column := &p.Columns[j]
		entries := pool[:len(column.Entries)]
		for k, e := range column.Entries {
			entries[k] = lp.Entry{Row: int32(e.Row), Value: wide.Approximate(e.Value, f.scaling.rows[e.Row])}
		}
		pool = pool[len(entries):]
		if _, err = f.AddColumn(wide.Approximate(column.Profit, f.scaling.profit), 0, wide.Approximate(column.High, 0), entries); err == nil {
			err = s.Meter.Glance(j)
		}
	}
	return f, err
}

// Prices sets y to what a solve proposes, given its status.
func (f *Float) Prices(status lp.Status, y *ip.Prices) {
	if status == lp.Infeasible {
		f.scaling.round(f.search, f.Ray(), true, y)
	} else {
		f.scaling.round(f.search, f.Duals(), false, y)
	}
}

func propose(s *ip.Search, p *ip.Program) (v Vertex, ok bool, err error) {
	f, err := NewFloat(s, p)
	if err != nil {
		return v, false, err
	}
	status, err := f.Solve()
	if err != nil || status == lp.Failed {
		return v, false, err
	}
	f.Prices(status, &v.Prices)
	v.Point = make([]wide.Int, len(p.Columns))
	for j := range p.Columns {
		v.place(p, j, f.Value(j), f.IsBasic(j))
	}
	v.Lagrangian, err = ip.Price(s.Meter, p, v.Prices)
	return v, true, err
}
