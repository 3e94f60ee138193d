package query

import (
	"context"
	"errors"
	"math"
	"math/big"
	"strings"
	"time"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/internal/words"
	"github.com/ukpb/ukpb/solver"
)

// The statuses of an answer.
const (
	optimal    = "optimal"
	infeasible = "infeasible"
	limited    = "limit"
)

// An Optimum is the [Rows] of solve, cover or explain.
type Optimum interface {
	Rows
	// Summary returns the same answer as the row of [Summary].
	Summary() Rows
	// Slack returns the unused capacity, or for a cover the weight above the
	// demand. It is NULL if there is no solution.
	Slack() cell.Value
	// Usage returns what the solution uses of each limit beside the capacity.
	Usage() []source.Usage
	// Fees returns the sum of those that the solution pays, or NULL if no row has one.
	Fees() cell.Value
}

// An answer is what is known about one capacity.
type answer struct {
	problem *Problem
	// amount is the capacity or demand, and scaled is the same for the solver.
	amount decimal.Number
	scaled *big.Int

	// status is optimal unless the solver ended with the error stopped.
	status  string
	stopped error
	// solution is the zero value if none was found. Unless there are limits or rules,
	// its picks may be only some of those that taken has.
	solution solver.Solution
	taken    selection
	bound    *big.Int
	elapsed  time.Duration

	// Explain fills these when asked.
	classes []solver.Class
	regrets []*big.Int
}

func amountName(p *Problem) string {
	if p.covers() {
		return "demand"
	}
	return "capacity"
}

var errLostDigits = errors.New("has more digits than a REAL keeps; pass it as text")

// readArgument refuses a long literal that SQLite has rounded to a REAL. One with
// up to 15 digits has lost nothing, nor has a round product with a trace at its end.
func readArgument(v cell.Value) (decimal.Number, error) {
	const wholeLimit, mostRound = 1 << 53, 13
	n, err := decimal.Read(&v)
	if err == nil && v.Kind == cell.Real && math.Abs(v.Float) > wholeLimit && len(strings.Trim(n.String(), "-0")) > mostRound {
		if all, _ := decimal.Parse([]byte(v.String())); all.Sub(n).Sign() != 0 {
			err = errLostDigits
		}
	}
	return n, err
}

// readAmount reads a capacity or a demand.
func readAmount(p *Problem, v cell.Value) (decimal.Number, error) {
	amount, err := readArgument(v)
	switch {
	case err != nil:
		return amount, usageErrorf("%s %s %v", amountName(p), v.Quoted(), err)
	case amount.Sign() < 0:
		return amount, usageErrorf("%s %s is negative", amountName(p), amount.Brief())
	default:
		return amount, nil
	}
}

func checkAmount(p *Problem, v cell.Value) error {
	_, err := readAmount(p, v)
	return err
}

// pose returns an answer that knows only its capacity.
func pose(p *Problem, capacity cell.Value) (*answer, error) {
	amount, err := readAmount(p, capacity)
	p.answer = answer{problem: p, amount: amount}
	return &p.answer, err
}

// solve answers one capacity. It fails only if the outcome amounts to no status.
func solve(ctx context.Context, p *Problem, capacity cell.Value) (*answer, error) {
	a, err := pose(p, capacity)
	if err != nil {
		return nil, err
	}
	start := time.Now()
	a.solution, a.stopped = a.optimum(ctx)
	a.elapsed = time.Since(start)
	if a.stopped == nil {
		a.status, a.bound = optimal, a.solution.Profit
	} else if errors.Is(a.stopped, solver.ErrInfeasible) {
		a.status = infeasible
	} else if limit, ok := errors.AsType[*solver.LimitError](a.stopped); ok {
		a.status, a.bound = limited, limit.Bound
		if limit.Best != nil {
			a.solution = *limit.Best
		}
	} else {
		return nil, a.reword(a.stopped)
	}
	if a.solution.Profit != nil {
		a.taken = selectionOf(a.solution.Picks, *words.Of(p.solver))
	}
	for place := 0; place < a.taken.size && len(p.table.Doubtful()) > 0; place++ {
		if err := p.table.Check([]solver.Pick{a.taken.at(place)}); err != nil {
			return nil, err
		}
	}
	return a, nil
}

func (a *answer) optimum(ctx context.Context) (solver.Solution, error) {
	if err := a.prepare(); err != nil {
		return solver.Solution{}, err
	}
	return a.problem.solver.Solve(ctx, a.scaled)
}

// prepare makes the solver, and scales the capacity for it.
func (a *answer) prepare() error {
	p := a.problem
	if err := p.start(); err != nil {
		return err
	}
	// Every total weight is whole at this scale, so rounding the capacity down
	// or the demand up changes no answer, and no total equals a fraction.
	a.scaled = p.table.WeightScale.Floor(new(big.Int), a.amount)
	switch {
	case p.table.WeightScale.Holds(a.amount):
	case p.options.Exact:
		return solver.ErrInfeasible
	case p.covers():
		a.scaled.Add(a.scaled, big.NewInt(1))
	}
	return nil
}

// failure returns the error of a function that has no column for the status.
func (a *answer) failure() error {
	if a.status == infeasible && a.problem.options.Infeasible == "empty" {
		return nil
	}
	return a.reword(a.stopped)
}

func (a *answer) Summary() Rows { return summaryRow{a} }

func (a *answer) Slack() cell.Value {
	if a.solution.Weight == nil {
		return cell.Value{}
	}
	total := a.problem.table.WeightScale.Undo(a.solution.Weight)
	if a.problem.covers() {
		return total.Sub(a.amount).Cell()
	}
	return a.amount.Sub(total).Cell()
}

func (a *answer) Usage() []source.Usage {
	if a.problem.limits == nil {
		return nil
	}
	return a.problem.limits.Usage(a.solution)
}
