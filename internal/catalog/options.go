package catalog

import (
	"math"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/ukpb/ukpb/internal/decimal"
)

// Options are a call's options. The zero value means none.
type Options struct {
	// chosen maps the key of a column option to the column that it names.
	chosen map[string]string

	Exact                            bool
	Prefer, Infeasible, Goal, Method string
	TimeLimit                        time.Duration
	MemoryLimit                      int64
}

// An Option is one key of the options in SQL, and one flag of the command.
type Option struct {
	Key string
	// Help describes the flag. The word in back quotes names its value.
	Help string
	// Words are the values that a shell offers.
	Words []string
	// Switch is set for a flag that needs no value.
	Switch bool

	// wants describes the values that set accepts.
	wants string
	set   func(*Options, value) bool
}

// A value is what the user gave for an option. In JSON it is either a string
// (quoted) or something else (bare). The text of a flag may stand for both.
type value struct {
	text         string
	quoted, bare bool
}

// Knapsack holds the keys that solve, cover, summary and explain take.
var Knapsack = []string{
	"weight", "profit", "cost", "id", "name", "min_count", "max_count",
	"exact", "prefer", "infeasible", "goal", "method", "time_limit", "memory_limit",
}

// options holds every function's options.
var options = []Option{
	column("weight", "the `COLUMN` of weights"),
	column("profit", "the `COLUMN` of profits; \"weight\" fills the capacity as fully as possible"),
	column("cost", "the `COLUMN` of costs; \"weight\" overshoots the demand as little as possible"),
	column("id", "the `COLUMN` of ids"),
	column("name", "the `COLUMN` of names"),
	column("min_count", "the `COLUMN` of least counts"),
	column("max_count", "the `COLUMN` of stock limits"),
	{Key: "exact", Help: "require exactly that total weight", Switch: true, wants: "true or false", set: setExact},
	choice("prefer", "among the optima, one with the fewest pieces", func(o *Options) *string { return &o.Prefer }, "fewest"),
	choice("infeasible", "with no solution, fail (the default) or print no rows", func(o *Options) *string { return &o.Infeasible }, "error", "empty"),
	choice("goal", "the problem to explain; --demand implies cover", func(o *Options) *string { return &o.Goal }, "solve", "cover"),
	choice("method", "the fast method (the default) or the published one", func(o *Options) *string { return &o.Method }, "auto", "paper"),
	{Key: "time_limit", Help: "give up after this many `SECONDS`", wants: "a number of seconds above 0", set: setTimeLimit},
	{Key: "memory_limit", Help: "the `BYTES` that the solver may use (default 1 GiB)", wants: "a whole number of bytes above 0", set: setMemoryLimit},
}

// Lookup returns the option with this key, which must exist.
func Lookup(key string) *Option {
	return &options[slices.IndexFunc(options, func(option Option) bool { return option.Key == key })]
}

func column(key, help string) Option {
	return Option{Key: key, Help: help, wants: "the name of a column", set: func(o *Options, v value) bool {
		if o.chosen == nil {
			o.chosen = map[string]string{}
		}
		o.chosen[key] = v.text
		return v.quoted && v.text != ""
	}}
}

// Chosen returns the column that the option key names, or "".
func (o *Options) Chosen(key string) string { return o.chosen[key] }

// Columns returns a function's usual columns, changed as the options ask.
func (o *Options) Columns(usual []Column) []Column {
	columns := slices.Clone(usual)
	for i := range columns {
		columns[i].Chosen = o.chosen[columns[i].Key]
	}
	return columns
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

func setTimeLimit(o *Options, v value) bool {
	// A century is as good as no limit, and can still be added to the clock.
	const century = 100 * 365 * 24 * time.Hour
	seconds, ok := v.number()
	o.TimeLimit = time.Duration(max(floorAtMost(seconds, 9, int64(century)), 1))
	return ok && seconds.Sign() > 0
}

func setMemoryLimit(o *Options, v value) bool {
	size, ok := v.number()
	o.MemoryLimit = floorAtMost(size, 0, math.MaxInt64/2)
	return ok && size.Sign() > 0 && size.IsWholeAt(0)
}

func (v value) number() (decimal.Number, bool) {
	n, err := decimal.Parse([]byte(v.text))
	return n, v.bare && err == nil
}

// floorAtMost returns the lesser of ⌊n·10^places⌋ and most, for a positive n.
func floorAtMost(n decimal.Number, places int, most int64) int64 {
	if x := n.Floor(new(big.Int), places); x.IsInt64() {
		return min(x.Int64(), most)
	}
	return most
}
