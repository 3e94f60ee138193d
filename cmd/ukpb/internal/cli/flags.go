package cli

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// A flag keeps what the user gives it, for [given] to read.
type flag struct {
	name, usage string
	// words are what the shell offers, and if it is a choice, all that the flag takes.
	words []string
	// A flag that repeats keeps every value, and any other refuses a second one.
	isChoice, isSwitch, isPath, repeats bool
	texts                               []string
}

// add gives the command its own copy of each flag.
func add(command *cobra.Command, flags ...flag) {
	for _, f := range flags {
		if added := command.Flags().VarPF(&f, f.name, "", f.usage); f.isSwitch {
			added.NoOptDefVal = "true"
		} else if !f.isPath {
			// This fails only for a flag that was registered before.
			cobra.CheckErr(command.RegisterFlagCompletionFunc(f.name, cobra.FixedCompletions(f.words, cobra.ShellCompDirectiveNoFileComp)))
		}
	}
}

// given returns the values of a flag, if the command has it.
func given(command *cobra.Command, name string) []string {
	if f := command.Flag(name); f != nil {
		return slices.Clone(f.Value.(*flag).texts)
	}
	return nil
}

// value is [given] as one text, which may be empty.
func value(command *cobra.Command, name string) string {
	return strings.Join(given(command, name), ",")
}

func (f *flag) String() string { return strings.Join(f.texts, " ") }

// Type names the value in the help, and tells completion whether to offer the flag again.
func (f *flag) Type() string {
	switch {
	case f.isSwitch:
		return "bool"
	case f.repeats:
		return "stringArray"
	default:
		return strings.Join(f.words, "|")
	}
}

// otherTotals maps the flags that users repeat for a second total to the one that they need.
var otherTotals = map[string]string{"capacity": "--at-most", "weight": "--at-most", "demand": "--at-least"}

func (f *flag) Set(text string) error {
	if on, err := strconv.ParseBool(text); f.isSwitch && err == nil {
		text = strconv.FormatBool(on)
	} else if f.isChoice {
		text = strings.ToLower(text)
	}
	switch {
	case f.isChoice && !slices.Contains(f.words, text):
		return fmt.Errorf("use %s", strings.Join(f.words, " or "))
	case f.repeats || f.texts == nil:
		f.texts = append(f.texts, text)
	case text != f.texts[0] && otherTotals[f.name] != "":
		return fmt.Errorf("it is already given as %s; to bound another column too, use %s COLUMN=BOUND", cell.Quote(f.texts[0]), otherTotals[f.name])
	case text != f.texts[0]:
		return fmt.Errorf("it is already given as %s, and takes one value", cell.Quote(f.texts[0]))
	}
	return nil
}

func choice(name, usage string, words ...string) flag {
	return flag{name: name, usage: usage, words: words, isChoice: true}
}

const formatSVG = "svg"

func formatFlag(more ...string) flag {
	return choice("format", "how to print the rows (default table)", append([]string{output.Aligned, output.CSV, output.JSON}, more...)...)
}

// optionFlags returns a flag for each option, after a prefix. The catalog checks their values.
func optionFlags(prefix string, keys []string) (flags []flag) {
	for _, key := range keys {
		if o := catalog.Lookup(key); o.Nested == nil {
			flags = append(flags, flag{name: prefix + flagName(key), usage: o.Help, words: o.Words, isSwitch: o.Switch, repeats: o.Repeats})
		}
	}
	return flags
}

func flagName(key string) string { return strings.TrimPrefix(catalog.Flag(key), "--") }
