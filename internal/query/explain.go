package query

import (
	"context"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/solver"
)

// Explain gives every type, with its count and why it is taken or left.
var Explain = &Function{
	Name:        "ukpb_explain",
	Arguments:   []string{"source", "capacity", "options"},
	Columns:     []string{"id", "name", "weight", "profit", "count", "class", "dominated_by", "regret"},
	Options:     catalog.Knapsack,
	TypicalRows: 1000,
	check:       checkAmount,
	rows:        explain,
}

// The columns that explain has after the count.
const (
	classColumn = countColumn + 1 + iota
	dominatedByColumn
	regretColumn
)

// explainRows works out class, dominated_by and regret when they are first
// asked for, which may take long and may fail.
type explainRows struct{ *answer }

func explain(ctx context.Context, p *Problem, capacity cell.Value) (Rows, error) {
	a, err := solve(ctx, p, capacity)
	if err != nil {
		return nil, err
	}
	return explainRows{a}, a.failure()
}

func (r explainRows) Has(_ context.Context, row int) (bool, error) {
	return r.status == optimal && row < r.problem.table.Len(), nil
}

func (r explainRows) Cell(ctx context.Context, row, column int) (v cell.Value, err error) {
	switch column {
	case countColumn:
		v = decimal.NewBig(r.taken.count(row), 0).Cell()
	case classColumn:
		v, err = r.class(ctx, row)
	case dominatedByColumn:
		v, err = r.dominator(ctx, row)
	case regretColumn:
		v, err = r.regret(ctx, row)
	default:
		v = pickCell(r.problem.table, solver.Pick{Item: row}, column)
	}
	return v, r.reword(err)
}

func (r explainRows) class(ctx context.Context, row int) (cell.Value, error) {
	if r.classes == nil {
		classes, err := r.problem.solver.Classes(ctx, r.scaled)
		if err != nil {
			return cell.Value{}, err
		}
		r.classes = classes
	}
	return cell.OfString(r.classes[row].String()), nil
}

// dominator does not depend on the capacity, so it is kept with the problem.
func (r explainRows) dominator(ctx context.Context, row int) (cell.Value, error) {
	p := r.problem
	if p.dominators == nil {
		dominators, err := p.solver.Dominators(ctx)
		if err != nil {
			return cell.Value{}, err
		}
		p.dominators = dominators
	}
	if p.dominators[row] < 0 {
		return cell.Value{}, nil
	}
	// Only a type without a limit can replace every piece of another.
	by := p.dominators[row]
	return p.table.ID(by), p.table.CheckRows(by, by+1)
}

func (r explainRows) regret(ctx context.Context, row int) (cell.Value, error) {
	if table := r.problem.table; r.regrets == nil {
		if err := table.CheckRows(0, table.Len()); err != nil {
			return cell.Value{}, err
		}
		regrets, err := r.problem.solver.Regrets(ctx, r.scaled)
		if err != nil {
			return cell.Value{}, err
		}
		r.regrets = regrets
	}
	return r.problem.table.ProfitScale.Cell(r.regrets[row]), nil
}
