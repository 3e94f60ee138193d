package cli

import (
	"cmp"
	"context"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/plans"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
)

var (
	stockFlag    = argumentFlag{"stock", "the `LENGTH` of a bar, which may repeat; or a file or a JSON array with length, cost and max_count"}
	binsFlag     = argumentFlag{"bins", "the `CAPACITY` of a bin, which may repeat; or a file or a JSON array with capacity, cost and max_count"}
	paymentsFlag = argumentFlag{"payments", "the `FILE` of payments, with amount, and perhaps id and name"}
)

const aboutPlans = `

The search stops after 10 seconds, unless --time-limit says otherwise. A plan
that is not proven by then is printed all the same, with exit status 4.`

var cutCommand = subcommand{
	function: query.Cut,
	use:      "cut FILE --stock LENGTH",
	short:    "Cut a list of pieces from the least stock",
	long: `Find how to cut the pieces from the fewest bars. With several lengths of stock,
find the least cost. FILE needs the column length (or weight), and may have
quantity (or qty), id and name.` + aboutPlans,
	example: `  ukpb cut order.csv --stock 6000 --kerf 3
  ukpb cut order.xlsx --stock 6000 --kerf 3 --format svg > plan.svg
  ukpb cut order.csv --stock yard.csv --by material --trim 10 --prefer offcut
  ukpb cut order.csv --stock '[{"length":6000,"cost":45.5},{"length":2400,"cost":0,"max_count":3}]'
  ukpb cut timber.csv --stock "12'" --stock "16'" --kerf 1/8`,
	arguments: []argumentFlag{stockFlag},
	draws:     true,
	print:     printPlan,
}

var packCommand = subcommand{
	function: query.Pack,
	use:      "pack FILE --bins CAPACITY",
	short:    "Place every piece in the fewest or cheapest bins",
	long: `Find how to place every piece in the fewest bins, or with prices the cheapest.
FILE needs the column weight, and may have quantity (or qty), id and name. A kind
of bin without a max_count has no limit.` + aboutPlans,
	example: `  ukpb pack pallets.csv --bins 24000 --weight kg --at-most m3=67 --max-pieces 33
  ukpb pack pods.csv --bins nodes.csv --weight cpu --at-most ram=ram --at-most-per service=1
  ukpb pack pallets.csv --bins fleet.csv --bins-capacity payload --bins-cost rate --format svg > plan.svg`,
	arguments: []argumentFlag{binsFlag},
	draws:     true,
	print:     printPlan,
}

var fillCommand = subcommand{
	function: query.Fill,
	use:      "fill FILE --bins CAPACITY",
	short:    "Load the most profit into the bins that there are",
	long: `Find the most profit that fits the bins, less the cost of those that are used.
FILE needs the columns weight and profit (or value), and may have quantity (or
qty), id and name. A kind of bin without a max_count is one bin.` + aboutPlans,
	example: `  ukpb fill orders.csv --bins 3500 --bins 3500 --bins 7500
  ukpb fill orders.csv --bins vans.csv --at-most m3=m3`,
	arguments: []argumentFlag{binsFlag},
	draws:     true,
	print:     printPlan,
}

var splitCommand = subcommand{
	function: query.Split,
	use:      "split FILE --parts N",
	short:    "Share the pieces evenly among some parts",
	long: `Share every piece among so many parts, so that the heaviest is as light as it can
be. FILE needs the column weight, and may have quantity (or qty), id and name.` + aboutPlans,
	example: `  ukpb split tests.csv --parts 24 --weight seconds --format csv
  ukpb split players.csv --parts 6 --weight skill --max-pieces 10 --at-most-per role=3 --minimize range`,
	arguments: []argumentFlag{{"parts", "the number `N` of parts"}},
	draws:     true,
	print:     printPlan,
}

var reconcileCommand = subcommand{
	function: query.Reconcile,
	use:      "reconcile FILE --payments FILE",
	short:    "Match many payments to invoices, using none twice",
	long: `Match as many payments as can be to the invoices and credit notes in FILE, and
list what is left on either side. Both files need the column amount.` + aboutPlans,
	example: `  ukpb reconcile invoices.csv --payments payments.csv --by customer
  ukpb reconcile open.csv --amount Balance --id Number --payments bank.csv --payments-where Type=CREDIT
  ukpb reconcile invoices.xlsx --payments statement.csv --totals skip --minus D/K=D --tolerance 0.05`,
	arguments: []argumentFlag{paymentsFlag},
	signed:    true,
	print:     printPlan,
}

func printPlan(ctx context.Context, c *problemCommand, problem *query.Problem, argument cell.Value) error {
	inches := c.amounts.file.Notation != numeral.Bare
	problem.OneUnit = inches
	rows, err := problem.Solve(ctx, argument)
	if err != nil {
		return err
	}
	c.console.stopProgress()
	out := c.command.OutOrStdout()
	switch plan, isPlan := rows.(*query.Plan); {
	case c.format == formatSVG:
		err = plans.New(plan, inches).WriteSVG(out)
	case c.format != formatTable:
		err = streamRows(ctx, c, rows)
	case isPlan:
		c.writeRoles()
		err = plans.New(plan, inches).WriteText(out)
	default:
		c.writeRoles()
		err = plans.WriteLedger(out, rows.(*query.Ledger), c.options.Chosen("by"))
	}
	return cmp.Or(err, rows.(interface{ Unproven() error }).Unproven())
}
