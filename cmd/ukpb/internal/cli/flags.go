package cli

import (
	"cmp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/charset"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/query"
)

// optionFlags are the options of the SQL functions. The query package checks
// their values; words only feed the shell's completion.
var optionFlags = []struct {
	name, usage string
	words       []string
}{
	{"weight", "the `COLUMN` of weights", nil},
	{"profit", "the `COLUMN` of profits; \"weight\" fills the capacity as fully as possible", nil},
	{"cost", "the `COLUMN` of costs; \"weight\" overshoots the demand as little as possible", nil},
	{"id", "the `COLUMN` of ids", nil},
	{"name", "the `COLUMN` of names", nil},
	{"min-count", "the `COLUMN` of least counts", nil},
	{"max-count", "the `COLUMN` of stock limits", nil},
	{"exact", "require exactly that total weight", nil},
	{"prefer", "`fewest`: among the optima, one with the fewest pieces", []string{"fewest"}},
	{"infeasible", "`error|empty`: with no solution, fail (the default) or print no rows", []string{"error", "empty"}},
	{"goal", "`solve|cover`: the problem to explain; --demand implies cover", []string{"solve", "cover"}},
	{"method", "`auto|paper`: the fast method (the default) or the published one", []string{"auto", "paper"}},
	{"time-limit", "give up after this many `SECONDS`", nil},
	{"memory-limit", "the `BYTES` that the solver may use (default 1 GiB)", nil},
}

// misfits stay out of the help. They are still taken, for a useful error.
var misfits = map[query.Function][]string{query.Solve: {"cost", "goal"}, query.Cover: {"profit", "goal"}}

func addOptions(command *cobra.Command, function query.Function) {
	flags := command.Flags()
	for _, option := range optionFlags {
		if option.name == "exact" {
			flags.Bool(option.name, false, option.usage)
			continue
		}
		flags.String(option.name, "", option.usage)
		complete(command, option.name, option.words...)
	}
	for _, name := range misfits[function] {
		flags.Lookup(name).Hidden = true
	}
}

func readOptions(command *cobra.Command, options *query.Options) error {
	for _, option := range optionFlags {
		if flag := command.Flag(option.name); flag.Changed {
			if err := options.Set(strings.ReplaceAll(option.name, "-", "_"), flag.Value.String()); err != nil {
				return err
			}
		}
	}
	return nil
}

// fileFlags settle what a file leaves open.
type fileFlags struct {
	input.Options
	decimal, delimiter, encoding string
}

var delimiters = map[string]string{"comma": ",", "semicolon": ";", "tab": "\t", `\t`: "\t", "pipe": "|"}

func (f *fileFlags) add(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.Table, "table", "", "the `NAME` of a SQLite table or view, or of a JSON key, that holds the items")
	flags.StringVar(&f.Sheet, "sheet", "", "the `NAME` or number of the sheet that holds the items")
	addChoice(command, &f.decimal, "decimal", "the decimal mark, where 1,200 or 1.200 could mean two things", "point", "comma")
	addChoice(command, &f.Totals, "totals", "what to do with rows that look like totals", input.SkipTotals, input.KeepTotals)
	flags.Var(&f.Skip, "skip", "leave out these lines, as in 2,10-12,40-")
	flags.StringVar(&f.delimiter, "delimiter", "", "the `CHARACTER` between cells, or tab (default: detected)")
	flags.StringVar(&f.encoding, "encoding", "", "the `NAME` of the text's encoding, such as shift_jis (default: detected)")
	for _, name := range []string{"table", "sheet", "skip"} {
		complete(command, name)
	}
	complete(command, "delimiter", "comma", "semicolon", "tab", "pipe")
	complete(command, "encoding", "utf-8", "utf-16le", "windows-1250", "windows-1251", "windows-1252", "macintosh", "shift_jis", "gbk", "big5", "euc-kr")
}

func (f *fileFlags) options() (options input.Options, err error) {
	options = f.Options
	options.Decimal = map[string]numeral.Mark{"point": numeral.Point, "comma": numeral.Comma}[f.decimal]
	if delimiter := cmp.Or(delimiters[f.delimiter], f.delimiter); delimiter != "" {
		if len(delimiter) > 1 || strings.ContainsAny(delimiter, "\"\r\n") {
			return options, usagef("--delimiter must be one ASCII character other than a quote, or tab, not %q", delimiter)
		}
		options.Delimiter = delimiter[0]
	}
	if f.encoding != "" {
		if options.Encoding, err = charset.Lookup(f.encoding); err != nil {
			return options, usagef("--encoding: %w", err)
		}
	}
	return options, nil
}
