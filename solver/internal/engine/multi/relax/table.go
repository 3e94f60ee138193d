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

// A Table is a relaxation in floats. The profits and each row are divided by a power
// of two, so that their largest numbers are near 1. It takes a few words for each
// column, so that it can hold millions.
type Table struct {
	// Low and High bound the rows, and may be made infinite.
	Low, High []float64

	shape        ip.Shape
	groups       ip.Groups
	links        []int // the rows that are no groups
	profit, most []float64
	// Column j has entries[starts[j]:starts[j+1]], whose rows are places among the links.
	starts  []int
	entries []lp.Entry
}

// NewTable converts a matrix of the given shape.
func NewTable(m *meter.Meter, matrix ip.Matrix, shape ip.Shape, rows []ip.Row, groups ip.Groups) (*Table, error) {
	t, places := &Table{shape: shape, groups: groups}, make([]int32, len(rows))
	n, entries := matrix.Len(), 0
	for i, row := range rows {
		t.Low, t.High = append(t.Low, wide.Approximate(row.Low, t.exponent(i))), append(t.High, wide.Approximate(row.High, t.exponent(i)))
		if !groups.HasRow[i] {
			places[i], t.links, entries = int32(len(t.links)), append(t.links, i), entries+shape.Lines[i].Entries
		}
	}
	if err := m.Reserve(24*int64(n) + 16*int64(entries)); err != nil {
		return nil, err
	}
	t.profit, t.most, t.starts, t.entries = make([]float64, n), make([]float64, n), make([]int, n+1), make([]lp.Entry, 0, entries)
	return t, ip.Each(m, matrix, func(j int, column *ip.Column) {
		for _, e := range column.Entries {
			if !groups.HasRow[e.Row] {
				t.entries = append(t.entries, lp.Entry{Row: places[e.Row], Value: wide.Approximate(e.Value, t.exponent(e.Row))})
			}
		}
		t.profit[j], t.most[j], t.starts[j+1] = wide.Approximate(column.Profit, shape.ProfitBits), wide.Approximate(column.High, 0), len(t.entries)
	})
}

// exponent returns that of a row's divisor. A group goes on counting pieces.
func (t *Table) exponent(row int) int {
	if t.groups.HasRow[row] {
		return 0
	}
	return t.shape.Lines[row].Bits
}

func (t *Table) column(j int) []lp.Entry { return t.entries[t.starts[j]:t.starts[j+1]] }

// Round sets y to whole prices for the unscaled program. Any prices give a true
// bound, so nothing rests on how well this is done.
func (t *Table) Round(tamper func([]float64), multipliers []float64, ray bool, y *ip.Prices) {
	if tamper != nil {
		multipliers = slices.Clone(multipliers)
		tamper(multipliers)
	}
	usable := func(x float64) bool { return x != 0 && math.Abs(x) < 1e300 }
	largest, widest := 1.0, t.shape.ProfitBits
	for i, x := range multipliers {
		if usable(x) {
			largest, widest = max(largest, math.Abs(x)), max(widest, t.exponent(i))
		}
	}
	const precision = 48
	_, exponent := math.Frexp(largest)
	bits := precision - exponent
	spare := max(-bits, 0) // keeps the scale whole
	*y = ip.Prices{Rows: append(y.Rows[:0], make([]wide.Int, len(multipliers))...)}
	for i, x := range multipliers {
		if usable(x) {
			y.Rows[i] = wide.Of(int64(math.Round(math.Ldexp(x, bits)))).Lsh(widest - t.exponent(i) + spare)
		}
	}
	if !ray {
		y.Scale = wide.Of(1).Lsh(widest - t.shape.ProfitBits + bits + spare)
	}
}

// A Float is a relaxation for the simplex method. Its columns are the program's.
type Float struct {
	*lp.Program
	search *ip.Search
	table  *Table
}

// NewFloat returns the relaxation of p, not yet solved.
func NewFloat(s *ip.Search, p *ip.Program) (f Float, err error) {
	t, err := NewTable(s.Meter, p, p.Shape, p.Rows, ip.Groups{HasRow: make([]bool, len(p.Rows))})
	program, refusal := lp.New(s.Meter, len(p.Rows))
	if err = cmp.Or(err, refusal); err != nil {
		return f, err
	}
	for i := range p.Rows {
		program.SetRow(i, t.Low[i], t.High[i])
	}
	err = program.Reserve(len(p.Columns))
	for j := 0; j < len(p.Columns) && err == nil; j++ {
		_, err = program.AddColumn(t.profit[j], 0, t.most[j], t.column(j))
	}
	return Float{program, s, t}, err
}

// Prices sets y to what a solve proposes, given its status.
func (f *Float) Prices(status lp.Status, y *ip.Prices) {
	if status == lp.Infeasible {
		f.table.Round(f.search.Tamper, f.Ray(), true, y)
	} else {
		f.table.Round(f.search.Tamper, f.Duals(), false, y)
	}
}
