package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"os/exec"
	"regexp"
	"strconv"
	"time"
)

// A peer is another solver's binary, which reads a .ukp file and prints the
// optimum and its own solver time in seconds.
type peer struct {
	name, path string
	args       []string
	output     *regexp.Regexp
}

var (
	beckerOutput  = regexp.MustCompile(`(?ms)^opt:\s+(\d+)$.*^Seconds: (\S+)$`)
	pyasukpOutput = regexp.MustCompile(`(?ms)^#The optimal value for the given capacity\n(-?\d+)$.*^Total Time :\s+(\S+)$`)

	// knownPeers lists the ways to run each binary, by the flag that gives its path.
	knownPeers = map[string][]peer{
		"terminating-step-off": {{name: "terminating step-off", output: beckerOutput}},
		"ukp5":                 {{name: "UKP5", output: beckerOutput}},
		"mtu2":                 {{name: "MTU2", output: beckerOutput}},
		"eduk2": {
			{name: "EDUK2", args: []string{"-src"}, output: pyasukpOutput},
			// Its branch and bound allocates by capacity, so huge ones need it off.
			{name: "EDUK2 -nobb", args: []string{"-nobb", "-src"}, output: pyasukpOutput},
		},
	}
)

// A trial is an instance as the peers get it.
type trial struct {
	file      string
	types     int
	memoryMiB int64
}

// run gives the peer a limit on solver time, plus ample time to start and read.
func (p peer) run(ctx context.Context, t trial, limit time.Duration) outcome {
	ctx, cancel := context.WithTimeout(ctx, limit+100*time.Millisecond+time.Duration(t.types)*5*time.Microsecond)
	defer cancel()
	command := exec.CommandContext(ctx, "sh", "-c", `ulimit -c 0; ulimit -v "$0"; exec "$@"`, strconv.FormatInt(t.memoryMiB<<10, 10), p.path)
	command.Args = append(append(command.Args, p.args...), t.file)
	output, err := command.CombinedOutput()
	switch {
	case err != nil && ctx.Err() != nil:
		return outcome{solver: p.name, time: limit, err: ctx.Err()}
	case outOfMemory.Match(output):
		return outcome{solver: p.name, err: errTooLarge}
	case err != nil:
		return outcome{solver: p.name, err: err}
	}
	return p.parse(output)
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
