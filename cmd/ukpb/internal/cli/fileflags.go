package cli

import (
	"cmp"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
)

// fileFlags settle what a file leaves open.
type fileFlags struct {
	input.Options
	decimal, delimiter, encoding, columns string
	skip                                  repeated
}

var delimiters = map[string]string{"comma": ",", "semicolon": ";", "tab": "\t", `\t`: "\t", "pipe": "|"}

func (f *fileFlags) add(command *cobra.Command) {
	flags := command.Flags()
	flags.StringVar(&f.Table, "table", "", "the `NAME` of a SQLite table or view, or of a JSON key, that holds the items")
	flags.StringVar(&f.Sheet, "sheet", "", "the `NAME` or number of the sheet that holds the items")
	flags.StringVar(&f.columns, "columns", "", "the `NAMES` of the columns of a file with no header, as in id,profit,weight")
	addChoice(command, &f.decimal, "decimal", "the decimal mark, where 1,200 or 1.200 could mean two things", "point", "comma")
	addChoice(command, &f.Totals, "totals", "what to do with rows that look like totals", layout.Skip, layout.Keep)
	addChoice(command, &f.Hidden, "hidden", "what to do with the rows that a sheet hides", layout.Skip, layout.Keep)
	flags.Var(&f.skip, "skip", "leave out these `LINES`, as in 2,10-12,40-, or with bad every bad row")
	flags.StringVar(&f.delimiter, "delimiter", "", "the `CHARACTER` between cells, or tab (default: detected)")
	flags.StringVar(&f.encoding, "encoding", "", "the `NAME` of the text's encoding, such as windows-1252 (default: UTF-8)")
	for _, name := range []string{"table", "sheet", "columns"} {
		complete(command, name)
	}
	complete(command, "skip", "bad")
	complete(command, "delimiter", "comma", "semicolon", "tab", "pipe")
	complete(command, "encoding", "utf-8", "utf-16le", "windows-1250", "windows-1251", "windows-1252", "macintosh", "shift_jis", "gbk", "big5", "euc-kr")
}

func (f *fileFlags) options() (options input.Options, err error) {
	options = f.Options
	options.Decimal = map[string]numeral.Mark{"point": numeral.Point, "comma": numeral.Comma}[f.decimal]
	if delimiter := cmp.Or(delimiters[f.delimiter], f.delimiter); delimiter != "" {
		if len(delimiter) > 1 || delimiter[0] >= utf8.RuneSelf || strings.ContainsAny(delimiter, "\"\r\n") {
			return options, usagef("--delimiter must be one ASCII character other than a quote, or tab, not %q", delimiter)
		}
		options.Delimiter = delimiter[0]
	}
	for part := range strings.FieldsFuncSeq(strings.Join(f.skip, ","), func(r rune) bool { return r == ',' }) {
		if part == "bad" {
			options.SkipBad = true
		} else if err := options.Skip.Set(part); err != nil {
			return options, usagef("--skip: %w", err)
		}
	}
	if f.columns != "" {
		options.Names = strings.Split(f.columns, ",")
	}
	if f.encoding != "" {
		if options.Encoding, err = htmlindex.Get(f.encoding); err != nil {
			return options, usagef("--encoding %q is unknown; try utf-8, utf-16le, windows-1252, windows-1250, shift_jis or gbk", f.encoding)
		}
	}
	return options, nil
}
