package query

import "github.com/ukpb/ukpb/internal/catalog"

// Cover gives the types chosen for the least cost that meets a demand.
var Cover = &Function{
	Name:        "ukpb_cover",
	Arguments:   []string{"source", "demand", "options"},
	Columns:     []string{"id", "name", "weight", "cost", "count", "total_weight", "total_cost"},
	Options:     catalog.Knapsack,
	TypicalRows: 10,
	goal:        "cover",
	check:       checkAmount,
	rows:        pick,
}
