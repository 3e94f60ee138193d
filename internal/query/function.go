// Package query is ukpb's four table functions as rows of cells. It knows
// nothing of SQLite. A host keeps a [Cursor] for each of its own cursors. The
// command, which reads files itself, calls [Prepare] and [Problem.Solve].
package query

import (
	"fmt"

	"github.com/ukpb/ukpb/internal/source"
)

// A Function is one of the table functions.
type Function uint8

// The table functions.
const (
	Solve Function = iota
	Cover
	Summary
	Explain
)

// Functions lists every table function.
var Functions = [...]Function{Solve, Cover, Summary, Explain}

var signatures = [...]struct {
	name, amount string
	columns      []string
}{
	Solve:   {"ukpb_solve", "capacity", []string{"id", "name", "weight", "profit", "count", "total_weight", "total_profit"}},
	Cover:   {"ukpb_cover", "demand", []string{"id", "name", "weight", "cost", "count", "total_weight", "total_cost"}},
	Summary: {"ukpb_summary", "capacity", []string{"status", "objective", "bound", "total_weight", "pieces", "counts", "method", "seconds"}},
	Explain: {"ukpb_explain", "capacity", []string{"id", "name", "weight", "profit", "count", "class", "dominated_by", "regret"}},
}

// Name returns the function's name in SQL.
func (f Function) Name() string { return signatures[f].name }

// Columns returns the names of the result's columns. The caller must not
// change them.
func (f Function) Columns() []string { return signatures[f].columns }

// Arguments returns the names of the arguments, which are also hidden columns.
func (f Function) Arguments() [3]string {
	return [3]string{"source", signatures[f].amount, "options"}
}

// Missing returns the error for a call that lacks the i-th argument.
func (f Function) Missing(i int) error {
	arguments := f.Arguments()
	return f.blame(usageErrorf("%s is missing; usage: %s(%s, %s [, %s])",
		arguments[i], f.Name(), arguments[0], arguments[1], arguments[2]))
}

// CheckSize refuses an i-th argument of more bytes than any argument may have,
// so that a host need not copy it first.
func (f Function) CheckSize(i, bytes int) error {
	if bytes <= source.MaxJSONSize {
		return nil
	}
	return f.blame(usageErrorf("%s has %d bytes, and the limit is %d; put large data in a table", f.Arguments()[i], bytes, source.MaxJSONSize))
}

func (f Function) blame(err error) error { return fmt.Errorf("%s: %w", f.Name(), err) }
