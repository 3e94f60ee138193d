package solver_test

import (
	"context"
	"fmt"
	"math/big"
	"testing"
	"time"

	"github.com/ukpb/ukpb/solver"
)

// Every released name, with its type. A change that breaks a caller stops this
// file from compiling. The fields are in order, since callers may leave out keys.
var (
	_ func([]solver.Item, solver.Options) (*solver.Solver, error)                                = solver.New
	_ func([]solver.BigItem, solver.Options) (*solver.Solver, error)                             = solver.New
	_ func(context.Context, []solver.Item, *big.Int, solver.Options) (solver.Solution, error)    = solver.Solve
	_ func(context.Context, []solver.BigItem, *big.Int, solver.Options) (solver.Solution, error) = solver.Solve

	_ interface {
		Solve(context.Context, *big.Int) (solver.Solution, error)
		Classes(context.Context, *big.Int) ([]solver.Class, error)
		Dominators(context.Context) ([]int, error)
		Regrets(context.Context, *big.Int) ([]*big.Int, error)
	} = (*solver.Solver)(nil)

	_ = struct{ Weight, Profit int64 }(solver.Item{})
	_ = struct{ Weight, Profit *big.Int }(solver.BigItem{})
	_ = struct{ Min, Max *big.Int }(solver.Stock{})
	_ = struct{ Best, Bound *big.Int }(solver.Progress{})
	_ = struct {
		Item  int
		Count *big.Int
	}(solver.Pick{})
	_ = struct {
		Picks          []solver.Pick
		Weight, Profit *big.Int
		Method         string
	}(solver.Solution{})
	_ = struct {
		Goal          solver.Goal
		Exact, Fewest bool
		Stock         []solver.Stock
		Method        solver.Method
		TimeLimit     time.Duration
		MemoryLimit   int64
		Watch         func(solver.Progress) error
	}(solver.Options{})
	_ = struct {
		Item int
		Err  error
	}(solver.ItemError{})
	_ = struct {
		Err   error
		Best  *solver.Solution
		Bound *big.Int
	}(solver.LimitError{})

	_ = []interface {
		error
		Unwrap() error
	}{&solver.ItemError{}, &solver.LimitError{}}
	_ = []error{solver.ErrInfeasible, solver.ErrUnbounded, solver.ErrInvalid, solver.ErrUnsupported, solver.ErrTimeLimit, solver.ErrMemoryLimit}
)

func TestReleasedConstantsKeepTheirValues(t *testing.T) {
	classes := []solver.Class{solver.TooHeavy, solver.N1, solver.N2}
	got := fmt.Sprintf("%d %d %d %v %d", []solver.Goal{solver.Pack, solver.Cover}, []solver.Method{solver.Auto, solver.Paper}, classes, classes, solver.DefaultMemoryLimit)
	if want := "[0 1] [0 1] [0 1 2] [too heavy N1 N2] 1073741824"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
