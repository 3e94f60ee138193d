package cli

import (
	"bufio"
	"cmp"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/internal/source"
)

// A call is one run of a subcommand.
type call struct {
	subcommand
	command *cobra.Command
	console *console
	out     *bufio.Writer
	// These hold flags.
	format  string
	options catalog.Options
	file    input.Options
	second  secondFile
	// amounts reads the numbers in flags, and holds the facts of FILE once that is read.
	amounts amounts

	problem  *query.Problem
	argument cell.Value
}

func (c *call) addFlags() {
	c.command.SetUsageFunc(printUsage)
	c.command.Flags().SortFlags = false
	own := slices.Concat(c.arguments, []flag{formatFlag(c.formats...)}, optionFlags("", c.function.Options), c.more)
	add(c.command, slices.Concat(own, fileFlags("", "items"), sharedFlags)...)
	if len(c.arguments) == 1 && c.arguments[0].isPath {
		name := c.arguments[0].name
		c.second.flag = name
		add(c.command, append(optionFlags(name+"-", catalog.Lookup(name).Nested), fileFlags(name+"-", name)...)...)
	}
	for _, name := range c.hidden {
		c.command.Flag(name).Hidden = true
	}
}

func (c *call) run(_ *cobra.Command, args []string) error {
	if len(args) != 1 {
		return usagef("expected one FILE, or - for standard input, and got %d", len(args))
	}
	defer c.console.stopProgress()
	var badFirst, badSecond error
	c.file, badFirst = fileOptions(c.command, "")
	c.second.file, badSecond = fileOptions(c.command, c.second.flag+"-")
	c.format, c.amounts.stated = cmp.Or(value(c.command, "format"), output.Aligned), c.file.Decimal
	argument, err := c.readFlags()
	if err = cmp.Or(badFirst, badSecond, err); err != nil {
		return err
	} else if args[0] == input.Stdin && c.second.path == input.Stdin {
		return usagef("FILE and --%s cannot both be standard input", c.second.flag)
	}
	c.file.WantsCapacity = len(c.arguments) > 0 && argument == ""
	if c.problem, err = query.Prepare(c.function, input.Name(args[0]), c.reader(args[0]), c.options, c.console.watch); err != nil {
		return err
	}
	if argument, err = c.readFlags(); err != nil { // the file may have put a number in doubt
		return err
	}
	if argument = cmp.Or(argument, c.amounts.file.Capacity); argument == "" && c.file.WantsCapacity {
		return usagef("--capacity is missing; only a .ukp, .sukp or .kp file, or JSON with that key, brings its own")
	}
	c.argument = cell.OfString(argument)
	err = c.print(c)
	return cmp.Or(c.out.Flush(), err)
}

// read gives a builder the columns that it wants from a file. The rules for feet
// and inches hold for a length, and those for statements for a signed amount. What
// else the file tells is left in facts.
func (c *call) read(path string, options input.Options, builder *source.Builder, facts *layout.Facts) error {
	options.Builder, options.Facts, options.Note = builder, facts, c.console.say
	if path == input.Stdin && isTerminal(c.console.prompt("items")) {
		defer c.console.startProgress()
	} else {
		c.console.startProgress() // a large workbook takes longer to open than to solve
	}
	return input.Read(c.command.Context(), path, c.console.in, options)
}

// readFlags sets the options, and returns the function's second argument as a plain
// decimal or a JSON array, or "" if no flag gives it.
func (c *call) readFlags() (argument string, err error) {
	if c.options, err = c.readOptions("", c.function.Options); err != nil {
		return "", err
	}
	if value(c.command, "demand") != "" {
		if value(c.command, "capacity") != "" || c.options.Goal == "solve" {
			return "", usagef("--demand is for a cover, and goes with neither --capacity nor --goal solve")
		}
		c.options.Goal = "cover"
	}
	for _, f := range c.arguments {
		switch text := value(c.command, f.name); {
		case text != "" && f.isPath:
			return c.readSecond(given(c.command, f.name))
		case text != "":
			return c.amounts.number("--"+f.name, text)
		case len(c.arguments) == 1 && f.name != capacityFlag.name:
			return "", usagef("--%s is missing", f.name)
		}
	}
	return "", nil
}

// readOptions returns the options that the flags give, after a prefix.
func (c *call) readOptions(prefix string, keys []string) (options catalog.Options, err error) {
	for _, key := range keys {
		texts := given(c.command, prefix+flagName(key))
		if texts == nil || catalog.Lookup(key).Nested != nil {
			continue
		}
		for i, text := range texts {
			if texts[i], err = c.amounts.option(key, text); err != nil {
				return options, err
			}
		}
		if err := options.Set(key, texts...); err != nil {
			return options, usagef("%v", err)
		}
	}
	return options, nil
}
