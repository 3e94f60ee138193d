package cli

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/input"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/input/layout"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/lazy"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/internal/source"
)

// A secondFile holds the stock, the bins or the payments. Its own flags begin with
// the name of the one that gives it, as in --bins-capacity.
type secondFile struct {
	flag, path string
	file       input.Options
	facts      layout.Facts
}

var objects = lazy.Regexp(`^\s*\[\s*[{\]]`)

// firstFlag matches advice that would be about FILE, unless it is reworded.
var firstFlag = lazy.Regexp(` --(table|sheet|columns|skip|delimiter|amount|max-count|where|ignore)\b`)

// reader returns the reading of FILE and then of the second file, if there is one.
// It first looks at how a stock writes its lengths, since that settles the unit of FILE's.
func (c *call) reader(path string) query.Reader {
	s, calls := &c.second, 0
	c.file.Notation, c.file.Shared = c.amounts.notation, s.path != ""
	s.file.Notation, s.file.Shared = c.amounts.notation, true
	if info, _ := os.Stat(s.path); s.flag == stockFlag.name && info != nil && info.Mode().IsRegular() {
		c.file.Notation = max(c.file.Notation, c.stockNotation(s.file))
	}
	return func(_ string, b *source.Builder) error {
		if calls++; calls == 1 || s.path == "" {
			return c.read(path, c.file, b, &c.amounts.file)
		}
		s.file.Notation = max(s.file.Notation, c.amounts.file.Notation)
		if err := c.read(s.path, s.file, b, &s.facts); err != nil {
			return fmt.Errorf("%s%.0w", firstFlag().ReplaceAllString(err.Error(), " --"+s.flag+"-$1"), err) // which is wrapped, and not shown
		}
		return c.checkBoth()
	}
}

// stockNotation reads the stock as if it were pieces. Any fault comes again later.
func (c *call) stockNotation(reading input.Options) numeral.Notation {
	var facts layout.Facts
	options := *c.options.Second
	_ = options.Set("quantity", "1")
	_, _ = query.Prepare(query.Cut, "", func(_ string, b *source.Builder) error {
		reading.Builder, reading.Facts, reading.Note = b, &facts, func(string) {}
		return input.Read(c.command.Context(), c.second.path, nil, reading)
	}, options, nil)
	return facts.Notation
}

// checkBoth refuses what neither file could refuse by itself.
func (c *call) checkBoth() error {
	first, second := &c.amounts.file, &c.second.facts
	isMinus := func(role layout.Role) bool { return role.Key == "minus" }
	switch minus := c.file.Minus; {
	case minus != "" && !slices.ContainsFunc(slices.Concat(first.Roles, second.Roles), isMinus):
		return usagef("--minus %q names no column of either file", minus)
	case (first.Notation == numeral.Bare) != (second.Notation == numeral.Bare):
		return usagef("only one of the two files is read in feet and inches; give both in one unit")
	}
	var pairs [][2]string
	if first.Notation == numeral.Bare && first.Roles != nil && second.Roles != nil {
		pairs = append(pairs, [2]string{first.Roles[0].Column, second.Roles[0].Column})
	}
	for _, limit := range c.options.Limits {
		pairs = append(pairs, [2]string{limit.Column, limit.BoundColumn})
	}
	for _, pair := range pairs {
		if a, b := first.UnitOf(pair[0]), second.UnitOf(pair[1]); a != "" && b != "" && !numeral.SameUnit(a, b) {
			return fmt.Errorf("%s: %s is in %s, and the other file's %s in %s; give both in one unit",
				cell.Label(input.Name(c.second.path)), cell.Label(pair[1]), cell.Label(b), cell.Label(pair[0]), cell.Label(a))
		}
	}
	return nil
}

// readSecond returns the text of --stock, --bins or --payments, and sets its own options.
func (c *call) readSecond(texts []string) (string, error) {
	name, first := c.second.flag, texts[0]
	options, err := c.readOptions(name+"-", catalog.Lookup(name).Nested)
	_, isNumber := numeral.Parse([]byte(first))
	_, missing := os.Stat(first)
	switch c.options.Second = &options; {
	case len(texts) == 1 && (name == paymentsFlag.name && !objects().MatchString(first) || first == input.Stdin || !isNumber && missing == nil):
		c.second.path = first
		return input.Name(first), err
	case len(texts) > 1 && name == paymentsFlag.name:
		return "", usagef("--payments takes one file")
	case len(texts) == 1 && name != stockFlag.name && strings.ContainsAny(first, "[{"):
		return first, err
	default:
		sizes, fault := c.amounts.sizes("--"+name, texts)
		return sizes, cmp.Or(err, fault)
	}
}
