// Package query is ukpb's table functions as rows of cells. It knows nothing
// of SQLite. A host keeps a [Cursor] for each of its own cursors. The command,
// which reads files itself, calls [Prepare] and [Problem.Solve].
package query

import (
	"context"
	"time"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// Functions lists every table function. Each is declared beside the code of its rows.
var Functions = []*Function{
	Solve,
	Cover,
	Summary,
	Explain,
	Top,
	Match,
	Curve,
	Period,
	Cut,
	Pack,
	Fill,
	Split,
	Reconcile,
}

// A Function is one of the table functions. It never changes.
type Function struct {
	// Name is the function's name in SQL.
	Name string
	// Arguments are also the hidden columns: source, perhaps one more, options.
	Arguments []string
	// Columns are those of the result.
	Columns []string
	// Options holds the keys that the function takes.
	Options []string
	// TypicalRows is what the query planner is told to expect of a call.
	TypicalRows int64

	// goal is "solve" or "cover", or empty to leave it to the options.
	goal string
	// reads holds the columns to find in the source. Nil means those of the goal.
	reads []catalog.Column
	// doubts are those that the source's other columns may raise, and against which
	// the function checks its answers. Nil means those of a knapsack.
	doubts []*catalog.Doubt
	// second, if set, says how to read a second argument that is a source.
	second *Function
	// timeLimit is the default, if there is one.
	timeLimit time.Duration
	// accept checks a call's second argument, which is NULL if the function has none, and
	// notes it in the problem. That may have no table yet. rows then answers the call.
	accept func(p *Problem, argument cell.Value) error
	rows   func(ctx context.Context, p *Problem) (Rows, error)
}

// Rows are the result of one call. A reader asks for them in order from row 0,
// and may start again there, so they can be made one at a time and without end.
type Rows interface {
	// Has moves to a row, and reports whether there is one.
	Has(ctx context.Context, row int) (bool, error)
	// Cell returns a cell of the row that Has last moved to; column indexes
	// [Function.Columns]. Work that only one column needs is left until here.
	Cell(ctx context.Context, row, column int) (cell.Value, error)
}
