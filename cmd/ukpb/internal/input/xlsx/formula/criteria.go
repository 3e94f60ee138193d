package formula

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// conditionals are SUMIF and its kin, each with the aggregate that it takes of
// the cells that meet its criteria.
var conditionals = map[string]string{
	"SUMIF": "SUM", "SUMIFS": "SUM", "AVERAGEIF": "AVERAGE", "AVERAGEIFS": "AVERAGE", //nolint:misspell // the function has that name
	"COUNTIF": "COUNT", "COUNTIFS": "COUNT", "MAXIFS": "MAX", "MINIFS": "MIN",
}

// A criterion is a test of the cells of a range, such as ">3" or "saw*".
type criterion struct {
	cells area
	meets func(Value) bool
	// only is the loose form of the one value that meets it, or else blank.
	only Value
}

// conditional reports false for a call that is left to the library.
func conditional(e *Engine, name string, args []operand) (operand, bool) {
	// COUNTIF has no range of values, SUMIFS has it first, and SUMIF may have it last.
	values, pairs := operand{Value: number(1)}, args
	switch {
	case len(args) < 2:
		return operand{}, false
	case conditionals[name] == "COUNT":
	case strings.HasSuffix(name, "S"):
		values, pairs = args[0], args[1:]
	case len(args) == 3:
		values, pairs = args[2], args[:2]
	default:
		values = args[0]
	}
	if len(pairs)%2 != 0 || values.area.sheet == nil && conditionals[name] != "COUNT" {
		return operand{}, false
	}
	var criteria []criterion
	for pair := range slices.Chunk(pairs, 2) {
		c, ok := parseCriterion(e.single(pair[1]))
		if c.cells = pair[0].area; !ok || c.cells.sheet == nil || !sameSize(pair[0], pairs[0]) {
			return operand{}, false
		}
		criteria = append(criteria, c)
	}
	return operand{Value: e.remember(name, args, func() Value {
		return tallyWhere(e, values, criteria).result(conditionals[name])
	})}, true
}

// tallyWhere tallies the values beside the cells that meet all the criteria.
func tallyWhere(e *Engine, values operand, criteria []criterion) (t tally) {
	visit := func(row, column int) {
		for _, c := range criteria {
			if v := e.beside(c.cells, row, column); v.Kind == Unknown || !c.meets(v) {
				t.unknown = t.unknown || v.Kind == Unknown
				return
			}
		}
		if values.area.sheet == nil {
			t.add(values.Value)
		} else {
			t.add(e.beside(values.area, row, column))
		}
	}
	rows, columns := criteria[0].cells.size()
	if places, ok := candidates(e, criteria); ok {
		if !e.afford(len(places), len(criteria)) {
			return tally{unknown: true}
		}
		for _, at := range places {
			visit(int(at)/columns, int(at)%columns)
		}
		return t
	}
	// Below the last row of each sheet, all cells are blank.
	filled := 0
	if values.area.sheet != nil {
		filled = values.area.sheet.rows - values.area.first.Row
	}
	for _, c := range criteria {
		filled = max(filled, c.cells.sheet.rows-c.cells.first.Row, 0)
	}
	if filled = min(filled, rows); !e.afford(filled, columns) {
		return tally{unknown: true}
	}
	for at := range filled * columns {
		visit(at/columns, at%columns)
	}
	if values.area.sheet == nil && !slices.ContainsFunc(criteria, func(c criterion) bool { return !c.meets(Value{}) }) {
		t.numbers += (rows - filled) * columns
	}
	return t
}

// candidates returns the fewest places to which one criterion narrows the search.
func candidates(e *Engine, criteria []criterion) (places []int32, narrowed bool) {
	for _, c := range criteria {
		cells := operand{area: c.cells}
		if c.only.Kind == Blank || !cells.isLine() {
			continue
		}
		if l := arrange(e, cells); l != nil && (!narrowed || len(l.alike[c.only]) < len(places)) {
			places, narrowed = l.alike[c.only], true
		}
	}
	return places, narrowed
}

var criterionSign = regexp.MustCompile(`^(<>|[<>]?=|[<>])?`)

// parseCriterion reports false for one whose meaning is not sure.
func parseCriterion(v Value) (criterion, bool) {
	sign := ""
	if v = v.orZero(); v.Kind == Text {
		sign = criterionSign.FindString(v.Text)
		v.Text = v.Text[len(sign):]
	}
	key := v.loose()
	if key.Text == "true" || key.Text == "false" {
		key = truth(key.Text == "true")
	}
	// "1/2/2024" and "5%" mean what the spreadsheet's locale says.
	if v.failed() || strings.HasPrefix(key.Text, "#") || key.asNumber().Kind == Unknown && !strings.ContainsFunc(key.Text, unicode.IsLetter) {
		return criterion{}, false
	}
	c := criterion{meets: func(v Value) bool { return v.loose() == key }}
	switch {
	case sign != "" && sign != "=" && sign != "<>":
		return criterion{meets: func(v Value) bool {
			order := compare(v, key)
			return v.Kind == key.Kind && strings.IndexByte(sign, "<=>"[order+1]) >= 0
		}}, true
	case key == text(""):
		c.meets = func(v Value) bool { return v.Kind == Blank || v == key && sign == "" }
	case hasWildcards(key):
		c.meets = wildcardTest(key.Text)
	case sign == "<>":
		c.meets = func(v Value) bool { return v.folded() == key }
	default:
		c.only = key
	}
	if sign == "<>" {
		return criterion{meets: func(v Value) bool { return !c.meets(v) }}, true
	}
	return c, true
}

func hasWildcards(key Value) bool { return strings.ContainsAny(key.Text, "*?~") }

// The pattern has been through [regexp.QuoteMeta].
var wildcardsToRegexp = strings.NewReplacer(`~\*`, `\*`, `~\?`, `\?`, "~~", "~", `\*`, ".*", `\?`, ".", `\\`, `\\`)

// wildcardTest reads * as any text, ? as any character, and ~ as their escape.
func wildcardTest(pattern string) func(Value) bool {
	whole, err := regexp.Compile("(?is)^" + wildcardsToRegexp.Replace(regexp.QuoteMeta(pattern)) + "$")
	return func(v Value) bool { return err == nil && v.Kind == Text && whole.MatchString(v.Text) }
}
