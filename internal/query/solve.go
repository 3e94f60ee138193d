package query

import (
	"context"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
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
	accept:      acceptAmount,
	rows:        solve[pickRows],
}

// Cover gives the types chosen for the least cost that meets a demand.
var Cover = &Function{
	Name:        "ukpb_cover",
	Arguments:   []string{"source", "demand", "options"},
	Columns:     []string{"id", "name", "weight", "cost", "count", "total_weight", "total_cost"},
	Options:     catalog.Knapsack,
	TypicalRows: 10,
	goal:        "cover",
	accept:      acceptAmount,
	rows:        solve[pickRows],
}

// pickRows has a row for each chosen type.
type pickRows struct{ *answer }

func (r pickRows) Has(_ context.Context, row int) (bool, error) { return row < r.taken.size, nil }

func (r pickRows) Cell(_ context.Context, row, column int) (cell.Value, error) {
	return r.pickCell(r.taken.at(row), column), nil
}

// pickCell returns one of the columns that say what a row of any function's result takes.
func (p *Problem) pickCell(pick solver.Pick, column int) cell.Value {
	switch p.function.Columns[column] {
	case "id":
		return p.table.ID(pick.Item)
	case "name":
		return p.table.Name(pick.Item)
	case "weight", "length", "amount":
		return p.table.Weight(pick.Item).Cell()
	case "profit", "cost":
		return p.table.Profit(pick.Item).Cell()
	case "count":
		return decimal.NewBig(pick.Count, 0).Cell()
	case "total_weight":
		return p.table.Weight(pick.Item).Times(pick.Count).Cell()
	default:
		return p.table.Profit(pick.Item).Times(pick.Count).Cell()
	}
}
