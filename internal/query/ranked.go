package query

import (
	"cmp"
	"context"
	"math/big"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/solver"
)

// The columns with which top and match begin. Those of a pick follow.
const (
	rankColumn = iota
	measureColumn
	tiedColumn
	rankedColumns
)

// rankedRows has a row for each chosen type of each solution in a list.
type rankedRows struct {
	table *source.Table
	// find lists the k best, with its errors in the user's terms.
	find func(ctx context.Context, k int) (solver.Ranking, error)
	// measure returns the number by which a solution is ranked. Two are tied if
	// sameRank says so of their measures.
	measure  func(solver.Solution) *big.Int
	sameRank func(a, b *big.Int) int
	// show returns the measure's cell, and describe one of the columns of a pick.
	show     func(measure *big.Int) cell.Value
	describe func(pick solver.Pick, column int) cell.Value

	k    int
	list solver.Ranking

	// The current solution has this rank, counted from 0, and begins at firstRow.
	rank, firstRow int
	solution       solver.Solution
	measured       *big.Int
	previous       *big.Int   // the measure of the solution before, or nil
	tied           cell.Value // NULL until it is read
	runnerUp       *solver.Ranking
}

func (r *rankedRows) start(ctx context.Context, k int) (err error) {
	r.k = k
	r.list, err = r.find(ctx, k)
	for rank := 0; err == nil && len(r.table.Doubtful()) > 0 && rank < r.list.Len(); rank++ {
		var solution solver.Solution
		solution, err = r.list.At(rank)
		err = cmp.Or(err, r.table.Check(solution.Picks))
	}
	return err
}

func (r *rankedRows) Has(_ context.Context, row int) (_ bool, err error) {
	if row == 0 {
		r.rank, r.firstRow, r.solution, r.measured = -1, 0, solver.Solution{}, nil
	}
	if row < r.firstRow+len(r.solution.Picks) {
		return true, nil
	}
	if r.rank+1 >= r.list.Len() {
		return false, nil
	}
	if r.solution, err = r.list.At(r.rank + 1); err != nil {
		return false, err
	}
	r.rank, r.firstRow, r.previous, r.measured, r.tied = r.rank+1, row, r.measured, r.measure(r.solution), cell.Value{}
	return true, nil
}

func (r *rankedRows) Cell(ctx context.Context, row, column int) (cell.Value, error) {
	switch column {
	case rankColumn:
		return cell.OfInt(int64(r.rank + 1)), nil
	case measureColumn:
		return r.show(r.measured), nil
	case tiedColumn:
		if r.tied.Kind == cell.Null {
			tied, err := r.isTied(ctx)
			if err != nil {
				return cell.Value{}, err
			}
			if r.tied = cell.OfInt(0); tied {
				r.tied = cell.OfInt(1)
			}
		}
		return r.tied, nil
	default:
		return r.describe(r.solution.Picks[row-r.firstRow], column-rankedColumns), nil
	}
}

// isTied compares the current solution with its neighbours. The last of a full
// list may need a longer list for that.
func (r *rankedRows) isTied(ctx context.Context) (bool, error) {
	if r.previous != nil && r.sameRank(r.previous, r.measured) == 0 {
		return true, nil
	}
	list := &r.list
	if r.rank+1 == r.k {
		if r.runnerUp == nil {
			longer, err := r.find(ctx, r.k+1)
			if err != nil {
				return false, err
			}
			r.runnerUp = &longer
		}
		list = r.runnerUp
	}
	if r.rank+1 >= list.Len() {
		return false, nil
	}
	next, err := list.At(r.rank + 1)
	if err != nil || r.sameRank(r.measure(next), r.measured) != 0 {
		return false, err
	}
	return true, r.table.Check(next.Picks)
}
