package query

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
	"time"

	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/source"
	"github.com/ukpb/ukpb/solver"
)

// MaxOptionsSize is how many bytes of JSON the options may be.
const MaxOptionsSize = 1 << 16

// Options are a call's options. The zero value means none.
type Options struct {
	// Columns holds the column options.
	Columns source.Mapping

	exact                            bool
	prefer, infeasible, goal, method string
	timeLimit                        time.Duration
	memoryLimit                      int64
}

// An option is one key of the options.
type option struct {
	key string
	// wants describes the values that set accepts.
	wants string
	// quoted tells whether the value is a string in JSON.
	quoted bool
	set    func(value string) bool
}

func (o *Options) table() []option {
	return []option{
		columnOption("weight", &o.Columns.Weight),
		columnOption("profit", &o.Columns.Profit),
		columnOption("cost", &o.Columns.Cost),
		columnOption("id", &o.Columns.ID),
		columnOption("name", &o.Columns.Name),
		columnOption("min_count", &o.Columns.MinCount),
		columnOption("max_count", &o.Columns.MaxCount),
		{key: "exact", wants: "true or false", set: o.setExact},
		choiceOption("prefer", &o.prefer, "fewest"),
		choiceOption("infeasible", &o.infeasible, "error", "empty"),
		choiceOption("goal", &o.goal, "solve", "cover"),
		choiceOption("method", &o.method, "auto", "paper"),
		{key: "time_limit", wants: "a number of seconds above 0", set: o.setTimeLimit},
		{key: "memory_limit", wants: "a whole number of bytes above 0", set: o.setMemoryLimit},
	}
}

func columnOption(key string, field *string) option {
	return option{key: key, wants: "the name of a column", quoted: true, set: func(value string) bool {
		*field = value
		return value != ""
	}}
}

func choiceOption(key string, field *string, choices ...string) option {
	wants := `"` + strings.Join(choices, `" or "`) + `"`
	return option{key: key, wants: wants, quoted: true, set: func(value string) bool {
		*field = value
		return slices.Contains(choices, value)
	}}
}

// setExact takes 1 and 0 too, since json_object('exact', true) writes a 1.
func (o *Options) setExact(value string) bool {
	o.exact = value == "true" || value == "1"
	return o.exact || value == "false" || value == "0"
}

func (o *Options) setTimeLimit(value string) bool {
	// A century is as good as no limit, and can still be added to the clock.
	const century = 100 * 365 * 24 * time.Hour
	seconds, err := decimal.Parse([]byte(value))
	o.timeLimit = time.Duration(max(floorAtMost(seconds, 9, int64(century)), 1))
	return err == nil && seconds.Sign() > 0
}

func (o *Options) setMemoryLimit(value string) bool {
	size, err := decimal.Parse([]byte(value))
	o.memoryLimit = floorAtMost(size, 0, math.MaxInt64/2)
	return err == nil && size.Sign() > 0 && size.IsWholeAt(0)
}

// floorAtMost returns the lesser of ⌊n·10^places⌋ and most, for a positive n.
func floorAtMost(n decimal.Number, places int, most int64) int64 {
	if x := n.Floor(new(big.Int), places); x.IsInt64() {
		return min(x.Int64(), most)
	}
	return most
}

// Set sets one option from a flag. The key is as in JSON ("time_limit"), and
// the value is plain text: kg, true, fewest, 0.5.
func (o *Options) Set(key, value string) error {
	known, err := o.find(key)
	if err == nil && !known.set(value) {
		return usageErrorf("%s must be %s, not %s", flagName(key), known.wants, cell.Quote(value))
	}
	return err
}

func (o *Options) find(key string) (option, error) {
	for _, known := range o.table() {
		if known.key == key {
			return known, nil
		}
	}
	return option{}, o.errorf("unknown key %s", cell.Quote(key))
}

func (o *Options) errorf(format string, args ...any) error {
	var keys []string
	for _, known := range o.table() {
		keys = append(keys, known.key)
	}
	return usageErrorf("options: %s; the keys are %s", fmt.Sprintf(format, args...), strings.Join(keys, ", "))
}

// ParseOptions reads a JSON object of options. A null leaves its option unset.
func ParseOptions(text []byte) (Options, error) {
	var o Options
	if len(text) > MaxOptionsSize {
		return o, usageErrorf("options: %d bytes, and the limit is %d", len(text), MaxOptionsSize)
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	if first, _ := decoder.Token(); first != json.Delim('{') || !json.Valid(text) {
		return o, o.errorf(`%s is not a JSON object such as {"exact":true}`, cell.Quote(text))
	}
	var seen []string
	for decoder.More() {
		var value json.RawMessage
		token, err := decoder.Token()
		if err = errors.Join(err, decoder.Decode(&value)); err != nil {
			return o, o.errorf("%v", err)
		}
		key, _ := token.(string)
		if slices.Contains(seen, key) {
			return o, usageErrorf("options: %s is given twice", key)
		}
		seen = append(seen, key)
		if err := o.setJSON(key, value); err != nil {
			return o, err
		}
	}
	return o, nil
}

func (o *Options) setJSON(key string, value json.RawMessage) error {
	known, err := o.find(key)
	if err != nil || string(value) == "null" {
		return err
	}
	text := string(value)
	quoted := json.Unmarshal(value, &text) == nil
	if quoted == known.quoted && known.set(text) {
		return nil
	}
	shown := cell.Label(text)
	if quoted {
		shown = cell.Quote(text)
	}
	return o.errorf("%s must be %s, not %s", key, known.wants, shown)
}

// covers reports whether f seeks a cover under these options.
func (o *Options) covers(f Function) bool { return f == Cover || o.goal == "cover" }

func (o *Options) amountName(f Function) string {
	if o.covers(f) {
		return "demand"
	}
	return "capacity"
}

// check refuses the options that f would otherwise ignore in silence.
func (o *Options) check(f Function, spell speller) error {
	switch {
	case f == Solve && o.goal == "cover", f == Cover && o.goal == "solve":
		return usageErrorf("%s is only for summary and explain", spell("goal", o.goal))
	case o.covers(f) && o.Columns.Profit != "" && o.Columns.Cost == "":
		return usageErrorf("a cover has a cost and no profit; use %s", spell("cost", o.Columns.Profit))
	case !o.covers(f) && o.Columns.Cost != "" && o.Columns.Profit == "":
		advice := spell("profit", o.Columns.Cost)
		if f != Solve {
			advice += ", or add " + spell("goal", "cover")
		}
		return usageErrorf("only a cover has a cost; use %s", advice)
	default:
		return nil
	}
}

func (o *Options) memory() int64 { return cmp.Or(o.memoryLimit, solver.DefaultMemoryLimit) }

func (o *Options) forSolver(f Function) solver.Options {
	options := solver.Options{Exact: o.exact, Fewest: o.prefer == "fewest", TimeLimit: o.timeLimit, MemoryLimit: o.memoryLimit}
	if o.covers(f) {
		options.Goal = solver.Cover
	}
	if o.method == "paper" {
		options.Method = solver.Paper
	}
	return options
}

// A speller writes an option as the user would, for the advice in an error.
type speller func(key, value string) string

func spellJSON(key, value string) string { return `{"` + key + `":` + cell.Quote(value) + `}` }

func spellFlag(key, value string) string { return flagName(key) + " " + cell.Label(value) }

func flagName(key string) string { return "--" + strings.ReplaceAll(key, "_", "-") }
