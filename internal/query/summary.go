package query

import (
	"context"
	"encoding/hex"
	"fmt"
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
	Columns:     summaryColumns,
	Options:     catalog.Knapsack,
	TypicalRows: 1,
	accept:      acceptAmount,
	rows:        solve[summaryRow],
}

var summaryColumns = []string{"status", "objective", "bound", "total_weight", "pieces", "counts", "method", "seconds"}

type summaryRow struct{ *answer }

func (summaryRow) Has(_ context.Context, row int) (bool, error) { return row == 0, nil }

func (r summaryRow) Cell(_ context.Context, _, column int) (cell.Value, error) {
	switch name := summaryColumns[column]; {
	case name == "status":
		return cell.OfString(r.status), nil
	case name == "objective":
		return r.table.ProfitScale.Cell(r.solution.Profit), nil
	case name == "bound":
		return r.table.ProfitScale.Cell(r.bound), nil
	case name == "total_weight":
		return r.table.WeightScale.Cell(r.solution.Weight), nil
	case name == "pieces" && r.solution.Profit != nil:
		total := new(big.Int)
		for place := range r.taken.size {
			total.Add(total, r.taken.at(place).Count)
		}
		return decimal.NewBig(total, 0).Cell(), nil
	case name == "counts" && r.solution.Profit != nil:
		return countsJSON(r.table, &r.taken)
	case name == "method" && r.solution.Method != "":
		return cell.OfString(r.solution.Method), nil
	case name == "seconds":
		return cell.OfFloat(float64(r.elapsed) / 1e9), nil
	default:
		return cell.Value{}, nil
	}
}

func countsJSON(table *source.Table, taken *selection) (_ cell.Value, err error) {
	var account budget.Account
	text := []byte{'['}
	for i := range taken.size {
		pick := taken.at(i)
		id := table.ID(pick.Item)
		// JSON may spell a byte with six.
		if text, err = budget.Grow(&account, text, 64+6*len(id.Bytes)+pick.Count.BitLen()/3); err != nil {
			return cell.Value{}, err
		}
		if i > 0 {
			text = append(text, ',')
		}
		text = appendJSON(append(text, `{"id":`...), id)
		text = pick.Count.Append(append(text, `,"count":`...), 10)
		text = append(text, '}')
	}
	return cell.OfText(append(text, ']')), nil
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
	case v.Kind == cell.Real && math.IsInf(v.Float, 0):
		return fmt.Appendf(text, "%ve999", math.Copysign(9, v.Float)) // SQLite's JSON for infinity
	default:
		return append(text, v.String()...)
	}
}
