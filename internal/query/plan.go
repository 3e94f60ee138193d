package query

import (
	"context"
	"math/big"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
)

// A Plan is the [Rows] of [Cut].
type Plan struct {
	Patterns []Pattern
	Kerf     decimal.Number
	// Objective and Bound are costs if Priced is set, and otherwise numbers of bars.
	Objective, Bound decimal.Number
	Priced           bool
	// Infeasible is set if there is no plan, and the options ask for no error.
	Infeasible bool
	// Stopped is nil for a proven plan, and otherwise wraps [ErrLimit].
	Stopped error

	rows []planRow
	// Every row repeats these two, which are slow to spell out if they are long.
	objective, bound cell.Value
}

// A Pattern is some bars of one length that are cut alike.
type Pattern struct {
	Bars *big.Int
	// Waste is the Length less the pieces of one bar, and so includes the kerfs.
	Length, Waste decimal.Number
	Pieces        []Piece
}

// A Piece is a row of the order, and how many of it one bar gives.
type Piece struct {
	ID, Name cell.Value
	Length   decimal.Number
	Count    *big.Int
}

type planRow struct{ pattern, piece int }

// Has implements [Rows].
func (p *Plan) Has(_ context.Context, row int) (bool, error) { return row < len(p.rows), nil }

// Cell implements [Rows].
func (p *Plan) Cell(_ context.Context, row, column int) (cell.Value, error) {
	at := p.rows[row]
	pattern := &p.Patterns[at.pattern]
	piece := &pattern.Pieces[at.piece]
	switch Cut.Columns[column] {
	case "pattern":
		return cell.OfInt(int64(at.pattern) + 1), nil
	case "bars":
		return decimal.NewBig(pattern.Bars, 0).Cell(), nil
	case "stock_length":
		return pattern.Length.Cell(), nil
	case "waste":
		return pattern.Waste.Cell(), nil
	case "id":
		return piece.ID, nil
	case "name":
		return piece.Name, nil
	case "length":
		return piece.Length.Cell(), nil
	case "count":
		return decimal.NewBig(piece.Count, 0).Cell(), nil
	case "status":
		if p.Stopped != nil {
			return cell.OfString(limited), nil
		}
		return cell.OfString(optimal), nil
	case "objective":
		return p.objective, nil
	default:
		return p.bound, nil
	}
}
