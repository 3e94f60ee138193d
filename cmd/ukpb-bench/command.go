package main

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/ukpb/ukpb/solver"
)

var commandOutput = regexp.MustCompile(`(?s)"objective":(\d+|null).*"seconds":([^,}]+)`)

// subject returns the way to run ukpb on an instance: through the command, as
// its users do, or else through the Go API in a worker.
func (b bench) subject(in instance) peer {
	if b.command == "" {
		return ownSolver(ukpbName)
	}
	question := "solve --capacity"
	if in.options.Goal == solver.Cover {
		question = "cover --cost profit --demand"
	}
	// A generated row may be the sum of others, and is no total.
	args := fmt.Sprintf("%s %v --exact=%t --memory-limit %d --totals keep --infeasible empty --format json",
		question, in.Capacity, in.options.Exact, b.memoryMiB<<20)
	if in.options.Fewest {
		args += " --prefer fewest"
	}
	return peer{name: ukpbName, path: b.command, args: strings.Fields(args), format: format{".csv", encodeCSV}, output: commandOutput}
}

func encodeCSV(in instance) []byte {
	text := []byte("weight,profit,max_count\n")
	if in.options.Stock == nil {
		text = []byte("weight,profit\n")
	}
	for i, item := range in.Items {
		if text = fmt.Appendf(text, "%d,%d", item.Weight, item.Profit); in.options.Stock != nil {
			text = fmt.Appendf(text, ",%v", in.options.Stock[i].Max)
		}
		text = append(text, '\n')
	}
	return text
}
