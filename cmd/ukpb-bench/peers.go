package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A peer is another solver's binary, which reads a file and prints the optimum
// and its own solver time in seconds.
type peer struct {
	name, path string
	args       []string
	input      string
	format     format
	output     *regexp.Regexp
}

var (
	beckerOutput  = regexp.MustCompile(`(?ms)^opt:\s+(\d+)$.*^Seconds: (\S+)$`)
	pyasukpOutput = regexp.MustCompile(`(?ms)^#The optimal value for the given capacity\n(-?\d+)$.*^Total Time :\s+(\S+)$`)
	highsOutput   = regexp.MustCompile(`(?ms)Status +Optimal$.*^ +Primal bound +(\d+)$.*^ +Timing +(\S+)`)
	fontanOutput  = regexp.MustCompile(`(?ms)"Output":.*?"Profit": (\d+).*?"Time": ([^,]+)`)

	zeroGap = "mip_rel_gap=0\nmip_abs_gap=0\n"

	// knownPeers lists the ways to run each binary, by the flag that gives its path.
	knownPeers = map[string][]peer{
		"terminating-step-off": {{name: "terminating step-off", format: ukpFormat, output: beckerOutput}},
		"ukp5":                 {{name: "UKP5", format: ukpFormat, output: beckerOutput}},
		"mtu2":                 {{name: "MTU2", format: ukpFormat, output: beckerOutput}},
		"eduk2": {
			{name: "EDUK2", args: strings.Fields("-src"), format: ukpFormat, output: pyasukpOutput},
			// Its branch and bound allocates by capacity, so huge ones need it off.
			{name: "EDUK2 -nobb", args: strings.Fields("-nobb -src"), format: ukpFormat, output: pyasukpOutput},
		},
		"highs": {
			{name: "HiGHS", args: strings.Fields("--options_file /dev/stdin"), input: zeroGap, format: lpFormat, output: highsOutput},
			// On one constraint, its presolve can take longer than the solve.
			{name: "HiGHS, no presolve", args: strings.Fields("--presolve off --options_file /dev/stdin"), input: zeroGap, format: lpFormat, output: highsOutput},
		},
		"knapsacksolver": {
			{name: "primal-dual", args: strings.Fields("-v 0 -e -o /dev/stdout -i"), format: zeroOneFormat, output: fontanOutput},
			{name: "primal-dual, pairing", args: strings.Fields("--pairing 1 -v 0 -e -o /dev/stdout -i"), format: zeroOneFormat, output: fontanOutput},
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
		return outcome{solver: t.name, err: err}
	}
	return t.parse(output)
}

var outOfMemory = regexp.MustCompile(`bad_alloc|length_error|(?i:out.of.memory)`)

func (p peer) parse(output []byte) outcome {
	match := p.output.FindSubmatch(output)
	if match == nil {
		return outcome{solver: p.name, err: errors.New("printed no optimum and time")}
	}
	optimum, _ := new(big.Int).SetString(string(match[1]), 10) // The pattern admits only integers.
	seconds, err := strconv.ParseFloat(string(match[2]), 64)
	if err != nil {
		err = fmt.Errorf("printed the time %q", match[2])
	}
	return outcome{p.name, optimum, time.Duration(seconds * float64(time.Second)), err}
}
