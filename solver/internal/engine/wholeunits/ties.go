package wholeunits

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/relax"
)

// errUndecided means that the ties do not settle a level, which is as if they had run out of work.
var errUndecided = meter.ErrWork

// solveTies solves a level in which many items tie in the relaxation. They do if the
// profits are on the grid too, as where they are the weights. A search then drowns in
// solutions that are nearly right, though a bound is easy to meet.
//
// So the two halves of the proof are found apart. The bound puts a price on the steps,
// as the linear relaxation does, and solves what is left, whose numbers are small.
// Any prices give a true bound (Geoffrion, "Lagrangean relaxation for integer
// programming", 1974). A [walk] then looks for a solution that meets it. None is
// found if the incumbent is as good.
func (s *search) solveTies(md *model.Model, work int64) (none model.Answer, err error) {
	defer s.Meter.ReleaseTo(s.Meter.Held())
	p := s.equations(md)
	v, _, err := relax.Exact(s.Meter, p)
	if err != nil || v.Scale.IsZero() || s.hopeless(v.Value.Div(v.Scale)) {
		return none, err
	}
	counts, cost, err := s.cheapest(p, v.Columns) // every solution has that cost: see [ip.Lagrangian]
	bound := v.Value.Sub(cost).Div(v.Scale)
	if counts == nil || s.hopeless(bound) {
		return none, err
	}
	if err := meet(s.Meter, p, &v, counts, v.Gap(bound).Sub(cost), work); err != nil {
		return none, err
	}
	if missing, profit := shortfall(p, counts); missing != [mostRows]int64{} || profit.Cmp(bound) != 0 {
		return none, errUndecided
	}
	return model.Answer{Found: true, Profit: bound, Picks: ip.PicksOf(counts[:md.Items.Len()])}, nil
}

// equations returns a level's model as equations. A last column is the slack, if there can be any.
func (s *search) equations(md *model.Model) *ip.Program {
	p := &ip.Program{Rows: []ip.Row{{Low: s.level, High: s.level}}, Unit: wide.Of(1)}
	for _, limit := range md.Limits {
		p.Rows = append(p.Rows, ip.Row{Low: limit.Min, High: limit.Min})
	}
	reach := p.Rows[1].High.Abs()
	for j := range md.Items.Len() {
		item, counts := md.Items.At(j), md.Range(j)
		c := ip.Column{Profit: item.Profit, High: ip.Implied(s.level, item.Weight), Entries: []ip.Entry{{Value: item.Weight}}}
		if counts.Limited {
			c.High = wide.Min(c.High, counts.Max)
		}
		for i := range md.Limits {
			c.Put(i+1, md.Limits[i].UseOf(j))
		}
		p.Columns, reach = append(p.Columns, c), reach.Add(c.In(1).Abs().Mul(c.High))
	}
	if slack := s.weightRate.steps.Mul(s.period()).Mul(s.direction).Neg(); !slack.IsZero() && s.problem.Sense != model.Exactly {
		p.Columns = append(p.Columns, ip.Column{High: reach, Entries: []ip.Entry{{Row: 1, Value: slack}}})
	}
	return p
}

// cheapest returns the counts of least cost that meet the second equation, or nil if
// none do. That is a knapsack. An item whose weight is negative there is taken whole,
// and given back piece by piece.
func (s *search) cheapest(p *ip.Program, reduced []wide.Int) (counts []wide.Int, cost wide.Int, err error) {
	md, total := model.Model{Sense: model.Exactly}, p.Rows[1].High
	for j, c := range p.Columns {
		item := model.WideItem{Weight: c.In(1), Profit: reduced[j]}
		if item.Weight.Sign() < 0 {
			item = model.WideItem{Weight: item.Weight.Neg(), Profit: item.Profit.Neg()}
			total = total.Add(item.Weight.Mul(c.High))
		}
		md.Items.Append(item)
		md.Max.Append(c.High)
		cost = cost.Add(wide.Max(item.Profit, wide.Int{}).Mul(c.High))
	}
	a, err := s.Solve(s.Meter, &md, total)
	if err != nil || !a.Found {
		return nil, cost, err
	}
	counts = make([]wide.Int, len(p.Columns))
	for j, c := range p.Columns {
		if counts[j] = model.CountOf(a.Picks, j); c.In(1).Sign() < 0 {
			counts[j] = c.High.Sub(counts[j])
		}
	}
	return counts, cost.Sub(a.Profit), nil
}

// meet changes the counts to meet every equation, for at most so much more cost.
func meet(m *meter.Meter, p *ip.Program, v *relax.Vertex, counts []wide.Int, spare wide.Int, work int64) error {
	const far = 1 << 40 // keeps the walk's sums within 64 bits
	w, budget := walk{meter: m}, wide.Approximate(spare, 0)+0.5
	for j, reduced := range v.Columns {
		if reduced.IsZero() { // the bound had no reason to leave these near the other equations
			counts[j] = v.Point[j]
		}
		if spare.Less(reduced.Abs()) {
			continue
		}
		c := column{item: j, cost: -wide.Approximate(reduced, 0) / budget, least: counts[j].Neg().Int64(), utmost: p.Columns[j].High.Sub(counts[j]).Int64()}
		for _, e := range p.Columns[j].Entries {
			if c.entries[e.Row] = e.Value.Int64(); wide.Of(far).Less(e.Value.Abs()) {
				return errUndecided
			}
		}
		w.columns = append(w.columns, c)
	}
	w.missing, _ = shortfall(p, counts)
	for _, missing := range w.missing {
		if math.Abs(float64(missing)) > far<<16 || missing != 0 && len(w.columns) < leastTies {
			return errUndecided
		}
	}
	if w.missing == [mostRows]int64{} {
		return nil
	}
	err := w.run(work)
	for _, c := range w.columns {
		counts[c.item] = counts[c.item].Plus(c.change)
	}
	return err
}

// shortfall returns what the counts lack of each equation, up to the largest int64,
// and their profit.
func shortfall(p *ip.Program, counts []wide.Int) (missing [mostRows]int64, profit wide.Int) {
	var totals [mostRows]wide.Int
	profit = p.Totals(ip.PicksOf(counts), totals[:])
	for i, row := range p.Rows {
		missing[i] = row.High.Sub(totals[i]).Int64()
	}
	return missing, profit
}
