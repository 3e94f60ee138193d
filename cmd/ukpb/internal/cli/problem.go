package cli

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/internal/source"
)

// subcommands lists those that put a file to one of the table functions.
var subcommands = []*subcommand{
	&solveCommand,
	&coverCommand,
	&explainCommand,
	&topCommand,
	&matchCommand,
	&curveCommand,
	&periodCommand,
	&cutCommand,
	&exportCommand,
}

// A subcommand is a table function on the command line. It has a flag for each
// of the function's options.
type subcommand struct {
	function                  *query.Function
	use, short, long, example string
	// arguments are the flags that can give the function's second argument.
	arguments []argumentFlag
	// hidden flags stay out of the help. They are still taken, for a useful error.
	hidden []string
	// draws is set if there is a --format svg.
	draws bool
	// print answers the problem on standard output.
	print func(ctx context.Context, c *problemCommand, problem *query.Problem, argument cell.Value) error
}

type argumentFlag struct{ name, usage string }

// A problemCommand is one run of a subcommand.
type problemCommand struct {
	*subcommand
	command *cobra.Command
	console *console
	// These hold flags.
	format  string
	options catalog.Options
	file    fileFlags
}

func newProblemCommand(console *console, s *subcommand) *cobra.Command {
	command := &cobra.Command{Use: s.use, Short: s.short, Long: s.long, Example: s.example}
	c := &problemCommand{subcommand: s, command: command, console: console}
	command.Args = func(_ *cobra.Command, args []string) error {
		if len(args) != 1 {
			return fmt.Errorf("expected one FILE, or - for standard input, and got %d", len(args))
		}
		return nil
	}
	command.RunE = func(_ *cobra.Command, args []string) error { return c.run(command.Context(), args[0]) }
	flags := command.Flags()
	flags.SortFlags = false
	for _, argument := range s.arguments {
		flags.String(argument.name, "", argument.usage)
	}
	if s.draws {
		addFormat(command, &c.format, formatSVG)
	} else {
		addFormat(command, &c.format)
	}
	addOptions(command, s.function.Options)
	c.file.add(command)
	for _, name := range s.hidden {
		flags.Lookup(name).Hidden = true
	}
	return command
}

// flag returns the text of a flag, or "" if the subcommand has no such flag.
func (c *problemCommand) flag(name string) string {
	text, _ := c.command.Flags().GetString(name)
	return text
}

func (c *problemCommand) run(ctx context.Context, path string) error {
	reading, err := c.readFlags()
	if err != nil {
		return err
	}
	defer c.console.stopProgress()
	var argument cell.Value
	var misuse error
	reading.Opened = func(facts input.Facts) bool {
		if path == input.Stdin {
			c.console.startProgress()
		}
		argument, misuse = c.argument(facts, reading.Decimal)
		if misuse == nil && facts.DecimalComma {
			_, misuse = readOptions(c.command, c.function.Options, reading.Decimal, true)
		}
		return misuse == nil
	}
	read := func(_ string, builder *source.Builder) error {
		err := input.Read(ctx, path, c.stdin(path), reading, builder)
		return cmp.Or(err, misuse)
	}
	problem, err := query.Prepare(c.function, input.Name(path), read, c.options, c.console.watch)
	if err != nil {
		return err
	}
	return c.print(ctx, c, problem, argument)
}

func (c *problemCommand) readFlags() (reading input.Options, err error) {
	if reading, err = c.file.options(); err != nil {
		return reading, err
	}
	reading.Note = c.console.say
	if c.options, err = readOptions(c.command, c.function.Options, reading.Decimal, false); err != nil {
		return reading, err
	}
	reading.Limited = len(c.options.Limits) > 0
	reading.WantsCapacity = len(c.arguments) > 0 && !slices.ContainsFunc(c.arguments, func(a argumentFlag) bool { return c.flag(a.name) != "" })
	if c.flag("demand") != "" {
		if c.flag("capacity") != "" || c.options.Goal == "solve" {
			return reading, usagef("--demand is for a cover, and goes with neither --capacity nor --goal solve")
		}
		c.options.Goal = "cover"
	} else if len(c.arguments) == 1 && c.arguments[0] != capacityFlag && c.flag(c.arguments[0].name) == "" {
		return reading, usagef("--%s is missing", c.arguments[0].name)
	}
	return reading, nil
}

// stdin returns standard input, which prompts if the items are to be typed.
func (c *problemCommand) stdin(path string) io.Reader {
	if path == input.Stdin {
		return c.console.prompt(c.command.InOrStdin(), "items")
	}
	c.console.startProgress() // a large workbook takes longer to open than to solve
	return nil
}
