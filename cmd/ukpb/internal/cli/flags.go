package cli

import (
	"strings"

	"github.com/spf13/cobra"

	"github.com/ukpb/ukpb/internal/catalog"
)

// addOptions gives the command a flag for each key. The catalog checks their values.
func addOptions(command *cobra.Command, keys []string) {
	for _, key := range keys {
		if option := catalog.Lookup(key); option.Switch {
			command.Flags().Bool(flagName(key), false, option.Help)
		} else {
			command.Flags().String(flagName(key), "", option.Help)
			complete(command, flagName(key), option.Words...)
		}
	}
}

func readOptions(command *cobra.Command, keys []string) (options catalog.Options, err error) {
	for _, key := range keys {
		if flag := command.Flag(flagName(key)); flag.Changed {
			if err := options.Set(key, flag.Value.String()); err != nil {
				return options, usageError{error: err}
			}
		}
	}
	return options, nil
}

func flagName(key string) string { return strings.TrimPrefix(catalog.Flag(key), "--") }
