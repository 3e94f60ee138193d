package query

import (
	"context"
	"slices"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/solver"
)

// The columns that explain has after the count.
const (
	classColumn = countColumn + 1 + iota
	dominatedByColumn
	regretColumn
)

func (a *answer) explainCell(ctx context.Context, row, column int) (cell.Value, error) {
	switch column {
	case countColumn:
		return a.count(row), nil
	case classColumn:
		return a.class(ctx, row)
	case dominatedByColumn:
		return a.problem.dominator(ctx, row)
	case regretColumn:
		return a.regret(ctx, row)
	default:
		return pickCell(a.problem.table, solver.Pick{Item: row}, column), nil
	}
}

func (a *answer) count(row int) cell.Value {
	picks := a.solution.Picks
	i, picked := slices.BinarySearchFunc(picks, row, func(pick solver.Pick, row int) int { return pick.Item - row })
	if !picked {
		return cell.OfInt(0)
	}
	return pickCell(a.problem.table, picks[i], countColumn)
}

func (a *answer) class(ctx context.Context, row int) (cell.Value, error) {
	if a.classes == nil {
		classes, err := a.problem.solver.Classes(ctx, a.scaled)
		if err != nil {
			return cell.Value{}, err
		}
		a.classes = classes
	}
	return cell.OfString(a.classes[row].String()), nil
}

// dominator does not depend on the capacity, so it is kept with the problem.
func (p *Problem) dominator(ctx context.Context, row int) (cell.Value, error) {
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
	return p.table.ID(p.dominators[row]), nil
}

func (a *answer) regret(ctx context.Context, row int) (cell.Value, error) {
	if a.regrets == nil {
		regrets, err := a.problem.solver.Regrets(ctx, a.scaled)
		if err != nil {
			return cell.Value{}, err
		}
		a.regrets = regrets
	}
	return a.problem.table.ProfitScale.Cell(a.regrets[row]), nil
}
