package cli

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
)

// textColumns are those of the functions whose TEXT is not a long number.
var textColumns = strings.Fields("id name bin_id bin_name payment payment_name class dominated_by status counts method limit column group")

// columns returns those with some names, among which the counts of a solution are JSON.
func (c *call) columns(names ...string) (columns []output.Column) {
	for _, name := range names {
		columns = append(columns, output.Column{Name: name, Numeric: !slices.Contains(textColumns, name) || name == "counts" && c.format == output.JSON})
	}
	return columns
}

// each visits the rows of a function, and so does any work that was left until then.
func (c *call) each(f *query.Function, rows query.Rows, visit func(row []cell.Value) error) error {
	ctx, row := c.command.Context(), make([]cell.Value, len(f.Columns))
	for n := 0; ; n++ {
		has, err := rows.Has(ctx, n)
		for column := 0; has && err == nil && column < len(row); column++ {
			row[column], err = rows.Cell(ctx, n, column)
		}
		if !has || err != nil {
			return err
		} else if err := visit(row); err != nil {
			return err
		}
	}
}

// newTable returns one for the rows of the answer. If aligned, it is in the words of the file.
func (c *call) newTable() *output.Table {
	columns := c.columns(c.function.Columns...)
	for i := 0; i < len(columns) && c.format == output.Aligned; i++ {
		columns[i].Name = c.header(columns[i].Name)
	}
	return output.NewTable(c.format, columns...)
}

// stream prints CSV or JSON without holding it.
func (c *call) stream(rows query.Rows) error {
	table := c.newTable()
	err := c.each(c.function, rows, func(row []cell.Value) error { return cmp.Or(table.AddWithinBudget(row), table.Stream(c.out)) })
	if err == nil {
		table.Print(c.out)
	}
	return err
}

// header returns the file's name for a column of the answer, or for its total.
func (c *call) header(column string) string {
	for _, role := range c.amounts.file.Roles {
		if role.Column != "" && role.Key == column {
			return role.Column
		} else if role.Column != "" && role.Column != role.Key && "total_"+role.Key == column {
			return "total " + role.Column
		}
	}
	return column
}

// printRoles heads an answer in words with a line for each file, which says which column had which role.
func (c *call) printRoles() {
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
	if lines != "" && c.format == output.Aligned {
		fmt.Fprintln(c.out, lines)
	}
}
