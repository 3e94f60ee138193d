package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
)

// textColumns are those of the functions whose TEXT is not a long number.
var textColumns = []string{"id", "name", "bin_id", "bin_name", "payment", "payment_name", "class", "dominated_by", "status", "counts", "method"}

func add(table *output.Table, column string, value cell.Value) {
	if slices.Contains(textColumns, column) {
		table.Add(value)
	} else {
		table.AddNumber(value)
	}
}

// addRow adds a row to a table, and reports whether there was one.
func (c *problemCommand) addRow(ctx context.Context, table *output.Table, rows query.Rows, row int) (bool, error) {
	if has, err := rows.Has(ctx, row); !has {
		return false, err
	}
	for column, name := range c.function.Columns {
		value, err := rows.Cell(ctx, row, column)
		if err = cmp.Or(err, table.Reserve(value)); err != nil {
			return false, err
		} else if name == "counts" && c.format == formatJSON {
			table.AddNumber(value)
		} else {
			add(table, name, value)
		}
	}
	return true, nil
}

// collect reads all the rows, and so does any work that was left until then.
func (c *problemCommand) collect(ctx context.Context, rows query.Rows) (*output.Table, error) {
	table := output.NewTable(c.function.Columns...)
	for row := 0; ; row++ {
		if has, err := c.addRow(ctx, table, rows, row); !has {
			return table, err
		} else if row == mostSteps && c.function == query.Curve {
			return nil, errLongCurve
		}
	}
}

// streamRows prints CSV or JSON without holding it: the first rows at once, and
// later ones in longer batches.
func streamRows(ctx context.Context, c *problemCommand, rows query.Rows) error {
	const batchBytes = 64 << 10
	stream, batch := output.NewStream(c.command.OutOrStdout(), c.format == formatJSON), output.NewTable(c.function.Columns...)
	for row := 0; ; row++ {
		has, err := c.addRow(ctx, batch, rows, row)
		if err != nil {
			return err
		} else if has && batch.Len() < row/8 && batch.Size() < batchBytes {
			continue
		}
		c.console.stopProgress()
		if err := stream.Write(batch); err != nil || !has {
			return cmp.Or(err, stream.Close())
		}
		batch = output.NewTable(c.function.Columns...)
	}
}

func write(w io.Writer, table *output.Table, format string) error {
	if format == formatTable {
		return table.WriteAligned(w)
	}
	stream := output.NewStream(w, format == formatJSON)
	return cmp.Or(stream.Write(table), stream.Close())
}

// write prints the rows of an answer. A table is in the words of the file.
func (c *problemCommand) write(table *output.Table) error {
	if c.console.stopProgress(); c.format == formatTable {
		c.writeRoles()
		table.Rename(c.header)
	}
	return write(c.command.OutOrStdout(), table, c.format)
}

// header returns the file's name for a column of the answer, or for its total.
func (c *problemCommand) header(column string) string {
	for _, role := range c.amounts.file.Roles {
		if role.Column != "" && role.Key == column {
			return role.Column
		} else if role.Column != "" && role.Column != role.Key && "total_"+role.Key == column {
			return "total " + role.Column
		}
	}
	return column
}

// writeRoles prints the line for each file that says which column had which role.
func (c *problemCommand) writeRoles() {
	var lines string
	for i, facts := range []layout.Facts{c.amounts.file, c.second.facts} {
		var roles []string
		for _, role := range facts.Roles {
			roles = append(roles, role.Key+" = "+cmp.Or(role.Constant, cell.Label(role.Column)))
		}
		if roles != nil {
			lines += []string{"Columns", "Columns of the " + c.second.flag}[i] + ": " + output.Safe(strings.Join(roles, ", ")) + "\n"
		}
	}
	if lines != "" {
		fmt.Fprintln(c.command.OutOrStdout(), lines)
	}
}
