package catalog

import (
	"fmt"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/ukpb/ukpb/internal/decimal"
)

// Options are a call's options. The zero value means none.
type Options struct {
	// chosen maps the key of a column option to what it gives.
	chosen map[string]choiceOfColumn

	// Limits are in the order that the user gave them.
	Limits []Limit
	// Requires and Excludes are the rules between rows, and feesPer the fees of groups.
	Requires, Excludes Pairs
	feesPer            []Column
	// Where holds the conditions that a row must all meet.
	Where []Condition
	// Ignore holds the names of columns that get no role, and raise no doubt.
	Ignore []string

	Exact                            bool
	Prefer, Infeasible, Goal, Method string
	TimeLimit                        time.Duration
	MemoryLimit                      int64

	// Top is how many solutions to list, or 0 for the function's usual number, and
	// DifferBy by how many pieces those must differ, or 0.
	Top, DifferBy int64
	// Tolerance is how far a match may be from its target, unless AnyTolerance is set.
	Tolerance    decimal.Number
	AnyTolerance bool
	// Kerf is the length lost between two pieces of a bar, and Trim before the first.
	Kerf, Trim decimal.Number
	// MinPieces and MaxPieces hold for each container or payment, unless they are 0.
	MinPieces, MaxPieces int64
	Minimize             string
	// Second holds the options of the stock, the bins or the payments, if any.
	Second *Options
}

// An Option is one key of the options in SQL, and one flag of the command.
type Option struct {
	// Key is the option's id: its key, and if that has another meaning in some
	// functions, a slash and a word, as in "prefer/cut".
	Key string
	// Nested holds the ids of a second source's options, if the value is an object of those.
	Nested []string
	// Help describes the flag. The word in back quotes names its value.
	Help string
	// Words are the values that a shell offers.
	Words []string
	// Switch is set for a flag that needs no value.
	Switch bool
	// Repeats is set for a flag that may be given many times.
	Repeats bool

	// wants describes the values that set accepts.
	wants string
	set   func(*Options, value) bool
	// add replaces both for an option that is an object with columns as its
	// keys, and takes one member. split cuts a flag's text into such a member.
	add   func(o *Options, column string, v value) error
	split func(text string) (column, rest string, ok bool)
}

// Knapsack holds the keys that solve, cover, summary and explain take.
var Knapsack = []string{
	"weight", "profit", "cost", "id", "name", "min_count", "max_count",
	"exact", "prefer", "infeasible", "goal", "method", "time_limit", "memory_limit",
	"at_most", "at_least", "min_pieces", "max_pieces", "at_most_per", "at_least_per", "where", "ignore",
	"min_order", "step", "fee", "fee_per", "requires", "excludes",
}

