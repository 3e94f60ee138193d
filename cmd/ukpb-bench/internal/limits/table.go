package limits

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
)

// A table has a row for each set. Each instance's outcomes are ukpb's, and then the peers'.
type table struct {
	peers    []contestant
	sets     []string
	outcomes map[string][][]outcome
}

func (t *table) add(set string, outcomes []outcome) {
	if t.outcomes == nil {
		t.outcomes = map[string][][]outcome{}
	}
	if !slices.Contains(t.sets, set) {
		t.sets = append(t.sets, set)
	}
	t.outcomes[set] = append(t.outcomes[set], outcomes)
}

func (t *table) print(out io.Writer) {
	fmt.Fprint(out, "| Set | Instances | Proven | Mean, ms | Longest, ms |")
	for _, peer := range t.peers {
		fmt.Fprintf(out, " %s: proven | Times as fast | Least |", peer.name)
	}
	fmt.Fprintf(out, "\n|---|%s\n", strings.Repeat("--:|", 4+3*len(t.peers)))
	var all [][]outcome
	for _, set := range t.sets {
		printRow(out, set, t.outcomes[set])
		all = append(all, t.outcomes[set]...)
	}
	printRow(out, "All", all)
}

// printRow gives geometric means. A run that ended at the limit counts as that long.
func printRow(out io.Writer, set string, instances [][]outcome) {
	fmt.Fprintf(out, "| %s | %d |", set, len(instances))
	for who := range instances[0] {
		var proven int
		var logarithms float64
		var values []float64
		for _, outcomes := range instances {
			value := outcomes[who].seconds / outcomes[0].seconds
			if who == 0 {
				value = 1000 * outcomes[0].seconds
			}
			if values, logarithms = append(values, value), logarithms+math.Log(value); outcomes[who].proven {
				proven++
			}
		}
		worst := slices.Min(values)
		if who == 0 {
			worst = slices.Max(values)
		}
		fmt.Fprintf(out, " %d | %s | %s |", proven, brief(math.Exp(logarithms/float64(len(values)))), brief(worst))
	}
	fmt.Fprintln(out)
}

func brief(x float64) string {
	if x >= 10 {
		return fmt.Sprintf("%.0f", x)
	}
	return fmt.Sprintf("%.2g", x)
}
