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
	name, flag, path string
	args             []string
	output           *regexp.Regexp
}

var (
	beckerOutput  = regexp.MustCompile(`(?ms)^opt:\s+(\d+)$.*^Seconds: (\S+)$`)
	pyasukpOutput = regexp.MustCompile(`(?ms)^#The optimal value for the given capacity\n(-?\d+)$.*^Total Time :\s+(\S+)$`)

	knownPeers = []peer{
		{name: "terminating step-off", flag: "terminating-step-off", output: beckerOutput},
		{name: "UKP5", flag: "ukp5", output: beckerOutput},
		{name: "MTU2", flag: "mtu2", output: beckerOutput},
		{name: "EDUK2", flag: "eduk2", args: []string{"-src"}, output: pyasukpOutput},
	}
)

// at returns the peer with its binary at path.
func (p peer) at(path string) (peer, error) {
	var err error
	p.path, err = exec.LookPath(path)
	return p, err
}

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
