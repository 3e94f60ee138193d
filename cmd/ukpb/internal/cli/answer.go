package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/internal/source"
)

// printOptimum prints the answer of solve, cover or explain.
func printOptimum(ctx context.Context, c *problemCommand, problem *query.Problem, amount cell.Value) error {
	// Only a summary has room to say that its rows are no optimum.
	asSummary := c.format == formatJSON && c.function != query.Explain
	rows, failure := problem.Solve(ctx, amount)
	optimum, ok := rows.(query.Optimum)
	if !ok || failure != nil && !asSummary {
		return failure
	}
	table, err := c.collect(ctx, rows)
	summary := map[string]cell.Value{"fees": optimum.Fees()}
	for column := 0; err == nil && column < len(query.Summary.Columns); column++ {
		summary[query.Summary.Columns[column]], err = optimum.Summary().Cell(ctx, 0, column)
	}
	if c.console.stopProgress(); err != nil {
		return err
	}
	out, limits := c.command.OutOrStdout(), limitsTable(optimum.Usage())
	if asSummary {
		return cmp.Or(writeSummary(out, summary, table, limits), failure)
	}
	if err := c.write(table); err != nil || c.format != formatTable {
		return err
	}
	if err := c.writeTotals(summary, optimum.Slack()); err != nil || limits == nil {
		return err
	}
	fmt.Fprintln(out)
	return limits.WriteAligned(out)
}

// limitsTable has a row for each limit, with what is used of it.
func limitsTable(usages []source.Usage) *output.Table {
	if len(usages) == 0 {
		return nil
	}
	table := output.NewTable("limit", "column", "group", "bound", "used")
	for _, usage := range usages {
		var column, group cell.Value
		if usage.Kind != catalog.OnPieces {
			column = cell.OfString(usage.Column)
		}
		if usage.Kind == catalog.OnOneGroup {
			group = cell.OfString(usage.Group)
		}
		table.Add(cell.OfString(usage.Key))
		table.Add(column)
		table.Add(group)
		table.AddNumber(usage.Bound.Cell())
		table.AddNumber(usage.Used)
	}
	return table
}

// writeSummary writes the summary's columns, with items in place of counts.
func writeSummary(w io.Writer, summary map[string]cell.Value, items, limits *output.Table) error {
	names := slices.Clone(query.Summary.Columns)
	if names[slices.Index(names, "counts")] = "items"; limits != nil {
		names = append(names, "limits")
	}
	if summary["fees"].Kind != cell.Null {
		names = append(names, "fees")
	}
	object := output.NewTable(names...)
	for _, name := range names {
		add(object, name, summary[name])
	}
	return object.WriteJSONObject(w, map[string]*output.Table{"items": items, "limits": limits})
}

func (c *problemCommand) writeTotals(summary map[string]cell.Value, slack cell.Value) error {
	if slack.Kind == cell.Null {
		_, err := fmt.Fprintln(c.command.OutOrStdout(), "\nInfeasible: no counts meet the constraints.")
		return err
	}
	objective, rest := "Total profit", "Unused capacity"
	if c.options.Goal == "cover" {
		objective, rest = "Total cost", "Above the demand"
	}
	fmt.Fprintln(c.command.OutOrStdout())
	return output.WriteFacts(c.command.OutOrStdout(), []output.Fact{
		{Name: "Pieces", Value: output.Text(summary["pieces"])},
		{Name: "Total weight", Value: output.Text(summary["total_weight"])},
		{Name: "Fees", Value: output.Text(summary["fees"])},
		{Name: objective, Value: output.Text(summary["objective"])},
		{Name: rest, Value: output.Text(slack)},
	})
}
