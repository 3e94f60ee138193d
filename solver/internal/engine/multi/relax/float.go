package relax

import (
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/relax/lp"
)

// A Scaling divides the profits and each row by a power of two, so that their
// largest numbers are near 1.
type Scaling struct {
	Profit int
	Rows   []int
}

func scalingOf(p *ip.Program) Scaling {
	s := Scaling{Rows: p.EntryBits()}
	for j := range p.Columns {
		s.Profit = max(s.Profit, p.Columns[j].Profit.BitLen())
	}
	return s
}

// Round sets y to whole prices for the unscaled program. Any prices give a true
// bound, so nothing rests on how well this is done.
func (s *Scaling) Round(tamper func([]float64), multipliers []float64, ray bool, y *ip.Prices) {
	if tamper != nil {
		multipliers = slices.Clone(multipliers)
		tamper(multipliers)
	}
	largest, widest := 1.0, s.Profit
	for i, x := range multipliers {
		if x != 0 && math.Abs(x) < 1e300 {
			largest, widest = max(largest, math.Abs(x)), max(widest, s.Rows[i])
		}
	}
	const precision = 48
	_, exponent := math.Frexp(largest)
	bits := precision - exponent
	spare := max(-bits, 0) // keeps the scale whole
	y.Rows = slices.Grow(y.Rows[:0], len(multipliers))[:len(multipliers)]
	for i, x := range multipliers {
		if y.Rows[i] = (wide.Int{}); x != 0 && math.Abs(x) < 1e300 {
			y.Rows[i] = wide.Of(int64(math.Round(math.Ldexp(x, bits)))).Lsh(widest - s.Rows[i] + spare)
		}
	}
	if y.Scale = (wide.Int{}); !ray {
		y.Scale = wide.Of(1).Lsh(widest - s.Profit + bits + spare)
	}
}

// A Float is the relaxation in floating point. Its columns are the program's.
type Float struct {
	*lp.Program
	search  *ip.Search
	scaling Scaling
}

// NewFloat returns the relaxation of p, not yet solved.
func NewFloat(s *ip.Search, p *ip.Program) (f Float, err error) {
	f = Float{search: s, scaling: scalingOf(p)}
	if f.Program, err = lp.New(s.Meter, len(p.Rows)); err != nil {
		return f, err
	}
	for i, row := range p.Rows {
		f.SetRow(i, wide.Approximate(row.Low, f.scaling.Rows[i]), wide.Approximate(row.High, f.scaling.Rows[i]))
	}
	pool, err := meter.Make[lp.Entry](s.Meter, int64(p.Size()-len(p.Columns)))
	if err == nil {
		err = f.Reserve(len(p.Columns))
	}
	for j := 0; j < len(p.Columns) && err == nil; j++ {
		column := &p.Columns[j]
		entries := pool[:len(column.Entries)]
		for k, e := range column.Entries {
			entries[k] = lp.Entry{Row: int32(e.Row), Value: wide.Approximate(e.Value, f.scaling.Rows[e.Row])}
		}
		pool = pool[len(entries):]
		if _, err = f.AddColumn(wide.Approximate(column.Profit, f.scaling.Profit), 0, wide.Approximate(column.High, 0), entries); err == nil {
			err = s.Meter.Glance(j)
		}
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
		v.place(p, j, f.Value(j), math.Round(f.Value(j)), f.IsBasic(j))
	}
	v.Lagrangian, err = ip.Price(s.Meter, p, v.Prices)
	return v, true, err
}

// proposeByGroups is propose for a program that is mostly groups.
func proposeByGroups(s *ip.Search, p *ip.Program, groups ip.Groups) (v Vertex, ok bool, err error) {
	scaling := scalingOf(p)
	if err := s.Meter.Reserve(32 * int64(p.Size())); err != nil {
		return v, false, err
	}
	t := Table{Profit: make([]float64, len(p.Columns)), High: make([]float64, len(p.Columns))}
	line := func(i, exponent int, columns []int) Line {
		return Line{Row: i, Low: wide.Approximate(p.Rows[i].Low, exponent), High: wide.Approximate(p.Rows[i].High, exponent), Columns: columns}
	}
	places := make([]int, len(p.Rows))
	for i := range p.Rows {
		if !groups.HasRow[i] {
			places[i], t.Links = len(t.Links), append(t.Links, line(i, scaling.Rows[i], []int{}))
		}
	}
	for _, g := range groups.List {
		t.Groups, scaling.Rows[g.Row] = append(t.Groups, line(g.Row, 0, g.Members)), 0
	}
	for j, column := range p.Columns {
		t.Profit[j], t.High[j] = wide.Approximate(column.Profit, scaling.Profit), wide.Approximate(column.High, 0)
		for _, e := range column.Entries {
			if !groups.HasRow[e.Row] {
				l := &t.Links[places[e.Row]]
				l.Columns, l.Use = append(l.Columns, j), append(l.Use, wide.Approximate(e.Value, scaling.Rows[e.Row]))
			}
		}
	}
	mix, err := Decompose(s.Meter, &t, len(p.Rows))
	if mix == nil || err != nil {
		return v, false, err
	}
	scaling.Round(s.Tamper, mix.Multipliers, mix.Counts == nil, &v.Prices)
	v.Point = make([]wide.Int, len(mix.Counts))
	for j, count := range mix.Counts {
		v.place(p, j, count, mix.Point[j], count > 1e-3 && count < t.High[j]-1e-3)
	}
	v.Lagrangian, err = ip.Price(s.Meter, p, v.Prices)
	return v, true, err
}
