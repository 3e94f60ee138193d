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

// fileFlags settle what one file leaves open.
func fileFlags(prefix, holds string) []flag {
	return []flag{
		{name: prefix + "table", usage: "the `NAME` of a SQLite table or view, or of a JSON key, that holds the " + holds},
		{name: prefix + "sheet", usage: "the `NAME` or number of the sheet that holds the " + holds},
		{name: prefix + "columns", usage: "the `NAMES` of the columns of a file with no header, as in id,profit,weight"},
		{name: prefix + "skip", usage: "leave out these `LINES`, as in 2,10-12,40-, or with bad every bad row", words: []string{"bad"}, repeats: true},
		{name: prefix + "delimiter", usage: "the `CHARACTER` between cells, or tab (default: detected)", words: []string{"comma", "semicolon", "tab", "pipe"}},
	}
}

// These hold for a second file too.
var (
	sharedFlags = []flag{
		choice("decimal", "the decimal mark, where 1,200 or 1.200 could mean two things", "point", "comma"),
		choice("totals", "what to do with rows that look like totals", layout.Skip, layout.Keep),
		choice("hidden", "what to do with the rows that a sheet hides", layout.Skip, layout.Keep),
		{
			name: "encoding", usage: "the `NAME` of the text's encoding, such as windows-1252 (default: UTF-8)",
			words: strings.Fields("utf-8 utf-16le windows-1250 windows-1251 windows-1252 macintosh shift_jis gbk big5 euc-kr"),
		},
	}
	statementFlags = []flag{
		{name: "minus", usage: "the `COLUMN` of debits to take from the amounts, or COLUMN=VALUE for the rows that are debits"},
		choice("debits", "how the file writes a debit, if a minus under --minus leaves that in doubt", layout.Positive, layout.Negative),
	}
)

var delimiters = map[string]string{"comma": ",", "semicolon": ";", "tab": "\t", `\t`: "\t", "pipe": "|"}

// fileOptions reads the flags of the file that has a prefix.
func fileOptions(command *cobra.Command, prefix string) (o input.Options, err error) {
	o.Table, o.Sheet = value(command, prefix+"table"), value(command, prefix+"sheet")
	o.Totals, o.Hidden, o.Minus, o.Debits = value(command, "totals"), value(command, "hidden"), value(command, "minus"), value(command, "debits")
	o.Decimal = map[string]numeral.Mark{"point": numeral.Point, "comma": numeral.Comma}[value(command, "decimal")]
	if names := value(command, prefix+"columns"); names != "" {
		o.Names = strings.Split(names, ",")
	}
	if name := value(command, prefix+"delimiter"); name != "" {
		delimiter := cmp.Or(delimiters[name], name)
		if o.Delimiter = delimiter[0]; len(delimiter) > 1 || delimiter[0] >= utf8.RuneSelf || strings.ContainsAny(delimiter, "\"\r\n") {
			return o, usagef("--%sdelimiter must be one ASCII character other than a quote, or tab, not %q", prefix, delimiter)
		}
	}
	if err := o.Skip.Set(value(command, prefix+"skip")); err != nil {
		return o, usagef("--%sskip: %v", prefix, err)
	}
	if name := value(command, "encoding"); name != "" {
		if o.Encoding, err = htmlindex.Get(name); err != nil {
			return o, usagef("--encoding %q is unknown; try utf-8, utf-16le, windows-1252, windows-1250, shift_jis or gbk", name)
		}
	}
	return o, nil
}
