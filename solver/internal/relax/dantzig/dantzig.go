// Package dantzig solves the linear relaxation of a knapsack with stock limits:
// take the densest items whole, and part of one more, the break item (Dantzig,
// Discrete-variable extremum problems, 1957). It finds that item by selection, in
// time linear in the items, as Balas and Zemel do, and in exact arithmetic.
//
// With one each of (4, 12), (5, 10) and (3, 3) as weight and profit, and a
// capacity of 7, it takes the first and three fifths of the second.
package dantzig

import (
	"cmp"
	"math"
	"math/bits"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Relaxation is the optimum when counts may be fractions. It takes
// Rows[:Start] in full, part of the break item, which is the kind
// Rows[Start:End], and none of the rest. It leaves out of Rows the items that no
// optimum needs: those too heavy to fit once, and in the sense AtMost those of no profit.
//
// With (w, p) the break item, a copy of (wⱼ, pⱼ) that is removed before it or
// added after it has the reduced cost |p·wⱼ − pⱼ·w|, and a unit of slack has p.
// Every solution then has w·profit = Value − its reduced costs.
type Relaxation struct {
	Table
	Feasible   bool
	Start, End int
	// Runs holds the rows after and before the break item, in the stretches that
	// finding it left: unsorted inside, and the nearest last.
	Runs [2][][]Row
	// Break has all the copies of its kind. If all rows fit, it has none, a weight of
	// 1 and no profit.
	Break Lot
	Taken wide.Int // whole copies of the break item
	Base  Totals   // the break solution: Rows[:Start] and those copies
	Gap   wide.Int // the capacity that it leaves
	Value wide.Int
}

// The two sides of the break item.
const (
	Adding = iota
	Removing
)

// Solve relaxes a problem that has a Max, with the multiplier taken off the profit
// of each piece. It keeps its memory from one call to the next.
func (r *Relaxation) Solve(m *meter.Meter, p model.Problem, multiplier wide.Int) (err error) {
	rows := r.Rows
	if n := p.Items.Len(); n > math.MaxInt32 {
		return meter.ErrMemory
	} else if cap(rows) < n {
		if rows, err = meter.Make[Row](m, int64(n)); err != nil {
			return err
		}
	}
	*r = Relaxation{
		Table: Table{meter: m, Problem: p, Multiplier: multiplier, Rows: rows},
		Runs:  [2][][]Row{r.Runs[Adding][:0], r.Runs[Removing][:0]},
		Break: Lot{Weight: wide.Of(1)},
	}
	if err := r.load(); err != nil {
		return err
	}
	if err := r.findBreak(); err != nil {
		return err
	}
	r.Gap = r.Capacity.Sub(r.Base.Weight)
	r.Feasible = r.Start < r.End || p.Sense == model.AtMost || r.Gap.IsZero()
	if r.Start < r.End {
		r.Taken, r.Gap = r.Gap.DivMod(r.Break.Weight)
		r.Base = r.Base.Add(TotalOf(r.Break.Of(r.Taken)))
	}
	r.Value = r.Base.Profit.Mul(r.Break.Weight).Add(r.Gap.Mul(r.Break.Profit))
	return nil
}

// findBreak narrows Rows[Start:End] to the kind at which the weight reaches the
// capacity, or to nothing if it never does. This is Hoare's selection.
func (r *Relaxation) findBreak() error {
	for r.End = len(r.Rows); r.Start < r.End; {
		rows := r.Rows[r.Start:r.End]
		splitter, err := r.nearBreak(rows, r.Capacity.Sub(r.Base.Weight))
		if err != nil {
			return err
		}
		denser, equal, sparser, err := r.Partition(rows, splitter)
		before, errBefore := r.total(denser)
		kind, errKind := r.total(equal)
		switch before = before.Add(r.Base); {
		case cmp.Or(err, errBefore, errKind) != nil:
			return cmp.Or(err, errBefore, errKind)
		case !before.Weight.Less(r.Capacity):
			r.End, r.Runs[Adding] = r.Start+len(denser), append(r.Runs[Adding], rows[len(denser):])
		case before.Weight.Add(kind.Weight).Less(r.Capacity):
			r.Start, r.Runs[Removing] = r.End-len(sparser), append(r.Runs[Removing], rows[:len(rows)-len(sparser)])
			r.Base = before.Add(kind)
		default:
			r.Start, r.End = r.Start+len(denser), r.End-len(sparser)
			r.Runs[Adding], r.Runs[Removing] = append(r.Runs[Adding], sparser), append(r.Runs[Removing], denser)
			r.Base, r.Break = before, r.Lot(equal[0]).Of(kind.Pieces)
			return nil
		}
	}
	return nil
}

// nearBreak picks a row to split at, as Floyd and Rivest do. It relaxes a sample,
// with its share of the weight that is missing. That is moved a little towards the
// middle, so that the break item is likely to be in the smaller part.
func (r *Relaxation) nearBreak(rows []Row, missing wide.Int) (Row, error) {
	if len(rows) < 256 {
		return r.Median(rows), nil
	}
	root := bits.Len(uint(len(rows))) // a sample of its square errs by about this part
	for i := range root * root {
		j := i + scatter(len(rows)-i, 2*i)
		rows[i], rows[j] = rows[j], rows[i]
	}
	sample := Relaxation{Table: r.Table, Runs: [2][][]Row{r.Runs[0][len(r.Runs[0]):], r.Runs[1][len(r.Runs[1]):]}}
	sample.Rows = rows[:root*root]
	all, err := r.total(sample.Rows)
	if err != nil {
		return 0, err
	}
	share, margin := missing.Times(int64(root*root)).Div(wide.Of(int64(len(rows)))), all.Weight.Div(wide.Of(int64(root)))
	sample.Capacity = wide.Max(share.Sub(margin), wide.Min(share.Add(margin), all.Weight.Rsh(1)))
	err = sample.findBreak()
	return rows[min(sample.Start, len(sample.Rows)-1)], err
}

// ReducedCost returns that of adding or removing one copy.
func (r *Relaxation) ReducedCost(l *Lot) wide.Int {
	return r.Break.Profit.Mul(l.Weight).Sub(l.Profit.Mul(r.Break.Weight)).Abs()
}

// ProfitAt returns the most profit of a solution with at least the given reduced cost.
func (r *Relaxation) ProfitAt(cost wide.Int) wide.Int { return r.Value.Sub(cost).Div(r.Break.Weight) }

// CostAt returns the reduced cost of a solution with the given profit.
func (r *Relaxation) CostAt(profit wide.Int) wide.Int { return r.Value.Sub(profit.Mul(r.Break.Weight)) }
