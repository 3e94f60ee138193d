package query

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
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
	*Problem
	status string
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

func (p *Problem) amountName() string {
	if p.covers() {
		return "demand"
	}
	return p.function.Arguments[1]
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

// acceptAmount reads a capacity, a demand or a target, which alone may be negative.
func acceptAmount(p *Problem, v cell.Value) (err error) {
	if p.amount, err = readArgument(v); err != nil {
		return usageErrorf("%s %s %v", p.amountName(), v.Quoted(), err)
	} else if p.amount.Sign() < 0 && p.amountName() != "target" {
		return usageErrorf("%s %s is negative", p.amountName(), p.amount.Brief())
	}
	return nil
}

// To time from an epoch spares each row of a join a reading of the wall clock.
var epoch = time.Now()

// A view shows an answer as rows.
type view interface {
	pickRows | explainRows | summaryRow
	Optimum
}

// solve fills the cursor's answer, and returns a view of it. That comes with an error
// if there is no optimum and it has no column for the status.
func solve[V view](ctx context.Context, p *Problem) (Rows, error) {
	p.cursor.answer = answer{Problem: p}
	a, start, err := &p.cursor.answer, time.Since(epoch), p.start()
	if err == nil {
		a.solution, err = p.solver.Solve(ctx, p.scaled)
	}
	if a.elapsed = time.Since(epoch) - start; err == nil {
		a.status, a.bound = optimal, a.solution.Profit
	} else if errors.Is(err, solver.ErrInfeasible) {
		a.status = infeasible
	} else if limit, ok := errors.AsType[*solver.LimitError](err); ok {
		if a.status, a.bound = limited, limit.Bound; limit.Best != nil {
			a.solution = *limit.Best
		}
	} else {
		return nil, p.reword(err)
	}
	if a.solution.Profit != nil {
		link := *words.Of(p.solver)
		a.taken = selection{picks: a.solution.Picks, link: link, size: max(len(a.solution.Picks), link.Taken.Len())}
	}
	for place := 0; place < a.taken.size && len(p.table.Doubtful()) > 0; place++ {
		if err := p.table.Check(a.taken.at(place)); err != nil {
			return nil, err
		}
	}
	rows := Rows(V{a})
	if _, hasStatus := rows.(summaryRow); hasStatus || err == nil {
		return rows, nil
	}
	return rows, a.failure(err)
}

func (a *answer) Summary() Rows { return summaryRow{a} }

func (a *answer) Slack() cell.Value {
	if a.solution.Weight == nil {
		return cell.Value{}
	}
	total := a.table.WeightScale.Undo(a.solution.Weight)
	if a.covers() {
		return total.Sub(a.amount).Cell()
	}
	return a.amount.Sub(total).Cell()
}

func (a *answer) Usage() []source.Usage { return a.limits.Usage(a.solution) }

func (a *answer) Fees() cell.Value {
	if len(a.rules.Fees) == 0 || a.solution.Profit == nil {
		return cell.Value{}
	}
	sum := new(big.Int)
	for _, fee := range a.rules.Fees {
		if slices.ContainsFunc(fee.Items, func(row int) bool { return a.taken.count(row).Sign() > 0 }) {
			sum.Add(sum, fee.Amount)
		}
	}
	return a.table.ProfitScale.Cell(sum)
}
