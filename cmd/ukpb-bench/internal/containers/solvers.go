package containers

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/ukpb/ukpb/cmd/ukpb-bench/internal/race"
	"github.com/ukpb/ukpb/cmd/ukpb-bench/internal/worker"
	"github.com/ukpb/ukpb/solver"
)

// An outcome is one run. Objective and Bound are nil where it found none, and a run
// that is not proven has the time limit for its time.
type outcome struct {
	Objective, Bound *int64
	Seconds          float64
	solver           string
}

func (o outcome) isProven() bool {
	return o.Objective != nil && o.Bound != nil && *o.Objective == *o.Bound
}

func (c *config) race(ctx context.Context, in *instance) (r result, err error) {
	r.instance = in
	if r.ours, err = runUKPB(ctx, in, c.limit); err != nil || r.ours.Objective == nil || questions[in.Question].model == nil {
		return r, err
	}
	folder, err := os.MkdirTemp("", "ukpb-bench")
	if err != nil {
		return r, err
	}
	defer os.RemoveAll(folder)
	for _, p := range c.peers {
		o, err := p.run(ctx, folder, in, *r.ours.Objective, c.limit)
		if err != nil {
			return r, fmt.Errorf("%s: %w", p.name, err)
		}
		r.peers = append(r.peers, o)
	}
	return r, nil
}

func runUKPB(ctx context.Context, in *instance, limit time.Duration) (o outcome, err error) {
	o.solver = "ukpb"
	err = worker.Run(ctx, "containers", limit, in, &o)
	return o, err
}

// work is the other end of runUKPB.
func work(ctx context.Context, input io.Reader, out io.Writer, limit time.Duration) error {
	var in instance
	if err := json.NewDecoder(input).Decode(&in); err != nil {
		return err
	}
	start := time.Now()
	objective, err := questions[in.Question].solve(ctx, &in, limit)
	o := outcome{Objective: objective, Bound: objective, Seconds: time.Since(start).Seconds()}
	if stopped, ok := errors.AsType[*solver.LimitError](err); ok {
		if o.Bound, o.Seconds = nil, max(o.Seconds, limit.Seconds()); stopped.Bound != nil {
			o.Bound = new(stopped.Bound.Int64())
		}
	} else if err != nil {
		return err
	}
	return json.NewEncoder(out).Encode(o)
}

// A peer writes a file, and runs some commands on it in its folder.
type peer struct {
	name, file, input string
	write             func(in *instance, objective int64) []byte
	commands          func(seconds string) [][]string
}

func peersAt(highs, python, vpsolver, mulknap string) (peers []peer) {
	const noGap = "mip_rel_gap=0\nmip_abs_gap=0\n"
	plain := func(in *instance, objective int64) []byte { return questions[in.Question].model(in, objective).asLP() }
	solve := func(seconds, file string) []string {
		return []string{highs, "--options_file", "/dev/stdin", "--time_limit", seconds, file}
	}
	if vpsolver != "" {
		peers = append(peers, peer{"VPSolver", "in.vbp", noGap, func(in *instance, _ int64) []byte { return in.asVBP() }, func(seconds string) [][]string {
			return [][]string{{filepath.Join(vpsolver, "vbp2afg"), "in.vbp", "in.afg"}, {filepath.Join(vpsolver, "afg2mps"), "in.afg", "in.mps"}, solve(seconds, "in.mps")}
		}})
	} else if highs != "" {
		peers = append(peers, peer{"HiGHS", "in.lp", noGap, plain, func(seconds string) [][]string { return [][]string{solve(seconds, "in.lp")} }})
	}
	if python != "" {
		peers = append(peers, peer{"CP-SAT", "in.lp", race.CPSAT, plain, func(seconds string) [][]string { return [][]string{{python, "-", "in.lp", seconds}} }})
	}
	if mulknap != "" {
		peers = append(peers, peer{"mulknap", "in.txt", "", asKnapsacks, func(string) [][]string { return [][]string{{mulknap, "in.txt"}} }})
	}
	return peers
}

var (
	primalBound    = regexp.MustCompile(`Primal bound +(-?[0-9]\S*)`)
	dualBound      = regexp.MustCompile(`Dual bound +(-?[0-9]\S*)`)
	optimumAndTime = regexp.MustCompile(`^([0-9]+) (\S+)\s*$`)
	ownTimes       = regexp.MustCompile(`(?:Timing +|Ready! \()([0-9.e-]+)`)
)

// run counts the time to solve a model, and VPSolver's to build its graph, but not
// that to write or read one.
func (p *peer) run(ctx context.Context, folder string, in *instance, objective int64, limit time.Duration) (outcome, error) {
	o := outcome{Seconds: limit.Seconds(), solver: p.name}
	if err := os.WriteFile(filepath.Join(folder, p.file), p.write(in, objective), 0o600); err != nil {
		return o, err
	}
	grace := limit + 10*time.Second // for reading a large model
	if p.file != "in.lp" {
		grace = limit / 4
	}
	running, cancel := context.WithTimeout(ctx, limit+grace)
	defer cancel()
	var output []byte
	for _, words := range p.commands(fmt.Sprint(limit.Seconds())) {
		path, err := exec.LookPath(words[0])
		if err == nil {
			path, err = filepath.Abs(path)
		}
		if err != nil {
			return o, err
		}
		command := exec.CommandContext(running, path, words[1:]...)
		command.Dir, command.Stdin = folder, strings.NewReader(p.input)
		printed, err := command.CombinedOutput()
		if output = append(output, printed...); running.Err() != nil {
			return o, ctx.Err()
		} else if err != nil && !ownTimes.Match(printed) {
			return o, fmt.Errorf("%w: %s", err, printed)
		}
	}
	if match := optimumAndTime.FindSubmatch(output); match != nil {
		o.Objective = numberIn(output, optimumAndTime)
		o.Bound = o.Objective
		_, err := fmt.Sscan(string(match[2]), &o.Seconds)
		return o, err
	}
	o.Objective, o.Bound = numberIn(output, primalBound), numberIn(output, dualBound)
	if o.isProven() {
		o.Seconds = 0
		for _, match := range ownTimes.FindAllSubmatch(output, -1) {
			seconds, _ := strconv.ParseFloat(string(match[1]), 64)
			o.Seconds += seconds
		}
		// HiGHS prints hundredths, so the least time is the middle of what rounds to 0.
		o.Seconds = max(o.Seconds, 0.0025)
	}
	return o, nil
}

func numberIn(output []byte, pattern *regexp.Regexp) *int64 {
	if match := pattern.FindSubmatch(output); match != nil {
		if x, err := strconv.ParseFloat(string(match[1]), 64); err == nil {
			return new(int64(math.Round(x)))
		}
	}
	return nil
}