// options holds every function's options.
var options = []Option{
	numberColumn("weight", "the `COLUMN` of weights, or one number for all rows"),
	numberColumn("profit", "the `COLUMN` of profits; \"weight\" fills the capacity as fully as possible"),
	numberColumn("cost", "the `COLUMN` of costs; 1 counts pieces, and \"weight\" overshoots the demand as little as possible"),
	column("id", "the `COLUMN` of ids"),
	column("name", "the `COLUMN` of names"),
	numberColumn("min_count", "the `COLUMN` of least counts, or one number for all rows"),
	numberColumn("max_count", "the `COLUMN` of stock limits, or a number: 1 takes each row at most once"),
	{Key: "exact", Help: "require exactly that total weight", Switch: true, wants: "true or false", set: setExact},
	choice("prefer", "among the optima, one with the fewest pieces", func(o *Options) *string { return &o.Prefer }, "fewest"),
	choice("infeasible", "with no solution, fail (the default) or print no rows", func(o *Options) *string { return &o.Infeasible }, "error", "empty"),
	choice("goal", "which problem is meant; --demand implies cover", func(o *Options) *string { return &o.Goal }, "solve", "cover"),
	choice("method", "the fast method (the default) or the published one", func(o *Options) *string { return &o.Method }, "auto", "paper"),
	{Key: "time_limit", Help: "give up after this many `SECONDS`", wants: "a number of seconds above 0", set: setTimeLimit},
	{Key: "memory_limit", Help: "the `BYTES` that the solver may use (default 1 GiB)", wants: "a whole number of bytes above 0", set: setMemoryLimit},
	total("at_most", ceiling, "`COLUMN=BOUND`: a ceiling on another total, as in m3=67 or 'cost per dept=500'"),
	total("at_least", floor, "`COLUMN=BOUND`: a floor on another total, as in ram=1100"),
	pieces("min_pieces", floor, "take at least `N` pieces in all"),
	pieces("max_pieces", ceiling, "take at most `N` pieces in all"),
	quota("at_most_per", ceiling, "`COLUMN=N`: the most pieces from each group, as in club=3 or position=GK:1,DEF:5"),
	quota("at_least_per", floor, "`COLUMN=N`: the fewest pieces from each group, as in club=1 or position=GK:1,DEF:3"),
	numberColumn("min_order", "the `COLUMN` of minimum orders, or a number: a count is 0, or at least this"),
	numberColumn("step", "the `COLUMN` of case sizes, or a number: a count is a multiple of this"),
	numberColumn("fee", "the `COLUMN` of fees, or a number: paid once for each row that is taken"),
	{Key: "fee_per", Help: "`COLUMN=FEE`: paid once for each group that is used, as in supplier=shipping or supplier=25", Repeats: true, add: addFeePer, split: cutFirst},
	pairs("requires", "the `COLUMN` with the ids of the rows that a row needs", func(o *Options) *Pairs { return &o.Requires }),
	pairs("excludes", "the `COLUMN` with the ids of the rows that a row rules out", func(o *Options) *Pairs { return &o.Excludes }),
	count("differ_by", "each solution has `N` pieces from rows that each earlier one left", 1, func(o *Options) *int64 { return &o.DifferBy }),
	column("amount", "the `COLUMN` of amounts"),
	{Key: "top", Help: "list the `N` best (default 10 solutions, or 1 match)", wants: fmt.Sprintf("a whole number from 1 to %d", maxTop), set: setTop},
	{Key: "tolerance", Help: "the `AMOUNT` by which a sum may miss the target, or any for the closest", wants: `a number of at least 0, or "any"`, set: setTolerance},
	numberColumn("length", "the `COLUMN` of lengths"),
	numberColumn("quantity", "the `COLUMN` of quantities, or one number for all rows"),
	length("kerf", "the `LENGTH` that the saw takes between two pieces", func(o *Options) *decimal.Number { return &o.Kerf }),
	{Key: "where", Help: "`COLUMN=VALUE`: read only the rows that match; repeat a column to allow more values", Repeats: true, add: addCondition, split: cutFirst},
	{Key: "ignore", Help: "a `COLUMN` that means nothing here, whatever it is called", Repeats: true, wants: fmt.Sprintf("the name of a column, or an array of up to %d", MaxColumns), set: setIgnore},

	// These are for cut, pack, fill, split and reconcile.
	{Key: "stock", Nested: []string{"length", "cost/bin", "max_count/bin", "where", "ignore"}},
	{Key: "bins", Nested: []string{"capacity", "cost/bin", "max_count/bin", "id", "name", "where", "ignore"}},
	{Key: "payments", Nested: []string{"amount", "id", "name", "where", "ignore"}},
	numberColumn("capacity", "the `COLUMN` of capacities"),
	numberColumn("cost/bin", "the `COLUMN` that says what one of each kind costs, or a number"),
	numberColumn("max_count/bin", "the `COLUMN` that says how many there are of each kind, or a number"),
	numberColumn("profit/bin", "the `COLUMN` of profits; \"weight\" loads as much as possible"),
	column("by", "the `COLUMN` whose values are kept apart, such as the material or the customer"),
	length("trim", "the `LENGTH` lost from each bar before the first cut", func(o *Options) *decimal.Number { return &o.Trim }),
	choice("prefer/cut", "among the optima, seek the fewest patterns or the longest offcut", func(o *Options) *string { return &o.Prefer }, "patterns", "offcut"),
	choice("minimize", "the heaviest part (the default), or that less the lightest", func(o *Options) *string { return &o.Minimize }, "heaviest", "range"),
	{Key: "at_most/bin", Help: "`COLUMN=BOUND`: another size that each may hold, as in m3=67; BOUND may be a column of the bins", Repeats: true, split: cutLast, add: addSize},
	count("max_pieces/bin", "at most `N` pieces in each", 1, func(o *Options) *int64 { return &o.MaxPieces }),
	count("min_pieces/bin", "at least `N` pieces in each", 0, func(o *Options) *int64 { return &o.MinPieces }),
	pairs("excludes/bin", "the `COLUMN` with the ids of the rows that a row may not be with", func(o *Options) *Pairs { return &o.Excludes }),
}

