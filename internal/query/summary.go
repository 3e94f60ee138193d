package query

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"math"
	"math/big"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
)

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

func (a *answer) summaryCell(column int) cell.Value {
	table, found := a.problem.table, a.solution.Profit != nil
	switch {
	case column == statusColumn:
		return cell.OfString(a.status)
	case column == objectiveColumn:
		return table.ProfitScale.Cell(a.solution.Profit)
	case column == boundColumn:
		return table.ProfitScale.Cell(a.bound)
	case column == summaryWeightColumn:
		return table.WeightScale.Cell(a.solution.Weight)
	case column == piecesColumn && found:
		return a.pieces().Cell()
	case column == countsColumn && found:
		return cell.OfText(a.counts())
	case column == methodColumn && a.solution.Method != "":
		return cell.OfString(a.solution.Method)
	case column == secondsColumn:
		return cell.OfFloat(float64(a.elapsed) / 1e9)
	default:
		return cell.Value{}
	}
}

func (a *answer) pieces() decimal.Number {
	total := new(big.Int)
	for _, pick := range a.solution.Picks {
		total.Add(total, pick.Count)
	}
	return decimal.NewBig(total, 0)
}

func (a *answer) counts() []byte {
	text := []byte{'['}
	for i, pick := range a.solution.Picks {
		if i > 0 {
			text = append(text, ',')
		}
		text = appendJSON(append(text, `{"id":`...), a.problem.table.ID(pick.Item))
		text = pick.Count.Append(append(text, `,"count":`...), 10)
		text = append(text, '}')
	}
	return append(text, ']')
}

func appendJSON(text []byte, v cell.Value) []byte {
	switch {
	case v.Kind == cell.Null:
		return append(text, "null"...)
	case v.Kind == cell.Blob:
		return append(hex.AppendEncode(append(text, '"'), v.Bytes), '"')
	case v.Kind == cell.Text:
		buffer := bytes.NewBuffer(text)
		encoder := json.NewEncoder(buffer)
		encoder.SetEscapeHTML(false)
		_ = encoder.Encode(v.String()) // Neither a string nor a buffer can fail.
		return bytes.TrimSuffix(buffer.Bytes(), []byte("\n"))
	case v.Kind == cell.Real && math.IsInf(v.Float, 1):
		return append(text, "9e999"...) // SQLite's JSON for infinity
	case v.Kind == cell.Real && math.IsInf(v.Float, -1):
		return append(text, "-9e999"...)
	default:
		return append(text, v.String()...)
	}
}
