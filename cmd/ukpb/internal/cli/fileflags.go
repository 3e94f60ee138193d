package cli

import (
	"cmp"
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"golang.org/x/text/encoding/htmlindex"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
)

var delimiters = map[string]string{"comma": ",", "semicolon": ";", "tab": "\t", `\t`: "\t", "pipe": "|"}

// addParsed adds a flag whose text, unless it is empty, goes to set.
func addParsed(command *cobra.Command, name, usage string, set func(text string) error, offered ...string) {
	command.Flags().Func(name, usage, func(text string) error {
		if text == "" {
			return nil
		}
		return set(text)
	})
	complete(command, name, offered...)
}

// addFileFlags adds those that settle what one file leaves open.
func addFileFlags(command *cobra.Command, o *input.Options, prefix, holds string) {
	command.Flags().StringVar(&o.Table, prefix+"table", "", "the `NAME` of a SQLite table or view, or of a JSON key, that holds the "+holds)
	command.Flags().StringVar(&o.Sheet, prefix+"sheet", "", "the `NAME` or number of the sheet that holds the "+holds)
	complete(command, prefix+"table")
	complete(command, prefix+"sheet")
	addParsed(command, prefix+"columns", "the `NAMES` of the columns of a file with no header, as in id,profit,weight", func(text string) error {
		o.Names = strings.Split(text, ",")
		return nil
	})
	addParsed(command, prefix+"skip", "leave out these `LINES`, as in 2,10-12,40-, or with bad every bad row", o.Skip.Set, "bad")
	addParsed(command, prefix+"delimiter", "the `CHARACTER` between cells, or tab (default: detected)", func(text string) error {
		text = cmp.Or(delimiters[text], text)
		if o.Delimiter = text[0]; len(text) > 1 || text[0] >= utf8.RuneSelf || strings.ContainsAny(text, "\"\r\n") {
			return errors.New("use one ASCII character other than a quote, or tab")
		}
		return nil
	}, "comma", "semicolon", "tab", "pipe")
}

// addSharedFlags adds those that hold for a second file too.
func addSharedFlags(command *cobra.Command, o *input.Options, signed bool) {
	marks := map[string]numeral.Mark{"point": numeral.Point, "comma": numeral.Comma}
	addChoice(command, "decimal", "the decimal mark, where 1,200 or 1.200 could mean two things", func(word string) { o.Decimal = marks[word] }, "point", "comma")
	addChoice(command, "totals", "what to do with rows that look like totals", func(word string) { o.Totals = word }, layout.Skip, layout.Keep)
	addChoice(command, "hidden", "what to do with the rows that a sheet hides", func(word string) { o.Hidden = word }, layout.Skip, layout.Keep)
	addParsed(command, "encoding", "the `NAME` of the text's encoding, such as windows-1252 (default: UTF-8)", func(name string) (err error) {
		if o.Encoding, err = htmlindex.Get(name); err != nil {
			return errors.New("it is unknown; try utf-8, utf-16le, windows-1252, windows-1250, shift_jis or gbk")
		}
		return nil
	}, "utf-8", "utf-16le", "windows-1250", "windows-1251", "windows-1252", "macintosh", "shift_jis", "gbk", "big5", "euc-kr")
	if signed {
		command.Flags().StringVar(&o.Minus, "minus", "", "the `COLUMN` of debits to take from the amounts, or COLUMN=VALUE for the rows that are debits")
		addChoice(command, "debits", "how the file writes a debit, if a minus under --minus leaves that in doubt", func(word string) { o.Debits = word }, layout.Positive, layout.Negative)
	}
}
