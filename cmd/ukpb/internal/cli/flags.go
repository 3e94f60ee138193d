package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// addOptions gives the command a flag for each key. The catalog checks their values.
func addOptions(command *cobra.Command, keys []string) {
	for _, key := range keys {
		option, name := catalog.Lookup(key), flagName(key)
		switch {
		case option.Switch:
			command.Flags().Bool(name, false, option.Help)
			continue
		case option.Repeats:
			command.Flags().Var(new(repeated), name, option.Help)
		default:
			command.Flags().String(name, "", option.Help)
		}
		complete(command, name, option.Words...)
	}
}

// readOptions returns the options that the flags give. A kerf, and the bound of
// --at-most or --at-least, is read as a capacity is: see [readAmount].
func readOptions(command *cobra.Command, keys []string, stated numeral.Mark, decimalComma bool) (options catalog.Options, err error) {
	for _, key := range keys {
		flag := command.Flag(flagName(key))
		if !flag.Changed {
			continue
		}
		texts := []string{flag.Value.String()}
		if all, ok := flag.Value.(*repeated); ok {
			texts = slices.Clone(*all)
		}
		for i, text := range texts {
			if sign := strings.LastIndexByte(text, '=') + 1; sign > 0 && (key == "at_most" || key == "at_least") {
				bound, err := readAmount(catalog.Flag(key)+" "+cell.Label(text[:sign-1]), text[sign:], stated, decimalComma)
				if err != nil {
					return options, err
				}
				texts[i] = text[:sign] + bound
			} else if key == "kerf" {
				if texts[i], err = readAmount(catalog.Flag(key), text, stated, decimalComma); err != nil {
					return options, err
				}
			}
		}
		if err := options.Set(key, texts...); err != nil {
			return options, usageError{error: err}
		}
	}
	return options, nil
}

// repeated is a flag that keeps every value that it is given.
type repeated []string

func (r *repeated) String() string { return strings.Join(*r, " ") }

func (r *repeated) Type() string { return "stringArray" }

func (r *repeated) Set(text string) error {
	*r = append(*r, text)
	return nil
}

// single is a flag that has one value, and says so when it is given another.
type single struct {
	pflag.Value
	flag    *pflag.Flag
	console *console
}

func (s single) Set(text string) error {
	before := s.String()
	err := s.Value.Set(text)
	if err == nil && s.flag.Changed && s.String() != before {
		s.console.say(fmt.Sprintf("--%s is given twice, as %s and as %s; the last counts", s.flag.Name, cell.Quote(before), cell.Quote(s.String())))
	}
	return err
}

// noteRepeats makes a [single] of each of the command's flags that does not
// gather its values.
func noteRepeats(command *cobra.Command, console *console) {
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Value.Type() != "stringArray" {
			flag.Value = single{flag.Value, flag, console}
		}
	})
}

func flagName(key string) string { return strings.TrimPrefix(catalog.Flag(key), "--") }
