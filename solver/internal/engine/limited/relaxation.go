package limited

import (
	"cmp"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/relax/dantzig"
)

type (
	row = dantzig.Row
	lot = dantzig.Lot
)

const adding, removing = dantzig.Adding, dantzig.Removing

// signOf returns that of the changes of a side.
func signOf(which int) int64 { return int64(1 - 2*which) }

// A relaxation is Dantzig's, of a problem under a multiplier.
type relaxation struct {
	*problem
	dantzig.Relaxation
}

func (r *relaxation) relax(p *problem, multiplier wide.Int) error {
	err := r.Solve(p.meter, p.packing, multiplier)
	r.problem, r.Base.Profit, r.Value = p, r.Base.Profit.Add(p.offset), r.Value.Add(p.offset.Mul(r.Break.Weight))
	return err
}

// nearestFirst yields the runs and their sides, from the break item outwards.
func (r *relaxation) nearestFirst(yield func(which int, run *[]row) bool) {
	for back := 1; back <= max(len(r.Runs[adding]), len(r.Runs[removing])); back++ {
		for which, runs := range r.Runs {
			if back <= len(runs) && !yield(which, &runs[len(runs)-back]) {
				return
			}
		}
	}
}

// byWeight orders rows by weight and then by profit, so the equal are of one kind.
func (r *relaxation) byWeight(a, b row) int {
	if items := r.Items.Small; items != nil {
		return cmp.Or(cmp.Compare(items[a].Weight, items[b].Weight), cmp.Compare(items[a].Profit, items[b].Profit))
	}
	x, y := &r.Items.Wide[a], &r.Items.Wide[b]
	return cmp.Or(x.Weight.Cmp(y.Weight), x.Profit.Cmp(y.Profit))
}

// kindOf returns all copies of some rows of one kind.
func (r *relaxation) kindOf(rows []row) lot {
	kind := r.Lot(rows[0])
	for _, twin := range rows[1:] {
		kind.Copies = kind.Copies.Add(r.Max.At(int(twin)))
	}
	return kind
}

// proximity bounds the pieces by which some optimum differs from the break solution.
//
// Take an optimum that differs least. Apply its changes one piece at a time,
// adding while below the capacity and removing otherwise. The weight stays in
// a window of 2·maxWeight values around the capacity, or moves straight to its
// end, which lies in that window too. If it met a value twice, the changes in
// between would weigh nothing, and could be undone at no loss.
func (r *relaxation) proximity() wide.Int { return r.MaxWeight.Add(r.MaxWeight) }

// leastProfit returns a profit that an optimum has, if there is any solution.
func (r *relaxation) leastProfit() (wide.Int, error) {
	least := r.Base.Profit.Sub(r.proximity().Mul(r.MaxProfit))
	if !r.isExact() || len(r.Rows) == 0 {
		return least, nil
	}
	// An exact fill may have no solution, and this says sooner when to give up.
	sparsest := r.Rows[0]
	for i, x := range r.Rows {
		if r.Compare(x, sparsest) > 0 {
			sparsest = x
		}
		if err := r.meter.Tick(i); err != nil {
			return least, err
		}
	}
	item := r.Lot(sparsest)
	return wide.Max(least, model.LeastProfit(model.WideItem{Weight: item.Weight, Profit: item.Profit}, r.Capacity)), nil
}
