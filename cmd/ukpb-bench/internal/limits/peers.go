package limits

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/ukpb/ukpb/cmd/ukpb-bench/internal/race"
	"github.com/ukpb/ukpb/solver"
)

// A contestant is a program that is started afresh for each instance, and that
// prints its optimum and its own time.
type contestant struct {
	name, flag, path string
	args             func(file, seconds string) []string
	input            string
	optimum, seconds *regexp.Regexp
}

var (
	plainOptimum, plainSeconds = regexp.MustCompile(`optimum (\S+)`), regexp.MustCompile(`seconds (\S+)`)
	highsOptimum, highsSeconds = regexp.MustCompile(`Status +Optimal\s+Primal bound +(\S+)`), regexp.MustCompile(`Timing +(\S+)`)
)

func knownPeers() []contestant {
	return []contestant{{
		name: "HiGHS", flag: "highs", input: "mip_rel_gap=0\nmip_abs_gap=0\n",
		args: func(file, seconds string) []string {
			return []string{"--options_file", "/dev/stdin", "--time_limit", seconds, file}
		},
		optimum: highsOptimum, seconds: highsSeconds,
	}, {
		name: "SCIP", flag: "scip",
		args: func(file, seconds string) []string {
			return []string{"-c", "set limits time " + seconds + " read " + filepath.Base(file) + " optimize quit"}
		},
		optimum: regexp.MustCompile(`(?s)optimal solution found.*Primal Bound +: (\S+)`), seconds: regexp.MustCompile(`Solving Time \(sec\) : (\S+)`),
	}, {
		name: "CP-SAT", flag: "cp-sat", input: race.CPSAT,
		args:    func(file, seconds string) []string { return []string{"-", file, seconds} },
		optimum: highsOptimum, seconds: highsSeconds,
	}}
}

func (c *contestant) run(ctx context.Context, file string, limit time.Duration) (race.Outcome, error) {
	ctx, cancel := context.WithTimeout(ctx, 2*limit+10*time.Second)
	defer cancel()
	command := exec.CommandContext(ctx, c.path, c.args(file, fmt.Sprint(limit.Seconds()))...)
	command.Dir, command.Stdin = filepath.Dir(file), strings.NewReader(c.input)
	output, err := command.CombinedOutput()
	optimum, seconds := c.optimum.FindSubmatch(output), c.seconds.FindSubmatch(output)
	if optimum == nil || seconds == nil {
		if ctx.Err() == nil && !bytes.Contains(bytes.ToLower(output), []byte("time limit reached")) {
			return race.Outcome{}, errors.Join(err, fmt.Errorf("%s printed no optimum: %s", c.name, output[max(len(output)-300, 0):]))
		}
		return race.Outcome{Seconds: limit.Seconds()}, nil
	}
	value, err := strconv.ParseFloat(string(optimum[1]), 64)
	if err != nil {
		return race.Outcome{}, err
	}
	elapsed, err := strconv.ParseFloat(string(seconds[1]), 64)
	if elapsed == 0 { // HiGHS and SCIP print hundredths, so this is the middle of what rounds to 0
		elapsed = 0.0025
	}
	return race.Outcome{Proven: true, Optimum: value, Seconds: elapsed}, err
}

// writeLP writes the instance in CPLEX's LP format, with a line for each row.
func (in *instance) writeLP(path string) error {
	var text bytes.Buffer
	sum := func(l solver.Limit) string {
		var terms strings.Builder
		for k := range in.Items {
			item, use := k, int64(1)
			if len(l.Items) > 0 && k >= len(l.Items) {
				break
			} else if len(l.Items) > 0 {
				item = l.Items[k]
			}
			if len(l.Use) > 0 {
				use = l.Use[k]
			}
			fmt.Fprintf(&terms, " %+d x%d", use, item)
		}
		return terms.String()
	}
	var weights, profits solver.Limit
	for _, item := range in.Items {
		weights.Use, profits.Use = append(weights.Use, item.Weight), append(profits.Use, item.Profit)
	}
	goal := "Maximize"
	if weights.Min, weights.Max = bound(in.capacity), bound(in.capacity); in.Options.Goal == solver.Cover {
		goal, weights.Max = "Minimize", nil
	} else if !in.Options.Exact {
		weights.Min = nil
	}
	fmt.Fprintf(&text, "%s\n obj:%s\nSubject To\n", goal, sum(profits))
	for i, l := range append([]solver.Limit{weights}, in.Limits...) {
		if l.Min != nil && l.Max != nil && l.Min.Cmp(l.Max) == 0 {
			fmt.Fprintf(&text, " same%d:%s = %v\n", i, sum(l), l.Min)
			continue
		}
		if l.Min != nil {
			fmt.Fprintf(&text, " least%d:%s >= %v\n", i, sum(l), l.Min)
		}
		if l.Max != nil {
			fmt.Fprintf(&text, " most%d:%s <= %v\n", i, sum(l), l.Max)
		}
	}
	text.WriteString("Bounds\n")
	for j := range in.Items {
		most := bound(100 * in.capacity) // more than any job has use for
		if len(in.Options.Stock) > 0 {
			most = in.Options.Stock[j].Max
		}
		fmt.Fprintf(&text, " 0 <= x%d <= %v\n", j, most)
	}
	text.WriteString("General\n")
	for j := range in.Items {
		fmt.Fprintf(&text, " x%d\n", j)
	}
	return os.WriteFile(path, append(text.Bytes(), "End\n"...), 0o600)
}
