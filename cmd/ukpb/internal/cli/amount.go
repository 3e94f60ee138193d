package cli

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/lazy"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
)

// amounts reads the numbers in flags as people write them. The flags are read
// before the file, and again once that has shown what could put them in doubt.
type amounts struct {
	stated numeral.Mark
	file   layout.Facts
	// notation is the most imperial of the lengths so far.
	notation numeral.Notation
}

// number takes any that can mean only one thing. The file cannot settle 1,200,
// since its author and the user may have different habits; but its decimal commas
// are enough to cast doubt on 1.200.
func (a *amounts) number(flag, text string) (string, error) {
	n, ok := numeral.Parse([]byte(text))
	if !ok {
		return "", usagef("%s %s is not a number", flag, cell.Quote(text))
	}
	point, comma := n.Text(numeral.Point), n.Text(numeral.Comma)
	switch doubt := n.Doubt; {
	case n.Shows == numeral.Comma, doubt != numeral.Unknown && a.stated == numeral.Comma:
		return comma, nil
	case doubt == numeral.Unknown, a.stated == numeral.Point,
		doubt == numeral.Point && !a.file.DecimalComma,
		doubt == numeral.Comma && !a.file.DecimalComma && n.GroupsWithComma():
		return point, nil
	case doubt == numeral.Comma:
		return "", usagef("%s %s is ambiguous; write %s or %s0, or pass --decimal point or --decimal comma", flag, cell.Quote(text), point, comma)
	default:
		return "", usagef("%s %s is ambiguous beside the file's decimal commas; write %s or %s0", flag, cell.Quote(text), comma, point)
	}
}

// length is [amounts.number], but makes inches of feet, inches and fractions.
func (a *amounts) length(flag, text string) (string, error) {
	if inches, notation := numeral.ParseInches([]byte(text)); notation != numeral.Bare {
		a.notation = max(a.notation, notation)
		return inches, nil
	}
	length, err := a.number(flag, text)
	if err == nil && strings.Trim(length, "0.") != "" && (a.file.Notation == numeral.Feet || a.notation == numeral.Feet && flag == "--stock") {
		err = usagef(`%s %s has no unit, and other lengths are in feet; write "%s'" for feet, or '%[3]s"' for inches`, flag, cell.Quote(text), length)
	}
	return length, err
}

// option returns the text of one with a kerf, a trim, or the bound of --at-most or --at-least, as a plain number.
func (a *amounts) option(key, text string) (string, error) {
	sign := strings.LastIndexByte(text, '=') + 1
	switch _, isNumber := numeral.Parse([]byte(text[sign:])); {
	case key == "kerf" || key == "trim":
		return a.length(catalog.Flag(key), text)
	case sign > 0 && ((key == "at_most" || key == "at_least") && !strings.Contains(text[sign:], ":") || key == "at_most/bin" && isNumber):
		bound, err := a.number(catalog.Flag(key)+" "+cell.Label(text[:sign-1]), text[sign:])
		return text[:sign] + bound, err
	default:
		return text, nil
	}
}

// stockLength matches a bar's length in JSON, after its key or alone in the array.
var stockLength = lazy.Regexp(`("length"\s*:|[\[,])\s*("\d(?:\\.|[^"\\])*"|\d[\d.eE+-]*)`)

// sizes returns the one length or capacity of --stock or --bins, or else a JSON array.
func (a *amounts) sizes(flag string, texts []string) (stock string, err error) {
	read := a.number
	if flag == "--stock" {
		read = a.length
	}
	if len(texts) == 1 && strings.ContainsAny(texts[0], "[{") {
		stock = stockLength().ReplaceAllStringFunc(texts[0], func(member string) string {
			parts := stockLength().FindStringSubmatch(member)
			text, unquoted := strconv.Unquote(parts[2])
			if unquoted != nil {
				text = parts[2]
			}
			plain := amounts{numeral.Point, a.file, a.notation} // JSON has no decimal comma
			length, fault := plain.length("--stock", text)
			a.notation, err = plain.notation, cmp.Or(err, fault)
			return parts[1] + strconv.Quote(length)
		})
		return stock, err
	}
	lengths := make([]string, len(texts))
	for i, text := range texts {
		n, isNumber := numeral.Parse([]byte(text))
		grouped := isNumber && (n.Shows == numeral.Point || n.Doubt == numeral.Comma && a.stated == numeral.Point)
		if _, notation := numeral.ParseInches([]byte(text)); !isNumber && notation == numeral.Bare && strings.Trim(text, "0123456789., ") != "" {
			return "", usagef("%s %s is not a number, and no file has that name", flag, cell.Quote(text))
		} else if strings.Contains(text, ",") && !grouped && (a.stated != numeral.Comma || !isNumber) {
			return "", usagef("%s %s could be one number or several; for one, pass --decimal comma or --decimal point; for several, write %[1]s %[3]s",
				flag, cell.Quote(text), strings.ReplaceAll(text, ",", " "+flag+" "))
		}
		if lengths[i], err = read(flag, text); err != nil || len(texts) == 1 {
			return lengths[i], err
		}
	}
	return `["` + strings.Join(lengths, `","`) + `"]`, nil
}
