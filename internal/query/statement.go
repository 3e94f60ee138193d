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
	Table *source.Table
	// Limits is nil if there are none beside the capacity.
	Limits   *source.Limits
	Capacity decimal.Number
	Options  *catalog.Options
	Covers   bool
	Rules    *solver.Rules
}

// State returns the statement of a problem that was prepared for [Explain].
func State(p *Problem, capacity cell.Value) (*Statement, error) {
	amount, err := readAmount(p, capacity)
	return &Statement{p.table, p.limits, amount, &p.options, p.covers(), &p.rules}, cmp.Or(err, p.table.CheckRows(0, p.table.Len()))
}
