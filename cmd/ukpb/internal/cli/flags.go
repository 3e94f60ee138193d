package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// addOptions gives the command a flag for each option, after a prefix. The catalog
// checks their values.
func addOptions(command *cobra.Command, prefix string, keys []string) {
	for _, key := range keys {
		option, name := catalog.Lookup(key), prefix+flagName(key)
		switch {
		case option.Nested != nil:
			continue
		case option.Switch:
			command.Flags().Bool(name, false, option.Help)
			continue
		case option.Repeats:
			command.Flags().StringArray(name, nil, option.Help)
		default:
			command.Flags().String(name, "", option.Help)
		}
		complete(command, name, option.Words...)
	}
}

// A choice is a flag that takes one of a few words.
type choice struct {
	set   func(word string)
	words []string
}

func (c choice) String() string { return "" }

func (c choice) Type() string { return strings.Join(c.words, "|") }

func (c choice) Set(word string) error {
	if c.set(strings.ToLower(word)); !slices.Contains(c.words, strings.ToLower(word)) {
		return fmt.Errorf("use %s", strings.Join(c.words, " or "))
	}
	return nil
}

func addChoice(command *cobra.Command, name, usage string, set func(word string), words ...string) {
	command.Flags().Var(choice{set, words}, name, usage)
	complete(command, name, words...)
}

const formatSVG = "svg"

func addFormat(command *cobra.Command, format *string, draws bool) {
	formats := []string{output.Aligned, output.CSV, output.JSON}
	if *format = output.Aligned; draws {
		formats = append(formats, formatSVG)
	}
	addChoice(command, "format", "how to print the rows (default table)", func(word string) { *format = word }, formats...)
}

// complete has the shell offer words, and no files, as a flag's value.
func complete(command *cobra.Command, flag string, words ...string) {
	// This fails only for a flag that is missing or was registered before.
	cobra.CheckErr(command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}

// single is a flag that has one value, and refuses another.
type single struct {
	pflag.Value
	flag  *pflag.Flag
	given string
}

// otherTotals maps the flags that users repeat for a second total to the one that they need.
var otherTotals = map[string]string{"capacity": "--at-most", "weight": "--at-most", "demand": "--at-least"}

func (s *single) Set(text string) error {
	if !s.flag.Changed || text == s.given {
		s.given = text
		return s.Value.Set(text)
	}
	if flag := otherTotals[s.flag.Name]; flag != "" {
		return fmt.Errorf("it is already given as %s; to bound another column too, use %s COLUMN=BOUND", cell.Quote(s.given), flag)
	}
	return fmt.Errorf("it is already given as %s, and takes one value", cell.Quote(s.given))
}

// refuseRepeats makes a [single] of each of the command's flags that does not
// gather its values.
func refuseRepeats(command *cobra.Command) {
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Value.Type() != "stringArray" && !strings.HasSuffix(flag.Name, "skip") {
			flag.Value = &single{Value: flag.Value, flag: flag}
		}
	})
}

func flagName(key string) string { return strings.TrimPrefix(catalog.Flag(key), "--") }
