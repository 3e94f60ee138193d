package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// A choice is a flag that takes one of a few words.
type choice struct {
	value *string
	words []string
}

func (c choice) String() string { return *c.value }

func (c choice) Type() string { return strings.Join(c.words, "|") }

func (c choice) Set(word string) error {
	word = strings.ToLower(word)
	if !slices.Contains(c.words, word) {
		return fmt.Errorf("use %s", strings.Join(c.words, " or "))
	}
	*c.value = word
	return nil
}

func addChoice(command *cobra.Command, value *string, name, usage string, words ...string) {
	command.Flags().Var(choice{value: value, words: words}, name, usage)
	complete(command, name, words...)
}

// complete has the shell offer words, and no files, as a flag's value.
func complete(command *cobra.Command, flag string, words ...string) {
	// This fails only for a flag that is missing or was registered before.
	cobra.CheckErr(command.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(words, cobra.ShellCompDirectiveNoFileComp)))
}

const (
	formatTable = "table"
	formatCSV   = "csv"
	formatJSON  = "json"
	formatSVG   = "svg"
)

func addFormat(command *cobra.Command, format *string, more ...string) {
	*format = formatTable
	addChoice(command, format, "format", "how to print the rows", append([]string{formatTable, formatCSV, formatJSON}, more...)...)
}
