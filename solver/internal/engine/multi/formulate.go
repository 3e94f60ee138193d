package multi

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/relax"
)

// A formulation is one call on a model as a program, in which every count and
// every activity has two bounds.
type formulation struct {
	program ip.Program
	box     ip.Box
	limits  []model.Limit // one for each row; the capacity is the first
	signed  []bool        // whether a row has a negative entry
	// open lists the items that nothing plainly bounds. Their bounds in the box are
	// made up, and no count need pass extent unless the limits cancel each other.
	open   []int
	extent wide.Int
}

// formulate keeps the k best solutions, or one optimum if k is 0.
func formulate(m *meter.Meter, md *model.Model, capacity wide.Int, bounds []model.Bound, k int) (f formulation, err error) {
	f.program.KeepAll = k > 0
	f.limits = md.Rows(capacity)
	if err := f.transpose(m, md); err != nil {
		return f, err
	}
	if f.box, err = meter.Make[ip.Row](m, int64(md.Items.Len())); err != nil {
		return f, err
	}
	if err := f.enclose(m, md, bounds); err != nil {
		return f, err
	}
	if len(f.open) > 0 {
		if err := f.encloseOpen(m, k); err != nil {
			return f, err
		}
	}
	return f, f.boundRows(m)
}

// transpose makes a column of each item.
func (f *formulation) transpose(m *meter.Meter, md *model.Model) (err error) {
	n, p := md.Items.Len(), &f.program
	p.Unit, p.Rows, f.signed = wide.Of(1), make([]ip.Row, len(f.limits)), make([]bool, len(f.limits))
	if p.Columns, err = meter.Make[ip.Column](m, int64(n)); err != nil {
		return err
	}
	lengths, entries := make([]int32, n), int64(n)
	for i := range md.Limits {
		for k := range md.Limits[i].Len(n) {
			item, _ := md.Limits[i].Term(k)
			lengths[item]++
			entries++
		}
	}
	pool, err := meter.Make[ip.Entry](m, entries)
	if err != nil {
		return err
	}
	add := func(item, row int, use wide.Int) {
		if f.signed[row] = f.signed[row] || use.Sign() < 0; !use.IsZero() {
			p.Columns[item].Entries = append(p.Columns[item].Entries, ip.Entry{Row: row, Value: use})
		}
	}
	for j := range p.Columns {
		item := md.Items.At(j)
		p.Columns[j], pool = ip.Column{Profit: md.Gain(item.Profit), Entries: pool[:0]}, pool[lengths[j]+1:]
		add(j, 0, item.Weight)
		if err := m.Glance(j); err != nil {
			return err
		}
	}
	for i := range md.Limits {
		for k := range md.Limits[i].Len(n) {
			item, use := md.Limits[i].Term(k)
			add(item, i+1, use)
			if err := m.Spend(4); err != nil {
				return err
			}
		}
	}
	return nil
}

// enclose gives a maximum to every count that has one, or that a ceiling stops.
func (f *formulation) enclose(m *meter.Meter, md *model.Model, bounds []model.Bound) error {
	columns, narrowed := f.program.Columns, map[int]model.Range{}
	for _, b := range bounds {
		narrowed[b.Item] = narrowed[b.Item].Intersect(b.Range)
	}
	for j := range columns {
		counts := md.Range(j).Intersect(narrowed[j])
		for _, e := range columns[j].Entries {
			if limit := &f.limits[e.Row]; !counts.Limited && limit.HasMax && !f.signed[e.Row] {
				counts.Max, counts.Limited = ip.Implied(limit.Max, e.Value), true
			}
		}
		if f.box[j] = (ip.Row{Low: counts.Min, High: counts.Max}); !counts.Limited {
			f.box[j].High, f.open = counts.Min, append(f.open, j)
		}
		if err := m.Spend(8 * len(columns[j].Entries)); err != nil {
			return err
		}
	}
	return nil
}

