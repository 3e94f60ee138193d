// Package matches times the matching of payments to invoices against CP-SAT. Each
// side looks for two matches, which tells whether the first is tied, and is held to
// its own account of its time.
package matches

import (
	"context"
	_ "embed" // for CP-SAT's script
	"errors"
	"flag"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"os/exec"
	"strconv"
	"strings"
	"time"

	"github.com/ukpb/ukpb/solver"
)

//go:embed cpsat.py
var script string

// Run runs the suite with its flags, and prints a table to out.
func Run(ctx context.Context, args []string, out, log io.Writer) error {
	flags := flag.NewFlagSet("ukpb-bench -suite matches", flag.ContinueOnError)
	flags.SetOutput(log)
	python := flags.String("cp-sat", "", "`path` of a Python that has ortools")
	seeds := flags.Uint64("seeds", 2, "ledgers for each size of payment")
	limit := flags.Duration("limit", 5*time.Second, "time limit on each of CP-SAT's runs")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if *python == "" {
		return errors.New("-cp-sat is missing")
	}
	fmt.Fprintln(out, "| Paid, of 200 invoices | Seed | ukpb | CP-SAT | Ratio |\n|--:|--:|--:|--:|--:|")
	for _, paid := range []int{2, 5, 20, 100} {
		for seed := range *seeds {
			amounts, target := ledger(seed+1, paid)
			start := time.Now()
			if _, err := solver.Match(ctx, amounts, target, solver.MatchOptions{Top: 2}); err != nil {
				return err
			}
			ours := time.Since(start).Seconds()
			theirs, err := cpSAT(ctx, *python, amounts, target, *limit)
			if err != nil {
				return err
			}
			stopped := ""
			if theirs >= limit.Seconds() {
				stopped = "> "
			}
			fmt.Fprintf(out, "| %d | %d | %.2f ms | %s%.0f ms | %[4]s%.0[6]f |\n", paid, seed+1, 1e3*ours, stopped, 1e3*theirs, theirs/ours)
		}
	}
	return nil
}

// ledger returns 200 invoices of 10.00 to 5,000.00 in cents, and the sum of the first few.
func ledger(seed uint64, paid int) (amounts []*big.Int, target *big.Int) {
	random, target := rand.New(rand.NewPCG(seed, uint64(paid))), new(big.Int)
	for i := range 200 {
		if amounts = append(amounts, big.NewInt(1000+random.Int64N(499_001))); i < paid {
			target.Add(target, amounts[i])
		}
	}
	random.Shuffle(len(amounts), func(i, j int) { amounts[i], amounts[j] = amounts[j], amounts[i] })
	return amounts, target
}

func cpSAT(ctx context.Context, python string, amounts []*big.Int, target *big.Int, limit time.Duration) (seconds float64, err error) {
	command := exec.CommandContext(ctx, python, "-", fmt.Sprint(limit.Seconds()), target.String())
	for _, amount := range amounts {
		command.Args = append(command.Args, amount.String())
	}
	command.Stdin = strings.NewReader(script)
	output, err := command.CombinedOutput()
	if err != nil {
		return 0, fmt.Errorf("CP-SAT: %w: %s", err, output)
	}
	return strconv.ParseFloat(strings.TrimSpace(string(output)), 64)
}
