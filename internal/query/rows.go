package query

import (
	"context"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/solver"
)

// Rows are the result of one call. The zero value has no rows.
type Rows struct {
	function Function
	answer   *answer
	// inSQL puts the function's name before errors.
	inSQL bool
}

// Len returns the number of rows.
func (r *Rows) Len() int {
	switch {
	case r.answer == nil, r.function == Explain && r.answer.status != optimal:
		return 0
	case r.function == Summary:
		return 1
	case r.function == Explain:
		return r.answer.problem.table.Len()
	default:
		return len(r.answer.solution.Picks)
	}
}

// Cell returns one cell; column indexes [Function.Columns]. Explain's class,
// dominated_by and regret are worked out when first asked for, which may take
// long and may fail.
func (r *Rows) Cell(ctx context.Context, row, column int) (cell.Value, error) {
	a := r.answer
	switch r.function {
	case Summary:
		return a.summaryCell(column), nil
	case Explain:
		v, err := a.explainCell(ctx, row, column)
		if err != nil {
			if err = a.reword(err); r.inSQL {
				err = r.function.blame(err)
			}
		}
		return v, err
	default:
		return pickCell(a.problem.table, a.solution.Picks[row], column), nil
	}
}

// As returns the same answer as the rows of another function, without solving
// again. So a problem prepared for [Solve] also gives its [Summary].
func (r *Rows) As(f Function) *Rows { return &Rows{function: f, answer: r.answer, inSQL: r.inSQL} }

// Slack returns the unused capacity, or for a cover the weight above the
// demand. It is NULL if there is no solution.
func (r *Rows) Slack() cell.Value {
	a := r.answer
	if a == nil || a.solution.Weight == nil {
		return cell.Value{}
	}
	total := a.problem.table.WeightScale.Undo(a.solution.Weight)
	if a.problem.covers() {
		return total.Sub(a.amount).Cell()
	}
	return a.amount.Sub(total).Cell()
}

// The columns of solve and cover. Explain shares those up to the count.
const (
	idColumn = iota
	nameColumn
	weightColumn
	profitColumn
	countColumn
	totalWeightColumn
	totalProfitColumn
)

func pickCell(table *source.Table, pick solver.Pick, column int) cell.Value {
	switch column {
	case idColumn:
		return table.ID(pick.Item)
	case nameColumn:
		return table.Name(pick.Item)
	case weightColumn:
		return table.Weight(pick.Item).Cell()
	case profitColumn:
		return table.Profit(pick.Item).Cell()
	case countColumn:
		return decimal.NewBig(pick.Count, 0).Cell()
	case totalWeightColumn:
		return table.Weight(pick.Item).Times(pick.Count).Cell()
	case totalProfitColumn:
		return table.Profit(pick.Item).Times(pick.Count).Cell()
	default:
		return cell.Value{}
	}
}
