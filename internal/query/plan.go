package query

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"sort"
	"time"

	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/solver"
)

// A Plan is the [Rows] of [Cut], [Pack], [Fill] or [Split].
type Plan struct {
	Verdict
	Function *Function
	Options  *catalog.Options
	// Table has the pieces, whose rows the picks index.
	Table    *source.Table
	Sizes    []Size
	Patterns []Pattern
	// Left holds what a fill leaves out.
	Left []solver.Pick
	// Priced is set if the bins' costs are not just their number.
	Priced bool
	// Infeasible is set if there is no plan, and the options ask for no error.
	Infeasible bool

	rows int
}

// A Verdict is what every row of a plan ends with.
type Verdict struct {
	Objective, Bound decimal.Number
	// Stopped is nil for a proven plan, and otherwise wraps [ErrLimit].
	Stopped error
	// cells is made once, since a long number is slow to spell out.
	cells   [3]cell.Value
	problem *Problem
}

// Unproven returns Stopped, for a caller that has either kind of rows.
func (v *Verdict) Unproven() error { return v.Stopped }

// planTime is the default time limit of a plan, whose proof may take for ever.
const planTime = 10 * time.Second

// judge returns the verdict on a plan that the solver ended with err. At a limit it must
// have found something, since no rows would say that nothing is best.
func (p *Problem) judge(err error, objective *big.Int, scale decimal.Scale, found bool, sought string) (Verdict, error) {
	v, status, bound := Verdict{problem: p}, optimal, objective
	limit, atLimit := errors.AsType[*solver.LimitError](err)
	switch item, ofItem := errors.AsType[*solver.ItemError](err); {
	case atLimit && !found:
		return v, p.limitError(limit, "before any "+sought, "")
	case atLimit:
		v.Stopped, status, bound = p.limitError(limit, "before the plan was proven", ""), limited, limit.Bound
	case ofItem:
		return v, p.table.BlameRow(item.Item, item.Err)
	case err != nil:
		return v, err
	}
	v.Objective, v.Bound = scale.Undo(objective), scale.Undo(bound)
	v.cells = [...]cell.Value{cell.OfString(status), v.Objective.Cell(), v.Bound.Cell()}
	return v, nil
}

// cell returns one of those that end a row: what it picks, and the verdict.
func (v *Verdict) cell(pick solver.Pick, column int) cell.Value {
	if i := column - len(v.problem.function.Columns) + len(v.cells); i >= 0 {
		return v.cells[i]
	}
	return v.problem.pickCell(pick, column)
}

// A Pattern is some bars or bins of one kind that hold the same, or one part.
type Pattern struct {
	*Kind
	// First numbers the first of them, but in a cut the pattern itself.
	First int
	Count *big.Int
	// Picks is what one of them holds, and Loads its total in each size.
	Picks  []solver.Pick
	Loads  []decimal.Number
	Family int

	firstRow int
}

// plan returns the solver's plan in the user's units, unless it puts a column in doubt.
func (j *job) plan(solved solver.Plan, verdict Verdict) (*Plan, error) {
	plan := &Plan{Verdict: verdict, Function: j.function, Options: &j.options, Table: j.table, Sizes: j.sizes, Priced: j.priced}
	next := 1
	for _, s := range solved.Patterns {
		// Lists that grow by doubling take about twice what they hold.
		if err := j.families.account.Draw(2*budget.Size[Pattern](1) + budget.Size[decimal.Number](int64(len(j.sizes)))); err != nil {
			return nil, j.limitError(err, "before the plan was listed", "")
		}
		pattern := Pattern{Kind: &j.kinds[s.Bar], First: next, Count: s.Count, Picks: s.Cuts, firstRow: plan.rows}
		for d, size := range j.sizes {
			load := int64(0)
			for _, pick := range s.Cuts {
				load, pattern.Family = load+j.parcels[pick.Item].Sizes[d]*pick.Count.Int64(), j.parcels[pick.Item].Family
			}
			pattern.Loads = append(pattern.Loads, size.unit.Of(load))
		}
		listed := 1
		if !j.cuts() {
			listed = int(s.Count.Int64())
		}
		plan.Patterns, plan.rows, next = append(plan.Patterns, pattern), plan.rows+listed*len(s.Cuts), next+listed
	}
	return plan, cmp.Or(j.checkBins(solved, plan), j.checkTaken(plan))
}

// checkBins holds each bar or bin, and the number of each kind, against the doubtful columns.
func (j *job) checkBins(solved solver.Plan, plan *Plan) error {
	for _, s := range solved.Patterns {
		if err := j.table.CheckTogether(s.Cuts, j.holder); err != nil {
			return err
		}
	}
	if j.stock == nil {
		return nil
	}
	shared, used := j.table.SharedWith(j.stock), make([]big.Int, len(j.kinds))
	for n, s := range solved.Patterns {
		if err := j.table.CheckIn(shared, s.Cuts, j.stock, s.Bar); err != nil {
			return err
		} else if by, own := j.options.Chosen("by"), j.kinds[s.Bar].family; own != 0 && own != plan.Patterns[n].Family {
			return j.stock.BlameRow(s.Bar, fmt.Errorf("%s is %s, and the plan puts %s in it, since %s reserves no bins; take each value by itself with %s on both sources, or pass %s",
				cell.Label(by), j.stock.Family(s.Bar).Quoted(), j.table.Family(s.Cuts[0].Item).Quoted(), j.Spell("by", ""), j.Spell("where", ""), j.Spell("ignore", by)))
		}
		used[s.Bar].Add(&used[s.Bar], s.Count)
	}
	for k := range used {
		if err := j.stock.Check(solver.Pick{Item: k, Count: &used[k]}); err != nil {
			return err
		}
	}
	return nil
}

// checkTaken does so for the rows that a fill takes, and lists the rest.
func (j *job) checkTaken(plan *Plan) error {
	if !j.optional {
		return nil
	}
	taken := make([]int64, len(j.parcels))
	for _, pattern := range plan.Patterns {
		for _, pick := range pattern.Picks {
			taken[pick.Item] += pick.Count.Int64() * pattern.Count.Int64()
		}
	}
	for row, count := range taken {
		if left := j.quantity(row).Int64() - count; left > 0 {
			plan.Left = append(plan.Left, solver.Pick{Item: row, Count: big.NewInt(left)})
		}
		if err := plan.Table.Check(solver.Pick{Item: row, Count: big.NewInt(count)}); err != nil {
			return err
		}
	}
	return nil
}

// Has implements [Rows].
func (p *Plan) Has(_ context.Context, row int) (bool, error) { return row < p.rows, nil }

// Cell implements [Rows]. The rows of equal bins are made only here.
func (p *Plan) Cell(_ context.Context, row, column int) (cell.Value, error) {
	pattern := &p.Patterns[sort.Search(len(p.Patterns), func(n int) bool { return p.Patterns[n].firstRow > row })-1]
	row -= pattern.firstRow
	switch p.Function.Columns[column] {
	case "pattern", "bin", "part":
		return cell.OfInt(int64(pattern.First + row/len(pattern.Picks))), nil
	case "bars":
		return decimal.NewBig(pattern.Count, 0).Cell(), nil
	case "stock_length":
		return pattern.Capacities[0].Cell(), nil
	case "waste":
		return pattern.Capacities[0].Sub(pattern.Loads[0]).Cell(), nil
	case "part_weight":
		return pattern.Loads[0].Cell(), nil
	case "bin_id":
		return pattern.ID, nil
	case "bin_name":
		return pattern.Name, nil
	default:
		return p.cell(pattern.Picks[row%len(pattern.Picks)], column), nil
	}
}
