package main

import (
	"context"
	"errors"
	"math/big"
	"runtime"
	"slices"
	"time"

	"github.com/ukpb/ukpb/solver"
)

// Short runs are repeated until they have taken this long in all, within these
// counts.
const (
	repeatFor        = 200 * time.Millisecond
	minRuns, maxRuns = 5, 101
)

var errTooLarge = errors.New("does not fit")

// An outcome is what one solver made of one instance.
type outcome struct {
	solver  string
	optimum *big.Int
	// time is solver time. If the solver was stopped, it is the limit.
	time time.Duration
	err  error
}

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

// A solve is an outcome of ukpb.
type solve struct {
	outcome
	method string
	// allocated counts the bytes of one run, freed or not, so it bounds the peak.
	allocated int64
}

func (b bench) timeSolver(ctx context.Context, in instance, method solver.Method) solve {
	var s solve
	runtime.GC()
	s.outcome = median(func() outcome {
		before := allocatedBytes()
		start := time.Now()
		solution, err := solver.Solve(ctx, in.Items, in.Capacity, solver.Options{Method: method, Stock: in.stock, TimeLimit: b.limit})
		elapsed := time.Since(start)
		s.method, s.allocated = solution.Method, allocatedBytes()-before
		return outcome{"ukpb", solution.Profit, elapsed, err}
	})
	return s
}

func allocatedBytes() int64 {
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.TotalAlloc)
}

func (b bench) timeStepOff(ctx context.Context, in instance) outcome {
	const name = "plain step-off"
	if b.stepOffLimit <= 0 || in.stock != nil {
		return outcome{solver: name, err: errors.New("left out")}
	}
	if !stepOffFits(in, b.memoryMiB<<20) {
		return outcome{solver: name, err: errTooLarge}
	}
	return median(func() outcome {
		ctx, cancel := context.WithTimeout(ctx, b.stepOffLimit)
		defer cancel()
		start := time.Now()
		optimum, err := stepOff(ctx, in.Items, in.Capacity.Int64())
		return outcome{name, big.NewInt(optimum), min(time.Since(start), b.stepOffLimit), err}
	})
}
