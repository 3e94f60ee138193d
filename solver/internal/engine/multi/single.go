package multi

import (
	"cmp"
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
)

// A Knapsack solves a model that has no limits but its capacity.
type Knapsack func(m *meter.Meter, md *model.Model, capacity wide.Int) (model.Answer, error)

// singleRow is the method for a program whose relaxation prices only one row.
// Dropping the others leaves a knapsack, which has faster engines. Its optimum is
// a bound, and the program's optimum if it keeps the other rows.
func singleRow(s *ip.Search, p *ip.Program, prices []wide.Int, solve Knapsack) turn {
	priced := func(price wide.Int) bool { return !price.IsZero() }
	row := slices.IndexFunc(prices, priced)
	if len(p.Rows) == 1 {
		row = 0
	}
	return func(work int64) error {
		if row < 0 || slices.ContainsFunc(prices[row+1:], priced) {
			return portfolio.Retire
		}
		defer s.Meter.ReleaseTo(s.Meter.Held())
		err := s.Meter.WithinWork(singleRowShare*work, func() error { return solveRow(s, p, row, prices[row], solve) })
		if errors.Is(err, meter.ErrWork) {
			return nil
		}
		return cmp.Or(err, portfolio.Retire)
	}
}

// solveRow solves one row as a knapsack. A column with a negative entry is taken
// whole, and its item is the giving back of a piece.
func solveRow(s *ip.Search, p *ip.Program, row int, price wide.Int, solve Knapsack) error {
	var md model.Model
	var profit wide.Int
	capacity, point := p.Rows[row].High, make([]wide.Int, len(p.Columns))
	if p.Rows[row].IsPoint() {
		md.Sense = model.Exactly
	} else if price.Sign() < 0 {
		md.Sense, capacity = model.AtLeast, p.Rows[row].Low
	}
	for j, column := range p.Columns {
		item := model.WideItem{Weight: column.In(row), Profit: column.Profit}
		if item.Weight.Sign() < 0 {
			point[j], capacity, profit = column.High, capacity.Sub(item.Weight.Mul(column.High)), profit.Add(item.Profit.Mul(column.High))
			item = model.WideItem{Weight: item.Weight.Neg(), Profit: item.Profit.Neg()}
		}
		md.Items.Append(item)
		md.Max.Append(column.High)
	}
	answer, err := solve(s.Meter, &md, capacity)
	if answer.Found {
		for _, pick := range answer.Picks {
			point[pick.Item] = point[pick.Item].Sub(pick.Count).Abs()
		}
		s.Try(p, ip.PicksOf(point))
	}
	if err == nil && answer.Found {
		s.Tighten(p, answer.Profit.Add(profit), answer.Method)
	} else if err == nil {
		s.Close(presolveName)
	}
	return err
}
