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
			command.Flags().Var(new(repeated), name, option.Help)
		default:
			command.Flags().String(name, "", option.Help)
		}
		complete(command, name, option.Words...)
	}
}

// readOptions returns the options that the flags give. A kerf, a trim, and the bound of
// --at-most or --at-least, is read as [amounts] reads it.
func readOptions(command *cobra.Command, prefix string, keys []string, a *amounts) (options catalog.Options, err error) {
	for _, key := range keys {
		flag := command.Flag(prefix + flagName(key))
		if !flag.Changed || catalog.Lookup(key).Nested != nil {
			continue
		}
		texts := []string{flag.Value.String()}
		if all, ok := flag.Value.(*repeated); ok {
			texts = slices.Clone(*all)
		}
		for i, text := range texts {
			sign := strings.LastIndexByte(text, '=') + 1
			_, isNumber := numeral.Parse([]byte(text[sign:]))
			if sign > 0 && ((key == "at_most" || key == "at_least") && !strings.Contains(text[sign:], ":") || key == "at_most/bin" && isNumber) {
				bound, err := a.number(catalog.Flag(key)+" "+cell.Label(text[:sign-1]), text[sign:])
				if err != nil {
					return options, err
				}
				texts[i] = text[:sign] + bound
			} else if key == "kerf" || key == "trim" {
				if texts[i], err = a.length(catalog.Flag(key), text); err != nil {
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

// single is a flag that has one value, and refuses another.
type single struct {
	pflag.Value
	flag *pflag.Flag
}

// otherTotals maps the flags that users repeat for a second total to the one that they need.
var otherTotals = map[string]string{"capacity": "--at-most", "weight": "--at-most", "demand": "--at-least"}

func (s single) Set(text string) error {
	before := s.String()
	if err := s.Value.Set(text); err != nil || !s.flag.Changed || s.String() == before {
		return err
	}
	if flag := otherTotals[s.flag.Name]; flag != "" {
		return fmt.Errorf("it is already given as %s; to bound another column too, use %s COLUMN=BOUND", cell.Quote(before), flag)
	}
	return fmt.Errorf("it is already given as %s, and takes one value", cell.Quote(before))
}

// refuseRepeats makes a [single] of each of the command's flags that does not
// gather its values.
func refuseRepeats(command *cobra.Command) {
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		if flag.Value.Type() != "stringArray" {
			flag.Value = single{flag.Value, flag}
		}
	})
}

func flagName(key string) string { return strings.TrimPrefix(catalog.Flag(key), "--") }
