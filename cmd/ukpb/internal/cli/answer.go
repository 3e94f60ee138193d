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

// textColumns are those of the functions whose TEXT is not a long number.
var textColumns = []string{"id", "name", "class", "dominated_by", "status", "counts", "method"}

// An answer is all that a command may print about one solve.
type answer struct {
	rows    *output.Table
	summary map[string]cell.Value
	slack   cell.Value
	fees    cell.Value // NULL if no row has one
	covers  bool
	// limits is nil if there are none beside the capacity.
	limits *output.Table
}

// printOptimum prints the answer of solve, cover or explain.
func printOptimum(ctx context.Context, c *problemCommand, problem *query.Problem, amount cell.Value) error {
	// Only a summary has room to say that its rows are no optimum.
	asSummary := c.format == formatJSON && c.function != query.Explain
	rows, failure := problem.Solve(ctx, amount)
	optimum, ok := rows.(query.Optimum)
	if !ok || failure != nil && !asSummary {
		return failure
	}
	a := &answer{summary: map[string]cell.Value{}, slack: optimum.Slack(), fees: optimum.Fees(), covers: c.options.Goal == "cover", limits: limitsTable(optimum.Usage())}
	var err error
	if a.rows, err = collect(ctx, rows, c.function.Columns); err != nil {
		return err
	}
	for column, name := range query.Summary.Columns {
		if a.summary[name], err = optimum.Summary().Cell(ctx, 0, column); err != nil {
			return err
		}
	}
	c.console.stopProgress()
	if asSummary {
		return cmp.Or(a.writeSummary(c.command.OutOrStdout()), failure)
	}
	if err := c.write(a.rows); err != nil || c.format != formatTable {
		return err
	}
	return a.writeFooter(c.command.OutOrStdout())
}

// collect reads all the rows, and so does any work that was left until then.
func collect(ctx context.Context, rows query.Rows, columns []string) (*output.Table, error) {
	table := output.NewTable(columns...)
	for row := 0; ; row++ {
		if has, err := rows.Has(ctx, row); !has {
			return table, err
		}
		for column, name := range columns {
			value, err := rows.Cell(ctx, row, column)
			if err != nil {
				return nil, err
			}
			if err := table.Reserve(value); err != nil {
				return nil, tooManyRows(table, err)
			}
			add(table, name, value)
		}
	}
}

func tooManyRows(table *output.Table, err error) error {
	return fmt.Errorf("the result cannot be held after %d rows: %w", table.Len(), err)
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

func add(table *output.Table, column string, value cell.Value) {
	if slices.Contains(textColumns, column) {
		table.Add(value)
	} else {
		table.AddNumber(value)
	}
}

func (a *answer) writeFooter(w io.Writer) error {
	fmt.Fprintln(w)
	if err := a.writeTotals(w); err != nil || a.limits == nil {
		return err
	}
	fmt.Fprintln(w)
	return a.limits.WriteAligned(w)
}

// writeSummary writes the summary's columns, with items in place of counts.
func (a *answer) writeSummary(w io.Writer) error {
	names := slices.Clone(query.Summary.Columns)
	names[slices.Index(names, "counts")] = "items"
	nested := map[string]*output.Table{"items": a.rows}
	if a.limits != nil {
		names, nested["limits"] = append(names, "limits"), a.limits
	}
	if a.fees.Kind != cell.Null {
		names, a.summary["fees"] = append(names, "fees"), a.fees
	}
	summary := output.NewTable(names...)
	for _, name := range names {
		add(summary, name, a.summary[name])
	}
	return summary.WriteJSONObject(w, nested)
}

func (a *answer) writeTotals(w io.Writer) error {
	if a.slack.Kind == cell.Null {
		_, err := fmt.Fprintln(w, "Infeasible: no counts meet the constraints.")
		return err
	}
	names := []string{"Pieces", "Total weight", "Total profit", "Unused capacity"}
	values := []cell.Value{a.summary["pieces"], a.summary["total_weight"], a.summary["objective"], a.slack}
	if a.covers {
		names[2], names[3] = "Total cost", "Above the demand"
	}
	if a.fees.Kind != cell.Null {
		names, values = slices.Insert(names, 2, "Fees"), slices.Insert(values, 2, a.fees)
	}
	totals := output.NewTable(names...)
	for _, value := range values {
		totals.AddNumber(value)
	}
	return totals.WriteFacts(w)
}
