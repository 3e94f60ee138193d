package cli

import "github.com/ukpb/ukpb/internal/query"

// A subcommand is a table function on the command line. It has a flag for each
// of the function's options.
type subcommand struct {
	function                  *query.Function
	use, short, long, example string
	// arguments are the flags that can give the function's second argument.
	arguments []flag
	// hidden flags stay out of the help. They are still taken, for a useful error.
	hidden []string
	// formats and more are those that it has beside the usual formats and flags.
	formats []string
	more    []flag
	print   func(*call) error
}

var (
	capacityFlag = flag{name: "capacity", usage: "the most weight `C` to take; a .ukp, .sukp or .kp file brings its own"}
	demandFlag   = flag{name: "demand", usage: "the least weight `D` to cover"}
	stockFlag    = flag{name: "stock", usage: "the `LENGTH` of a bar, which may repeat; or a file or a JSON array with length, cost and max_count", isPath: true, repeats: true}
	binsFlag     = flag{name: "bins", usage: "the `CAPACITY` of a bin, which may repeat; or a file or a JSON array with capacity, cost and max_count", isPath: true, repeats: true}
	paymentsFlag = flag{name: "payments", usage: "the `FILE` of payments, with amount, and perhaps id and name", isPath: true, repeats: true}
)

const aboutFiles = `
A row may be taken many times; --max-count 1 takes each at most once.

FILE is CSV, TSV, JSON, xlsx, .ukp, .sukp or .kp, gzipped or not, a SQLite database
with --table, or - for standard input. The columns id, name, min_count and
max_count are optional.`

const aboutPlans = `

The search stops after 10 seconds, unless --time-limit says otherwise. A plan
that is not proven by then is printed all the same, with exit status 4.`

