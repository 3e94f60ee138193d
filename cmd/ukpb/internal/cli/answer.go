package cli

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
)

// textColumns are those of the functions whose TEXT is not a long number.
var textColumns = []string{"id", "name", "class", "dominated_by", "status", "counts", "method"}

// An answer is all that a command may print about one solve.
type answer struct {
	function query.Function
	rows     *output.Table
	summary  map[string]cell.Value
	slack    cell.Value
	covers   bool
}

// collect does the work that explain has left until its cells are asked for.
func collect(ctx context.Context, rows *query.Rows, function query.Function, covers bool) (*answer, error) {
	columns := function.Columns()
	a := &answer{function: function, rows: output.NewTable(columns...), summary: map[string]cell.Value{}, slack: rows.Slack(), covers: covers}
	for row := range rows.Len() {
		for column, name := range columns {
			value, err := rows.Cell(ctx, row, column)
			if err != nil {
				return nil, err
			}
			add(a.rows, name, value)
		}
	}
	summary := rows.As(query.Summary)
	for column, name := range query.Summary.Columns() {
		var err error
		if a.summary[name], err = summary.Cell(ctx, 0, column); err != nil {
			return nil, err
		}
	}
	return a, nil
}

func add(table *output.Table, column string, value cell.Value) {
	if slices.Contains(textColumns, column) {
		table.Add(value)
	} else {
		table.AddNumber(value)
	}
}

func (a *answer) write(w io.Writer, format string) error {
	if format == formatJSON && a.function != query.Explain {
		return a.writeSummary(w)
	}
	if err := write(w, a.rows, format); err != nil || format != formatTable {
		return err
	}
	fmt.Fprintln(w)
	return a.writeTotals(w)
}

// writeSummary writes the summary's columns, with items in place of counts.
func (a *answer) writeSummary(w io.Writer) error {
	names := slices.Clone(query.Summary.Columns())
	names[slices.Index(names, "counts")] = "items"
	summary := output.NewTable(names...)
	for _, name := range names {
		add(summary, name, a.summary[name])
	}
	return summary.WriteJSONObject(w, "items", a.rows)
}

func (a *answer) writeTotals(w io.Writer) error {
	if a.slack.Kind == cell.Null {
		_, err := fmt.Fprintln(w, "Infeasible: no counts meet the constraints.")
		return err
	}
	totals := output.NewTable("Pieces", "Total weight", "Total profit", "Unused capacity")
	if a.covers {
		totals = output.NewTable("Pieces", "Total weight", "Total cost", "Above the demand")
	}
	for _, value := range []cell.Value{a.summary["pieces"], a.summary["total_weight"], a.summary["objective"], a.slack} {
		totals.AddNumber(value)
	}
	return totals.WriteFacts(w)
}
