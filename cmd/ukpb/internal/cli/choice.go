package cli

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/internal/cell"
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

func write(w io.Writer, table *output.Table, format string) error {
	switch format {
	case formatCSV:
		return output.WriteCSV(w, table)
	case formatJSON:
		return table.WriteJSON(w)
	default:
		return table.WriteAligned(w)
	}
}

// write prints the rows of an answer. A table is in the words of the file.
func (c *problemCommand) write(table *output.Table) error {
	if c.format == formatTable {
		c.writeRoles()
		table.Rename(c.header)
	}
	return write(c.command.OutOrStdout(), table, c.format)
}

// header returns the file's name for a column of the answer, or for its total.
func (c *problemCommand) header(column string) string {
	for _, role := range c.amounts.file.Roles {
		if role.Column != "" && role.Key == column {
			return role.Column
		} else if role.Column != "" && role.Column != role.Key && "total_"+role.Key == column {
			return "total " + role.Column
		}
	}
	return column
}

// writeRoles prints the line that says which column had which role.
func (c *problemCommand) writeRoles() {
	var roles []string
	for _, role := range c.amounts.file.Roles {
		roles = append(roles, role.Key+" = "+cmp.Or(role.Constant, cell.Label(role.Column)))
	}
	if roles != nil {
		fmt.Fprintf(c.command.OutOrStdout(), "Columns: %s\n\n", output.Safe(strings.Join(roles, ", ")))
	}
}
