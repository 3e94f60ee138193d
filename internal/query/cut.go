package query

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"time"

	"github.com/ukpb/ukpb/internal/binlimit"
	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/solver"
)

// Cut gives the plan that cuts an order from the least stock. Its rows are a [*Plan].
var Cut = &Function{
	Name:        "ukpb_cut",
	Arguments:   []string{"source", "stock", "options"},
	Columns:     []string{"pattern", "bars", "stock_length", "waste", "id", "name", "length", "count", "status", "objective", "bound"},
	Options:     []string{"kerf", "length", "quantity", "id", "name", "where", "ignore", "infeasible", "time_limit", "memory_limit"},
	TypicalRows: 100,
	reads: []catalog.Column{
		{Role: catalog.Weight, Key: "length", Alias: "weight", Required: true},
		{Role: catalog.MaxCount, Key: "quantity", Alias: "qty", ZeroSkips: true, Others: &catalog.OtherQuantities, Doubt: catalog.Quantity},
		{Role: catalog.ID, Key: "id"},
		{Role: catalog.Name, Key: "name"},
	},
	doubts: []*catalog.Doubt{catalog.Enabled, catalog.Material},
	check:  checkStock,
	rows:   cut,
}

// defaultCutTime is there because a proof may take for ever, and the plan rarely does.
const defaultCutTime = 10 * time.Second

// A cutJob is one call of cut, in the solver's whole numbers.
type cutJob struct {
	problem        *Problem
	stock          stock
	lengths, costs unit

	pieces  []solver.Piece
	bars    []solver.Bar
	options solver.CutOptions
}

func cut(ctx context.Context, p *Problem, argument cell.Value) (Rows, error) {
	s, err := readStock(argument)
	if err != nil {
		return nil, err
	}
	job := cutJob{problem: p, stock: s}
	if err := job.readPieces(); err != nil {
		return nil, err
	}
	if err := job.scale(); err != nil {
		return nil, err
	}
	solved, err := solver.Cut(ctx, job.pieces, job.bars, job.options)
	limit, atLimit := errors.AsType[*solver.LimitError](err)
	switch {
	case err == nil:
		return job.plan(solved, solved.Cost, nil)
	case atLimit && solved.Cost != nil:
		return job.plan(solved, limit.Bound, job.limitError(limit, "the plan was proven"))
	case atLimit:
		return nil, job.limitError(limit, "any plan was found")
	case errors.Is(err, solver.ErrInfeasible) && p.options.Infeasible == "empty":
		return &Plan{Infeasible: true}, nil
	case errors.Is(err, solver.ErrInfeasible):
		return nil, p.table.Blame(fmt.Errorf("%w: there is too little stock to cut every piece; raise a max_count, or add a length", ErrInfeasible))
	default:
		return nil, err
	}
}

// readPieces checks each row, and takes its quantity.
func (j *cutJob) readPieces() error {
	table, longest, one := j.problem.table, j.stock.longest(), big.NewInt(1)
	if table.Len() > binlimit.Lengths {
		return table.Blame(fmt.Errorf("there are %d rows, and the limit is %d; give equal lengths one row and a quantity", table.Len(), binlimit.Lengths))
	}
	j.pieces = make([]solver.Piece, table.Len())
	for i := range j.pieces {
		length, quantity := table.Weight(i), one
		if counts := table.Stock(); counts != nil {
			quantity = counts[i].Max
		}
		switch j.pieces[i].Quantity = quantity; {
		case quantity == nil:
			return table.BlameRow(i, errors.New("the quantity is blank; fill it in, or write 0 to skip the row"))
		case quantity.Sign() == 0:
		case length.Sign() == 0:
			return table.BlameRow(i, errors.New("length 0 is not positive"))
		case length.Sub(longest).Sign() > 0:
			return table.BlameRow(i, fmt.Errorf("length %s is more than the longest stock, %s", length.Brief(), longest.Brief()))
		default:
			j.lengths.admit(length)
		}
		if err := table.Check([]solver.Pick{{Item: i, Count: quantity}}); err != nil {
			return err
		}
	}
	return nil
}

// scale makes whole numbers of the lengths and the costs.
func (j *cutJob) scale() (err error) {
	p := j.problem
	j.lengths.admit(p.options.Kerf)
	for _, b := range j.stock.bars {
		j.lengths.admit(b.length)
		j.costs.admit(b.cost)
	}
	j.options = solver.CutOptions{TimeLimit: cmp.Or(p.options.TimeLimit, defaultCutTime), MemoryLimit: p.options.MemoryLimit}
	if p.watch != nil {
		j.options.Watch = func(scaled solver.Progress) error { return p.watch(Progress{scaled, j.costs.Scale}) }
	}
	if j.options.Kerf, err = j.lengths.whole("kerf", p.options.Kerf); err != nil {
		return err
	}
	for _, b := range j.stock.bars {
		length, lengthErr := j.lengths.whole("stock", b.length)
		cost, costErr := j.costs.whole("the stock's cost", b.cost)
		if err := cmp.Or(lengthErr, costErr); err != nil {
			return err
		}
		j.bars = append(j.bars, solver.Bar{Length: length, Cost: cost, Max: b.max})
	}
	for i := range j.pieces {
		// A piece that is wanted is no longer than some bar, and so fits too.
		j.pieces[i].Length, _ = j.lengths.Int64(p.table.Weight(i))
	}
	return nil
}

func (j *cutJob) limitError(limit error, before string) error {
	reached, advice := limitReached(limit, j.options.TimeLimit, j.problem.memory())
	return j.problem.table.Blame(limitErrorOf(limit, fmt.Sprintf("%s before %s; %s", reached, before, advice)))
}

// plan returns the solver's plan in the user's units.
func (j *cutJob) plan(solved solver.Plan, bound *big.Int, stopped error) (Rows, error) {
	table, costs := j.problem.table, j.costs.Scale
	plan := &Plan{Kerf: j.problem.options.Kerf, Priced: j.stock.priced, Objective: costs.Undo(solved.Cost), Bound: costs.Undo(bound), Stopped: stopped}
	plan.objective, plan.bound = plan.Objective.Cell(), plan.Bound.Cell()
	var account budget.Account
	for n, solved := range solved.Patterns {
		// Lists that grow by doubling take about twice what they hold.
		if err := account.Draw(2 * budget.Size[Piece](int64(1+len(solved.Cuts)))); err != nil {
			return nil, j.limitError(err, "the plan was listed")
		}
		if err := table.CheckTogether(solved.Cuts, "bar"); err != nil {
			return nil, err
		}
		length := j.stock.bars[solved.Bar].length
		pattern := Pattern{Bars: solved.Count, Length: length, Waste: length}
		for c, pick := range solved.Cuts {
			piece := Piece{table.ID(pick.Item), table.Name(pick.Item), table.Weight(pick.Item), pick.Count}
			pattern.Pieces, pattern.Waste = append(pattern.Pieces, piece), pattern.Waste.Sub(piece.Length.Times(piece.Count))
			plan.rows = append(plan.rows, planRow{n, c})
		}
		plan.Patterns = append(plan.Patterns, pattern)
	}
	return plan, nil
}
