package multi

import (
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
		k := knapsackOf(p, row, prices[row])
		var answer model.Answer
		err := s.Meter.WithinWork(singleRowShare*work, func() (err error) {
			answer, err = solve(s.Meter, &k.model, k.capacity)
			return err
		})
		if answer.Found {
			s.Try(p, k.restore(p, answer.Picks))
		}
		switch {
		case errors.Is(err, meter.ErrWork):
			return nil
		case err != nil:
			return err
		case answer.Found:
			s.Tighten(p, answer.Profit.Add(k.profit), answer.Method)
		default:
			s.Close(presolveName)
		}
		return portfolio.Retire
	}
}

// A knapsack is one row of a program. A column with a negative entry is taken
// whole, and its item is the giving back of a piece.
type knapsack struct {
	model            model.Model
	capacity, profit wide.Int
	returned         []bool
}

func knapsackOf(p *ip.Program, row int, price wide.Int) knapsack {
	bounds := p.Rows[row]
	k := knapsack{capacity: bounds.High, returned: make([]bool, len(p.Columns))}
	if bounds.Low.Cmp(bounds.High) == 0 {
		k.model.Sense = model.Exactly
	} else if price.Sign() < 0 {
		k.model.Sense, k.capacity = model.AtLeast, bounds.Low
	}
	for j, column := range p.Columns {
		item := model.WideItem{Weight: column.In(row), Profit: column.Profit}
		if k.returned[j] = item.Weight.Sign() < 0; k.returned[j] {
			k.capacity, k.profit = k.capacity.Sub(item.Weight.Mul(column.High)), k.profit.Add(item.Profit.Mul(column.High))
			item = model.WideItem{Weight: item.Weight.Neg(), Profit: item.Profit.Neg()}
		}
		k.model.Items.Append(item)
		k.model.Max.Append(column.High)
	}
	return k
}

func (k *knapsack) restore(p *ip.Program, picks []model.Pick) []model.Pick {
	point := make([]wide.Int, len(p.Columns))
	for _, pick := range picks {
		point[pick.Item] = pick.Count
	}
	for j, returned := range k.returned {
		if returned {
			point[j] = p.Columns[j].High.Sub(point[j])
		}
	}
	return ip.PicksOf(point)
}
