package query

import (
	"strings"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// spell writes an option as the user would, for the advice in an error. With no
// value, it writes just the name. A value for a group's bound is as in its flag.
func (p *Problem) spell(key, value string) string { return p.nest(key, p.spellAlone(key, value)) }

// nest makes an option one of the second source, if that is what p reads.
func (p *Problem) nest(key, option string) string {
	switch owner := p.function.owner; {
	case owner == "" || key == "at_most" || key == "by":
		return option
	case p.flags:
		return "--" + owner + option[1:]
	case option == key:
		return key + " in the option " + owner
	default:
		return `{"` + owner + `":` + option + `}`
	}
}

func (p *Problem) spellAlone(key, value string) string {
	switch column, bound, _ := strings.Cut(value, "="); {
	case p.flags && value == "":
		return catalog.Flag(key)
	case p.flags && strings.ContainsAny(value, `()[]<>&|;*?#'$`): // a shell would act on these
		return catalog.Flag(key) + " " + cell.Quote(value)
	case p.flags:
		return catalog.Flag(key) + " " + cell.Label(value)
	case value == "":
		return key
	case key == "at_most":
		return `{"at_most":{` + cell.Quote(column) + `:` + cell.Quote(bound) + `}}`
	case key == "at_most_per":
		return `{"` + key + `":{` + cell.Quote(column) + `:` + bound + `}}`
	default:
		return `{"` + key + `":` + cell.Quote(value) + `}`
	}
}

// spellWhere writes the option that reads only the rows with one of the values.
func (p *Problem) spellWhere(column string, values []string) string {
	parts := make([]string, len(values))
	for i, value := range values {
		if parts[i] = cell.Quote(value); p.flags {
			parts[i] = p.spell("where", column+"="+value)
		}
	}
	if p.flags {
		return strings.Join(parts, " ")
	}
	list := strings.Join(parts, ",")
	if len(parts) > 1 {
		list = "[" + list + "]"
	}
	return p.nest("where", `{"where":{`+cell.Quote(column)+`:`+list+`}}`)
}
