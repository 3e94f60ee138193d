package query

import (
	"errors"
	"fmt"
	"math/big"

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

// failure is [Problem.reword] for a function with one answer, whose best value so far is worth telling.
func (a *answer) failure(err error) error {
	if _, atLimit := errors.AsType[*solver.LimitError](err); !atLimit {
		return a.reword(err)
	}
	show := func(profit *big.Int) string {
		if profit == nil {
			return "none"
		}
		return a.table.ProfitScale.Undo(profit).Brief()
	}
	advice := ""
	if a.status == optimal {
		advice = ", or do without the columns class, dominated_by and regret"
	} else if a.options.Method == "paper" {
		advice = ", or leave out " + a.Spell("method", "paper")
	}
	return a.limitError(err, fmt.Sprintf("%s, with best value %s and bound %s", a.atAmount(), show(a.solution.Profit), show(a.bound)), advice)
}

func (p *Problem) atAmount() string { return "at " + p.amountName() + " " + p.amount.Brief() }

// limitError says which limit ended the work, and when, and what to do about it.
func (p *Problem) limitError(limit error, when, moreAdvice string) error {
	which, reached, advice := solver.ErrMemoryLimit, fmt.Sprintf("memory_limit of %d bytes reached", p.memory()), "raise it"
	if errors.Is(limit, solver.ErrTimeLimit) {
		which, reached = solver.ErrTimeLimit, "time_limit of "+decimal.New(int64(p.options.TimeLimit), -9).Brief()+" s reached"
	} else if refusal, ok := errors.AsType[budget.Refusal](limit); ok {
		reached, advice = refusal.Error(), "give it more"
	}
	return p.table.Blame(&kindError{errors.Join(ErrLimit, which), reached + " " + when + "; " + advice + moreAdvice})
}

const unfinished = ", before the result was whole"

// reword returns an error of the solver's in the user's names and units, or nil if the
// options ask for no rows in its place.
func (p *Problem) reword(err error) error {
	table := p.table
	item, ofItem := errors.AsType[*solver.ItemError](err)
	switch _, atLimit := errors.AsType[*solver.LimitError](err); {
	case errors.Is(err, solver.ErrInfeasible) && p.options.Infeasible == "empty":
		return nil
	case atLimit:
		return p.limitError(err, p.atAmount()+unfinished, "")
	case ofItem && errors.Is(err, solver.ErrInfeasible):
		return table.BlameRow(item.Item, fmt.Errorf("%w: the minimum counts up to this row already weigh more than the %s %s",
			ErrInfeasible, p.amountName(), p.amount.Brief()))
	case ofItem && errors.Is(err, solver.ErrUnbounded):
		return table.BlameRow(item.Item, fmt.Errorf("%w: with %s, one more is always better; give the row a max_count",
			solver.ErrUnbounded, table.Describe(item.Item)))
	case ofItem:
		return table.BlameRow(item.Item, fmt.Errorf("%s: %w", table.Describe(item.Item), item.Err))
	case errors.Is(err, solver.ErrInfeasible):
		return table.Blame(p.infeasibleError(err))
	case errors.Is(err, solver.ErrUnsupported):
		return table.Blame(&kindError{errors.Join(ErrUsage, err), fmt.Sprintf("%v; leave out %s", err, p.Spell("method", "paper"))})
	default:
		return err
	}
}

func (p *Problem) infeasibleError(err error) error {
	if limit, ok := errors.AsType[*solver.InfeasibleError](err); ok {
		return fmt.Errorf("%w: %s", ErrInfeasible, p.limits.Explain(limit.Limit, limit.Reach))
	}
	relation := "at most"
	if p.options.Exact {
		relation = "exactly"
	} else if p.covers() {
		relation = "at least"
	}
	return fmt.Errorf("%w: no counts weigh %s %s%s", ErrInfeasible, relation, p.amount.Brief(), p.infeasibleCause(err))
}

// infeasibleCause returns the end of that error: the likeliest cause, if any.
func (p *Problem) infeasibleCause(err error) string {
	rule, ofRule := errors.AsType[*solver.RuleError](err)
	stock, finite := p.table.StockWeight()
	switch finest := p.table.FinestWeight; {
	case ofRule:
		return " and keep to " + p.Spell([...]string{"min_order", "step", "requires", "excludes"}[rule.Kind], "") + p.brokenRule(rule)
	case p.table.Len() == 0 && p.options.Where != nil:
		return ", since no row matches " + p.Spell("where", "")
	case p.table.Len() == 0:
		return ", since there are no rows"
	case (p.covers() || p.options.Exact) && finite && stock.Cmp(p.amount) < 0:
		return ", since all that is in stock weighs " + stock.Brief()
	case p.options.Exact && !p.table.WeightScale.Holds(p.amount):
		return ", since no weight has so many decimal places"
	case p.options.Exact && p.table.Weight(finest).IsTrace():
		return fmt.Sprintf("; the weight %s of id %s looks like an error of floating point, and every digit counts, so round it",
			p.table.Weight(finest).Brief(), p.table.ID(finest).Quoted())
	case len(p.rules.MinOrders)+len(p.rules.Steps)+len(p.rules.Requires)+len(p.rules.Excludes) > 0:
		return " and keep all the rules and limits at once"
	case len(p.limits.Solver) > 0:
		return " and meet all the other limits at once"
	default:
		return ""
	}
}

// brokenRule says what the one rule asks that leaves no solution, if that is known.
func (p *Problem) brokenRule(e *solver.RuleError) string {
	id := func(row int) string { return "id " + p.table.ID(row).Quoted() }
	switch r, i := &p.rules, e.Index; {
	case i < 0:
		return ""
	case e.Kind == solver.MinOrderRule:
		return fmt.Sprintf(", by which %s has a count of 0 or at least %v", id(i), r.MinOrders[i])
	case e.Kind == solver.StepRule:
		return fmt.Sprintf(", by which %s comes in multiples of %v", id(i), r.Steps[i])
	case e.Kind == solver.ExcludesRule:
		return fmt.Sprintf(", by which %s and %s are never both taken", id(r.Excludes[i][0]), id(r.Excludes[i][1]))
	case r.Requires[i][1] == solver.Absent:
		return fmt.Sprintf(", by which %s needs a row that %s leaves out", id(r.Requires[i][0]), p.Spell("where", ""))
	default:
		return fmt.Sprintf(", by which %s needs %s", id(r.Requires[i][0]), id(r.Requires[i][1]))
	}
}
