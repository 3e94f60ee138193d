package wholeunits

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/relax"
)

// A system is a level as equations, for when many items tie in its relaxation. They
// do if the profits are on the grid too, as where they are the weights. A search then
// drowns in solutions that are nearly right, though a bound is easy to meet.
//
// So the two halves of the proof are found apart. The bound puts a price on the steps,
// as the linear relaxation does, and solves what is left, whose numbers are small.
// Any prices give a true bound (Geoffrion, "Lagrangean relaxation
// for integer programming", 1974). A [walk] then looks for a solution that meets it.
type system struct {
	*Solver
	ip.Program
}

// errUndecided means that the ties do not settle a level, which is as if they had run out of work.
var errUndecided = meter.ErrWork

// addEquation adds a row, given the entries of the first columns.
func (s *system) addEquation(entries []wide.Int, total wide.Int) {
	for j, value := range entries {
		if !value.IsZero() {
			s.Columns[j].Entries = append(s.Columns[j].Entries, ip.Entry{Row: len(s.Rows), Value: value})
		}
	}
	s.Rows = append(s.Rows, ip.Row{Low: total, High: total})
}

// solve returns optimal counts, or nil if none have as much profit as least, which
// is nil for any.
func (s *system) solve(least *wide.Int, work int64) (counts []wide.Int, err error) {
	defer s.Meter.ReleaseTo(s.Meter.Held())
	v, _, err := relax.Exact(s.Meter, &s.Program)
	if err != nil || v.Scale.IsZero() || least != nil && v.Gap(*least).Sign() < 0 {
		return nil, err
	}
	if counts, err = s.cheapest(&v); counts == nil {
		return nil, err
	}
	cost := s.cost(&v, counts) // every solution has at least this: see [ip.Lagrangian]
	profit := v.Value.Sub(cost).Div(v.Scale)
	if least != nil && profit.Less(*least) {
		return nil, nil
	}
	if err := s.meet(&v, counts, v.Gap(profit).Sub(cost), work); err != nil {
		return nil, err
	}
	missing, found := s.missing(counts)
	if missing != [mostRows]int64{} || found.Cmp(profit) != 0 {
		return nil, errUndecided
	}
	return counts, nil
}

// cheapest returns the counts of least cost that meet the second equation, or nil if
// none do. That is a knapsack. An item whose weight is negative there is taken whole,
// and given back piece by piece.
func (s *system) cheapest(v *relax.Vertex) ([]wide.Int, error) {
	md, total := model.Model{Sense: model.Exactly}, s.Rows[1].High
	returned := make([]bool, len(s.Columns))
	for j, c := range s.Columns {
		sign, whole := int64(1), wide.Int{}
		if returned[j] = entryOf(&c, 1).Sign() < 0; returned[j] {
			sign, whole = -1, c.High
		}
		md.Items.Append(model.WideItem{Weight: entryOf(&c, 1).Times(sign), Profit: v.Columns[j].Times(sign)})
		md.Max.Append(c.High)
		total = total.Sub(entryOf(&c, 1).Mul(whole))
	}
	a, err := s.Solve(s.Meter, &md, total)
	if err != nil || !a.Found {
		return nil, err
	}
	counts := make([]wide.Int, len(s.Columns))
	for j := range counts {
		if counts[j] = model.CountOf(a.Picks, j); returned[j] {
			counts[j] = s.Columns[j].High.Sub(counts[j])
		}
	}
	return counts, nil
}

func entryOf(c *ip.Column, row int) (value wide.Int) {
	for _, e := range c.Entries {
		if e.Row == row {
			value = e.Value
		}
	}
	return value
}

func (s *system) cost(v *relax.Vertex, counts []wide.Int) (cost wide.Int) {
	for j, reduced := range v.Columns {
		distance := counts[j]
		if reduced.Sign() > 0 {
			distance = s.Columns[j].High.Sub(distance)
		}
		cost = cost.Add(reduced.Abs().Mul(distance))
	}
	return cost
}

// meet changes the counts to meet every equation, for at most so much more cost.
func (s *system) meet(v *relax.Vertex, counts []wide.Int, spare wide.Int, work int64) error {
	const far = 1 << 40 // keeps the walk's sums within 64 bits
	w, budget := walk{meter: s.Meter}, wide.Approximate(spare, 0)+0.5
	for j, reduced := range v.Columns {
		if reduced.IsZero() { // the bound had no reason to leave these near the other equations
			counts[j] = v.Point[j]
		}
		if spare.Less(reduced.Abs()) {
			continue
		}
		c := column{item: j, cost: -wide.Approximate(reduced, 0) / budget, least: counts[j].Neg().Int64(), utmost: s.Columns[j].High.Sub(counts[j]).Int64()}
		for _, e := range s.Columns[j].Entries {
			if c.entries[e.Row] = e.Value.Int64(); wide.Of(far).Less(e.Value.Abs()) {
				return errUndecided
			}
		}
		w.columns = append(w.columns, c)
	}
	w.missing, _ = s.missing(counts)
	for _, missing := range w.missing {
		if math.Abs(float64(missing)) > far<<16 {
			return errUndecided
		}
	}
	if w.missing == [mostRows]int64{} {
		return nil
	} else if len(w.columns) < leastTies {
		return errUndecided
	}
	err := w.run(work)
	for _, c := range w.columns {
		counts[c.item] = counts[c.item].Plus(c.change)
	}
	return err
}

// missing returns what the counts lack of each equation, up to the largest int64,
// and their profit.
func (s *system) missing(counts []wide.Int) (missing [mostRows]int64, profit wide.Int) {
	totals := make([]wide.Int, len(s.Rows))
	profit = s.Totals(ip.PicksOf(counts), totals)
	for row, total := range totals {
		missing[row] = s.Rows[row].High.Sub(total).Int64()
	}
	return missing, profit
}
