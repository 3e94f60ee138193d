package catalog

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/jsonwalk"
)

// A choiceOfColumn is the value of a column option. The text of a flag such as
// --max-count 1 is both: a name, and the constant if no column has that name.
type choiceOfColumn struct{ name, constant string }

// column returns an option that names a column.
func column(key, help string) Option {
	return Option{Key: key, Help: help, wants: "the name of a column", set: func(o *Options, v value) bool {
		o.choose(key, choiceOfColumn{name: v.text})
		return v.quoted && v.text != ""
	}}
}

// numberColumn returns an option that names a column, or gives a number that
// holds for every row.
func numberColumn(key, help string) Option {
	return Option{Key: key, Help: help, wants: "the name of a column, or a number", set: func(o *Options, v value) bool {
		o.choose(KeyOf(key), choiceOf(v))
		return choiceOf(v) != choiceOfColumn{}
	}}
}

func choiceOf(v value) (choice choiceOfColumn) {
	if v.quoted {
		choice.name = v.text
	}
	if n, ok := v.number(); ok {
		choice.constant = n.String()
	}
	return choice
}

func setIgnore(o *Options, v value) bool {
	if !v.isArray() {
		o.Ignore = append(o.Ignore, v.text)
		return v.quoted && v.text != "" && len(o.Ignore) <= MaxColumns
	}
	ok := true
	return jsonwalk.Array([]byte(v.text), func(element []byte) error {
		ok = ok && element[0] == '"' && setIgnore(o, jsonValue(element))
		return nil
	}) == nil && ok
}

func (o *Options) choose(key string, choice choiceOfColumn) {
	if o.chosen == nil {
		o.chosen = map[string]choiceOfColumn{}
	}
	o.chosen[key] = choice
}

// Chosen returns the column or the number that the option key gives, or "".
func (o *Options) Chosen(key string) string {
	return cmp.Or(o.chosen[key].name, o.chosen[key].constant)
}

// IsConstant reports whether the option key may give a number, and not a column.
func (o *Options) IsConstant(key string) bool { return o.chosen[key].constant != "" }

// AppendColumns fills an empty slice with a function's usual columns, changed as the options ask, and
// then those that the limits, the rules, the filter and ignore name.
func (o *Options) AppendColumns(columns, usual []Column) []Column {
	columns = append(columns, usual...)
	var weight Column
	for i := range columns {
		c := &columns[i]
		c.Chosen, c.Constant = o.chosen[c.Key].name, o.chosen[c.Key].constant
		if c.Role == Weight {
			weight = *c
		}
		// {"profit":"weight"} means the weight's column, whatever that is called.
		if c.Role == Profit && strings.EqualFold(Trim(c.Chosen), weight.Key) {
			c.Otherwise, c.Constant = weight.Chosen, weight.Constant
		}
		c.Required = c.Required && c.Constant == ""
		if c.Role == ID && o.Requires.Key+o.Excludes.Key != "" {
			c.Linked, c.Doubt = true, numbering
		}
	}
	add := func(role Role, key, name, otherwise string) {
		if name != "" && !slices.ContainsFunc(columns, func(c Column) bool { return c.Role == role && c.Chosen == name }) {
			columns = append(columns, Column{Role: role, Key: key, Chosen: name, Otherwise: otherwise, Required: true})
		}
	}
	for _, limit := range o.Limits {
		switch summed, groups, _ := cutPer(limit.Column); {
		case limit.Kind == OnTotal:
			add(Use, limit.Key, limit.Column, "")
		case limit.Sums:
			add(Use, limit.Key, limit.Column, summed)
			add(Group, limit.Key, limit.Column, groups)
		default:
			add(Group, limit.Key, limit.Column, "")
		}
	}
	for _, key := range []string{"min_order", "step", "fee"} {
		if choice, given := o.chosen[key]; given {
			columns = append(columns, Column{Role: Term, Key: key, Chosen: choice.name, Constant: choice.constant})
		}
	}
	for _, fee := range o.feesPer {
		add(Group, fee.Key, fee.Per, "")
		columns = append(columns, fee)
	}
	add(Links, o.Requires.Key, o.Requires.Column, "")
	add(Links, o.Excludes.Key, o.Excludes.Column, "")
	add(Family, "by", o.Chosen("by"), "")
	for _, condition := range o.Where {
		add(Filter, "where", condition.Column, "")
	}
	for _, name := range o.Ignore {
		columns = append(columns, Column{Role: Ignored, Key: "ignore", Chosen: name})
	}
	return columns
}

// ForSecond returns the options with which to read the second source: its own,
// and those of the call that name its columns too.
func (o *Options) ForSecond() (second Options) {
	if o.Second != nil {
		second = *o.Second
	}
	second.chosen, second.Ignore, second.MemoryLimit = maps.Clone(second.chosen), slices.Concat(second.Ignore, o.Ignore), o.MemoryLimit
	second.choose("by", o.chosen["by"])
	for _, limit := range o.Limits {
		if limit.BoundColumn != "" {
			second.Limits = append(second.Limits, Limit{Key: limit.Key, Column: limit.BoundColumn, Unset: true})
		}
	}
	return second
}
