package cli

import (
	"cmp"
	"context"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/cutlist"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
)

var stockFlag = argumentFlag{"stock", "the `LENGTH` of a bar; repeat it, or give a JSON array of objects with length, cost and max_count"}

var cutCommand = subcommand{
	function: query.Cut,
	use:      "cut FILE --stock LENGTH",
	short:    "Cut a list of pieces from the least stock",
	long: `Find how to cut the pieces from the fewest bars, or pack them into the fewest
bins. With several lengths of stock, find the least cost. FILE needs the column
length (or weight), and may have quantity (or qty), id and name.

The search stops after 10 seconds, unless --time-limit says otherwise. A plan
that is not proven by then is printed all the same, with exit status 4.`,
	example: `  ukpb cut order.csv --stock 6000 --kerf 3
  ukpb cut order.xlsx --stock 6000 --kerf 3 --format svg > plan.svg
  ukpb cut order.csv --stock '[{"length":6000,"cost":45.5},{"length":2400,"cost":0,"max_count":3}]'
  ukpb cut timber.csv --stock "12'" --stock "16'" --kerf 1/8
  ukpb cut parcels.csv --length kg --stock 31.5 --format csv`,
	arguments: []argumentFlag{stockFlag},
	draws:     true,
	print:     printPlan,
}

func printPlan(ctx context.Context, c *problemCommand, problem *query.Problem, stock cell.Value) error {
	rows, err := problem.Solve(ctx, stock)
	if err != nil {
		return err
	}
	c.console.stopProgress()
	plan, out := rows.(*query.Plan), c.command.OutOrStdout()
	list := cutlist.List{Plan: plan, Fractions: c.amounts.file.Notation != numeral.Bare}
	switch c.format {
	case formatTable:
		c.writeRoles()
		return cmp.Or(cutlist.WriteText(out, list), plan.Stopped)
	case formatSVG:
		return cmp.Or(cutlist.WriteSVG(out, list), plan.Stopped)
	default:
		return cmp.Or(streamRows(ctx, c, plan), plan.Stopped)
	}
}
