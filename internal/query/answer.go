package query

import (
	"context"
	"errors"
	"math/big"
	"time"

	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/solver"
)

// The statuses of an answer.
const (
	optimal    = "optimal"
	infeasible = "infeasible"
	limited    = "limit"
)

// An answer is what is known about one capacity.
type answer struct {
	problem *Problem
	// amount is the capacity or demand, and scaled is the same for the solver.
	amount decimal.Number
	scaled *big.Int

	status string
	// solution is the zero value if none was found.
	solution solver.Solution
	bound    *big.Int
	elapsed  time.Duration

	// Explain fills these when asked.
	classes []solver.Class
	regrets []*big.Int
}

// find solves, and sets the status if the error, or its absence, amounts to one.
func (a *answer) find(ctx context.Context) error {
	solution, err := a.optimum(ctx)
	if err == nil {
		a.status, a.solution, a.bound = optimal, solution, solution.Profit
	} else if errors.Is(err, solver.ErrInfeasible) {
		a.status = infeasible
	} else if limit, ok := errors.AsType[*solver.LimitError](err); ok {
		a.status, a.bound = limited, limit.Bound
		if limit.Best != nil {
			a.solution = *limit.Best
		}
	}
	return err
}

func (a *answer) optimum(ctx context.Context) (solver.Solution, error) {
	p := a.problem
	if err := p.start(); err != nil {
		return solver.Solution{}, err
	}
	// Every total weight is whole at this scale, so rounding the capacity down
	// or the demand up changes no answer, and no total equals a fraction.
	places := int(p.table.WeightScale)
	a.scaled = a.amount.Floor(new(big.Int), places)
	switch {
	case a.amount.IsWholeAt(places):
	case p.options.exact:
		return solver.Solution{}, solver.ErrInfeasible
	case p.covers():
		a.scaled.Add(a.scaled, big.NewInt(1))
	}
	return p.solver.Solve(ctx, a.scaled)
}
