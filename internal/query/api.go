package query

import (
	"context"
	"errors"
	"fmt"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/solver"
)

// Test for these with [errors.Is]. Any other error is bad input, or wraps what
// a [Watch], a [Reader] or the context returned.
var (
	// ErrUsage is a bad option, a bad capacity or a missing argument.
	ErrUsage = errors.New("wrong usage")
	// ErrInfeasible means that no choice of counts meets the constraints.
	ErrInfeasible = errors.New("infeasible")
	// ErrLimit means that time_limit or memory_limit was reached.
	ErrLimit = errors.New("limit reached")
	// ErrNoSource is for a [Reader] to return when no table or view has the name.
	ErrNoSource = errors.New("no such table or view")
)

func usageErrorf(format string, args ...any) error { return fmt.Errorf(format, args...) }

// Options are a call's options. The zero value means none.
type Options struct {
	// Columns holds the column options.
	Columns source.Mapping
}

// ParseOptions reads a JSON object of options.
func ParseOptions(text []byte) (Options, error) { return Options{}, errors.ErrUnsupported }

// Set sets one option from a flag. The key is as in JSON ("time_limit"), and
// the value is plain text: kg, true, fewest, 0.5.
func (o *Options) Set(key, value string) error { return errors.ErrUnsupported }

// A Watch is called every few milliseconds of long work, on the caller's
// goroutine. An error from it ends the call, whose error wraps it. It may be nil.
type Watch func(Progress) error

// Progress is the state of unfinished work.
type Progress struct{ raw solver.Progress }

// Best returns the value of the best solution so far, NULL before the first.
func (p Progress) Best() cell.Value { return cell.Value{} }

// Bound returns a value that no solution can beat, NULL before one is known.
func (p Progress) Bound() cell.Value { return cell.Value{} }

// A Reader feeds the source called name to b: [source.Builder.Header], then
// [source.Builder.Add] for each row. It returns their errors as they are.
type Reader func(name string, b *source.Builder) error

// A Cursor answers the calls that one SQLite cursor makes. It keeps the source
// and the solver's tables for as long as the source and options stay the same.
type Cursor struct{}

// NewCursor returns a cursor for f. It calls read for a source that is not JSON.
func NewCursor(f Function, read Reader, watch Watch) *Cursor { return &Cursor{} }

// Call answers one call, given its arguments as SQLite passed them; absent
// options are NULL. It keeps none of their bytes. The rows are valid until the
// next call. Its errors, and the rows', begin with the function's name.
func (c *Cursor) Call(ctx context.Context, from, capacity, options cell.Value) (*Rows, error) {
	return nil, errors.ErrUnsupported
}

// A Problem is a source made ready to answer any number of capacities.
type Problem struct{}

// Prepare reads the source called name with read, for the function f. Errors
// from here on begin with the source's name, and not with the function's.
func Prepare(f Function, name string, read Reader, options Options, watch Watch) (*Problem, error) {
	return nil, errors.ErrUnsupported
}

// Solve answers one capacity or demand, and returns the rows of the problem's
// function. They are valid until the next call.
func (p *Problem) Solve(ctx context.Context, capacity cell.Value) (*Rows, error) {
	return nil, errors.ErrUnsupported
}

// Rows are the result of one call.
type Rows struct{}

// Len returns the number of rows.
func (r *Rows) Len() int { return 0 }

// Cell returns one cell; column indexes [Function.Columns]. Explain's class,
// dominated_by and regret are worked out when first asked for, which may take
// long and may fail.
func (r *Rows) Cell(ctx context.Context, row, column int) (cell.Value, error) {
	return cell.Value{}, errors.ErrUnsupported
}

// As returns the same answer as the rows of another function, without solving
// again. So a problem prepared for [Solve] also gives its [Summary].
func (r *Rows) As(f Function) *Rows { return r }

// Slack returns the unused capacity, or for a cover the weight above the
// demand. It is NULL if there is no solution.
func (r *Rows) Slack() cell.Value { return cell.Value{} }