// encloseOpen gives the other counts a maximum that keeps an optimum, if there is
// one. With the rest fixed, some optimum has no count above (n+1) times the largest
// minor of the rows and their bounds (Schrijver, "Theory of linear and integer
// programming", 17.1). The product of the rows' sums bounds that minor. The k best
// are within k exchanges of an optimum, and no exchange is larger.
func (f *formulation) encloseOpen(m *meter.Meter, k int) error {
	columns := f.program.Columns
	sums, reaches := make([]wide.Int, len(f.limits)), make([]wide.Int, len(f.limits))
	for j := range columns {
		for _, e := range columns[j].Entries {
			if reaches[e.Row] = reaches[e.Row].Add(e.Value.Mul(f.box[j].High).Abs()); isIn(f.open, j) {
				sums[e.Row] = sums[e.Row].Add(e.Value.Abs())
			}
		}
		if err := m.Glance(j); err != nil {
			return err
		}
	}
	most := wide.Of(int64(len(f.open)) + 1)
	for i, limit := range f.limits {
		if !sums[i].IsZero() {
			most, f.extent = most.Mul(sums[i].Plus(1)), wide.Max(f.extent, reaches[i].Add(wide.Max(limit.Min.Abs(), limit.Max.Abs())))
		}
	}
	most = most.Mul(f.extent.Plus(1)).Times(int64(k) + 1)
	m.Weigh(most.BitLen(), f.extent.BitLen())
	for _, j := range f.open {
		f.box[j].High = f.box[j].Low.Add(most)
	}
	return nil
}

func isIn(ascending []int, x int) bool {
	_, found := slices.BinarySearch(ascending, x)
	return found
}

// boundRows gives a side without a limit the most that the box can reach.
func (f *formulation) boundRows(m *meter.Meter) error {
	p := &f.program
	for j := range p.Columns {
		p.Columns[j].High = f.box[j].High
		for _, e := range p.Columns[j].Entries {
			p.Rows[e.Row].Widen(e.Value.Mul(f.box[j].High))
		}
		if err := m.Spend(ip.Work(f.box[j].High) * len(p.Columns[j].Entries)); err != nil {
			return err
		}
	}
	for i, limit := range f.limits {
		if limit.HasMin {
			p.Rows[i].Low = limit.Min
		}
		if limit.HasMax {
			p.Rows[i].High = limit.Max
		}
	}
	return nil
}

// endless returns an item that gains on a ray, which is a way to add pieces for
// ever within the limits; or -1. With a ray, any solution can be improved.
func (f *formulation) endless(m *meter.Meter) (item int, err error) {
	columns := f.program.Columns
	if !slices.ContainsFunc(f.open, func(j int) bool { return columns[j].Profit.Sign() > 0 }) {
		return -1, nil
	}
	cone, places := ip.Program{}, map[int]int{}
	for _, j := range f.open {
		column := ip.Column{Profit: columns[j].Profit, High: wide.Of(1)}
		for _, e := range columns[j].Entries {
			if _, seen := places[e.Row]; !seen {
				places[e.Row], cone.Rows = len(cone.Rows), append(cone.Rows, ip.Row{})
			}
			column.Entries = append(column.Entries, ip.Entry{Row: places[e.Row], Value: e.Value})
			if limit := &f.limits[e.Row]; e.Value.Sign() > 0 && !limit.HasMax || e.Value.Sign() < 0 && !limit.HasMin {
				cone.Rows[places[e.Row]].Widen(e.Value)
			}
		}
		cone.Columns = append(cone.Columns, column)
	}
	v, fractional, err := relax.Exact(m, &cone)
	for k := 0; err == nil && v.Value.Sign() > 0; k++ {
		if cone.Columns[k].Profit.Sign() > 0 && (v.Point[k].Sign() > 0 || slices.Contains(fractional, k)) {
			return f.open[k], nil
		}
	}
	return -1, err
}