var subcommands = []subcommand{{
	function: query.Solve,
	use:      "solve FILE [--capacity C]",
	short:    "Find the most profit within a capacity",
	long:     "Find the counts with the most profit whose weight is at most the capacity.\nFILE needs the columns weight and profit (or value)." + aboutFiles,
	example: `  ukpb solve items.csv --capacity 1e15
  ukpb solve projects.csv --capacity 500 --max-count 1
  ukpb solve plan.csv --capacity 1e6 --max-count 1 --weight Cost --profit NPV --id Code --requires "Depends on"
  ukpb solve cargo.csv --weight kg --capacity 24000 --at-most m3=67 --max-pieces 33
  ukpb solve stock.xlsx --sheet March --weight kg --profit margin --capacity 24000
  ukpb solve shop.db --table items --capacity 50 --exact --format json
  ukpb solve instance.ukp.gz --time-limit 5`,
	arguments: []flag{capacityFlag},
	hidden:    []string{"cost", "goal"},
	print:     (*call).printOptimum,
}, {
	function: query.Cover,
	use:      "cover FILE --demand D",
	short:    "Find the least cost that meets a demand",
	long:     "Find the counts with the least cost whose weight is at least the demand.\nFILE needs the columns weight and cost (or price)." + aboutFiles,
	example: `  ukpb cover packs.csv --demand 500000
  ukpb cover packs.csv --demand 251 --cost weight --prefer fewest
  ukpb cover servers.csv --weight vcpu --demand 210 --at-least ram=1100 --where region=eu
  ukpb cover till.csv --demand 18.65 --weight coin --cost coin --exact --prefer fewest`,
	arguments: []flag{demandFlag},
	hidden:    []string{"profit", "goal"},
	print:     (*call).printOptimum,
}, {
	function: query.Explain,
	use:      "explain FILE [--capacity C]",
	short:    "Show why each type is taken or left",
	long: "Show each type's count in an optimum, its class, the type that dominates it,\n" +
		"and its regret: how much the optimum worsens if one must be taken." + aboutFiles,
	example: `  ukpb explain items.csv --capacity 1000
  ukpb explain packs.csv --demand 500 --format csv`,
	arguments: []flag{capacityFlag, demandFlag},
	print:     (*call).printOptimum,
}, {
	function: query.Top,
	use:      "top FILE [--capacity C]",
	short:    "List the best solutions, best first",
	long: "List the best solutions, with a row for each chosen type of each. tied is 1 if\n" +
		"another solution has the same objective, listed or not." + aboutFiles,
	example: `  ukpb top projects.csv --capacity 500 --max-count 1 --top 5
  ukpb top packs.csv --demand 251 --cost weight --prefer fewest`,
	arguments: []flag{capacityFlag, demandFlag},
	print:     (*call).printRows,
}, {
	function: query.Match,
	use:      "match FILE --target T",
	short:    "Find the rows that add up to a target",
	long: `Find the rows whose amounts add up to the target, such as the invoices and credit
notes behind a payment. The nearest sum comes first, and then the fewest pieces.
tied is 1 if another match is as near: the answer is then in doubt.

FILE needs the column amount (or weight), which may be negative. Each row is taken
at most once, unless it has a max_count. With no match the exit status is 3.`,
	example: `  ukpb match invoices.csv --target 610.25
  ukpb match ledger.xlsx --target 1980 --where customer=Acme --tolerance 0.05 --top 3
  ukpb match statement.csv --target 80 --amount Credit --minus Debit
  ukpb match invoices.csv --target 5000 --tolerance any --max-pieces 4`,
	arguments: []flag{{name: "target", usage: "the sum `T` to reach, which may be negative"}},
	more:      statementFlags,
	print:     (*call).printRows,
}, {
	function: query.Curve,
	use:      "curve FILE [--capacity C]",
	short:    "Show what more capacity would buy",
	long: "List each weight up to the capacity at which the optimum improves. With --demand,\n" +
		"list each cost that covers more. CSV and JSON are printed as the rows are made.\n" +
		"A table or a picture may have 100,000 rows." + aboutFiles,
	example: `  ukpb curve items.csv --capacity 1000
  ukpb curve projects.csv --capacity 500 --max-count 1 --format svg > curve.svg
  ukpb curve items.csv --capacity 1e15 --format csv | head`,
	arguments: []flag{capacityFlag, demandFlag},
	formats:   []string{formatSVG},
	print:     (*call).printCurve,
}, {
	function: query.Period,
	use:      "period FILE",
	short:    "Find where the optimum turns regular",
	long: `From the capacity start on, period more capacity always brings gain more profit.
unit is the greatest common divisor of the weights, and frobenius its largest
multiple that no counts weigh exactly.

FILE needs the column weight, and no limits on counts. Without a column profit (or
value), each profit is its weight.`,
	example: `  ukpb period items.csv
  ukpb period packs.csv --weight size --format json`,
	hidden: []string{
		"min-count", "max-count", "exact", "goal", "at-most", "at-least", "min-pieces", "max-pieces", "at-most-per", "at-least-per",
	},
	print: (*call).printRows,
}, {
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
	arguments: []flag{stockFlag},
	formats:   []string{formatSVG},
	print:     (*call).printPlan,
}, {
	function: query.Pack,
	use:      "pack FILE --bins CAPACITY",
	short:    "Place every piece in the fewest or cheapest bins",
	long: `Find how to place every piece in the fewest bins, or with prices the cheapest.
FILE needs the column weight, and may have quantity (or qty), id and name. A kind
of bin without a max_count has no limit.` + aboutPlans,
	example: `  ukpb pack pallets.csv --bins 24000 --weight kg --at-most m3=67 --max-pieces 33
  ukpb pack pods.csv --bins nodes.csv --weight cpu --at-most ram=ram --at-most-per service=1
  ukpb pack pallets.csv --bins fleet.csv --bins-capacity payload --bins-cost rate --format svg > plan.svg`,
	arguments: []flag{binsFlag},
	formats:   []string{formatSVG},
	print:     (*call).printPlan,
}, {
	function: query.Fill,
	use:      "fill FILE --bins CAPACITY",
	short:    "Load the most profit into the bins that there are",
	long: `Find the most profit that fits the bins, less the cost of those that are used.
FILE needs the columns weight and profit (or value), and may have quantity (or
qty), id and name. A kind of bin without a max_count is one bin.` + aboutPlans,
	example: `  ukpb fill orders.csv --bins 3500 --bins 3500 --bins 7500
  ukpb fill orders.csv --bins vans.csv --at-most m3=m3`,
	arguments: []flag{binsFlag},
	formats:   []string{formatSVG},
	print:     (*call).printPlan,
}, {
	function: query.Split,
	use:      "split FILE --parts N",
	short:    "Share the pieces evenly among some parts",
	long: `Share every piece among so many parts, so that the heaviest is as light as it can
be. FILE needs the column weight, and may have quantity (or qty), id and name.` + aboutPlans,
	example: `  ukpb split tests.csv --parts 24 --weight seconds --format csv
  ukpb split players.csv --parts 6 --weight skill --max-pieces 10 --at-most-per role=3 --minimize range`,
	arguments: []flag{{name: "parts", usage: "the number `N` of parts"}},
	formats:   []string{formatSVG},
	print:     (*call).printPlan,
}, {
	function: query.Reconcile,
	use:      "reconcile FILE --payments FILE",
	short:    "Match many payments to invoices, using none twice",
	long: `Match as many payments as can be to the invoices and credit notes in FILE, and
list what is left on either side. Both files need the column amount. Finding
ties can take far longer than the plan. A lower --time-limit leaves some unknown.` + aboutPlans,
	example: `  ukpb reconcile invoices.csv --payments payments.csv --by customer
  ukpb reconcile open.csv --amount Balance --id Number --payments bank.csv --payments-where Type=CREDIT
  ukpb reconcile invoices.xlsx --payments statement.csv --totals skip --minus D/K=D --tolerance 0.05`,
	arguments: []flag{paymentsFlag},
	more:      statementFlags,
	print:     (*call).printPlan,
}, {
	function: query.Explain, // which reads what solve and cover do
	use:      "export FILE [--capacity C]",
	short:    "Write the problem as an LP file",
	long: "Write the problem in CPLEX LP format with every digit, for a second opinion or\n" +
		"for constraints that ukpb lacks. It takes the flags of solve and cover." + aboutFiles,
	example: `  ukpb export cargo.csv --capacity 24000 --at-most m3=67 > cargo.lp && glpsol --lp cargo.lp
  ukpb export packs.csv --demand 500 > packs.lp && highs packs.lp`,
	arguments: []flag{capacityFlag, demandFlag},
	hidden:    []string{"format", "infeasible", "method", "time-limit"},
	print:     (*call).printExport,
}}
