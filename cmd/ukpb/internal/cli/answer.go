package cli

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/lpfile"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/report"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/internal/source"
)

func (c *call) solve() (query.Rows, error) { return c.problem.Solve(c.command.Context(), c.argument) }

// printOptimum prints the answer of solve, cover or explain.
func (c *call) printOptimum() error {
	// Only a summary has room to say that its rows are no optimum.
	asSummary := c.format == output.JSON && c.function != query.Explain
	rows, failure := c.solve()
	optimum, ok := rows.(query.Optimum)
	if !ok || failure != nil && !asSummary {
		return failure
	}
	table, summary := c.newTable(), map[string]cell.Value{"fees": optimum.Fees()}
	err := cmp.Or(c.each(c.function, rows, table.AddWithinBudget), c.each(query.Summary, optimum.Summary(), func(row []cell.Value) error {
		for i, name := range query.Summary.Columns {
			summary[name] = row[i]
		}
		return nil
	}))
	if err != nil {
		return err
	}
	limits := c.limitsTable(optimum.Usage())
	if asSummary {
		c.printSummary(summary, table, limits)
		return failure
	}
	c.printRoles()
	if table.Print(c.out); c.format == output.Aligned {
		c.printTotals(summary, optimum.Slack(), limits)
	}
	return nil
}

// limitsTable has a row for each limit, with what is used of it.
func (c *call) limitsTable(usages []source.Usage) *output.Table {
	table := output.NewTable(c.format, c.columns("limit", "column", "group", "bound", "used")...)
	for _, usage := range usages {
		var column, group cell.Value
		if usage.Kind != catalog.OnPieces {
			column = cell.OfString(usage.Column)
		}
		if usage.Kind == catalog.OnOneGroup {
			group = cell.OfString(usage.Group)
		}
		table.Add(cell.OfString(usage.Key), column, group, usage.Bound.Cell(), usage.Used)
	}
	return table
}

// printSummary prints the summary's columns, with items in place of counts.
func (c *call) printSummary(summary map[string]cell.Value, items, limits *output.Table) {
	names := slices.Clone(query.Summary.Columns)
	if names[slices.Index(names, "counts")] = "items"; limits.Rows > 0 {
		names = append(names, "limits")
	}
	if summary["fees"].Kind != cell.Null {
		names = append(names, "fees")
	}
	var row []cell.Value
	for _, name := range names {
		row = append(row, summary[name])
	}
	object := output.NewTable(c.format, c.columns(names...)...)
	object.Add(row...)
	object.PrintObject(c.out, map[string]*output.Table{"items": items, "limits": limits})
}

func (c *call) printTotals(summary map[string]cell.Value, slack cell.Value, limits *output.Table) {
	objective, rest := "Total profit", "Unused capacity"
	if c.options.Goal == "cover" {
		objective, rest = "Total cost", "Above the demand"
	}
	var facts output.Facts
	facts.Add("Pieces", output.Text(summary["pieces"]))
	facts.Add("Total weight", output.Text(summary["total_weight"]))
	facts.Add("Fees", output.Text(summary["fees"]))
	facts.Add(objective, output.Text(summary["objective"]))
	facts.Add(rest, output.Text(slack))
	if slack.Kind == cell.Null {
		facts = output.Facts{{"Infeasible: no counts meet the constraints."}}
	}
	fmt.Fprintln(c.out)
	if facts.Print(c.out); limits.Rows > 0 {
		fmt.Fprintln(c.out)
		limits.Print(c.out)
	}
}

// printRows prints the answer of top, match or period.
func (c *call) printRows() error {
	rows, err := c.solve()
	if err != nil {
		return err
	}
	table := c.newTable()
	switch err := c.each(c.function, rows, table.AddWithinBudget); {
	case err != nil:
		return err
	case table.Rows > 0 || c.function != query.Match:
		c.printRoles()
		table.Print(c.out)
		return nil
	case c.options.AnyTolerance:
		return fmt.Errorf("%w: no choice of rows is allowed", query.ErrInfeasible)
	default:
		return fmt.Errorf("%w: no rows add up to %s; --tolerance any finds the closest sum", query.ErrInfeasible, c.argument.String())
	}
}

func (c *call) printCurve() error {
	const mostSteps = 100_000
	rows, err := c.solve()
	if err != nil {
		return err
	} else if c.format == output.CSV || c.format == output.JSON {
		return c.stream(rows)
	}
	table, curve := c.newTable(), report.Curve{Options: &c.options}
	curve.End, _ = decimal.Read(&c.argument) // Solve has read it
	err = c.each(c.function, rows, func(row []cell.Value) error {
		if table.Rows == mostSteps {
			return fmt.Errorf("%w: the curve has over %d rows, the most for a table or a picture; "+
				"ukpb period tells from where it only repeats, and --format csv prints any number", query.ErrLimit, mostSteps)
		}
		x, badX := decimal.Read(&row[slices.Index(c.function.Columns, "total_weight")])
		y, badY := decimal.Read(&row[slices.Index(c.function.Columns, "objective")])
		if curve.X, curve.Y = append(curve.X, x), append(curve.Y, y); c.format == formatSVG && cmp.Or(badX, badY) != nil {
			return cmp.Or(badX, badY)
		}
		return table.AddWithinBudget(row)
	})
	switch {
	case err != nil:
	case c.format == output.Aligned:
		c.printRoles()
		table.Print(c.out)
	case table.Rows == 0:
		return fmt.Errorf("%w: the curve has no rows to draw", query.ErrInfeasible)
	default:
		curve.Draw(c.out)
	}
	return err
}

// printPlan prints the answer of cut, pack, fill, split or reconcile, even if it is not proven.
func (c *call) printPlan() error {
	inches := c.amounts.file.Notation != numeral.Bare
	c.problem.OneUnit = inches
	rows, err := c.solve()
	if err != nil {
		return err
	}
	c.printRoles()
	switch plan, isPlan := rows.(*query.Plan); {
	case c.format == formatSVG:
		report.NewPlan(plan, inches).Draw(c.out)
	case c.format != output.Aligned:
		err = c.stream(rows)
	case isPlan:
		report.NewPlan(plan, inches).Print(c.out)
	default:
		report.PrintLedger(c.out, rows.(*query.Ledger), c.options.Chosen("by"))
	}
	return cmp.Or(err, rows.(interface{ Unproven() error }).Unproven())
}

func (c *call) printExport() error {
	if c.command.Flag("format").Changed {
		return usagef("export writes only the LP format; leave out --format")
	}
	statement, err := query.State(c.problem, c.argument)
	if err != nil {
		return err
	}
	return lpfile.Write(c.out, statement)
}
