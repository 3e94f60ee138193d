package query

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/solver"
)

// Period gives one row that says where the curve turns regular.
var Period = &Function{
	Name:      "ukpb_period",
	Arguments: []string{"source", "options"},
	Columns:   []string{"start", "period", "gain", "unit", "frobenius"},
	// It takes the limits only to say why it refuses them.
	Options:     knapsackWithout("cost", "name", "prefer", "infeasible", "method", "min_order", "step", "fee", "fee_per", "requires", "excludes"),
	TypicalRows: 1,
	reads: []catalog.Column{
		{Role: catalog.Weight, Key: "weight", Required: true},
		{Role: catalog.Profit, Key: "profit", Alias: "value", Doubt: catalog.Earnings},
		{Role: catalog.MinCount, Key: "min_count"},
		{Role: catalog.MaxCount, Key: "max_count"},
		{Role: catalog.ID, Key: "id"},
	},
	accept: checkPeriod,
	rows:   period,
}

// oneRow is a result that is ready.
type oneRow []cell.Value

func (oneRow) Has(_ context.Context, row int) (bool, error) { return row == 0, nil }

func (r oneRow) Cell(_ context.Context, _, column int) (cell.Value, error) { return r[column], nil }

const onlyUnlimited = "the curve repeats only if the best types can be taken without end; use the curve itself"

func checkPeriod(p *Problem, _ cell.Value) error {
	for _, limit := range p.options.Limits {
		if !limit.Unset {
			return usageErrorf("%s rules out a period: %s", p.Spell(limit.Key, ""), onlyUnlimited)
		}
	}
	const otherProblem = "%s does not apply: a period is that of the most profit within a capacity"
	if p.options.Exact {
		return usageErrorf(otherProblem, p.Spell("exact", ""))
	} else if p.options.Goal != "" {
		return usageErrorf(otherProblem, p.Spell("goal", ""))
	}
	return nil
}

func period(ctx context.Context, p *Problem) (Rows, error) {
	if err := cmp.Or(p.table.CheckRows(0, p.table.Len()), p.start()); err != nil {
		return nil, err
	}
	table := p.table
	found, err := solver.FindPeriod(ctx, p.solver)
	item, ofItem := errors.AsType[*solver.ItemError](err)
	switch {
	case ofItem && table.Weight(item.Item).Sign() == 0:
		return nil, table.BlameRow(item.Item, errors.New("the weight is 0, and a period needs positive weights; leave the row out"))
	case ofItem:
		return nil, table.BlameRow(item.Item, fmt.Errorf("a min_count or max_count rules out a period: %s", onlyUnlimited))
	case errors.Is(err, solver.ErrInvalid):
		return nil, table.Blame(errors.New("no row has a positive profit, so the curve never rises"))
	case errors.As(err, new(*solver.LimitError)):
		return nil, p.limitError(err, "on a table with a cell for each unit of the best type's weight"+unfinished, "")
	case err != nil:
		return nil, err
	}
	weight := table.WeightScale.Cell
	return oneRow{weight(found.Start), weight(found.Length), table.ProfitScale.Cell(found.Gain), weight(found.Unit), weight(found.Frobenius)}, nil
}
