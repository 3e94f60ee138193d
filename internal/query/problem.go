package query

import (
	"context"
	"time"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/solver"
)

// A Reader feeds the source called name to b: [source.Builder.Header], then
// [source.Builder.Add] for each row. It returns their errors as they are.
type Reader func(name string, b *source.Builder) error

// A Watch is called often during long work, on the caller's goroutine. An
// error from it ends the call, whose error wraps it. It may be nil.
type Watch func(Progress) error

// Progress is the state of unfinished work.
type Progress struct {
	scaled solver.Progress
	scale  source.Scale
}

// Best returns the value of the best solution so far, NULL before the first.
func (p Progress) Best() cell.Value { return p.scale.Cell(p.scaled.Best) }

// Bound returns a value that no solution can beat, NULL before one is known.
func (p Progress) Bound() cell.Value { return p.scale.Cell(p.scaled.Bound) }

// A Problem is a source made ready to answer any number of capacities.
type Problem struct {
	function Function
	options  Options
	spell    speller
	watch    Watch

	table *source.Table
	// solver is made by the first solve, so that its time and limits count there.
	solver     *solver.Solver
	dominators []int

	// The last result lives here, which spares each row of a join two allocations.
	answer answer
	rows   Rows
}

// Prepare reads the source called name with read, for the function f. It is for
// the command: errors do not begin with the function's name, and speak of flags.
func Prepare(f Function, name string, read Reader, options Options, watch Watch) (*Problem, error) {
	if err := options.check(f, spellFlag); err != nil {
		return nil, err
	}
	p := &Problem{function: f, options: options, spell: spellFlag, watch: watch}
	if err := p.load(p.spec(context.Background(), name), func(b *source.Builder) error { return read(name, b) }); err != nil {
		return nil, err
	}
	return p, nil
}

func (p *Problem) spec(ctx context.Context, name string) source.Spec {
	return source.Spec{
		Label:       name,
		Columns:     p.options.Columns,
		Cover:       p.covers(),
		SkipNames:   p.function == Summary,
		MemoryLimit: p.options.memory(),
		Spell:       p.spell,
		Poll: func() error {
			if err := ctx.Err(); err != nil || p.watch == nil {
				return err
			}
			return p.watch(Progress{})
		},
	}
}

func (p *Problem) load(spec source.Spec, read func(*source.Builder) error) (err error) {
	b := source.NewBuilder(spec)
	if err = read(b); err == nil {
		p.table, err = b.Finish()
	}
	return err
}

func (p *Problem) covers() bool { return p.options.covers(p.function) }

func (p *Problem) amountName() string { return p.options.amountName(p.function) }

// Solve answers one capacity or demand, and returns the rows of the problem's
// function. They are valid until the next call. With [ErrInfeasible] or
// [ErrLimit] there are rows too, for the summary and the best solution found.
func (p *Problem) Solve(ctx context.Context, capacity cell.Value) (*Rows, error) {
	amount, err := readAmount(p.amountName(), capacity)
	if err != nil {
		return nil, err
	}
	return p.solve(ctx, amount)
}

func readAmount(name string, v cell.Value) (decimal.Number, error) {
	amount, err := decimal.Read(&v)
	switch {
	case err != nil:
		return amount, usageErrorf("%s %s %v", name, v.Quoted(), err)
	case amount.Sign() < 0:
		return amount, usageErrorf("%s %s is negative", name, amount.Brief())
	default:
		return amount, nil
	}
}

func (p *Problem) solve(ctx context.Context, amount decimal.Number) (*Rows, error) {
	a := &p.answer
	*a = answer{problem: p, amount: amount}
	start := time.Now()
	err := a.find(ctx)
	a.elapsed = time.Since(start)
	p.rows.function, p.rows.answer = p.function, a
	switch {
	case a.status == "":
		return nil, a.reword(err)
	case a.status == optimal, p.function == Summary, a.status == infeasible && p.options.infeasible == "empty":
		return &p.rows, nil
	default:
		return &p.rows, a.reword(err)
	}
}

// start makes the solver, if there is none yet.
func (p *Problem) start() (err error) {
	if p.solver != nil {
		return nil
	}
	options := p.options.forSolver(p.function)
	if p.watch != nil {
		options.Watch = func(scaled solver.Progress) error { return p.watch(Progress{scaled, p.table.ProfitScale}) }
	}
	p.solver, err = p.table.NewSolver(options)
	return err
}
