package query

import (
	"cmp"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/solver"
)

// A Statement is a problem at one capacity, to be written out for another solver.
type Statement struct {
	Table    *source.Table
	Limits   *source.Limits
	Capacity decimal.Number
	Options  *catalog.Options
	Covers   bool
	Rules    *solver.Rules
}

// State returns the statement of a problem that was prepared for [Explain].
func State(p *Problem, capacity cell.Value) (*Statement, error) {
	err := cmp.Or(acceptAmount(p, capacity), p.table.CheckRows(0, p.table.Len()))
	return &Statement{p.table, &p.limits, p.amount, &p.options, p.covers(), &p.rules}, err
}
