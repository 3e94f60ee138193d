package query

import (
	"context"
	"encoding/hex"
	"math"
	"math/big"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/ukpb/ukpb/internal/budget"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/source"
)

// Summary gives one row of status and totals.
var Summary = &Function{
	Name:        "ukpb_summary",
	Arguments:   []string{"source", "capacity", "options"},
	Columns:     []string{"status", "objective", "bound", "total_weight", "pieces", "counts", "method", "seconds"},
	Options:     catalog.Knapsack,
	TypicalRows: 1,
	skipNames:   true,
	check:       checkAmount,
	rows:        summarize,
}

// The columns of the summary.
const (
	statusColumn = iota
	objectiveColumn
	boundColumn
	summaryWeightColumn
	piecesColumn
	countsColumn
	methodColumn
	secondsColumn
)

type summaryRow struct{ *answer }

func summarize(ctx context.Context, p *Problem, capacity cell.Value) (Rows, error) {
	a, err := solve(ctx, p, capacity)
	if err != nil {
		return nil, err
	}
	return summaryRow{a}, nil
}

func (summaryRow) Has(_ context.Context, row int) (bool, error) { return row == 0, nil }

func (r summaryRow) Cell(_ context.Context, _, column int) (cell.Value, error) {
	if column == countsColumn && r.solution.Profit != nil {
		text, err := countsJSON(r.problem.table, &r.taken)
		return cell.OfText(text), err
	}
	return r.value(column), nil
}

func (r summaryRow) value(column int) cell.Value {
	table, found := r.problem.table, r.solution.Profit != nil
	switch {
	case column == statusColumn:
		return cell.OfString(r.status)
	case column == objectiveColumn:
		return table.ProfitScale.Cell(r.solution.Profit)
	case column == boundColumn:
		return table.ProfitScale.Cell(r.bound)
	case column == summaryWeightColumn:
		return table.WeightScale.Cell(r.solution.Weight)
	case column == piecesColumn && found:
		return r.pieces().Cell()
	case column == methodColumn && r.solution.Method != "":
		return cell.OfString(r.solution.Method)
	case column == secondsColumn:
		return cell.OfFloat(float64(r.elapsed) / 1e9)
	default:
		return cell.Value{}
	}
}

func (r summaryRow) pieces() decimal.Number {
	total := new(big.Int)
	for place := range r.taken.size {
		total.Add(total, r.taken.at(place).Count)
	}
	return decimal.NewBig(total, 0)
}

func countsJSON(table *source.Table, taken *selection) (text []byte, err error) {
	var account budget.Account
	text = []byte{'['}
	for i := range taken.size {
		pick := taken.at(i)
		id := table.ID(pick.Item)
		// JSON may spell a byte with six.
		if text, err = budget.Grow(&account, text, 64+6*len(id.Bytes)+pick.Count.BitLen()/3); err != nil {
			return nil, err
		}
		if i > 0 {
			text = append(text, ',')
		}
		text = appendJSON(append(text, `{"id":`...), id)
		text = pick.Count.Append(append(text, `,"count":`...), 10)
		text = append(text, '}')
	}
	return append(text, ']'), nil
}

func appendJSON(text []byte, v cell.Value) []byte {
	switch {
	case v.Kind == cell.Null:
		return append(text, "null"...)
	case v.Kind == cell.Blob:
		return append(hex.AppendEncode(append(text, '"'), v.Bytes), '"')
	case v.Kind == cell.Text:
		text, _ = jsontext.AppendQuote(text, v.Bytes) // it can only report what it has replaced with U+FFFD
		return text
	case v.Kind == cell.Real && math.IsInf(v.Float, 1):
		return append(text, "9e999"...) // SQLite's JSON for infinity
	case v.Kind == cell.Real && math.IsInf(v.Float, -1):
		return append(text, "-9e999"...)
	default:
		return append(text, v.String()...)
	}
}
