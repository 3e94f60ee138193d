// Package solver solves knapsack problems exactly.
package solver

import (
	"context"
	"errors"
	"math/big"
)

// A Solver answers any number of capacities for one list of items, and keeps
// the tables that earlier calls built. It is not safe for concurrent use.
type Solver struct{}

// New checks the items and options, and returns a Solver for them. The items
// must not change while it is in use.
func New[T Item | BigItem](items []T, options Options) (*Solver, error) {
	return nil, errors.ErrUnsupported
}

// Solve returns a proven optimum for one capacity, or for one demand when the
// goal is [Cover].
func Solve[T Item | BigItem](ctx context.Context, items []T, capacity *big.Int, options Options) (Solution, error) {
	return Solution{}, errors.ErrUnsupported
}

// Solve returns a proven optimum for the capacity.
func (s *Solver) Solve(ctx context.Context, capacity *big.Int) (Solution, error) {
	return Solution{}, errors.ErrUnsupported
}

// Classes returns the class of each item at the capacity.
func (s *Solver) Classes(ctx context.Context, capacity *big.Int) ([]Class, error) {
	return nil, errors.ErrUnsupported
}

// Dominators returns, for each item, the index of an item whose copies can
// always replace it at no loss, or -1.
func (s *Solver) Dominators(ctx context.Context) ([]int, error) {
	return nil, errors.ErrUnsupported
}

// Regrets returns, for each item, how much the optimum worsens if at least one
// copy of it must be taken, or nil where that is impossible.
func (s *Solver) Regrets(ctx context.Context, capacity *big.Int) ([]*big.Int, error) {
	return nil, errors.ErrUnsupported
}
