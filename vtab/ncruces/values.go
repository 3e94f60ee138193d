package ncruces

import (
	"github.com/ncruces/go-sqlite3"

	"github.com/ukpb/ukpb/internal/cell"
)

// readValues fills cells from SQLite's values, whose bytes it borrows. Where
// there is no memory for the bytes, SQLite itself fails the statement.
func readValues(values []sqlite3.Value, cells []cell.Value) {
	for i, value := range values {
		to := &cells[i]
		switch value.Type() {
		case sqlite3.INTEGER:
			to.Kind, to.Int = cell.Integer, value.Int64()
		case sqlite3.FLOAT:
			to.Kind, to.Float = cell.Real, value.Float()
		case sqlite3.TEXT:
			to.Kind, to.Bytes = cell.Text, value.RawText()
		case sqlite3.BLOB:
			to.Kind, to.Bytes = cell.Blob, value.RawBlob()
		default:
			to.Kind = cell.Null
		}
	}
}

// setResult makes value the result of a call, which starts as NULL.
func setResult(ctx sqlite3.Context, value *cell.Value) {
	switch value.Kind {
	case cell.Integer:
		ctx.ResultInt64(value.Int)
	case cell.Real:
		ctx.ResultFloat(value.Float)
	case cell.Text:
		ctx.ResultText(string(value.Bytes))
	case cell.Blob:
		if len(value.Bytes) == 0 {
			ctx.ResultZeroBlob(0) // ResultBlob would take nil for NULL
		} else {
			ctx.ResultBlob(value.Bytes)
		}
	}
}
