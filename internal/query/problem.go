package query

import (
	"cmp"
	"context"
	"math/big"
	"strings"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/solver"
)

// A Watch is called often during long work, on the caller's goroutine. An
// error from it ends the call, whose error wraps it. It may be nil.
type Watch func(Progress) error

// Progress is the state of unfinished work.
type Progress struct {
	scaled solver.Progress
	scale  decimal.Scale
}

// Best returns the value of the best solution so far, NULL before the first.
func (p Progress) Best() cell.Value { return p.scale.Cell(p.scaled.Best) }

// Bound returns a value that no solution can beat, NULL before one is known.
func (p Progress) Bound() cell.Value { return p.scale.Cell(p.scaled.Bound) }

// A Problem is a source made ready to answer any number of calls.
type Problem struct {
	// OneUnit tells that the reader brings both sources to one unit, whatever their headers say.
	OneUnit bool
	catalog.Speech

	cursor   *Cursor
	function *Function
	options  catalog.Options

	table  *source.Table
	limits source.Limits
	rules  solver.Rules
	// solver is made by the first solve, so that its time and limits count there.
	solver     *solver.Solver
	dominators []int
	// shelved is the size for which a [shelf] has accounted.
	shelved int64

	// The second argument of the call at hand is the source second, or else a number. It
	// is a bare number of bins if it is both. scaled is a capacity as the solver has it.
	second cell.Value
	amount decimal.Number
	scaled *big.Int
}

// Prepare reads the source called name with read, for the function f. It is for
// the command: its errors speak of flags.
func Prepare(f *Function, name string, read Reader, options catalog.Options, watch Watch) (*Problem, error) {
	c := NewCursor(f, read, watch)
	p := &Problem{Speech: catalog.Speech{Flags: true}, cursor: c, function: f, options: options}
	if err := p.settleOptions(); err != nil {
		return nil, err
	}
	return p, p.read(context.Background(), &c.first, cell.OfString(name))
}

// Solve answers one call, given its second argument. The rows are valid until
// the next. With [ErrInfeasible] or [ErrLimit] there may be rows too, for the
// summary and the best solution found.
func (p *Problem) Solve(ctx context.Context, argument cell.Value) (Rows, error) {
	if err := p.function.accept(p, argument); err != nil {
		return nil, err
	}
	return p.function.rows(ctx, p)
}

// settleOptions adds the function's defaults, and refuses what it would otherwise ignore in silence.
func (p *Problem) settleOptions() error {
	p.options.TimeLimit = cmp.Or(p.options.TimeLimit, p.function.timeLimit)
	fixed, goal := p.function.goal, p.options.Goal
	switch profit, cost := p.options.Chosen("profit"), p.options.Chosen("cost"); {
	case fixed != "" && goal != "" && goal != fixed:
		return usageErrorf("%s is only for summary, explain, top and curve", p.Spell("goal", goal))
	case p.covers() && profit != "" && cost == "":
		return usageErrorf("a cover has a cost and no profit; use %s", p.respell("profit", "cost"))
	case p.covers() || cost == "" || profit != "":
		return nil
	case fixed == "":
		return usageErrorf("only a cover has a cost; use %s, or add %s", p.respell("cost", "profit"), p.Spell("goal", "cover"))
	default:
		return usageErrorf("only a cover has a cost; use %s", p.respell("cost", "profit"))
	}
}

// respell writes the value of the option from as that of another.
func (p *Problem) respell(from, to string) string {
	value := p.options.Chosen(from)
	if p.options.IsConstant(from) {
		return strings.Replace(p.Spell(to, value), cell.Quote(value), value, 1)
	}
	return p.Spell(to, value)
}

func (p *Problem) covers() bool { return cmp.Or(p.function.goal, p.options.Goal) == "cover" }

func (p *Problem) memory() int64 { return cmp.Or(p.options.MemoryLimit, solver.DefaultMemoryLimit) }

// watchAt returns the watch for a solver whose objective is at a scale, or nil.
func (p *Problem) watchAt(scale decimal.Scale) func(solver.Progress) error {
	if p.cursor.watch == nil {
		return nil
	}
	return func(scaled solver.Progress) error { return p.cursor.watch(Progress{scaled, scale}) }
}

// start makes the solver, if there is none yet, and scales the capacity for it.
func (p *Problem) start() (err error) {
	o, scale := &p.options, p.table.WeightScale
	if p.solver == nil {
		options := solver.Options{
			Exact: o.Exact, Fewest: o.Prefer == "fewest",
			TimeLimit: o.TimeLimit, MemoryLimit: o.MemoryLimit, Watch: p.watchAt(p.table.ProfitScale),
		}
		if p.covers() {
			options.Goal = solver.Cover
		}
		if o.Method == "paper" {
			options.Method = solver.Paper
		}
		p.solver, err = p.table.NewSolver(options, p.limits.Solver, p.rules)
	}
	// Every total weight is whole at this scale, so rounding the capacity down
	// or the demand up changes no answer, and no total equals a fraction.
	if p.scaled = scale.Round(p.amount, p.covers()); err == nil && o.Exact && !scale.Holds(p.amount) {
		return solver.ErrInfeasible
	}
	return err
}

// A Statement is a problem at one capacity, to be written out for another solver.
type Statement struct {
	Table    *source.Table
	Limits   *source.Limits
	Capacity decimal.Number
	Options  *catalog.Options
	Covers   bool
	Rules    *solver.Rules
}

// State returns the statement of a problem that was prepared for [Explain].
func State(p *Problem, capacity cell.Value) (*Statement, error) {
	err := cmp.Or(acceptAmount(p, capacity), p.table.CheckRows(0, p.table.Len()))
	return &Statement{p.table, &p.limits, p.amount, &p.options, p.covers(), &p.rules}, err
}
