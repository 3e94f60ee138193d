package query

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/solver"
)

// Curve gives each step of the optimum against the capacity.
var Curve = &Function{
	Name:        "ukpb_curve",
	Arguments:   []string{"source", "capacity", "options"},
	Columns:     []string{"total_weight", "objective", "pieces", "counts"},
	Options:     knapsackWithout("method"),
	TypicalRows: 10_000,
	accept:      acceptAmount,
	rows:        curve,
}

func knapsackWithout(keys ...string) []string {
	return slices.DeleteFunc(slices.Clone(catalog.Knapsack), func(key string) bool { return slices.Contains(keys, key) })
}

// curveRows makes each step when it is asked for.
type curveRows struct {
	*Problem
	steps  *solver.Curve
	totals [3]big.Int // the columns before counts
}

func curve(_ context.Context, p *Problem) (Rows, error) {
	if scale := p.table.WeightScale; p.options.Exact { // the capacity is only where the curve ends, and need not be met
		p.amount = scale.Undo(scale.Round(p.amount, false))
	}
	return &curveRows{Problem: p}, nil
}

func (r *curveRows) Has(ctx context.Context, row int) (bool, error) {
	if row == 0 {
		if err := r.start(); err != nil {
			return false, r.reword(err)
		}
		r.steps = solver.NewCurve(ctx, r.solver, r.scaled)
	}
	if r.steps.Next() {
		r.steps.Totals(&r.totals[0], &r.totals[1], &r.totals[2])
		if len(r.table.Doubtful()) == 0 {
			return true, nil
		}
		solution, err := r.steps.Solution()
		err = cmp.Or(err, r.table.Check(solution.Picks...))
		return err == nil, err
	}
	err := r.steps.Err()
	if item, ok := errors.AsType[*solver.ItemError](err); ok && errors.Is(err, solver.ErrUnbounded) && r.table.Profit(item.Item).Sign() == 0 {
		return false, r.table.BlameRow(item.Item, &kindError{solver.ErrUnbounded, fmt.Sprintf(
			"the curve is unbounded: with %s, any demand is covered for nothing; give the row a max_count", r.table.Describe(item.Item))})
	}
	return false, r.reword(err)
}

func (r *curveRows) Cell(_ context.Context, _, column int) (cell.Value, error) {
	if column < len(r.totals) {
		return [...]decimal.Scale{r.table.WeightScale, r.table.ProfitScale, {}}[column].Cell(&r.totals[column]), nil
	}
	solution, err := r.steps.Solution()
	if err != nil {
		return cell.Value{}, err
	}
	return countsJSON(r.table, &selection{picks: solution.Picks, size: len(solution.Picks)})
}
