// Package race holds what the suites share that time ukpb against MIP solvers.
package race

import (
	_ "embed" // for CP-SAT's script
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

// CPSAT is a Python script that takes an LP file and seconds, and reports as HiGHS does.
//
//go:embed cpsat.py
var CPSAT string

// An Outcome that is not proven has the time limit for its time.
type Outcome struct {
	Proven           bool
	Optimum, Seconds float64
}

// A Table has a row for each set of instances.
type Table struct {
	// Solvers are ukpb, and then the peers.
	Solvers []string
	// Log gets each time.
	Log io.Writer

	sets     []string
	outcomes map[string][][]Outcome
	faults   []error
}

// Race runs each solver on one instance, whose optimum is nil unless it is published.
func (t *Table) Race(set, name string, optimum *float64, solve func(solver int) (Outcome, error)) error {
	var outcomes []Outcome
	fmt.Fprint(t.Log, name)
	for i, solver := range t.Solvers {
		o, err := solve(i)
		switch {
		case err != nil:
			return fmt.Errorf("%s: %w", name, err)
		case o.Proven && optimum == nil:
			optimum = &o.Optimum
		case o.Proven && math.Abs(o.Optimum-*optimum) >= 0.5:
			t.faults = append(t.faults, fmt.Errorf("%s: %s has the optimum %.0f, against %.0f", name, solver, o.Optimum, *optimum))
		}
		outcomes = append(outcomes, o)
		fmt.Fprintf(t.Log, "; %s %.3g s", solver, o.Seconds)
	}
	fmt.Fprintln(t.Log)
	if t.outcomes == nil {
		t.outcomes = map[string][][]Outcome{}
	}
	if !slices.Contains(t.sets, set) {
		t.sets = append(t.sets, set)
	}
	t.outcomes[set] = append(t.outcomes[set], outcomes)
	return nil
}

// Print writes the table unless it is empty, and fails if two optima differed.
func (t *Table) Print(out io.Writer) error {
	if t.sets == nil {
		return nil
	}
	fmt.Fprint(out, "| Set | Instances | Proven | Mean, ms | Longest, ms |")
	for _, peer := range t.Solvers[1:] {
		fmt.Fprintf(out, " %s: proven | Times as fast | Least |", peer)
	}
	fmt.Fprintf(out, "\n|---|%s\n", strings.Repeat("--:|", 1+3*len(t.Solvers)))
	var all [][]Outcome
	for _, set := range t.sets {
		printRow(out, set, t.outcomes[set])
		all = append(all, t.outcomes[set]...)
	}
	printRow(out, "All", all)
	return errors.Join(t.faults...)
}

// printRow gives geometric means. A run that ended at the limit counts as that long.
func printRow(out io.Writer, set string, instances [][]Outcome) {
	fmt.Fprintf(out, "| %s | %d |", set, len(instances))
	for who := range instances[0] {
		var proven int
		var logarithms float64
		var values []float64
		for _, outcomes := range instances {
			value := outcomes[who].Seconds / outcomes[0].Seconds
			if who == 0 {
				value = 1000 * outcomes[0].Seconds
			}
			if values, logarithms = append(values, value), logarithms+math.Log(value); outcomes[who].Proven {
				proven++
			}
		}
		worst := slices.Min(values)
		if who == 0 {
			worst = slices.Max(values)
		}
		fmt.Fprintf(out, " %d | %s | %s |", proven, Brief(math.Exp(logarithms/float64(len(values)))), Brief(worst))
	}
	fmt.Fprintln(out)
}

// Brief gives two digits, or a whole number.
func Brief(x float64) string {
	if x >= 10 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.2g", x)
}
