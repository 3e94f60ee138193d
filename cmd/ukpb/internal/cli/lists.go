package cli

import (
	"context"
	"fmt"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
)

var topCommand = subcommand{
	function: query.Top,
	use:      "top FILE [--capacity C]",
	short:    "List the best solutions, best first",
	long: "List the best solutions, with a row for each chosen type of each. tied is 1 if\n" +
		"another solution has the same objective, listed or not." + aboutFiles,
	example: `  ukpb top projects.csv --capacity 500 --max-count 1 --top 5
  ukpb top packs.csv --demand 251 --cost weight --prefer fewest`,
	arguments: []argumentFlag{capacityFlag, demandFlag},
	print:     printRows,
}

var matchCommand = subcommand{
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
	arguments: []argumentFlag{{"target", "the sum `T` to reach, which may be negative"}},
	signed:    true,
	print:     printRows,
}

var periodCommand = subcommand{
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
	print: printRows,
}

func printRows(ctx context.Context, c *problemCommand, problem *query.Problem, argument cell.Value) error {
	rows, err := problem.Solve(ctx, argument)
	if err != nil {
		return err
	}
	switch table, err := c.collect(ctx, rows); {
	case err != nil:
		return err
	case table.Len() > 0 || c.function != query.Match:
		return c.write(table)
	case c.options.AnyTolerance:
		return fmt.Errorf("%w: no choice of rows is allowed", query.ErrInfeasible)
	default:
		return fmt.Errorf("%w: no rows add up to %s; --tolerance any finds the closest sum", query.ErrInfeasible, argument.String())
	}
}
