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

// A scaling divides the profits and each row by a power of two, so that their largest
// numbers are near 1. It holds the exponents.
type scaling struct {
	profit int
	rows   []int
}

func scalingOf(shape ip.Shape) scaling {
	s := scaling{shape.ProfitBits, make([]int, len(shape.Lines))}
	for i, l := range shape.Lines {
		s.rows[i] = l.Bits
	}
	return s
}

// Round sets y to whole prices for the unscaled program. Any prices give a true
// bound, so nothing rests on how well this is done.
func (s scaling) Round(tamper func([]float64), multipliers []float64, ray bool, y *ip.Prices) {
	if tamper != nil {
		multipliers = slices.Clone(multipliers)
		tamper(multipliers)
	}
	usable := func(x float64) bool { return x != 0 && math.Abs(x) < 1e300 }
	largest, widest := 1.0, s.profit
	for i, x := range multipliers {
		if usable(x) {
			largest, widest = max(largest, math.Abs(x)), max(widest, s.rows[i])
		}
	}
	const precision = 48
	_, exponent := math.Frexp(largest)
	bits := precision - exponent
	spare := max(-bits, 0) // keeps the scale whole
	*y = ip.Prices{Rows: append(y.Rows[:0], make([]wide.Int, len(multipliers))...)}
	for i, x := range multipliers {
		if usable(x) {
			y.Rows[i] = wide.Of(int64(math.Round(math.Ldexp(x, bits)))).Lsh(widest - s.rows[i] + spare)
		}
	}
	if !ray {
		y.Scale = wide.Of(1).Lsh(widest - s.profit + bits + spare)
	}
}

// A Float is a relaxation for the simplex method. Its columns are the program's.
type Float struct {
	*lp.Program
	search  *ip.Search
	scaling scaling
}

// NewFloat returns the relaxation of p, not yet solved.
func NewFloat(s *ip.Search, p *ip.Program) (f Float, err error) {
	f = Float{search: s, scaling: scalingOf(p.Shape)}
	if f.Program, err = lp.New(s.Meter, len(p.Rows)); err != nil {
		return f, err
	}
	for i, row := range p.Rows {
		f.SetRow(i, wide.Approximate(row.Low, f.scaling.rows[i]), wide.Approximate(row.High, f.scaling.rows[i]))
	}
	pool, err := meter.Make[lp.Entry](s.Meter, int64(p.Entries))
	if err == nil {
		err = f.Reserve(len(p.Columns))
	}
	for j := 0; j < len(p.Columns) && err == nil; j++ {
		column, entries := &p.Columns[j], pool[:0]
		for _, e := range column.Entries {
			entries = append(entries, lp.Entry{Row: int32(e.Row), Value: wide.Approximate(e.Value, f.scaling.rows[e.Row])})
		}
		_, err = f.AddColumn(wide.Approximate(column.Profit, f.scaling.profit), 0, wide.Approximate(column.High, 0), entries)
		pool, err = pool[len(entries):], cmp.Or(err, s.Meter.Spend(1+len(entries)))
	}
	return f, err
}

// Prices sets y to what a solve proposes, given its status.
func (f *Float) Prices(status lp.Status, y *ip.Prices) {
	if status == lp.Infeasible {
		f.scaling.Round(f.search.Tamper, f.Ray(), true, y)
	} else {
		f.scaling.Round(f.search.Tamper, f.Duals(), false, y)
	}
}
