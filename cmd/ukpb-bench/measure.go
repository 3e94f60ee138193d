package main

import (
	"context"
	"errors"
	"math/big"
	"os"
	"slices"
	"time"
)

// Short runs are repeated until they have taken this long in all, within these
// counts.
const (
	repeatFor        = 100 * time.Millisecond
	minRuns, maxRuns = 5, 31
)

var errTooLarge = errors.New("does not fit")

// An outcome is what one solver made of one instance.
type outcome struct {
	solver  string
	optimum *big.Int
	// time is solver time. If the solver was stopped, it is the limit.
	time time.Duration
	err  error

	// Only ukpb reports these. Warm and allocated are of one more solve in the
	// same process. After a long solve, warm is 0 and allocated counts the reading too.
	method    string
	warm      time.Duration
	allocated int64
}

func (o outcome) solved() bool { return o.err == nil && o.optimum != nil }

func (o outcome) stopped() bool { return errors.Is(o.err, context.DeadlineExceeded) }

// timed reports whether o.time is a time, or a lower bound on one.
func (o outcome) timed() bool { return o.time > 0 && (o.err == nil || o.stopped()) }

// median repeats a short run and returns the median of its times, which is the
// statistic for every solver. A run that reports no time fell between two
// ticks of its clock, and does not count.
func median(run func() outcome) outcome {
	var last outcome
	var times []time.Duration
	var total time.Duration
	start := time.Now()
	for range maxRuns {
		next := run()
		if next.stopped() && len(times) > 0 {
			break // It finished before, so it runs close to the limit.
		}
		if last = next; last.err != nil {
			return last
		}
		if last.time > 0 {
			times = append(times, last.time)
			total += last.time
		}
		if total > 2*repeatFor || len(times) >= minRuns && time.Since(start) > repeatFor {
			break
		}
	}
	last.time = time.Nanosecond
	if len(times) > 0 {
		slices.Sort(times)
		last.time = times[(len(times)-1)/2]
	}
	return last
}

// timeAlone times one solver on an instance.
func (b bench) timeAlone(ctx context.Context, p peer, in instance, limit time.Duration) outcome {
	dir, err := os.MkdirTemp("", "ukpb-bench")
	if err != nil {
		return outcome{solver: p.name, err: err}
	}
	defer os.RemoveAll(dir)
	in.options.MemoryLimit = b.memoryMiB << 20
	file, err := p.format.save(dir, in)
	if err != nil {
		return outcome{solver: p.name, err: err}
	}
	return median(func() outcome { return trial{p, file, len(in.Items), b.memoryMiB}.run(ctx, limit) })
}

func (b bench) timeStepOff(ctx context.Context, in instance) outcome {
	if b.stepOffLimit <= 0 || !stepOffFits(in, b.memoryMiB<<20) {
		return outcome{solver: stepOffName, err: errors.New("left out")}
	}
	return b.timeAlone(ctx, ownSolver(stepOffName), in, b.stepOffLimit)
}
