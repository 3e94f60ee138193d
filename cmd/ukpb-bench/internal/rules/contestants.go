package rules

import (
	"cmp"
	"context"
	_ "embed" // for CP-SAT's script
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ukpb/ukpb/cmd/ukpb-bench/internal/race"
)

// run returns what a program prints, whatever its exit status, and fails if that is nothing.
func (c *config) run(ctx context.Context, within time.Duration, input, path string, args ...string) (string, error) {
	limited, cancel := context.WithTimeout(ctx, within)
	defer cancel()
	var complaint strings.Builder
	command := exec.CommandContext(limited, path, args...)
	command.Dir, command.Stdin, command.Stderr = c.scratch, strings.NewReader(input), &complaint
	output, err := command.Output()
	if err != nil && len(output) == 0 && limited.Err() == nil {
		return "", fmt.Errorf("%s: %w: %s", path, err, &complaint)
	}
	return string(output), ctx.Err()
}

// command runs a subcommand of ukpb on an instance.
func (c *config) command(ctx context.Context, in instance, subcommand string, flags ...string) (string, error) {
	return c.run(ctx, time.Hour, in.csv, c.ukpb, slices.Concat([]string{subcommand, "-"}, in.args[1:], flags)...)
}

func (c *config) byUkpb(ctx context.Context, in instance, flags ...string) (race.Outcome, error) {
	output, err := c.command(ctx, in, in.args[0], append(flags, "--format", "json", "--time-limit", c.seconds())...)
	var summary struct {
		Status             string
		Objective, Seconds float64
	}
	if err := cmp.Or(err, json.Unmarshal([]byte(output), &summary)); err != nil || summary.Status != "optimal" {
		return race.Outcome{Seconds: c.limit.Seconds()}, err
	}
	return race.Outcome{Proven: true, Optimum: summary.Objective, Seconds: summary.Seconds}, nil
}

func (c *config) seconds() string { return fmt.Sprint(c.limit.Seconds()) }

// read finds a peer's optimum and its own time in what it printed.
func (c *config) read(output string, pattern *regexp.Regexp) race.Outcome {
	if match := pattern.FindStringSubmatch(output); match != nil {
		optimum, _ := strconv.ParseFloat(match[1], 64)
		if seconds, _ := strconv.ParseFloat(match[2], 64); seconds <= c.limit.Seconds() {
			return race.Outcome{Proven: true, Optimum: optimum, Seconds: seconds}
		}
	}
	return race.Outcome{Seconds: c.limit.Seconds()}
}

var (
	highsReport = regexp.MustCompile(`(?s)Status +Optimal\s+Primal bound +(\S+).*?Timing +(\S+)`)
	cfsReport   = regexp.MustCompile(`(?s)\[w:(\d+), *([\d.e-]+)s\][^\]]*items in the optimal`)
	cpSATReport = regexp.MustCompile(`optimum (\S+) seconds (\S+)`)

	//go:embed cpsat.py
	cpSAT string
)

func (c *config) byHighs(ctx context.Context, in instance) (race.Outcome, error) {
	lp, err := c.command(ctx, in, "export")
	if err != nil {
		return race.Outcome{}, err
	}
	return c.solveLP(ctx, lp)
}

// solveLP leaves the solution in the scratch folder.
func (c *config) solveLP(ctx context.Context, lp string) (race.Outcome, error) {
	if err := os.WriteFile(filepath.Join(c.scratch, "model.lp"), []byte(lp), 0o600); err != nil {
		return race.Outcome{}, err
	}
	output, err := c.run(ctx, 2*c.limit+10*time.Second, "mip_rel_gap=0\nmip_abs_gap=0\n", c.highs,
		"--options_file", "/dev/stdin", "--time_limit", c.seconds(), "--solution_file", "solution", "model.lp")
	o := c.read(output, highsReport)
	o.Seconds = max(o.Seconds, 0.0025) // it prints hundredths, and this is the middle of what rounds to 0
	return o, err
}

func (c *config) byCFS(ctx context.Context, in instance) (race.Outcome, error) {
	const toRead = 200 * time.Millisecond // it has no limit of its own
	output, err := c.run(ctx, c.limit+toRead, "", c.cfs, in.path)
	return c.read(output, cfsReport), err
}

func (c *config) byCPSAT(ctx context.Context, in instance) (race.Outcome, error) {
	output, err := c.run(ctx, 2*c.limit+time.Minute, cpSAT, c.python, "-", in.path, c.seconds())
	return c.read(output, cpSATReport), err
}

var takenColumn = regexp.MustCompile(`(?m)^(x\d+) (?:1|0\.99|1\.00)\d*$`)

// highsInTurn finds line-ups of so many players one after another, each with a
// constraint against the last, and returns the sum of HiGHS's own times.
func (c *config) highsInTurn(ctx context.Context, in instance, lineups int) (first race.Outcome, seconds float64, err error) {
	lp, err := c.command(ctx, in, "export")
	for i := 0; i < lineups && err == nil; i++ {
		o, err := c.solveLP(ctx, lp)
		solution, readErr := os.ReadFile(filepath.Join(c.scratch, "solution"))
		if err := cmp.Or(err, readErr); err != nil || !o.Proven {
			return first, 0, cmp.Or(err, errors.New("HiGHS did not prove a line-up"))
		}
		first, seconds = cmp.Or(first, o), seconds+o.Seconds
		var players []string
		for _, match := range takenColumn.FindAllStringSubmatch(string(solution), -1) {
			players = append(players, match[1])
		}
		lp = strings.Replace(lp, "\nBounds", fmt.Sprintf("\n %s <= %d\nBounds", strings.Join(players, " + "), len(players)-differBy), 1)
	}
	return first, seconds, err
}
