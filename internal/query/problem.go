package query

import (
	"cmp"
	"context"
	"strings"

	"github.com/ukpb/ukpb/internal/catalog"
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

	function *Function
	options  catalog.Options
	watch    Watch
	// flags tells that the options came as the command's flags.
	flags bool
	// A second source is read through the cursor, or for the command by files.
	cursor *Cursor
	files  Reader

	table *source.Table
	// limits is nil if the options have none.
	limits *source.Limits
	rules  solver.Rules
	// solver is made by the first solve, so that its time and limits count there.
	solver     *solver.Solver
	dominators []int

	// The last answer lives here, which spares each row of a join an allocation.
	answer answer
}

// Prepare reads the source called name with read, for the function f. It is for
// the command: errors do not begin with the function's name, and speak of flags.
func Prepare(f *Function, name string, read Reader, options catalog.Options, watch Watch) (*Problem, error) {
	p := &Problem{function: f, options: options, flags: true, watch: watch, files: read}
	if err := p.checkOptions(); err != nil {
		return nil, err
	}
	spec := p.spec(context.Background(), name)
	spec.Where = options.Where
	from, err := readSource(spec, func(b *source.Builder) error { return read(name, b) })
	if err != nil {
		return nil, err
	}
	return p, p.use(spec, from)
}

// Solve answers one call, given its second argument. The rows are valid until
// the next. With [ErrInfeasible] or [ErrLimit] there may be rows too, for the
// summary and the best solution found.
func (p *Problem) Solve(ctx context.Context, argument cell.Value) (Rows, error) {
	return p.function.rows(ctx, p, argument)
}

// checkOptions refuses those that the function would otherwise ignore in silence.
func (p *Problem) checkOptions() error {
	fixed, goal := p.function.goal, p.options.Goal
	switch profit, cost := p.options.Chosen("profit"), p.options.Chosen("cost"); {
	case p.function.owner != "": // bars and bins have a cost, whatever the goal
		return nil
	case fixed != "" && goal != "" && goal != fixed:
		return usageErrorf("%s is only for summary, explain, top and curve", p.spell("goal", goal))
	case p.covers() && profit != "" && cost == "":
		return usageErrorf("a cover has a cost and no profit; use %s", p.respell("profit", "cost"))
	case !p.covers() && cost != "" && profit == "":
		advice := p.respell("cost", "profit")
		if fixed == "" {
			advice += ", or add " + p.spell("goal", "cover")
		}
		return usageErrorf("only a cover has a cost; use %s", advice)
	default:
		return nil
	}
}

// respell writes the value of the option from as that of another.
func (p *Problem) respell(from, to string) string {
	value := p.options.Chosen(from)
	if p.options.IsConstant(from) {
		return strings.Replace(p.spell(to, value), cell.Quote(value), value, 1)
	}
	return p.spell(to, value)
}

func (p *Problem) covers() bool { return cmp.Or(p.function.goal, p.options.Goal) == "cover" }

func (p *Problem) memory() int64 { return cmp.Or(p.options.MemoryLimit, solver.DefaultMemoryLimit) }

// columns returns those to find in the source.
func (p *Problem) columns() []catalog.Column {
	switch {
	case p.function.reads != nil:
		return p.eitherSource(p.options.Columns(p.function.reads))
	case p.covers():
		return p.options.Columns(catalog.Cover)
	default:
		return p.options.Columns(catalog.Pack)
	}
}

var knapsackDoubts = []*catalog.Doubt{catalog.Enabled, catalog.Stock, catalog.MinOrder, catalog.Needs}

func (p *Problem) doubts() []*catalog.Doubt {
	if p.function.doubts != nil {
		return p.function.doubts
	}
	return knapsackDoubts
}

func (p *Problem) spec(ctx context.Context, name string) source.Spec {
	return source.Spec{
		Label:       name,
		Columns:     p.columns(),
		Doubts:      p.doubts(),
		SkipNames:   p.function.skipNames,
		MemoryLimit: p.memory(),
		Spell:       p.spell,
		SpellWhere:  p.spellWhere,
		Poll: func() error {
			if err := ctx.Err(); err != nil || p.watch == nil {
				return err
			}
			return p.watch(Progress{})
		},
	}
}

// A reading is a source that has been read: a table, or else the index from
// which the option where chooses one.
type reading struct {
	label string
	table *source.Table
	index *source.Index
}

func readSource(spec source.Spec, read func(*source.Builder) error) (r reading, err error) {
	b := source.NewBuilder(spec)
	if err := read(b); err != nil {
		return r, err
	}
	r.label = spec.Label
	if r.index, err = b.Index(); r.index == nil {
		r.table, err = b.Finish()
	}
	return r, err
}

// use takes the problem's rows from a source, and applies its limits and rules to them.
func (p *Problem) use(spec source.Spec, from reading) (err error) {
	if p.table = from.table; p.table == nil {
		p.table, err = from.index.Select(spec, p.options.Where)
	}
	if err == nil && p.options.Limits != nil {
		p.limits, err = source.NewLimits(p.table, spec, p.options.Limits)
	}
	if err == nil {
		p.rules, err = p.table.Rules(spec, &p.options)
	}
	return err
}

// solverOptions returns the options and the watch in the solver's terms.
func (p *Problem) solverOptions() solver.Options {
	o := &p.options
	options := solver.Options{Exact: o.Exact, Fewest: o.Prefer == "fewest", TimeLimit: o.TimeLimit, MemoryLimit: o.MemoryLimit}
	if p.covers() {
		options.Goal = solver.Cover
	}
	if o.Method == "paper" {
		options.Method = solver.Paper
	}
	if p.watch != nil {
		options.Watch = func(scaled solver.Progress) error { return p.watch(Progress{scaled, p.table.ProfitScale}) }
	}
	return options
}

// start makes the solver, if there is none yet.
func (p *Problem) start() (err error) {
	if p.solver != nil {
		return nil
	}
	var limits []solver.Limit
	if p.limits != nil {
		if i := p.limits.Crossed(); i >= 0 {
			return &solver.InfeasibleError{Limit: i}
		}
		limits = p.limits.Solver
	}
	p.solver, err = p.table.NewSolver(p.solverOptions(), limits, p.rules)
	return err
}
