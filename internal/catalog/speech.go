package catalog

import (
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/cell"
)

// A Speech writes options as the user would, for the advice in an error.
type Speech struct {
	// Flags tells that the options came as the command's flags.
	Flags bool
	// Owner is, for a second source, the name of its argument, and of the option
	// that holds its own.
	Owner string
}

// Flag returns the command's flag for an option's key: --max-count for max_count.
func Flag(key string) string { return "--" + strings.ReplaceAll(KeyOf(key), "_", "-") }

// Spell writes an option, or with no value just its name. A value for a column's
// bound is as in its flag.
func (s Speech) Spell(key, value string) string {
	if key == "at_most" || key == "by" { // only the call has these
		s.Owner = ""
	}
	flag := Flag(strings.TrimPrefix(s.Owner+"_"+key, "_"))
	switch column, bound, _ := strings.Cut(value, "="); {
	case s.Flags && value == "":
		return flag
	case s.Flags && strings.ContainsAny(value, `()[]<>&|;*?#'$`): // a shell would act on these
		return flag + " " + cell.Quote(value)
	case s.Flags:
		return flag + " " + cell.Label(value)
	case value == "" && s.Owner != "":
		return key + " in the option " + s.Owner
	case value == "":
		return key
	case key == "at_most":
		return nest(cell.Quote(bound), key, column)
	case key == "at_most_per":
		return nest(bound, key, column)
	default:
		return nest(cell.Quote(value), s.Owner, key)
	}
}

// SpellWhere writes the option that reads only the rows with one of the values.
func (s Speech) SpellWhere(column string, values []string) string {
	parts := make([]string, len(values))
	for i, value := range values {
		if parts[i] = cell.Quote(value); s.Flags {
			parts[i] = s.Spell("where", column+"="+value)
		}
	}
	switch {
	case s.Flags:
		return strings.Join(parts, " ")
	case len(parts) == 1:
		return nest(parts[0], s.Owner, "where", column)
	default:
		return nest("["+strings.Join(parts, ",")+"]", s.Owner, "where", column)
	}
}

// nest puts JSON in an object for each key that is not empty, the first outermost.
func nest(json string, keys ...string) string {
	for _, key := range slices.Backward(keys) {
		if key != "" {
			json = "{" + cell.Quote(key) + ":" + json + "}"
		}
	}
	return json
}
