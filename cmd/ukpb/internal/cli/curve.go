package cli

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/chart"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/query"
)

// mostSteps is the most rows of a curve that are held for a table or a picture.
const mostSteps = 100_000

var curveCommand = subcommand{
	function: query.Curve,
	use:      "curve FILE [--capacity C]",
	short:    "Show what more capacity would buy",
	long: "List each weight up to the capacity at which the optimum improves. With --demand,\n" +
		"list each cost that covers more. CSV and JSON are printed as the rows are made.\n" +
		"A table or a picture may have 100,000 rows." + aboutFiles,
	example: `  ukpb curve items.csv --capacity 1000
  ukpb curve projects.csv --capacity 500 --max-count 1 --format svg > curve.svg
  ukpb curve items.csv --capacity 1e15 --format csv | head`,
	arguments: []argumentFlag{capacityFlag, demandFlag},
	draws:     true,
	print:     printCurve,
}

func printCurve(ctx context.Context, c *problemCommand, problem *query.Problem, capacity cell.Value) error {
	rows, err := problem.Solve(ctx, capacity)
	switch {
	case err != nil:
		return err
	case c.format == formatSVG:
		return drawCurve(ctx, c, rows, capacity)
	case c.format != formatTable:
		return streamRows(ctx, c, rows)
	}
	table, err := c.collect(ctx, fewSteps{rows})
	if err != nil {
		return err
	}
	return c.write(table)
}

// fewSteps is a curve that fails if it is too long to hold.
type fewSteps struct{ query.Rows }

func (f fewSteps) Has(ctx context.Context, row int) (bool, error) {
	has, err := f.Rows.Has(ctx, row)
	if has && row == mostSteps {
		return false, fmt.Errorf("%w: the curve has over %d rows, the most for a table or a picture; "+
			"ukpb period tells from where it only repeats, and --format csv prints any number", query.ErrLimit, mostSteps)
	}
	return has, err
}

func drawCurve(ctx context.Context, c *problemCommand, rows query.Rows, capacity cell.Value) error {
	picture := newChart(c)
	picture.End, _ = decimal.Read(&capacity) // Solve has read it
	for row := 0; ; row++ {
		if has, err := (fewSteps{rows}).Has(ctx, row); err != nil {
			return err
		} else if !has {
			break
		}
		for name, values := range map[string]*[]decimal.Number{"total_weight": &picture.X, "objective": &picture.Y} {
			value, err := rows.Cell(ctx, row, slices.Index(c.function.Columns, name))
			n, unread := decimal.Read(&value)
			if err := cmp.Or(err, unread); err != nil {
				return err
			}
			*values = append(*values, n)
		}
	}
	if c.console.stopProgress(); len(picture.X) == 0 {
		return fmt.Errorf("%w: the curve has no rows to draw", query.ErrInfeasible)
	}
	return picture.WriteSVG(c.command.OutOrStdout())
}

// newChart returns an empty picture, labelled in the user's words.
func newChart(c *problemCommand) *chart.Curve {
	label := func(usual, key string) string {
		if column := c.options.Chosen(key); column != "" && column != key && !c.options.IsConstant(key) {
			return usual + " (" + cell.Label(column) + ")"
		}
		return usual
	}
	picture := &chart.Curve{Title: "The most profit for each capacity", XLabel: label("Capacity", "weight"), YLabel: label("Total profit", "profit")}
	if c.options.Goal == "cover" {
		picture = &chart.Curve{Title: "The least cost for each demand", XLabel: label("Demand", "weight"), YLabel: label("Total cost", "cost"), Shape: chart.AtLeast}
	}
	if c.options.Exact {
		picture.Title, picture.Shape = picture.Title+" that can be met exactly", chart.Exactly
	}
	return picture
}
