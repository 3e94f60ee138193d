package table

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/query"
)

// MaxArguments is the most that a function may have. They are hidden columns,
// after the visible ones, and the last is the options.
const MaxArguments = 3

// Schema returns the statement that declares f's columns to SQLite.
func Schema(f *query.Function) string {
	var columns []string
	for _, name := range f.Columns {
		columns = append(columns, quote(name))
	}
	for _, name := range f.Arguments {
		// HIDDEN alone would be read as a type, with numeric affinity.
		columns = append(columns, quote(name)+" BLOB HIDDEN")
	}
	return fmt.Sprintf("CREATE TABLE x(%s)", strings.Join(columns, ", "))
}

// A Constraint is one term of a WHERE clause, as xBestIndex is given it.
type Constraint struct {
	Column   int
	Operator uint8
	Usable   bool
}

// SQLITE_INDEX_CONSTRAINT_EQ, _ISNULL and _IS.
const (
	operatorEquals = 2
	operatorIsNull = 71
	operatorIs     = 72
)

// A Plan is the answer to xBestIndex.
type Plan struct {
	// Arguments lists the constraints whose values xFilter must be given, in
	// order. SQLite need not check them again.
	Arguments []int
	// Number is the idxNum. It has a bit for each argument given, then
	// optionsRechecked and optionsLost, and above those a bit for each visible
	// column that the statement reads.
	Number int
	Cost   float64
	Rows   int64
}

const (
	// mostOmitted is how many constraints SQLite leaves to the table. It checks
	// any later one again, and "options = NULL" is never true.
	mostOmitted      = 16
	optionsRechecked = 1 << MaxArguments
	// optionsLost marks a statement that names the options where SQLite cannot pass
	// them on: under an OR, or in a table after a CROSS JOIN. It would solve without
	// them, and test the rows afterwards.
	optionsLost = optionsRechecked << 1
	usedShift   = MaxArguments + 2
)

const (
	// A call is dear, so the planner should put it in as few loops as it can.
	callCost = 1e6
	// Where only the branches of an OR give the options, one call for each
	// branch must beat a single call without them.
	costWithoutOptions = 1e3 * callCost
	// A missing argument is raised by xFilter and not by xBestIndex, because
	// SQLite also asks about each branch of an OR, without the arguments.
	costOfFailing = 1e99
)

// errJoinOrder makes SQLite try another order of the tables. It has no message,
// which SQLite would keep and show for a later failure.
var errJoinOrder = &Error{Code: codeConstraint}

// BestIndex plans a call of f that reads the columns in the mask used. It fails
// if an argument comes from a table that this join order has yet to reach.
func BestIndex(f *query.Function, constraints []Constraint, used uint64) (Plan, error) {
	visible := len(f.Columns)
	plan := Plan{Number: int(used&(1<<visible-1)) << usedShift, Cost: callCost, Rows: f.TypicalRows}
	for argument := range f.Arguments {
		column, isOptions := visible+argument, argument == len(f.Arguments)-1
		gives := func(c Constraint) bool {
			return c.Column == column && (c.Operator == operatorEquals || c.Operator == operatorIs)
		}
		asksForNull := func(c Constraint) bool { return c.Column == column && c.Operator == operatorIsNull }
		index := slices.IndexFunc(constraints, func(c Constraint) bool { return c.Usable && gives(c) })
		switch {
		case index >= 0:
			plan.Arguments = append(plan.Arguments, index)
			plan.Number |= 1 << argument
			if isOptions && index >= mostOmitted && constraints[index].Operator == operatorEquals {
				plan.Number |= optionsRechecked
			}
		case slices.ContainsFunc(constraints, gives):
			return Plan{}, errJoinOrder
		case isOptions && used>>column&1 != 0 && !slices.ContainsFunc(constraints, asksForNull):
			plan.Number |= optionsLost
			plan.Cost = costOfFailing
		case isOptions:
			plan.Cost = max(plan.Cost, costWithoutOptions)
		default:
			plan.Cost = costOfFailing
		}
	}
	return plan, nil
}
