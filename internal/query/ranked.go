package query

import (
	"cmp"
	"context"
	"math/big"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/solver"
)

// rankedRows has a row for each chosen type of each solution in a list.
type rankedRows struct {
	*Problem
	// find lists the k best, with its errors in the user's terms.
	find func(ctx context.Context, k int) (solver.Ranking, error)
	// A solution is measured by its profit, or if there is a target by its difference
	// from that. scale is the measure's.
	target *big.Int
	scale  decimal.Scale

	k    int
	list solver.Ranking
	// ties holds what has been found out about each, by rank.
	ties map[int]cell.Value

	// The current solution has this rank, counted from 1, and begins at firstRow.
	rank, firstRow     int
	solution, previous solver.Solution
}

// open finds as many solutions as the options ask for, or else the usual number.
func (r *rankedRows) open(ctx context.Context, usual int) (_ Rows, err error) {
	r.k, r.ties = cmp.Or(int(r.options.Top), usual), map[int]cell.Value{}
	if r.list, err = r.find(ctx, r.k); err != nil {
		return nil, err
	}
	return r, r.check(&r.list)
}

// check holds each solution of a list against the doubtful columns.
func (r *rankedRows) check(list *solver.Ranking) (err error) {
	for i := 0; err == nil && len(r.table.Doubtful()) > 0 && i < list.Len(); i++ {
		solution, fault := list.At(i)
		err = cmp.Or(fault, r.table.Check(solution.Picks...))
	}
	return err
}

func (r *rankedRows) Has(_ context.Context, row int) (_ bool, err error) {
	if row == 0 {
		r.rank, r.firstRow, r.solution = 0, 0, solver.Solution{}
	}
	if row < r.firstRow+len(r.solution.Picks) {
		return true, nil
	} else if r.rank >= r.list.Len() {
		return false, nil
	}
	r.rank, r.firstRow, r.previous = r.rank+1, row, r.solution
	r.solution, err = r.list.At(r.rank - 1)
	return err == nil, err
}

func (r *rankedRows) Cell(ctx context.Context, row, column int) (_ cell.Value, err error) {
	switch r.function.Columns[column] {
	case "rank":
		return cell.OfInt(int64(r.rank)), nil
	case "objective", "difference":
		return r.scale.Cell(r.measure(r.solution)), nil
	case "tied":
		if r.ties[r.rank].Kind == cell.Null {
			r.ties[r.rank], err = r.findTie(ctx)
		}
		return r.ties[r.rank], err
	default:
		return r.pickCell(r.solution.Picks[row-r.firstRow], column), nil
	}
}

func (r *rankedRows) measure(s solver.Solution) *big.Int {
	if r.target == nil {
		return s.Profit
	}
	return new(big.Int).Sub(s.Weight, r.target)
}

func (r *rankedRows) tiesWith(s solver.Solution) bool {
	a, b := r.measure(s), r.measure(r.solution)
	return a.Cmp(b) == 0 || r.target != nil && a.CmpAbs(b) == 0
}

// findTie compares the current solution with its neighbours. The last of a full
// list may need a longer list for that.
func (r *rankedRows) findTie(ctx context.Context) (cell.Value, error) {
	yes, no, list := cell.OfInt(1), cell.OfInt(0), &r.list
	if r.rank > 1 && r.tiesWith(r.previous) {
		return yes, nil
	}
	if r.rank == r.k {
		longer, err := r.find(ctx, r.k+1)
		if list = &longer; err != nil {
			return cell.Value{}, err
		}
	}
	if r.rank >= list.Len() {
		return no, nil
	} else if next, err := list.At(r.rank); err != nil || !r.tiesWith(next) {
		return no, err
	} else if r.rank < r.k {
		return yes, nil
	}
	return yes, r.check(list) // ties may come in another order there
}
