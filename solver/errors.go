package solver

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
)

// Test for these with [errors.Is]. Those that concern one item come inside an
// [ItemError], and the two limits inside a [LimitError].
var (
	// ErrInfeasible means that no choice of counts meets the constraints. If
	// the minimums alone are too heavy, an [ItemError] names the item at
	// which they pass the capacity.
	ErrInfeasible = errors.New("infeasible")
	// ErrUnbounded means that more copies of an item are always better.
	ErrUnbounded = errors.New("the problem is unbounded")
	// ErrInvalid means a negative weight, capacity or limit, a minimum above
	// its maximum, or a nil number.
	ErrInvalid = errors.New("invalid input")
	// ErrUnsupported means that the chosen [Method] does not cover the options.
	ErrUnsupported = errors.New("not covered by the paper's method")
	// ErrTimeLimit means that [Options.TimeLimit] was reached.
	ErrTimeLimit = meter.ErrTime
	// ErrMemoryLimit means that the solve needs more than [Options.MemoryLimit].
	ErrMemoryLimit = meter.ErrMemory
)

// An ItemError blames one item.
type ItemError struct {
	// Item is the index of the item.
	Item int
	Err  error
}

func (e *ItemError) Error() string { return fmt.Sprintf("item %d: %v", e.Item, e.Err) }

func (e *ItemError) Unwrap() error { return e.Err }

// A LimitError reports a call that ran out of time or memory before it could
// prove its answer.
type LimitError struct {
	// Err wraps [ErrTimeLimit] or [ErrMemoryLimit].
	Err error
	// Best is the best solution found, which may not be optimal. It is nil if
	// there was none.
	Best *Solution
	// Bound is a profit (or cost) that no solution can beat. It is nil if the
	// limit came before one was known.
	Bound *big.Int
}

func (e *LimitError) Error() string {
	text := e.Err.Error()
	if e.Best != nil {
		text += fmt.Sprintf(", best value %v", e.Best.Profit)
	}
	if e.Bound != nil {
		text += fmt.Sprintf(", bound %v", e.Bound)
	}
	return text
}

func (e *LimitError) Unwrap() error { return e.Err }

func isLimit(err error) bool { return errors.Is(err, ErrTimeLimit) || errors.Is(err, ErrMemoryLimit) }

// asLimit wraps a limit in a LimitError, and leaves any other error as it is.
func asLimit(err error, best *Solution, bound *big.Int) error {
	if !isLimit(err) {
		return err
	}
	return &LimitError{Err: err, Best: best, Bound: bound}
}
