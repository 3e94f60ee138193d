package cli

import (
	"cmp"
	"context"
	"fmt"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/chart"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/query"
)

// mostSteps is the most rows of a curve that are held for a table or a picture.
const mostSteps = 100_000

var errLongCurve = fmt.Errorf("%w: the curve has over %d rows, the most for a table or a picture; "+
	"ukpb period tells from where it only repeats, and --format csv prints any number", query.ErrLimit, mostSteps)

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
	if err != nil {
		return err
	} else if c.format == formatCSV || c.format == formatJSON {
		return streamRows(ctx, c, rows)
	}
	table, err := c.collect(ctx, rows)
	switch c.console.stopProgress(); {
	case err != nil:
		return err
	case c.format == formatTable:
		return c.write(table)
	case table.Len() == 0:
		return fmt.Errorf("%w: the curve has no rows to draw", query.ErrInfeasible)
	}
	picture := newChart(c)
	picture.End, _ = decimal.Read(&capacity) // Solve has read it
	for row := range table.Len() {
		x, badX := decimal.Parse([]byte(table.Cell(row, "total_weight")))
		y, badY := decimal.Parse([]byte(table.Cell(row, "objective")))
		if err := cmp.Or(badX, badY); err != nil {
			return err
		}
		picture.X, picture.Y = append(picture.X, x), append(picture.Y, y)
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
