package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/internal/source"
)

const aboutFiles = `

FILE is CSV, TSV, JSON, xlsx, .ukp or .sukp, gzipped or not, a SQLite database
with --table, or - for standard input. The columns id, name, min_count and
max_count are optional.`

func newSolve(console *console) *cobra.Command {
	return newProblemCommand(console, query.Solve, &cobra.Command{
		Use:   "solve FILE [--capacity C]",
		Short: "Find the most profit within a capacity",
		Long:  "Find the counts with the most profit whose weight is at most the capacity.\nFILE needs the columns weight and profit (or value)." + aboutFiles,
		Example: `  ukpb solve items.csv --capacity 1e15
  ukpb solve stock.xlsx --sheet March --weight kg --profit margin --capacity 24000
  ukpb solve shop.db --table items --capacity 50 --exact --format json
  ukpb solve instance.ukp.gz --time-limit 5`,
	})
}

func newCover(console *console) *cobra.Command {
	return newProblemCommand(console, query.Cover, &cobra.Command{
		Use:   "cover FILE --demand D",
		Short: "Find the least cost that meets a demand",
		Long:  "Find the counts with the least cost whose weight is at least the demand.\nFILE needs the columns weight and cost (or price)." + aboutFiles,
		Example: `  ukpb cover packs.csv --demand 500000
  ukpb cover packs.csv --demand 251 --cost weight --prefer fewest
  ukpb cover till.csv --demand 18.65 --weight coin --cost coin --exact --prefer fewest`,
	})
}

func newExplain(console *console) *cobra.Command {
	return newProblemCommand(console, query.Explain, &cobra.Command{
		Use:   "explain FILE [--capacity C]",
		Short: "Show why each type is taken or left",
		Long: "Show each type's count in an optimum, its class, the type that dominates it,\n" +
			"and its regret: how much the optimum worsens if one must be taken." + aboutFiles,
		Example: `  ukpb explain items.csv --capacity 1000
  ukpb explain packs.csv --demand 500 --format csv`,
	})
}

// A problemCommand is solve, cover or explain.
type problemCommand struct {
	console  *console
	function query.Function
	// These hold flags.
	capacity, demand, format string
	options                  query.Options
	file                     fileFlags
}

func newProblemCommand(console *console, function query.Function, command *cobra.Command) *cobra.Command {
	c := &problemCommand{console: console, function: function}
	command.Args = func(_ *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("expected one FILE, or - for standard input, and got %d", len(args))
		}
		return nil
	}
	command.RunE = c.run
	flags := command.Flags()
	flags.SortFlags = false
	if function != query.Cover {
		flags.StringVar(&c.capacity, "capacity", "", "the most weight `C` to take; a .ukp or .sukp file brings its own")
	}
	if function != query.Solve {
		flags.StringVar(&c.demand, "demand", "", "the least weight `D` to cover")
	}
	addFormat(command, &c.format)
	addOptions(command, function)
	c.file.add(command)
	return command
}

func (c *problemCommand) run(command *cobra.Command, args []string) error {
	reading, err := c.readFlags(command)
	if err != nil {
		return err
	}
	defer c.console.stopProgress()
	ctx := command.Context()
	problem, amount, err := c.prepare(ctx, args[0], command.InOrStdin(), reading)
	if err != nil {
		return err
	}
	rows, failure := problem.Solve(ctx, cell.OfString(amount))
	// Only a summary has room to say that its rows are no optimum.
	if failure != nil && (rows == nil || c.format != formatJSON || c.function == query.Explain) {
		return failure
	}
	answer, err := collect(ctx, rows, c.function, reading.Cover)
	if err != nil {
		return err
	}
	c.console.stopProgress()
	return cmp.Or(answer.write(command.OutOrStdout(), c.format), failure)
}

func (c *problemCommand) readFlags(command *cobra.Command) (input.Options, error) {
	if err := readOptions(command, &c.options); err != nil {
		return input.Options{}, err
	}
	goal := command.Flag("goal").Value.String()
	switch {
	case c.function == query.Cover && c.demand == "":
		return input.Options{}, usagef("--demand is missing")
	case c.demand != "" && c.capacity != "", c.demand != "" && goal == "solve":
		return input.Options{}, usagef("--demand is for a cover, and goes with neither --capacity nor --goal solve")
	case c.demand != "":
		goal = "cover"
		if err := c.options.Set("goal", goal); err != nil {
			return input.Options{}, err
		}
	}
	reading, err := c.file.options()
	reading.Columns, reading.Cover, reading.Note = c.options.Columns, goal == "cover", c.console.say
	return reading, err
}

// prepare reads the file, and returns it with the capacity or demand.
func (c *problemCommand) prepare(ctx context.Context, path string, stdin io.Reader, reading input.Options) (*query.Problem, string, error) {
	if path == input.Stdin {
		stdin = c.console.prompt(stdin, "items")
	} else {
		c.console.startProgress() // a large workbook takes longer to open than to solve
	}
	file, err := input.Open(ctx, path, stdin, reading)
	if err != nil {
		return nil, "", err
	}
	if path == input.Stdin {
		c.console.startProgress()
	}
	amount, err := c.amount(file, reading.Decimal)
	if err != nil {
		return nil, "", err
	}
	read := func(_ string, builder *source.Builder) error { return file.Feed(builder) }
	problem, err := query.Prepare(c.function, file.Name, read, c.options, c.console.watch)
	return problem, amount, err
}
