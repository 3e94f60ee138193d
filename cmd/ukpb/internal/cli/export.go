package cli

import (
	"context"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/lpfile"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
)

var exportCommand = subcommand{
	function: query.Explain, // which reads what solve and cover do
	use:      "export FILE [--capacity C]",
	short:    "Write the problem as an LP file",
	long: "Write the problem in CPLEX LP format with every digit, for a second opinion or\n" +
		"for constraints that ukpb lacks. It takes the flags of solve and cover." + aboutFiles,
	example: `  ukpb export cargo.csv --capacity 24000 --at-most m3=67 > cargo.lp && glpsol --lp cargo.lp
  ukpb export packs.csv --demand 500 > packs.lp && highs packs.lp`,
	arguments: []argumentFlag{capacityFlag, demandFlag},
	hidden:    []string{"format", "infeasible", "method", "time-limit"},
	print:     printExport,
}

func printExport(_ context.Context, c *problemCommand, problem *query.Problem, capacity cell.Value) error {
	if c.command.Flag("format").Changed {
		return usagef("export writes only the LP format; leave out --format")
	}
	statement, err := query.State(problem, capacity)
	if c.console.stopProgress(); err != nil {
		return err
	}
	return lpfile.Write(c.command.OutOrStdout(), statement)
}
