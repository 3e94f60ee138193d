package curve

import (
	"cmp"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/pipeline"
)

// A FreeWeightError is an item that covers any demand at no cost, so that no
// weight is the most for a cost.
type FreeWeightError struct{ Item int }

func (*FreeWeightError) Error() string { return "weight without end at no cost" }

// A cover lists the most weight for each cost, until that meets the demand.
type cover struct {
	Curve           // of cost against weight
	rebate wide.Int // the negative costs, which that leaves out
	demand wide.Int
	met    bool
}

func (c *cover) Next() (Step, bool, error) {
	if c.met {
		return Step{}, false, nil
	}
	step, found, err := c.Curve.Next()
	c.met = !step.Profit.Less(c.demand)
	return Step{Weight: step.Profit, Profit: step.Weight.Add(c.rebate), Pieces: step.Pieces}, found, err
}

func newCover(m *meter.Meter, md *model.Model, demand wide.Int) (Curve, error) {
	exchanged, err := md.Changed(m, func(item model.WideItem) model.WideItem {
		return model.WideItem{Weight: wide.Max(item.Profit, wide.Int{}), Profit: item.Weight}
	})
	if err != nil {
		return nil, err
	}
	exchanged.Sense, exchanged.Minimize = model.AtMost, false
	if !md.OneLimit() {
		return newLimitedCover(m, md, exchanged, demand)
	}
	// Every step takes all the copies of negative cost. The others can meet the
	// demand within the budget, or not at all.
	c := &cover{demand: demand}
	var budget, reach, dearest wide.Int
	least, err := meter.Make[int64](m, int64(md.Items.Len()))
	if err != nil {
		return nil, err
	}
	exchanged.Min = model.Counts{Capped: least[:0]}
	for i := range md.Items.Len() {
		item, counts := md.Items.At(i), md.Range(i)
		if item.Profit.Sign() < 0 {
			counts.Min, c.rebate = counts.Max, c.rebate.Add(item.Profit.Mul(counts.Max))
		} else if item.Profit.IsZero() && !item.Weight.IsZero() && !counts.Limited {
			return nil, &FreeWeightError{i}
		}
		if !counts.Limited {
			counts.Max = demand
		}
		cost := exchanged.Items.At(i).Weight
		exchanged.Min.Append(counts.Min)
		budget, reach, dearest = budget.Add(cost.Mul(counts.Min)), reach.Add(item.Weight.Mul(counts.Max)), wide.Max(dearest, cost)
		if err := m.Spend(model.WideWork); err != nil {
			return nil, err
		}
	}
	if reach.Less(demand) {
		return nil, ErrInfeasible
	}
	c.Curve, err = New(m, exchanged, budget.Add(dearest.Mul(demand)))
	return c, err
}

// newLimitedCover is newCover under more limits. A negative cost is then not
// simply taken, and makes the cost one more limit instead of the weight.
func newLimitedCover(m *meter.Meter, md, exchanged *model.Model, demand wide.Int) (Curve, error) {
	last, err := pipeline.SolveOnce(m, md, demand)
	if err != nil || !last.Found {
		return nil, cmp.Or(err, ErrInfeasible)
	}
	costs, err := meter.Make[wide.Int](m, int64(md.Items.Len()))
	if err != nil {
		return nil, err
	}
	for i := range costs {
		costs[i] = md.Items.At(i).Profit
	}
	if !slices.ContainsFunc(costs, func(cost wide.Int) bool { return cost.Sign() < 0 }) {
		steps, err := New(m, exchanged, last.Profit)
		return &cover{Curve: steps, demand: demand}, err
	}
	first, err := pipeline.SolveOnce(m, md, wide.Int{})
	if err != nil {
		return nil, err
	}
	weightless, err := exchanged.Changed(m, func(item model.WideItem) model.WideItem { return model.WideItem{Profit: item.Profit} })
	solve := func(budget wide.Int) (model.Answer, error) {
		best, err := pipeline.SolveOnce(m, weightless.With(model.Limit{WideUse: costs, Max: budget, HasMax: true}), wide.Int{})
		_, best.Weight = md.Items.Totals(best.Picks)
		return best, err
	}
	steps := &bisection{solve: solve, gain: weightless.Gain, settled: first.Profit.Plus(-1), capacity: last.Profit}
	return &cover{Curve: steps, demand: demand}, err
}
