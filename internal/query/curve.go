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
	skipNames:   true,
	check:       checkAmount,
	rows:        curve,
}

func knapsackWithout(keys ...string) []string {
	return slices.DeleteFunc(slices.Clone(catalog.Knapsack), func(key string) bool { return slices.Contains(keys, key) })
}

// curveRows makes each step when it is asked for.
type curveRows struct {
	*answer
	steps  *solver.Curve
	totals [3]big.Int // the columns before counts
}

func curve(_ context.Context, p *Problem, capacity cell.Value) (Rows, error) {
	a, err := pose(p, capacity)
	if err != nil {
		return nil, err
	}
	if p.options.Exact { // the capacity is only where the curve ends, and need not be met
		a.amount = p.table.WeightScale.Undo(p.table.WeightScale.Floor(new(big.Int), a.amount))
	}
	return &curveRows{answer: a}, nil
}

func (r *curveRows) Has(ctx context.Context, row int) (bool, error) {
	p := r.problem
	if row == 0 {
		if err := r.prepare(); err != nil {
			return false, listFailure(r.answer, err)
		}
		r.steps = solver.NewCurve(ctx, p.solver, r.scaled)
	}
	if r.steps.Next() {
		r.steps.Totals(&r.totals[0], &r.totals[1], &r.totals[2])
		if len(p.table.Doubtful()) == 0 {
			return true, nil
		}
		solution, err := r.steps.Solution()
		err = cmp.Or(err, p.table.Check(solution.Picks))
		return err == nil, err
	}
	err := r.steps.Err()
	if item, ok := errors.AsType[*solver.ItemError](err); ok && errors.Is(err, solver.ErrUnbounded) && p.table.Profit(item.Item).Sign() == 0 {
		return false, p.table.BlameRow(item.Item, &kindError{solver.ErrUnbounded, fmt.Sprintf(
			"the curve is unbounded: with %s, any demand is covered for nothing; give the row a max_count", p.table.Describe(item.Item))})
	}
	return false, listFailure(r.answer, err)
}

func (r *curveRows) Cell(_ context.Context, _, column int) (cell.Value, error) {
	table := r.problem.table
	if column < len(r.totals) {
		return [...]decimal.Scale{table.WeightScale, table.ProfitScale, {}}[column].Cell(&r.totals[column]), nil
	}
	solution, err := r.steps.Solution()
	if err != nil {
		return cell.Value{}, err
	}
	text, err := countsJSON(table, &selection{picks: solution.Picks, size: len(solution.Picks)})
	return cell.OfText(text), err
}
