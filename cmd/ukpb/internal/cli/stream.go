package cli

import (
	"cmp"
	"context"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
)

// streamRows prints CSV or JSON without holding it: the first rows at once, and
// later ones in longer batches.
func streamRows(ctx context.Context, c *problemCommand, rows query.Rows) error {
	const batchBytes = 64 << 10
	columns, asJSON := c.function.Columns, c.format == formatJSON
	stream, batch := output.NewStream(c.command.OutOrStdout(), asJSON), output.NewTable(columns...)
	for row := 0; ; row++ {
		has, err := rows.Has(ctx, row)
		for column := 0; has && err == nil && column < len(columns); column++ {
			var value cell.Value
			if value, err = rows.Cell(ctx, row, column); asJSON && columns[column] == "counts" {
				batch.AddJSON(value.Bytes)
			} else {
				add(batch, columns[column], value)
			}
		}
		if err != nil {
			return err
		}
		if has && batch.Len() < row/8 && batch.Size() < batchBytes {
			continue
		}
		c.console.stopProgress()
		if err := stream.Write(batch); err != nil || !has {
			return cmp.Or(err, stream.Close())
		}
		batch = output.NewTable(columns...)
	}
}
