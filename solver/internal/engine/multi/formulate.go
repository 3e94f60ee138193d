package multi

import (
	"cmp"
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
	source, err := ip.NewSource(m, md, capacity)
	if err != nil {
		return f, err
	}
	f.limits, f.program = source.Limits, ip.Program{Rows: make([]ip.Row, len(source.Limits)), Unit: wide.Of(1), KeepAll: k > 0}
	if err = f.copy(m, source); err == nil {
		err = f.enclose(m, md, bounds)
	}
	if err == nil && len(f.open) > 0 {
		err = f.encloseOpen(m, k)
	}
	if err != nil {
		return f, err
	}
	// A side without a limit gets the most that the box can reach.
	f.program.Rows, err = f.program.Spans(m, f.box)
	for i, limit := range f.limits {
		if limit.HasMin {
			f.program.Rows[i].Low = limit.Min
		}
		if limit.HasMax {
			f.program.Rows[i].High = limit.Max
		}
	}
	return f, err
}

// copy makes a column of each item.
func (f *formulation) copy(m *meter.Meter, source *ip.Source) error {
	p, n, entries := &f.program, source.Len(), 0
	for i := range f.limits {
		entries += f.limits[i].Len(n)
	}
	pool, err := meter.Make[ip.Entry](m, int64(entries))
	if err == nil {
		p.Columns, err = meter.Make[ip.Column](m, int64(n))
	}
	if err != nil {
		return err
	}
	f.signed = make([]bool, len(f.limits))
	return ip.Each(m, source, func(j int, column *ip.Column) {
		p.Columns[j], pool = ip.Column{Profit: column.Profit, Entries: append(pool[:0], column.Entries...)}, pool[len(column.Entries):]
		for _, e := range column.Entries {
			f.signed[e.Row] = f.signed[e.Row] || e.Value.Sign() < 0
		}
	})
}

// enclose gives a maximum to every count that has one, or that a ceiling stops. The others
// get their minimums for now.
func (f *formulation) enclose(m *meter.Meter, md *model.Model, bounds []model.Bound) (err error) {
	if f.box, err = meter.Make[ip.Row](m, int64(f.program.Len())); err != nil {
		return err
	}
	narrowed := map[int]model.Range{}
	for _, b := range bounds {
		narrowed[b.Item] = narrowed[b.Item].Intersect(b.Range)
	}
	return ip.Each(m, &f.program, func(j int, column *ip.Column) {
		counts := md.Range(j).Intersect(narrowed[j])
		for _, e := range column.Entries {
			if limit := &f.limits[e.Row]; !counts.Limited && limit.HasMax && !f.signed[e.Row] {
				counts.Max, counts.Limited = ip.Implied(limit.Max, e.Value), true
			}
		}
		if !counts.Limited {
			counts.Max, f.open = counts.Min, append(f.open, j)
		}
		f.box[j] = ip.Row{Low: counts.Min, High: counts.Max}
	})
}

// encloseOpen gives the other counts a maximum that keeps an optimum, if there is
// one. With the rest fixed, some optimum has no count above (n+1) times the largest
// minor of the rows and their bounds (Schrijver, "Theory of linear and integer
// programming", 17.1). The product of the rows' sums bounds that minor. The k best
// are within k exchanges of an optimum, and no exchange is larger.
func (f *formulation) encloseOpen(m *meter.Meter, k int) error {
	spans, err := f.program.Spans(m, f.box)
	sums := make([]wide.Int, len(f.limits))
	for _, j := range f.open {
		for _, e := range f.program.Columns[j].Entries {
			sums[e.Row] = sums[e.Row].Add(e.Value.Abs())
		}
		if err = cmp.Or(err, m.Spend(len(f.program.Columns[j].Entries))); err != nil {
			return err
		}
	}
	most := wide.Of(int64(len(f.open)) + 1)
	for i, limit := range f.limits {
		if !sums[i].IsZero() {
			reach := wide.Max(spans[i].Low.Abs(), spans[i].High.Abs()).Add(wide.Max(limit.Min.Abs(), limit.Max.Abs()))
			most, f.extent = most.Mul(sums[i].Plus(1)), wide.Max(f.extent, reach)
		}
	}
	most = most.Mul(f.extent.Plus(1)).Times(int64(k) + 1)
	m.Weigh(most.BitLen(), f.extent.BitLen())
	for _, j := range f.open {
		f.box[j].High = f.box[j].Low.Add(most)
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
			column.Put(places[e.Row], e.Value)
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
