package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"regexp"
	"slices"
	"time"

	"github.com/ukpb/ukpb/cmd/ukpb-bench/internal/everyday"
	"github.com/ukpb/ukpb/solver"
)

// everydayFamilies returns each everyday kind at 50 and 1,000 rows, unlimited and
// with one of each, for the peers that can only pack.
func everydayFamilies() (list []family) {
	const mostCapacity = 1e18 // that the peers can hold
	for _, c := range everyday.Cases(50, 1000) {
		if c.Goal != everyday.Goals[0] || c.Stock.Most > 1 {
			continue
		}
		f := family{name: c.String(), types: c.Rows, draw: func(g generator) (items []solver.Item, capacity int64) {
			sized := c
			sized.Rows = int(g.n)
			table, _ := sized.Draw(g.Uint64())
			for _, item := range table.Items {
				items = append(items, solver.Item{Weight: item.Weight.Int64(), Profit: item.Profit.Int64()})
			}
			if table.Capacity.IsInt64() {
				return items, min(table.Capacity.Int64(), mostCapacity)
			}
			return items, mostCapacity
		}}
		if c.Stock.Most == 1 {
			f.stock = oneEach
		}
		list = append(list, f)
	}
	return list
}

// everydayTarget is how many times as long as its yardstick a table may take.
const everydayTarget = 100

// An everydayRun is one table, against the slower of its twin in whole units and a plain DP.
type everydayRun struct {
	name            string
	proven          bool
	time, yardstick time.Duration
}

func (r everydayRun) ratio() float64 { return float64(r.time) / float64(r.yardstick) }

// runEveryday is the suite of the everyday kinds, with every stock and goal. All
// three sides are timed in this process.
func runEveryday(ctx context.Context, args []string, out, log io.Writer) error {
	flags := flag.NewFlagSet("ukpb-bench -suite everyday", flag.ContinueOnError)
	flags.SetOutput(log)
	seed := flags.Uint64("seed", 1, "seed of the tables, their rates and their units")
	pattern := flags.String("run", "", "keep only the tables whose names, such as hours-1000-once-solve, match this `regexp`")
	limit := flags.Duration("limit", 2*time.Second, "time limit on each solve")
	if err := flags.Parse(args); err != nil {
		return err
	}
	filter, err := regexp.Compile(*pattern)
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "| Kind | Tables | Proven | Within %d times | Median | Slowest | Worst ratio | On |\n|---|--:|--:|--:|--:|--:|--:|---|\n", everydayTarget)
	for _, kind := range everyday.Kinds {
		var runs []everydayRun
		for _, c := range everyday.Cases(50, 200, 1000) {
			if c.Kind.Name == kind.Name && filter.MatchString(c.String()) {
				r, err := timeEveryday(ctx, c, *seed, *limit)
				if err != nil {
					return fmt.Errorf("%v: %w", c, err)
				}
				fmt.Fprintf(log, "%s: %v, proven %v, ratio %.3g\n", r.name, r.time, r.proven, r.ratio())
				runs = append(runs, r)
			}
		}
		if len(runs) > 0 {
			printEveryday(out, kind.Name, runs)
		}
	}
	return nil
}

func printEveryday(out io.Writer, kind string, runs []everydayRun) {
	var proven, within int
	for _, r := range runs {
		if r.proven {
			proven++
		}
		if r.proven && r.ratio() <= everydayTarget {
			within++
		}
	}
	slices.SortFunc(runs, func(a, b everydayRun) int { return cmp.Compare(a.time, b.time) })
	worst := slices.MaxFunc(runs, func(a, b everydayRun) int { return cmp.Compare(a.ratio(), b.ratio()) })
	fmt.Fprintf(out, "| %s | %d | %d | %d | %.1f ms | %.0f ms | %s | %s |\n", kind, len(runs), proven, within,
		runs[len(runs)/2].time.Seconds()*1e3, runs[len(runs)-1].time.Seconds()*1e3, figure(worst.ratio()), worst.name)
}

func timeEveryday(ctx context.Context, c everyday.Case, seed uint64, limit time.Duration) (r everydayRun, err error) {
	solve := func(t everyday.Table) (took time.Duration, proven bool) {
		t.Options.TimeLimit, t.Options.MemoryLimit = limit, 256<<20
		start := time.Now()
		_, stopped := solver.Solve(ctx, t.Items, t.Capacity, t.Options)
		_, limited := errors.AsType[*solver.LimitError](stopped)
		if !limited && !errors.Is(stopped, solver.ErrInfeasible) {
			err = cmp.Or(err, stopped)
		}
		return time.Since(start), !limited
	}
	table, plain := c.Draw(seed)
	r.name = c.String()
	r.time, r.proven = solve(table)
	r.yardstick, _ = solve(plain)
	r.yardstick = max(r.yardstick, timePlainDP(plain, r.time))
	return r, err
}

// timePlainDP times Bellman's recursion, with a bit for each sum where the profits
// are the weights. It can only understate that time: it finds no counts, fills at most
// 64 MiB, and stops after enough. So a ratio near 1 may in truth be far less.
func timePlainDP(t everyday.Table, enough time.Duration) time.Duration {
	const mostCells = 1 << 23
	start, capacity := time.Now(), t.Capacity.Int64()
	sums := !t.Options.Fewest && !slices.ContainsFunc(t.Items, func(i solver.BigItem) bool { return i.Weight.Cmp(i.Profit) != 0 })
	size := capacity
	if sums {
		size /= 64
	}
	cells := make([]uint64, min(size+1, mostCells))
	cells[0] = 1
	for i := 0; i < len(t.Items) && time.Since(start) < enough; i++ {
		weight, profit := t.Items[i].Weight.Int64(), t.Items[i].Profit.Uint64()
		left := capacity / weight
		if t.Options.Stock != nil {
			left = min(left, t.Options.Stock[i].Max.Int64())
		} else if !sums {
			for at := weight; at < int64(len(cells)); at++ {
				cells[at] = max(cells[at], cells[at-weight]+profit)
			}
			continue
		}
		for copies := min(left, 1); left > 0; left, copies = left-copies, min(2*copies, left-copies) {
			step := copies * weight
			for at := int64(len(cells)) - 1; !sums && at >= step; at-- {
				cells[at] = max(cells[at], cells[at-step]+uint64(copies)*profit)
			}
			for at := int64(len(cells)) - 1; sums && at > step/64; at-- {
				cells[at] |= cells[at-step/64]<<(step%64) | cells[at-step/64-1]>>(64-step%64)
			}
		}
	}
	return time.Since(start)
}
