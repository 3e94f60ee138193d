package cutting

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/ukpb/ukpb/cmd/ukpb-bench/internal/worker"
	"github.com/ukpb/ukpb/solver"
)

// An outcome is one run. Cost and Bound are nil where it found none.
type outcome struct {
	Cost, Bound *big.Int
	Seconds     float64
}

func (o *outcome) isProven() bool { return o.Cost != nil && o.Bound != nil && o.Cost.Cmp(o.Bound) == 0 }

func runUKPB(ctx context.Context, in instance, limit time.Duration) (*outcome, error) {
	o := new(outcome)
	return o, worker.Run(ctx, "cutting", limit, in, o)
}

// work is the other end of runUKPB.
func work(ctx context.Context, input io.Reader, out io.Writer, limit time.Duration) error {
	var in instance
	if err := json.NewDecoder(input).Decode(&in); err != nil {
		return err
	}
	start := time.Now()
	plan, err := solver.Cut(ctx, in.Pieces, in.Bars, solver.CutOptions{Kerf: in.Kerf, TimeLimit: limit})
	o := outcome{plan.Cost, plan.Cost, time.Since(start).Seconds()}
	if stopped, ok := errors.AsType[*solver.LimitError](err); ok {
		o.Bound, o.Seconds = stopped.Bound, limit.Seconds()
	} else if err != nil {
		return err
	}
	return json.NewEncoder(out).Encode(o)
}

var (
	graphTime   = regexp.MustCompile(`Ready! \((\S+)s\)`)
	highsResult = regexp.MustCompile(`(?s)Status +Optimal\s+Primal bound +(\S+).*Timing +(\S+)`)
)

// runArcFlow counts the time to build the graph and to solve its model, and not
// that to write or read the model. A run that is not proven counts as the limit.
func (c *config) runArcFlow(ctx context.Context, in instance) (*outcome, error) {
	folder, err := os.MkdirTemp("", "ukpb-bench")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(folder)
	if err := os.WriteFile(filepath.Join(folder, "in.vbp"), in.asVBP(), 0o600); err != nil {
		return nil, err
	}
	running, cancel := context.WithTimeout(ctx, c.limit+c.limit/4)
	defer cancel()
	var output []byte
	for _, words := range [][]string{
		{filepath.Join(c.vpsolver, "vbp2afg"), "in.vbp", "in.afg"},
		{filepath.Join(c.vpsolver, "afg2mps"), "in.afg", "in.mps"},
		{c.highs, "--options_file", "/dev/stdin", "--time_limit", fmt.Sprint(c.limit.Seconds()), "in.mps"},
	} {
		path, err := exec.LookPath(words[0])
		if err == nil {
			path, err = filepath.Abs(path)
		}
		if err != nil {
			return nil, err
		}
		command := exec.CommandContext(running, path, words[1:]...)
		command.Dir, command.Stdin = folder, strings.NewReader("mip_rel_gap=0\n")
		printed, err := command.CombinedOutput()
		if running.Err() != nil || bytes.Contains(printed, []byte("Time limit reached")) {
			return &outcome{Seconds: c.limit.Seconds()}, ctx.Err()
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w: %s", words[0], err, printed)
		}
		output = append(output, printed...)
	}
	graph, solved := graphTime.FindSubmatch(output), highsResult.FindSubmatch(output)
	if graph == nil || solved == nil {
		return nil, fmt.Errorf("the peer printed no optimum and time: %s", output)
	}
	var numbers [3]float64
	for i, text := range [][]byte{solved[1], graph[1], solved[2]} {
		if numbers[i], err = strconv.ParseFloat(string(text), 64); err != nil {
			return nil, err
		}
	}
	// Both print hundredths, so the least time is the middle of what rounds to 0.
	bars := big.NewInt(int64(math.Round(numbers[0])))
	return &outcome{bars, bars, max(numbers[1]+numbers[2], 0.0025)}, nil
}

// asVBP gives each length one line, which makes the smallest graph.
func (in *instance) asVBP() []byte {
	var lengths []int64
	quantities := map[int64]int64{}
	for _, piece := range in.Pieces {
		if quantities[piece.Length] == 0 {
			lengths = append(lengths, piece.Length)
		}
		quantities[piece.Length] += piece.Quantity.Int64()
	}
	text := fmt.Appendf(nil, "1\n%d\n%d\n", in.Bars[0].Length+in.Kerf, len(lengths))
	for _, length := range lengths {
		text = fmt.Appendf(text, "%d %d\n", length+in.Kerf, quantities[length])
	}
	return text
}
