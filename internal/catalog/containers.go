package catalog

import (
	"fmt"
	"maps"
	"slices"

	"github.com/ukpb/ukpb/internal/cell"
)

// containerOptions are those of cut, pack, fill, split and reconcile.
var containerOptions = []Option{
	nested("stock", "length", "cost/bin", "max_count/bin", "where", "ignore"),
	nested("bins", "capacity", "cost/bin", "max_count/bin", "id", "name", "where", "ignore"),
	nested("payments", "amount", "id", "name", "where", "ignore"),
	numberColumn("capacity", "the `COLUMN` of capacities"),
	numberColumn("cost/bin", "the `COLUMN` that says what one of each kind costs, or a number"),
	numberColumn("max_count/bin", "the `COLUMN` that says how many there are of each kind, or a number"),
	numberColumn("profit/bin", "the `COLUMN` of profits; \"weight\" loads as much as possible"),
	column("by", "the `COLUMN` whose values are kept apart, such as the material or the customer"),
	{Key: "trim", Help: "the `LENGTH` lost from each bar before the first cut", wants: "a number of at least 0", set: setTrim},
	choice("prefer/cut", "among the optima, seek the fewest patterns or the longest offcut", func(o *Options) *string { return &o.Prefer }, "patterns", "offcut"),
	choice("minimize", "the heaviest part (the default), or that less the lightest", func(o *Options) *string { return &o.Minimize }, "heaviest", "range"),
	{Key: "at_most/bin", Help: "`COLUMN=BOUND`: another size that each may hold, as in m3=67; BOUND may be a column of the bins", Repeats: true, split: cutLast, add: addSize},
	{Key: "max_pieces/bin", Help: "at most `N` pieces in each", wants: "a whole number of at least 1", set: func(o *Options, v value) bool {
		return setCount(&o.MaxPieces, v) && o.MaxPieces > 0
	}},
	{Key: "min_pieces/bin", Help: "at least `N` pieces in each", wants: wantsPieces, set: func(o *Options, v value) bool { return setCount(&o.MinPieces, v) }},
	pairs("excludes/bin", "the `COLUMN` with the ids of the rows that a row may not be with", func(o *Options) *Pairs { return &o.Excludes }),
}

// nested returns the option that holds those of a second source.
func nested(key string, ids ...string) Option { return Option{Key: key, Nested: ids} }

func setTrim(o *Options, v value) (ok bool) {
	o.Trim, ok = v.amount()
	return ok && o.Trim.Sign() >= 0
}

func setCount(count *int64, v value) bool {
	const pastAnyBin = 1e18
	n, ok := v.amount()
	*count = floorAtMost(n, 0, pastAnyBin)
	return ok && n.Sign() >= 0 && n.IsWholeAt(0)
}

// addSize takes 67, or "ram" for a column of the bins.
func addSize(o *Options, column string, v value) error {
	size := Limit{Key: "at_most", Kind: OnTotal, Column: column}
	switch bound, isNumber := v.amount(); {
	case isNumber && bound.Sign() < 0:
		return fmt.Errorf("the bound on %s is negative", cell.Label(column))
	case !isNumber && v.quoted && v.text != "":
		size.BoundColumn, size.Unset = v.text, true
		o.Limits = append(o.Limits, size)
		return nil
	default:
		return o.addLimit(size, v)
	}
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
