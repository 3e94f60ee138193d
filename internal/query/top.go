package query

import (
	"context"
	"math"
	"slices"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/solver"
)

// Top gives the chosen types of each of the best solutions.
var Top = &Function{
	Name:        "ukpb_top",
	Arguments:   []string{"source", "capacity", "options"},
	Columns:     []string{"rank", "objective", "tied", "id", "name", "weight", "profit", "count"},
	Options:     slices.Concat([]string{"top", "differ_by"}, catalog.Knapsack),
	TypicalRows: 100,
	accept:      acceptAmount,
	rows:        top,
}

func top(ctx context.Context, p *Problem) (Rows, error) {
	const usualTop = 10
	find := func(ctx context.Context, k int) (list solver.Ranking, err error) {
		if err = p.start(); err == nil && p.options.DifferBy > 0 {
			list, err = solver.TopDiffering(ctx, p.solver, p.scaled, k, int(min(p.options.DifferBy, math.MaxInt)))
		} else if err == nil {
			list, err = solver.Top(ctx, p.solver, p.scaled, k)
		}
		return list, p.reword(err)
	}
	return (&rankedRows{Problem: p, find: find, scale: p.table.ProfitScale}).open(ctx, usualTop)
}
