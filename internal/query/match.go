package query

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/solver"
)

// Match gives the rows whose amounts add up to a target.
var Match = &Function{
	Name:      "ukpb_match",
	Arguments: []string{"source", "target", "options"},
	Columns:   []string{"rank", "difference", "tied", "id", "name", "amount", "count"},
	Options: []string{
		"tolerance", "top", "amount", "id", "name", "min_count", "max_count",
		"min_pieces", "max_pieces", "where", "ignore", "time_limit", "memory_limit",
	},
	TypicalRows: 5,
	reads: []catalog.Column{
		{Role: catalog.Weight, Key: "amount", Alias: "weight", Required: true, Signed: true, Doubt: catalog.Owed},
		{Role: catalog.MinCount, Key: "min_count"},
		{Role: catalog.MaxCount, Key: "max_count", Default: "1"},
		{Role: catalog.ID, Key: "id"},
		{Role: catalog.Name, Key: "name"},
	},
	doubts: []*catalog.Doubt{catalog.Enabled},
	check: func(_ *Problem, target cell.Value) error {
		_, err := readTarget(target)
		return err
	},
	rows: match,
}

func readTarget(v cell.Value) (decimal.Number, error) {
	target, err := readArgument(v)
	if err != nil {
		return target, usageErrorf("target %s %v", v.Quoted(), err)
	}
	return target, nil
}

func match(ctx context.Context, p *Problem, argument cell.Value) (Rows, error) {
	target, err := readTarget(argument)
	if err != nil {
		return nil, err
	}
	// At this scale every difference is whole, so the tolerance may be rounded down.
	table, scale := p.table, p.table.WeightScale.Join(target.Scale())
	scaled, options := scale.Floor(new(big.Int), target), matchOptions(p, scale)
	amounts, err := scaledAmounts(table, scale)
	if err != nil {
		return nil, table.Blame(err)
	}
	rows := &rankedRows{
		table: table,
		find: func(ctx context.Context, k int) (solver.Ranking, error) {
			options.Top = k
			list, err := solver.Match(ctx, amounts, scaled, options)
			if _, ok := errors.AsType[*solver.LimitError](err); ok {
				err = unfinished(p, err, "at target "+target.Brief())
			}
			return list, err
		},
		measure:  func(s solver.Solution) *big.Int { return new(big.Int).Sub(s.Weight, scaled) },
		sameRank: (*big.Int).CmpAbs,
		show:     scale.Cell,
		describe: func(pick solver.Pick, column int) cell.Value {
			if column == profitColumn { // a match has none, and its count comes next
				column = countColumn
			}
			return pickCell(table, pick, column)
		},
	}
	return rows, rows.start(ctx, cmp.Or(p.options.Top, 1))
}

func scaledAmounts(table *source.Table, scale decimal.Scale) ([]*big.Int, error) {
	const numberBytes = 48
	var account budget.Account
	amounts, err := budget.Make[*big.Int](&account, table.Len())
	for i := 0; i < len(amounts) && err == nil; i++ {
		amount := table.Weight(i)
		err = account.Draw(numberBytes + int64(scale.BitLen(amount)/8))
		amounts[i] = scale.Floor(new(big.Int), amount)
	}
	return amounts, err
}

func matchOptions(p *Problem, scale decimal.Scale) solver.MatchOptions {
	usual := p.solverOptions()
	o := solver.MatchOptions{
		Tolerance: scale.Floor(new(big.Int), p.options.Tolerance), Closest: p.options.AnyTolerance, Stock: p.table.Stock(),
		TimeLimit: usual.TimeLimit, MemoryLimit: usual.MemoryLimit, Watch: usual.Watch,
	}
	if p.limits != nil && len(p.limits.Solver) > 0 { // the pieces are all that a match can limit
		o.Pieces = solver.Stock{Min: p.limits.Solver[0].Min, Max: p.limits.Solver[0].Max}
	}
	return o
}
