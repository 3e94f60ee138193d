package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"os"

	"github.com/ukpb/ukpb/solver"
)

// plotFamily keeps its numbers within R = 100, so that the paper's table fits.
var plotFamily = family{name: "plot", types: 50, draw: func(g generator) ([]solver.Item, int64) {
	return priced(g.increasing(20, 95), g.near(5)), 0
}}

// plotCapacity times three methods on one list of items at growing capacities,
// and draws the result in an SVG file.
func (b bench) plotCapacity(ctx context.Context, path string, seed uint64) error {
	in := plotFamily.generate(seed, 1)
	curves := []curve{
		{label: "ukpb", color: green, dashes: "none"},
		{label: "paper method", color: blue, dashes: "8 4"},
		{label: "table DP (step-off)", color: orange, dashes: "2 4"},
	}
	for power := firstPower; power <= lastPower; power++ {
		in.Capacity = big.NewInt(int64(math.Pow10(power)))
		outcomes := []outcome{
			b.timeAlone(ctx, ownSolver(ukpbName), in, b.limit),
			b.timeAlone(ctx, ownSolver(paperName), in, b.limit),
			b.timeStepOff(ctx, in),
		}
		if err := errors.Join(outcomes[0].err, outcomes[1].err, ctx.Err()); err != nil {
			return fmt.Errorf("capacity %v: %w", in.Capacity, err)
		}
		for i, o := range outcomes {
			if o.err != nil {
				continue // The table has outgrown its limits, so its curve ends.
			}
			if o.optimum.Cmp(outcomes[0].optimum) != 0 {
				return fmt.Errorf("capacity %v: ukpb found %v, but the %s found %v", in.Capacity, outcomes[0].optimum, curves[i].label, o.optimum)
			}
			curves[i].points = append(curves[i].points, point{float64(power), math.Log10(o.time.Seconds())})
		}
	}
	title := fmt.Sprintf("Solver time against capacity: %d types, weights and profits up to 100", len(in.Items))
	return os.WriteFile(path, drawChart(title, curves), 0o666)
}
