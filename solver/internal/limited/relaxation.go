package limited

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// A relaxation is the optimum when counts may be fractions. It takes
// rows[:start] in full, part of the pivot, which is the equal rows[start:end],
// and none of the rest. The rows are in no finer order than that.
//
// With (w, p) the pivot, a copy of (wⱼ, pⱼ) that is removed before the pivot or
// added after it has the loss |p·wⱼ − pⱼ·w|, and a unit of slack has the loss
// |p|. Every solution then has w·profit = value − its losses.
type relaxation struct {
	table
	feasible   bool
	start, end int
	// If no part of a row is needed, pivot is a type of no copies.
	pivot lot
	taken wide.Int // whole copies of the pivot
	base  totals   // of rows[:start] and those copies
	rest  wide.Int // the weight that the fraction of a copy fills
	value wide.Int
}

// relax solves the relaxation under a toll, in time linear in the items. The
// buffer must have room for a row per item.
func (r *relaxation) relax(p *problem, toll wide.Int, buffer []row) (err error) {
	*r = relaxation{table: table{problem: p, toll: toll, rows: buffer[:0]}, pivot: lot{Weight: wide.Of(1)}}
	if err = r.fill(); err != nil {
		return err
	}
	if r.base, err = r.total(r.rows[:r.forced]); err != nil {
		return err
	}
	r.start, r.end = r.forced, r.forced
	if r.base.weight.Less(r.capacity) {
		if err = r.findPivot(); err != nil {
			return err
		}
	}
	missing := r.capacity.Sub(r.base.weight)
	r.feasible = r.start < r.end || r.sense == model.AtMost || missing.Sign() <= 0
	if r.start < r.end {
		r.taken, r.rest = missing.DivMod(r.pivot.Weight)
		r.base = r.base.add(r.pivot.times(r.taken))
	}
	r.value = r.base.profit.Mul(r.pivot.Weight).Add(r.rest.Mul(r.pivot.Profit))
	return nil
}

// findPivot narrows rows[start:end] to the type at which the weight reaches
// the capacity, or to nothing if it never does.
func (r *relaxation) findPivot() error {
	for r.end = len(r.rows); r.start < r.end; {
		rows := r.rows[r.start:r.end]
		before, through, err := r.partition(rows, r.median(rows))
		if err != nil {
			return err
		}
		denser, err := r.total(rows[:before])
		if err != nil {
			return err
		}
		if !r.base.weight.Add(denser.weight).Less(r.capacity) {
			r.end = r.start + before
			continue
		}
		equal, err := r.total(rows[before:through])
		if err != nil {
			return err
		}
		r.base = r.base.add(denser)
		if !r.base.weight.Add(equal.weight).Less(r.capacity) {
			r.start, r.end = r.start+before, r.start+through
			r.pivot = r.item(rows[before])
			r.pivot.Max = equal.count
			return nil
		}
		r.base = r.base.add(equal)
		r.start += through
	}
	return nil
}

// median estimates the median from a scattered sample.
func (t *table) median(rows []row) row {
	if len(rows) < 32 {
		return rows[len(rows)/2]
	}
	var sample [7]row
	for i := range sample {
		sample[i] = rows[model.Scramble(int64(len(rows)+i))%uint64(len(rows))]
	}
	slices.SortFunc(sample[:], func(a, b row) int { return t.compare(&a, &b) })
	return sample[len(sample)/2]
}

// partition moves the rows that equal the splitter to rows[before:through],
// with the denser ones in front of them.
func (t *table) partition(rows []row, splitter row) (before, through int, err error) {
	unequal := len(rows)
	for i := 0; i < unequal; {
		if err := t.pace(i + len(rows) - unequal); err != nil {
			return 0, 0, err
		}
		c := t.compare(&rows[i], &splitter)
		if c == 0 {
			unequal--
			rows[i], rows[unequal] = rows[unequal], rows[i]
			continue
		}
		// Swapping every time is cheaper than a branch that cannot be predicted.
		rows[i], rows[before] = rows[before], rows[i]
		before += (1 - c) >> 1
		i++
	}
	equal := len(rows) - unequal
	for i := range min(equal, unequal-before) {
		last := len(rows) - 1 - i
		rows[before+i], rows[last] = rows[last], rows[before+i]
	}
	return before, before + equal, nil
}

// loss returns the loss of adding or removing one copy.
func (r *relaxation) loss(item lot) wide.Int {
	return r.pivot.Profit.Mul(item.Weight).Sub(item.Profit.Mul(r.pivot.Weight)).Abs()
}

// roughLoss is loss, or the largest int64 if that is less.
func (r *relaxation) roughLoss(x *row) int64 {
	if !r.productsFit {
		return r.loss(r.item(*x)).Int64()
	}
	pivot := &r.rows[r.start]
	loss := pivot.profit*x.weight - x.profit*pivot.weight
	return max(loss, -loss)
}
