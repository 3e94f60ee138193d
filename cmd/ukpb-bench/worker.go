package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"
	"os"
	"runtime"
	"strconv"
	"time"

	"github.com/ukpb/ukpb/solver"
)

// The peers are timed in a new process each, whose memory is not yet mapped.
// So this command's own solvers are too: it runs itself as a worker, which this
// variable asks for.
const workerVariable = "UKPB_BENCH_WORKER"

// The solvers that a worker can run.
const (
	ukpbName       = "ukpb"
	paperName      = "paper method"
	stepOffName    = "plain step-off"
	roundRobinName = "round robin"
)

// infeasible stands for the optimum of an instance that has none.
const infeasible = -1

// work solves the instance in a file, and prints the optimum and the seconds
// that took. For ukpb it adds the seconds and the bytes of a second solve, or 0
// if the first was long, and the method.
func work(out io.Writer, name, path string) error {
	in, err := readForWorker(path)
	if err != nil {
		return err
	}
	optimum, method, elapsed, err := solveOnce(name, in)
	if err != nil {
		return err
	}
	fmt.Fprintln(out, optimum, elapsed.Seconds())
	if name != ukpbName {
		return nil
	}
	var before uint64
	var warm time.Duration
	if elapsed < repeatFor/10 {
		_, _, warm, _ = solveOnce(name, in)
		before = allocatedBytes()
		_, _, _, err = solveOnce(name, in)
	}
	fmt.Fprintln(out, "again", warm, allocatedBytes()-before, method)
	return err
}

// memStats is too large for the stack, which would have to grow while a solver is timed.
var memStats runtime.MemStats

func allocatedBytes() uint64 {
	runtime.ReadMemStats(&memStats)
	return memStats.TotalAlloc
}

func solveOnce(name string, in instance) (optimum *big.Int, method string, elapsed time.Duration, err error) {
	if name == paperName {
		in.options.Method = solver.Paper
	}
	ctx, start := context.Background(), time.Now()
	switch name {
	case stepOffName:
		optimum = big.NewInt(stepOff(in.Items, in.Capacity.Int64()))
	case roundRobinName:
		if optimum = in.Capacity; !fillable(roundRobin(in.Items), in.Capacity.Int64()) {
			err = solver.ErrInfeasible
		}
	default:
		var solution solver.Solution
		solution, err = solver.Solve(ctx, in.Items, in.Capacity, in.options)
		optimum, method = solution.Profit, solution.Method
	}
	if elapsed = time.Since(start); errors.Is(err, solver.ErrInfeasible) {
		return big.NewInt(infeasible), "infeasible", elapsed, nil
	}
	return optimum, method, elapsed, err
}

// encodeForWorker is the .kp format with stock, after a line of the options.
func encodeForWorker(in instance) []byte {
	o := in.options
	return append(fmt.Appendln(nil, int(o.Goal), o.Exact, o.Fewest, o.MemoryLimit), encodeKP(in)...)
}

// readForWorker reads as plainly as the peers do, so that it leaves the solver
// neither garbage to collect nor a heap that is already mapped.
func readForWorker(path string) (in instance, err error) {
	file, err := os.Open(path)
	if err != nil {
		return in, err
	}
	defer file.Close()
	text, o, n := bufio.NewReader(file), &in.options, 0
	in.Capacity = new(big.Int)
	if _, err := fmt.Fscan(text, &o.Goal, &o.Exact, &o.Fewest, &o.MemoryLimit, &n, in.Capacity); err != nil {
		return in, err
	}
	words := bufio.NewScanner(text)
	words.Split(bufio.ScanWords)
	next := func() int64 {
		words.Scan()
		number, fault := strconv.ParseInt(string(words.Bytes()), 10, 64)
		err = errors.Join(err, fault)
		return number
	}
	in.Items = make([]solver.Item, n)
	for i := 0; i < n && err == nil; i++ {
		in.Items[i].Profit, in.Items[i].Weight = next(), next()
		if most := next(); most != noStock {
			if o.Stock == nil {
				o.Stock = make([]solver.Stock, n)
			}
			o.Stock[i].Max = big.NewInt(most)
		}
	}
	return in, err
}

// ownSolver returns the peer that runs one of this command's solvers in a worker.
func ownSolver(name string) peer {
	p := peer{name: name, own: true, args: []string{name}, format: format{".in", encodeForWorker}, output: plainOutput}
	p.path, _ = os.Executable() // A failure shows when the worker is started.
	return p
}
