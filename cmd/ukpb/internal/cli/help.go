package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

type flagGroup struct{ title, flags string }

// flagGroups are in the order of the help. The one without flags takes all the rest.
var flagGroups = []flagGroup{
	{"Common flags", "capacity demand target stock bins parts payments by max-count kerf trim exact tolerance top where format help"},
	{"Which column is which", "weight profit cost amount minus debits length quantity min-count id name ignore"},
	{"More limits and rules", ""},
	{"Reading the file", "table sheet columns decimal totals hidden skip delimiter encoding"},
	{"Reading a file of stock, bins or payments", "stock- bins- payments-"},
	{"The search", "minimize prefer goal infeasible method time-limit memory-limit"},
}

// printUsage is cobra's usage, with the flags in groups.
func printUsage(command *cobra.Command) error {
	out := command.OutOrStderr()
	fmt.Fprintf(out, "Usage:\n  %s\n\nExamples:\n%s\n", command.UseLine(), command.Example)
	for _, group := range flagGroups {
		flags := &pflag.FlagSet{}
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			isIn := func(name string) bool {
				return name == flag.Name || strings.HasSuffix(name, "-") && strings.HasPrefix(flag.Name, name)
			}
			home := slices.IndexFunc(flagGroups, func(g flagGroup) bool { return slices.ContainsFunc(strings.Fields(g.flags), isIn) })
			if home < 0 && group.flags == "" || home >= 0 && flagGroups[home] == group {
				flags.AddFlag(flag)
			}
		})
		if flags.HasAvailableFlags() {
			fmt.Fprintf(out, "\n%s:\n%s", group.title, flags.FlagUsages())
		}
	}
	return nil
}
