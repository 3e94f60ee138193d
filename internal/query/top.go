package query

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/solver"
)

// Top gives the chosen types of each of the best solutions.
var Top = &Function{
	Name:        "ukpb_top",
	Arguments:   []string{"source", "capacity", "options"},
	Columns:     []string{"rank", "objective", "tied", "id", "name", "weight", "profit", "count"},
	Options:     slices.Concat([]string{"top", "differ_by"}, catalog.Knapsack),
	TypicalRows: 100,
	check:       checkAmount,
	rows:        top,
}

const usualTop = 10

func top(ctx context.Context, p *Problem, capacity cell.Value) (Rows, error) {
	a, err := pose(p, capacity)
	if err != nil {
		return nil, err
	}
	rows := &rankedRows{
		table: p.table,
		find: func(ctx context.Context, k int) (list solver.Ranking, err error) {
			if err = a.prepare(); err == nil && p.options.DifferBy > 0 {
				list, err = solver.TopDiffering(ctx, p.solver, a.scaled, k, p.options.DifferBy)
			} else if err == nil {
				list, err = solver.Top(ctx, p.solver, a.scaled, k)
			}
			return list, listFailure(a, err)
		},
		measure:  func(s solver.Solution) *big.Int { return s.Profit },
		sameRank: (*big.Int).Cmp,
		show:     p.table.ProfitScale.Cell,
		describe: func(pick solver.Pick, column int) cell.Value { return pickCell(p.table, pick, column) },
	}
	return rows, rows.start(ctx, cmp.Or(p.options.Top, usualTop))
}

// listFailure is [answer.failure] for a function that lists many solutions, for
// which the best value so far says little.
func listFailure(a *answer, err error) error {
	if errors.Is(err, solver.ErrInfeasible) && a.problem.options.Infeasible == "empty" {
		return nil
	}
	if _, ok := errors.AsType[*solver.LimitError](err); ok {
		return unfinished(a.problem, err, "at "+amountName(a.problem)+" "+a.amount.Brief())
	}
	return a.reword(err)
}

// unfinished returns the error of a limit that came before the last row.
func unfinished(p *Problem, limit error, where string) error {
	reached, advice := limitReached(limit, p.options.TimeLimit, p.memory())
	return p.table.Blame(limitErrorOf(limit, reached+" "+where+", before the result was whole; "+advice))
}
