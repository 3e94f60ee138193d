package query

import (
	"errors"
	"fmt"
	"math/big"
	"time"

	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/solver"
)

// Test for these with [errors.Is]. Any other error is bad input, or wraps what
// a [Watch], a [Reader] or the context returned.
var (
	// ErrUsage is a bad option, a bad capacity or a missing argument.
	ErrUsage = errors.New("wrong usage")
	// ErrInfeasible means that no choice of counts meets the constraints.
	ErrInfeasible = solver.ErrInfeasible
	// ErrLimit means that time_limit or memory_limit was reached.
	ErrLimit = errors.New("limit reached")
	// ErrNoSource is for a [Reader] to return when no table or view has the name.
	ErrNoSource = errors.New("no such table or view")
)

// A kindError is one of the errors above, in more useful words.
type kindError struct {
	kind error
	text string
}

func (e *kindError) Error() string { return e.text }

func (e *kindError) Unwrap() error { return e.kind }

func usageErrorf(format string, args ...any) error {
	return &kindError{ErrUsage, fmt.Sprintf(format, args...)}
}

// reword returns an error of the solver's in the user's names and units.
func (a *answer) reword(err error) error {
	if err == nil {
		return nil
	}
	table := a.problem.table
	if limit, ok := errors.AsType[*solver.LimitError](err); ok {
		return table.Blame(a.limitError(limit))
	}
	item, ofItem := errors.AsType[*solver.ItemError](err)
	switch {
	case ofItem && errors.Is(err, solver.ErrInfeasible):
		return table.BlameRow(item.Item, fmt.Errorf("%w: the minimum counts up to this row already weigh more than the %s %s",
			ErrInfeasible, amountName(a.problem), a.amount.Brief()))
	case ofItem && errors.Is(err, solver.ErrUnbounded):
		return table.BlameRow(item.Item, fmt.Errorf("%w: with %s, one more is always better; give the row a max_count",
			solver.ErrUnbounded, table.Describe(item.Item)))
	case ofItem:
		return table.BlameRow(item.Item, fmt.Errorf("%s: %w", table.Describe(item.Item), item.Err))
	case errors.Is(err, solver.ErrInfeasible):
		return table.Blame(a.infeasibleError(err))
	case errors.Is(err, solver.ErrUnsupported):
		return table.Blame(&kindError{errors.Join(ErrUsage, err), fmt.Sprintf("%v; leave out %s", err, a.problem.spell("method", "paper"))})
	default:
		return err
	}
}

func (a *answer) infeasibleError(err error) error {
	p := a.problem
	if limit, ok := errors.AsType[*solver.InfeasibleError](err); ok {
		return fmt.Errorf("%w: %s", ErrInfeasible, p.limits.Explain(limit.Limit, limit.Reach))
	}
	relation := "at most"
	switch {
	case p.options.Exact:
		relation = "exactly"
	case p.covers():
		relation = "at least"
	}
	cause := a.infeasibleCause()
	if rule, ok := errors.AsType[*solver.RuleError](err); ok {
		cause = p.brokenRule(rule)
	}
	return fmt.Errorf("%w: no counts weigh %s %s%s", ErrInfeasible, relation, a.amount.Brief(), cause)
}

// infeasibleCause returns the end of that error: the likeliest cause, if any.
func (a *answer) infeasibleCause() string {
	p := a.problem
	stock, finite := p.table.StockWeight()
	switch finest := p.table.FinestWeight(); {
	case p.table.Len() == 0 && p.options.Where != nil:
		return ", since no row matches " + p.spell("where", "")
	case p.table.Len() == 0:
		return ", since there are no rows"
	case (p.covers() || p.options.Exact) && finite && stock.Sub(a.amount).Sign() < 0:
		return ", since all that is in stock weighs " + stock.Brief()
	case p.options.Exact && !p.table.WeightScale.Holds(a.amount):
		return ", since no weight has so many decimal places"
	case p.options.Exact && p.table.Weight(finest).IsTrace():
		return fmt.Sprintf("; the weight %s of id %s looks like an error of floating point, and every digit counts, so round it",
			p.table.Weight(finest).Brief(), p.table.ID(finest).Quoted())
	case len(p.rules.MinOrders)+len(p.rules.Steps)+len(p.rules.Requires)+len(p.rules.Excludes) > 0:
		return " and keep all the rules and limits at once"
	case p.limits != nil && len(p.limits.Solver) > 0:
		return " and meet all the other limits at once"
	default:
		return ""
	}
}

// limitReached says which limit ended a solve, and what to do about it.
func limitReached(limit error, timeLimit time.Duration, memoryLimit int64) (reached, advice string) {
	if errors.Is(limit, solver.ErrTimeLimit) {
		return "time_limit of " + decimal.New(int64(timeLimit), -9).Brief() + " s reached", "raise it"
	}
	if refusal, ok := errors.AsType[budget.Refusal](limit); ok {
		return refusal.Error(), "give it more"
	}
	return fmt.Sprintf("memory_limit of %d bytes reached", memoryLimit), "raise it"
}

// limitErrorOf returns an [ErrLimit] that also tells which of the two it was.
func limitErrorOf(limit error, text string) error {
	which := solver.ErrMemoryLimit
	if errors.Is(limit, solver.ErrTimeLimit) {
		which = solver.ErrTimeLimit
	}
	return &kindError{errors.Join(ErrLimit, which), text}
}

func (a *answer) limitError(limit *solver.LimitError) error {
	p := a.problem
	reached, advice := limitReached(limit, p.options.TimeLimit, p.memory())
	show := func(profit *big.Int) string {
		if profit == nil {
			return "none"
		}
		return p.table.ProfitScale.Undo(profit).Brief()
	}
	text := fmt.Sprintf("%s at %s %s, with best value %s and bound %s; %s",
		reached, amountName(p), a.amount.Brief(), show(a.solution.Profit), show(a.bound), advice)
	switch {
	case a.status == optimal:
		text += ", or do without the columns class, dominated_by and regret"
	case p.options.Method == "paper":
		text += ", or leave out " + p.spell("method", "paper")
	}
	return limitErrorOf(limit, text)
}
