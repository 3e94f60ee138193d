package query

import (
	"context"
	"math/big"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/solver"
)

// Explain gives every type, with its count and why it is taken or left.
var Explain = &Function{
	Name:        "ukpb_explain",
	Arguments:   []string{"source", "capacity", "options"},
	Columns:     []string{"id", "name", "weight", "profit", "count", "class", "dominated_by", "regret"},
	Options:     catalog.Knapsack,
	TypicalRows: 1000,
	accept:      acceptAmount,
	rows:        solve[explainRows],
}

// explainRows works out class, dominated_by and regret when they are first
// asked for, which may take long and may fail.
type explainRows struct{ *answer }

func (r explainRows) Has(_ context.Context, row int) (bool, error) {
	return r.status == optimal && row < r.table.Len(), nil
}

func (r explainRows) Cell(ctx context.Context, row, column int) (_ cell.Value, err error) {
	switch r.function.Columns[column] {
	case "class":
		if err = once(&r.classes, func() ([]solver.Class, error) { return r.solver.Classes(ctx, r.scaled) }); err == nil {
			return cell.OfString(r.classes[row].String()), nil
		}
	case "dominated_by": // it does not depend on the capacity, so it is kept with the problem
		if err = once(&r.dominators, func() ([]int, error) { return r.solver.Dominators(ctx) }); err == nil && r.dominators[row] >= 0 {
			// Only a type without a limit can replace every piece of another.
			by := r.dominators[row]
			return r.table.ID(by), r.table.CheckRows(by, by+1)
		}
	case "regret":
		if err = once(&r.regrets, func() ([]*big.Int, error) { return r.findRegrets(ctx) }); err == nil {
			return r.table.ProfitScale.Cell(r.regrets[row]), nil
		}
	default:
		return r.pickCell(solver.Pick{Item: row, Count: r.taken.count(row)}, column), nil
	}
	return cell.Value{}, r.failure(err)
}

func (r explainRows) findRegrets(ctx context.Context) ([]*big.Int, error) {
	if err := r.table.CheckRows(0, r.table.Len()); err != nil {
		return nil, err
	}
	return r.solver.Regrets(ctx, r.scaled)
}

// once fills a column, unless it is filled.
func once[T any](column *[]T, find func() ([]T, error)) (err error) {
	if *column == nil {
		if *column, err = find(); err != nil {
			*column = nil
		}
	}
	return err
}
