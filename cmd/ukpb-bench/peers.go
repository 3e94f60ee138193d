package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/ukpb/ukpb/solver"
)

// A peer is another solver's binary, which reads a file and prints the optimum
// and its own solver time in seconds.
type peer struct {
	name, path string
	args       []string
	input      string
	format     format
	output     *regexp.Regexp
	takes      func(instance) bool
	own        bool // it is a worker of this command
}

func unbounded(in instance) bool { return in.plain() && in.options.Stock == nil }
func bounded(in instance) bool   { return in.plain() && in.options.Stock != nil }

// roundRobinPeer decides an exact fill whose profits are its weights.
func roundRobinPeer() peer {
	p := ownSolver(roundRobinName)
	p.takes = func(in instance) bool {
		return in.options.Exact && !in.options.Fewest && in.options.Stock == nil && len(in.Items) > 0 &&
			!slices.ContainsFunc(in.Items, func(i solver.Item) bool { return i.Profit != i.Weight || i.Weight < 1 || i.Weight > 1e8 })
	}
	return p
}

var (
	plainOutput   = regexp.MustCompile(`(?m)^(-?\d+) (\S+)$(?:\nagain (\S+) (\d+) (.*))?`)
	beckerOutput  = regexp.MustCompile(`(?ms)^opt:\s+(\d+)$.*^Seconds: (\S+)$`)
	pyasukpOutput = regexp.MustCompile(`(?ms)^#The optimal value for the given capacity\n(-?\d+)$.*^Total Time :\s+(\S+)$`)
	highsOutput   = regexp.MustCompile(`(?ms)Status +Optimal$.*^ +Primal bound +(\d+)$.*^ +Timing +(\S+)`)
	fontanOutput  = regexp.MustCompile(`(?ms)"Output":.*?"Profit": (\d+).*?"Time": ([^,]+)`)

	zeroGap = "mip_rel_gap=0\nmip_abs_gap=0\n"

	// knownPeers lists the ways to run each binary, by the flag that gives its path.
	knownPeers = map[string][]peer{
		"terminating-step-off": {{name: "terminating step-off", format: ukpFormat, takes: unbounded, output: beckerOutput}},
		"ukp5":                 {{name: "UKP5", format: ukpFormat, takes: unbounded, output: beckerOutput}},
		"mtu1":                 {{name: "MTU1", format: ukpFormat, takes: unbounded, output: beckerOutput}},
		// These three are libraries. Each needs a driver that reads what encodeKP
		// writes, and prints the optimum and the seconds on one line.
		"combo":       {{name: "combo", format: kpFormat, takes: bounded, output: plainOutput}},
		"bouknap":     {{name: "bouknap", format: kpFormat, takes: bounded, output: plainOutput}},
		"primal-dual": {{name: "primal-dual", format: kpFormat, takes: bounded, output: plainOutput}},
		"mtu2":        {{name: "MTU2", format: ukpFormat, takes: unbounded, output: beckerOutput}},
		"eduk2": {
			{name: "EDUK2", args: strings.Fields("-src"), format: ukpFormat, takes: unbounded, output: pyasukpOutput},
			// Its branch and bound allocates by capacity, so huge ones need it off.
			{name: "EDUK2 -nobb", args: strings.Fields("-nobb -src"), format: ukpFormat, takes: unbounded, output: pyasukpOutput},
		},
		"highs": {
			{name: "HiGHS", args: strings.Fields("--options_file /dev/stdin"), input: zeroGap, format: lpFormat, takes: bounded, output: highsOutput},
			// On one constraint, its presolve can take longer than the solve.
			{name: "HiGHS, no presolve", args: strings.Fields("--presolve off --options_file /dev/stdin"), input: zeroGap, format: lpFormat, takes: bounded, output: highsOutput},
		},
		"knapsacksolver": {
			{name: "primal-dual", args: strings.Fields("-v 0 -e -o /dev/stdout -i"), format: zeroOneFormat, takes: bounded, output: fontanOutput},
			{name: "primal-dual, pairing", args: strings.Fields("--pairing 1 -v 0 -e -o /dev/stdout -i"), format: zeroOneFormat, takes: bounded, output: fontanOutput},
		},
	}
)

// A trial is a peer with an instance in its format.
type trial struct {
	peer
	file      string
	types     int
	memoryMiB int64
}

// run gives the peer a limit on solver time, plus ample time to start and read.
func (t trial) run(ctx context.Context, limit time.Duration) outcome {
	ctx, cancel := context.WithTimeout(ctx, limit+100*time.Millisecond+time.Duration(t.types)*5*time.Microsecond)
	defer cancel()
	command := exec.CommandContext(ctx, "sh", "-c", `ulimit -c 0; ulimit -v "$0"; exec "$@"`, strconv.FormatInt(t.memoryMiB<<10, 10), t.path)
	if t.own { // it holds itself to the memory limit
		command = exec.CommandContext(ctx, t.path)
		command.Env = append(os.Environ(), workerVariable+"=1")
	}
	command.Args = append(append(command.Args, t.args...), t.file)
	command.Dir = filepath.Dir(t.file) // HiGHS leaves a log where it runs.
	command.Stdin = strings.NewReader(t.input)
	output, err := command.CombinedOutput()
	switch {
	case err != nil && ctx.Err() != nil:
		return outcome{solver: t.name, time: limit, err: ctx.Err()}
	case outOfMemory.Match(output):
		return outcome{solver: t.name, err: errTooLarge}
	case err != nil:
		return outcome{solver: t.name, err: fmt.Errorf("%w: %.100q", err, output)}
	}
	return t.parse(output)
}

var outOfMemory = regexp.MustCompile(`bad_alloc|length_error|(?i:out.of.memory)|memory limit reached`)

func (p peer) parse(output []byte) outcome {
	match := p.output.FindSubmatch(output)
	if match == nil {
		return outcome{solver: p.name, err: errors.New("printed no optimum and time")}
	}
	optimum, isNumber := new(big.Int).SetString(string(match[1]), 10)
	if !isNumber {
		optimum = big.NewInt(infeasible)
	}
	seconds, err := strconv.ParseFloat(string(match[2]), 64)
	if err != nil {
		err = fmt.Errorf("printed the time %q", match[2])
	}
	o := outcome{solver: p.name, optimum: optimum, time: time.Duration(seconds * float64(time.Second)), err: err}
	if p.own {
		o.warm, _ = time.ParseDuration(string(match[3]))
		o.allocated, _ = strconv.ParseInt(string(match[4]), 10, 64)
		o.method = string(match[5])
	}
	return o
}
