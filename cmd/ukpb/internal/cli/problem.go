package cli

import (
	"cmp"
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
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
	&packCommand,
	&fillCommand,
	&splitCommand,
	&reconcileCommand,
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
	// signed is set if the amounts may be negative, so that there is a --minus.
	signed bool
	// print answers the problem on standard output.
	print func(ctx context.Context, c *problemCommand, problem *query.Problem, argument cell.Value) error
}

type argumentFlag struct{ name, usage string }

// isSource tells whether the flag may name a second file.
func (f argumentFlag) isSource() bool { return f == stockFlag || f == binsFlag || f == paymentsFlag }

// A problemCommand is one run of a subcommand.
type problemCommand struct {
	*subcommand
	command *cobra.Command
	console *console
	// These hold flags.
	format  string
	options catalog.Options
	file    fileFlags
	second  secondFile
	// amounts reads the numbers in flags, and holds the facts of FILE once that is read.
	amounts amounts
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
		if argument.isSource() {
			flags.Var(new(repeated), argument.name, argument.usage)
			c.second.addFlags(command, argument.name)
		} else {
			flags.String(argument.name, "", argument.usage)
		}
	}
	if s.draws {
		addFormat(command, &c.format, formatSVG)
	} else {
		addFormat(command, &c.format)
	}
	addOptions(command, "", s.function.Options)
	if c.file.add(command); s.signed {
		flags.StringVar(&c.file.Minus, "minus", "", "the `COLUMN` of debits to take from the amounts, or COLUMN=VALUE for the rows that are debits")
		addChoice(command, &c.file.Debits, "debits", "how the file writes a debit, if a minus under --minus leaves that in doubt", layout.Positive, layout.Negative)
	}
	command.SetUsageFunc(printUsage)
	for _, name := range s.hidden {
		flags.Lookup(name).Hidden = true
	}
	return command
}

// flag returns the text of a flag, or "" if the subcommand has no such flag.
func (c *problemCommand) flag(name string) string {
	if flag := c.command.Flag(name); flag != nil {
		return flag.Value.String()
	}
	return ""
}

func (c *problemCommand) run(ctx context.Context, path string) error {
	defer c.console.stopProgress()
	reading, err := c.file.options()
	if err != nil {
		return err
	}
	c.amounts.stated = reading.Decimal
	argument, err := c.readFlags()
	if err != nil {
		return err
	}
	reading.WantsCapacity = len(c.arguments) > 0 && argument == ""
	read, err := c.readers(ctx, path, reading)
	if err != nil {
		return err
	}
	problem, err := query.Prepare(c.function, input.Name(path), read, c.options, c.console.watch)
	if err != nil {
		return err
	}
	if argument, err = c.readFlags(); err != nil { // the file may have put a number in doubt
		return err
	}
	if argument = cmp.Or(argument, c.amounts.file.Capacity); argument == "" && reading.WantsCapacity {
		return usagef("--capacity is missing; only a .ukp, .sukp or .kp file, or JSON with that key, brings its own")
	}
	return c.print(ctx, c, problem, cell.OfString(argument))
}

// reader returns the reading of a file for whichever columns a builder wants. The
// rules for feet and inches hold for a length, and those for statements for a
// signed amount. What else the file tells is left in facts.
func (c *problemCommand) reader(ctx context.Context, path string, reading input.Options, facts *layout.Facts) query.Reader {
	return func(_ string, builder *source.Builder) error {
		reading.Builder, reading.Facts, reading.Note = builder, facts, c.console.say
		stdin := c.command.InOrStdin()
		if path == input.Stdin && c.console.prompt(stdin, "items") {
			defer c.console.startProgress()
		} else {
			c.console.startProgress() // a large workbook takes longer to open than to solve
		}
		return input.Read(ctx, path, stdin, reading)
	}
}

// readFlags sets the options, and returns the function's second argument as a plain
// decimal or a JSON array, or "" if no flag gives it.
func (c *problemCommand) readFlags() (argument string, err error) {
	if c.options, err = readOptions(c.command, "", c.function.Options, &c.amounts); err != nil {
		return "", err
	}
	if c.flag("demand") != "" {
		if c.flag("capacity") != "" || c.options.Goal == "solve" {
			return "", usagef("--demand is for a cover, and goes with neither --capacity nor --goal solve")
		}
		c.options.Goal = "cover"
	}
	for _, flag := range c.arguments {
		switch text := c.flag(flag.name); {
		case text != "" && flag.isSource():
			return c.readSecond(flag)
		case text != "":
			return c.amounts.number("--"+flag.name, text)
		case len(c.arguments) == 1 && flag != capacityFlag:
			return "", usagef("--%s is missing", flag.name)
		}
	}
	return "", nil
}
