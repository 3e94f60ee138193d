package solver

import (
	"errors"
	"fmt"
	"math/big"
)

// A Problem is a list of items with any number of limits beside the capacity.
type Problem[T Item | BigItem] struct {
	Items   []T
	Limits  []Limit
	Options Options
}

// Solver returns a [Solver] for the problem.
func (p Problem[T]) Solver() (*Solver, error) {
	if len(p.Limits) > 0 {
		return nil, fmt.Errorf("limits beside the capacity: %w", errors.ErrUnsupported)
	}
	return New(p.Items, p.Options)
}

// A Limit asks for Min ≤ Σ use·count ≤ Max.
type Limit struct {
	// Items are those that count, ascending. Empty means every item.
	Items []int
	// Use is what one copy of each of those uses, and BigUse the same past 64
	// bits. With neither, each uses 1.
	Use    []int64
	BigUse []*big.Int
	// Min and Max are nil for none.
	Min, Max *big.Int
}

// An InfeasibleError names a limit that fails by itself.
type InfeasibleError struct {
	Limit int
	// Reach is the nearest total to the bound that is possible.
	Reach *big.Int
}

func (e *InfeasibleError) Error() string { return fmt.Sprintf("limit %d: %v", e.Limit, ErrInfeasible) }

func (e *InfeasibleError) Unwrap() error { return ErrInfeasible }
