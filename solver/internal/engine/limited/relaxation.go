package limited

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A relaxation is the optimum when counts may be fractions. It takes
// rows[:start] in full, part of the break item, which is the kind
// rows[start:end], and none of the rest.
//
// With (w, p) the break item, a copy of (wⱼ, pⱼ) that is removed before it or
// added after it has the reduced cost |p·wⱼ − pⱼ·w|, and a unit of slack has p.
// Every solution then has w·profit = value − its reduced costs.
type relaxation struct {
	table
	feasible   bool
	start, end int
	// runs holds the rows after and before the break item, in the stretches that
	// finding it left: unsorted inside, and the nearest last.
	runs [2][][]row
	// If no part of a row is needed, brk is an item of no copies.
	brk   lot
	taken wide.Int // whole copies of the break item
	base  totals   // the break solution: rows[:start] and those copies
	gap   wide.Int // the capacity that it leaves
	value wide.Int
}

// The two sides of the break item.
const adding, removing = 0, 1

// relax solves the relaxation under a multiplier, in time linear in the items.
// The buffer must have room for a row per item.
func (r *relaxation) relax(p *problem, multiplier wide.Int, buffer []row) error {
	*r = relaxation{
		table: table{problem: p, multiplier: multiplier, rows: buffer},
		runs:  [2][][]row{r.runs[adding][:0], r.runs[removing][:0]},
		brk:   lot{Weight: wide.Of(1)}, base: totals{profit: p.offset},
	}
	if err := r.load(); err != nil {
		return err
	}
	if err := r.findBreak(); err != nil {
		return err
	}
	r.gap = r.capacity.Sub(r.base.weight)
	r.feasible = r.start < r.end || !r.isExact() || r.gap.IsZero()
	if r.start < r.end {
		part := r.brk
		part.Copies, r.gap = r.gap.DivMod(r.brk.Weight)
		r.taken, r.base = part.Copies, r.base.add(totalOf(part))
	}
	r.value = r.base.profit.Mul(r.brk.Weight).Add(r.gap.Mul(r.brk.Profit))
	return nil
}

// findBreak narrows rows[start:end] to the kind at which the weight reaches the
// capacity, or to nothing if it never does. This is Hoare's selection.
func (r *relaxation) findBreak() error {
	for r.end = len(r.rows); r.start < r.end; {
		rows := r.rows[r.start:r.end]
		denser, equal, sparser, err := r.partition(rows, r.nearBreak(rows, r.capacity.Sub(r.base.weight)))
		if err != nil {
			return err
		}
		before, err := r.total(denser)
		if err != nil {
			return err
		}
		if !r.base.weight.Add(before.weight).Less(r.capacity) {
			r.end, r.runs[adding] = r.start+len(denser), append(r.runs[adding], rows[len(denser):])
			continue
		}
		kind, err := r.total(equal)
		if err != nil {
			return err
		}
		r.base = r.base.add(before)
		if !r.base.weight.Add(kind.weight).Less(r.capacity) {
			r.start, r.end = r.start+len(denser), r.end-len(sparser)
			r.runs[adding], r.runs[removing] = append(r.runs[adding], sparser), append(r.runs[removing], denser)
			r.brk = r.lot(equal[0])
			r.brk.Copies = kind.pieces
			return nil
		}
		r.base = r.base.add(kind)
		r.start, r.runs[removing] = r.end-len(sparser), append(r.runs[removing], rows[:len(rows)-len(sparser)])
	}
	return nil
}

// nearBreak picks a row from a sample, as Floyd and Rivest do: a little past the
// one at which the weight is missing no more, so that the break item is likely
// to be in the smaller part.
func (r *relaxation) nearBreak(rows []row, missing wide.Int) row {
	const size, margin = 31, 2
	if len(rows) < 64*size || !r.sumsFit {
		return r.median(rows)
	}
	var drawn [size]row
	r.draw(drawn[:], rows)
	place, left := 0, missing.Int64()/int64(len(rows)/size)
	for ; place < size-1; place++ {
		if left -= r.items.Small[drawn[place]].Weight * r.stock.Capped[drawn[place]]; left < 0 {
			break
		}
	}
	return drawn[place+max(-margin, min(margin, size/2-place))]
}

