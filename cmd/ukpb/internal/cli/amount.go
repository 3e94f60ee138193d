package cli

import (
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/cell"
)

// argument returns the function's second argument as a plain decimal or a JSON
// array, or NULL if it has none.
func (c *problemCommand) argument(file input.Facts, stated numeral.Mark) (cell.Value, error) {
	for _, flag := range c.arguments {
		if text := c.flag(flag.name); flag == stockFlag && strings.ContainsAny(text, "[{") {
			return cell.OfString(text), nil
		} else if text != "" {
			amount, err := readAmount("--"+flag.name, text, stated, file.DecimalComma)
			return cell.OfString(amount), err
		}
	}
	switch {
	case len(c.arguments) == 0:
		return cell.Value{}, nil
	case file.Capacity != "":
		return cell.OfString(file.Capacity), nil
	default:
		return cell.Value{}, usagef("--capacity is missing; only a .ukp, .sukp or .kp file, or JSON with that key, brings its own")
	}
}

// readAmount takes any number that can mean only one thing. The file cannot
// settle 1,200, since its author and the user may have different habits; but
// its decimal commas are enough to cast doubt on 1.200.
func readAmount(flag, text string, stated numeral.Mark, decimalComma bool) (string, error) {
	n, ok := numeral.Parse([]byte(text))
	if !ok {
		return "", usagef("%s %s is not a number", flag, cell.Quote(text))
	}
	point, comma := n.Text(numeral.Point), n.Text(numeral.Comma)
	switch doubt := n.Doubt(); {
	case n.Shows() == numeral.Comma, doubt != numeral.Unknown && stated == numeral.Comma:
		return comma, nil
	case doubt == numeral.Unknown, stated == numeral.Point,
		doubt == numeral.Point && !decimalComma,
		doubt == numeral.Comma && !decimalComma && n.GroupsWithComma():
		return point, nil
	case doubt == numeral.Comma:
		return "", usagef("%s %s is ambiguous; write %s or %s0, or pass --decimal point or --decimal comma", flag, cell.Quote(text), point, comma)
	default:
		return "", usagef("%s %s is ambiguous beside the file's decimal commas; write %s or %s0", flag, cell.Quote(text), comma, point)
	}
}
