// Package worker solves an instance in a new process, as the peers do.
package worker

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"time"
)

// Run gives the instance as JSON to this program's suite under -worker, and
// reads the outcome that it prints.
func Run[Instance, Outcome any](ctx context.Context, suite string, limit time.Duration, in Instance, outcome *Outcome) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	input, err := json.Marshal(in)
	if err != nil {
		return err
	}
	command := exec.CommandContext(ctx, self, "-suite", suite, "-worker", "-limit", limit.String())
	command.Stdin = bytes.NewReader(input)
	output, err := command.CombinedOutput()
	if err != nil {
		return fmt.Errorf("%w: %s", err, output)
	}
	return json.Unmarshal(output, outcome)
}