// Lookup returns the option with this id, which must exist.
func Lookup(id string) *Option { return byID[id] }

var byID = func() map[string]*Option {
	all := make(map[string]*Option, len(options))
	for i := range options {
		all[options[i].Key] = &options[i]
	}
	return all
}()

// KeyOf returns the key in an option's id.
func KeyOf(id string) string {
	key, _, _ := strings.Cut(id, "/")
	return key
}

func choice(key, help string, field func(*Options) *string, words ...string) Option {
	return Option{
		Key: key, Help: "`" + strings.Join(words, "|") + "`: " + help, Words: words,
		wants: `"` + strings.Join(words, `" or "`) + `"`,
		set: func(o *Options, v value) bool {
			*field(o) = v.text
			return v.quoted && slices.Contains(words, v.text)
		},
	}
}

// setExact takes 1 and 0 too, since json_object('exact', true) writes a 1.
func setExact(o *Options, v value) bool {
	o.Exact = v.text == "true" || v.text == "1"
	return v.bare && (o.Exact || v.text == "false" || v.text == "0")
}

// maxTop is the most solutions that one call lists.
const maxTop = 100_000

func setTop(o *Options, v value) bool { return v.bare && setCount(&o.Top, v, 1) && o.Top <= maxTop }

func setTolerance(o *Options, v value) (ok bool) {
	o.AnyTolerance = v.text == "any"
	o.Tolerance, ok = v.amount()
	return o.AnyTolerance || ok && o.Tolerance.Sign() >= 0
}

// length returns an option that gives a number of at least 0.
func length(key, help string, field func(*Options) *decimal.Number) Option {
	return Option{Key: key, Help: help, wants: "a number of at least 0", set: func(o *Options, v value) (ok bool) {
		*field(o), ok = v.amount()
		return ok && field(o).Sign() >= 0
	}}
}

// count returns an option that gives a whole number.
func count(key, help string, least int64, field func(*Options) *int64) Option {
	set := func(o *Options, v value) bool { return setCount(field(o), v, least) }
	return Option{Key: key, Help: help, wants: fmt.Sprint("a whole number of at least ", least), set: set}
}

// setCount lowers a number that nothing could reach to one that can still be added to.
func setCount(count *int64, v value, least int64) bool {
	n, ok := v.amount()
	*count = floorAtMost(n, 0, 1e18)
	return ok && n.Sign() >= 0 && n.IsWholeAt(0) && *count >= least
}

func setTimeLimit(o *Options, v value) bool {
	// A century is as good as no limit, and can still be added to the clock.
	const century = 100 * 365 * 24 * time.Hour
	seconds, ok := v.number()
	o.TimeLimit = time.Duration(max(floorAtMost(seconds, 9, int64(century)), 1))
	return ok && seconds.Sign() > 0
}

func setMemoryLimit(o *Options, v value) bool { return v.bare && setCount(&o.MemoryLimit, v, 1) }

// floorAtMost returns the lesser of ⌊n·10^places⌋ and most, for a positive n.
func floorAtMost(n decimal.Number, places int, most int64) int64 {
	if x := n.Floor(new(big.Int), places); x.IsInt64() {
		return min(x.Int64(), most)
	}
	return most
}
