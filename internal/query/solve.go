package query

import (
	"context"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/solver"
)

// Solve gives the types chosen for the most profit within a capacity.
var Solve = &Function{
	Name:        "ukpb_solve",
	Arguments:   []string{"source", "capacity", "options"},
	Columns:     []string{"id", "name", "weight", "profit", "count", "total_weight", "total_profit"},
	Options:     catalog.Knapsack,
	TypicalRows: 10,
	goal:        "solve",
	check:       checkAmount,
	rows:        pick,
}

// pickRows has a row for each chosen type.
type pickRows struct{ *answer }

func pick(ctx context.Context, p *Problem, capacity cell.Value) (Rows, error) {
	a, err := solve(ctx, p, capacity)
	if err != nil {
		return nil, err
	}
	return pickRows{a}, a.failure()
}

func (r pickRows) Has(_ context.Context, row int) (bool, error) {
	return row < r.taken.size, nil
}

func (r pickRows) Cell(_ context.Context, row, column int) (cell.Value, error) {
	return pickCell(r.problem.table, r.taken.at(row), column), nil
}

// The columns of solve and cover. Explain shares those up to the count.
const (
	idColumn = iota
	nameColumn
	weightColumn
	profitColumn
	countColumn
	totalWeightColumn
	totalProfitColumn
)

func pickCell(table *source.Table, pick solver.Pick, column int) cell.Value {
	switch column {
	case idColumn:
		return table.ID(pick.Item)
	case nameColumn:
		return table.Name(pick.Item)
	case weightColumn:
		return table.Weight(pick.Item).Cell()
	case profitColumn:
		return table.Profit(pick.Item).Cell()
	case countColumn:
		return decimal.NewBig(pick.Count, 0).Cell()
	case totalWeightColumn:
		return table.Weight(pick.Item).Times(pick.Count).Cell()
	case totalProfitColumn:
		return table.Profit(pick.Item).Times(pick.Count).Cell()
	default:
		return cell.Value{}
	}
}