// side returns the rows after or before the break item.
func (r *relaxation) side(which int) []row {
	if which == adding {
		return r.rows[r.end:]
	}
	return r.rows[:r.start]
}

// reducedCost returns that of adding or removing one copy.
func (r *relaxation) reducedCost(l *lot) wide.Int {
	return r.brk.Profit.Mul(l.Weight).Sub(l.Profit.Mul(r.brk.Weight)).Abs()
}

// profitAt returns the most profit of a solution with at least the given reduced cost.
func (r *relaxation) profitAt(cost wide.Int) wide.Int { return r.value.Sub(cost).Div(r.brk.Weight) }

// costAt returns the reduced cost of a solution with the given profit.
func (r *relaxation) costAt(profit wide.Int) wide.Int { return r.value.Sub(profit.Mul(r.brk.Weight)) }

// leastProfit returns a profit that an optimum has, if there is any solution.
func (r *relaxation) leastProfit() (wide.Int, error) {
	least := r.base.profit.Sub(r.proximity().Mul(r.maxProfit))
	if !r.isExact() || len(r.rows) == 0 {
		return least, nil
	}
	// An exact fill may have no solution, and this says sooner when to give up.
	sparsest := r.rows[0]
	err := r.each(r.rows, func(x row) bool {
		if r.compare(x, sparsest) > 0 {
			sparsest = x
		}
		return true
	})
	item := r.lot(sparsest)
	return wide.Max(least, model.LeastProfit(model.WideItem{Weight: item.Weight, Profit: item.Profit}, r.capacity)), err
}

// admit moves the rows with a reduced cost up to the threshold to the front, and
// returns them. No solution within the threshold changes another.
func (r *relaxation) admit(rows []row, threshold wide.Int) ([]row, error) {
	n := 0
	if r.productsFit {
		items, most := r.items.Small, max(threshold.Int64(), -1)
		weight, profit, multiplier := r.brk.Weight.Int64(), r.brk.Profit.Int64(), r.multiplier.Int64()
		for i, x := range rows {
			cost := profit*items[x].Weight - (items[x].Profit-multiplier)*weight
			rows[i], rows[n] = rows[n], x
			n += 1 + int((most-max(cost, -cost))>>63)
		}
		return rows[:n], r.meter.Spend(len(rows))
	}
	for i, x := range rows {
		if item := r.lot(x); !threshold.Less(r.reducedCost(&item)) {
			rows[i], rows[n], n = rows[n], x, n+1
		}
		if err := r.meter.Spend(r.rowWork); err != nil {
			return nil, err
		}
	}
	return rows[:n], nil
}

// eachWithin visits the rows with a reduced cost up to the threshold, until a
// visit returns false. It takes only those of a sample.
func (r *relaxation) eachWithin(rows []row, threshold wide.Int, of sample, visit func(row) bool) error {
	if !r.productsFit {
		return r.each(rows, func(x row) bool {
			item := r.lot(x)
			return !of.holds(item.Weight.Int64()) || threshold.Less(r.reducedCost(&item)) || visit(x)
		})
	}
	items, most := r.items.Small, threshold.Int64()
	weight, profit, multiplier := r.brk.Weight.Int64(), r.brk.Profit.Int64(), r.multiplier.Int64()
	for batch := range slices.Chunk(rows, meter.Batch) {
		for _, x := range batch {
			cost := profit*items[x].Weight - (items[x].Profit-multiplier)*weight
			if of.holds(items[x].Weight) && max(cost, -cost) <= most && !visit(x) {
				return nil
			}
		}
		if err := r.meter.Spend(len(batch)); err != nil {
			return err
		}
	}
	return nil
}

// A sample leaves out a share of all weights, out of 2⁶⁴. The zero one holds all.
type sample struct {
	omitted uint64
	salt    int64
}

func (s sample) holds(weight int64) bool { return model.Scramble(weight+s.salt) >= s.omitted }
