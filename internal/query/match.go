package query

import (
	"context"
	"math/big"

	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/catalog"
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
	reads: append([]catalog.Column{
		{Role: catalog.Weight, Key: "amount", Alias: "weight", Required: true, Signed: true, Doubt: catalog.Owed},
		{Role: catalog.MinCount, Key: "min_count"},
		{Role: catalog.MaxCount, Key: "max_count", Default: "1"},
	}, labels...),
	doubts: []*catalog.Doubt{catalog.Enabled},
	accept: acceptAmount,
	rows:   match,
}

func match(ctx context.Context, p *Problem) (Rows, error) {
	// At this scale every difference is whole, so the tolerance may be rounded down.
	o, scale := &p.options, p.table.WeightScale.Join(p.amount.Scale())
	target, options := scale.Round(p.amount, false), solver.MatchOptions{
		Tolerance: scale.Round(o.Tolerance, false), Closest: o.AnyTolerance, Stock: p.table.Stock(),
		TimeLimit: o.TimeLimit, MemoryLimit: o.MemoryLimit, Watch: p.watchAt(p.table.ProfitScale),
	}
	for _, pieces := range p.limits.Solver { // they are all that a match can limit
		options.Pieces = solver.Stock{Min: pieces.Min, Max: pieces.Max}
	}
	amounts, err := scaledAmounts(p.table, scale)
	if err != nil {
		return nil, err
	}
	find := func(ctx context.Context, k int) (solver.Ranking, error) {
		options.Top = k
		list, err := solver.Match(ctx, amounts, target, options)
		return list, p.reword(err)
	}
	return (&rankedRows{Problem: p, find: find, target: target, scale: scale}).open(ctx, 1)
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
	return amounts, table.Blame(err)
}
