package query

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"sort"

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

	// current is the pattern of the row that Has last moved to.
	rows, current int
}

// A Verdict is what every row of a plan ends with.
type Verdict struct {
	Objective, Bound decimal.Number
	// Stopped is nil for a proven plan, and otherwise wraps [ErrLimit].
	Stopped error
	// cells is made once, since a long number is slow to spell out.
	cells [3]cell.Value
}

// Unproven returns Stopped, for a caller that has either kind of rows.
func (v *Verdict) Unproven() error { return v.Stopped }

func newVerdict(objective, bound decimal.Number, stopped error) Verdict {
	status := optimal
	if stopped != nil {
		status = limited
	}
	return Verdict{objective, bound, stopped, [...]cell.Value{cell.OfString(status), objective.Cell(), bound.Cell()}}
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
func (j *job) plan(solved solver.Plan, bound *big.Int, stopped error) (Rows, error) {
	p, scale := j.problem, j.objectiveScale()
	plan := &Plan{
		Verdict:  newVerdict(scale.Undo(solved.Cost), scale.Undo(bound), stopped),
		Function: p.function, Options: &p.options, Table: p.table, Sizes: j.sizes, Priced: j.priced,
	}
	next := 1
	for _, s := range solved.Patterns {
		// Lists that grow by doubling take about twice what they hold.
		if err := j.families.account.Draw(2*budget.Size[Pattern](1) + budget.Size[decimal.Number](int64(len(j.sizes)))); err != nil {
			return nil, p.stoppedBefore(err, "the plan was listed")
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
	if err := cmp.Or(j.checkBins(solved, plan), j.checkTaken(plan)); err != nil {
		return nil, err
	}
	return plan, nil
}

// checkBins holds each bar or bin, and the number of each kind, against the doubtful columns.
func (j *job) checkBins(solved solver.Plan, plan *Plan) error {
	for _, s := range solved.Patterns {
		if err := j.problem.table.CheckTogether(s.Cuts, j.holder); err != nil {
			return err
		}
	}
	if j.second == nil {
		return nil
	}
	p, shared, used := j.problem, j.problem.table.SharedWith(j.second), make([]solver.Pick, len(j.kinds))
	for k := range used {
		used[k] = solver.Pick{Item: k, Count: new(big.Int)}
	}
	for n, s := range solved.Patterns {
		used[s.Bar].Count.Add(used[s.Bar].Count, s.Count)
		if err := p.table.CheckIn(shared, s.Cuts, j.second, s.Bar); err != nil {
			return err
		} else if by, own := p.options.Chosen("by"), j.kinds[s.Bar].family; own != 0 && own != plan.Patterns[n].Family {
			return j.second.BlameRow(s.Bar, fmt.Errorf("%s is %s, and the plan puts %s in it, since %s reserves no bins; take each value by itself with %s on both sources, or pass %s",
				cell.Label(by), j.second.Family(s.Bar).Quoted(), p.table.Family(s.Cuts[0].Item).Quoted(), p.spell("by", ""), p.spell("where", ""), p.spell("ignore", by)))
		}
	}
	return j.second.Check(used)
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
		if err := plan.Table.Check([]solver.Pick{{Item: row, Count: big.NewInt(count)}}); err != nil {
			return err
		}
	}
	return nil
}

// Has implements [Rows].
func (p *Plan) Has(_ context.Context, row int) (bool, error) {
	p.current = sort.Search(len(p.Patterns), func(n int) bool { return p.Patterns[n].firstRow > row }) - 1
	return row < p.rows, nil
}

// Cell implements [Rows]. The rows of equal bins are made only here.
func (p *Plan) Cell(_ context.Context, row, column int) (cell.Value, error) {
	pattern := &p.Patterns[p.current]
	row -= pattern.firstRow
	switch pick, columns := pattern.Picks[row%len(pattern.Picks)], p.Function.Columns; columns[column] {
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
		return p.cell(p.Table, pick, columns, column), nil
	}
}

// cell returns one of those that end a row: what it picks, and the verdict.
func (v *Verdict) cell(table *source.Table, pick solver.Pick, columns []string, column int) cell.Value {
	switch columns[column] {
	case "id":
		return table.ID(pick.Item)
	case "name":
		return table.Name(pick.Item)
	case "length", "weight", "amount":
		return table.Weight(pick.Item).Cell()
	case "profit":
		return table.Profit(pick.Item).Cell()
	case "count":
		return decimal.NewBig(pick.Count, 0).Cell()
	default:
		return v.cells[column-len(columns)+len(v.cells)]
	}
}
