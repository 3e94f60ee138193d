// Package cutting is the benchmark of cutting stock and bin packing, against
// VPSolver's arc-flow model in HiGHS. Each solver runs in a new process, and is
// held to its own account of its time.
package cutting

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/big"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"time"
)

type config struct {
	seed            uint64
	sample          int
	dir, optima     string
	vpsolver, highs string
	limit           time.Duration
	scaled          bool
}

// Run runs the suite with its flags. It prints a table to out, and each time to log.
func Run(ctx context.Context, args []string, out, log io.Writer) error {
	var c config
	flags := flag.NewFlagSet("ukpb-bench -suite cutting", flag.ContinueOnError)
	flags.SetOutput(log)
	flags.Uint64Var(&c.seed, "seed", 1, "seed of the generated instances, and of the sample")
	flags.IntVar(&c.sample, "sample", 0, "instances of each set (default 10 of a family, and all of a folder)")
	flags.StringVar(&c.dir, "dir", "", "use BPPLIB's .txt files under this `folder`, a set for each subfolder, and not the families")
	flags.StringVar(&c.optima, "optima", "", "a `file` with a line for each instance: its name, and a lower and an upper bound")
	flags.StringVar(&c.vpsolver, "vpsolver", "", "the `folder` of VPSolver's vbp2afg and afg2mps; needs -highs")
	flags.StringVar(&c.highs, "highs", "", "`path` of HiGHS")
	flags.DurationVar(&c.limit, "limit", 10*time.Second, "time limit on each run")
	flags.BoolVar(&c.scaled, "scaled", false, "also time each instance with its quantities and stock times 10^9")
	pattern := flags.String("run", "", "keep only the instances whose set/name matches this `regexp`")
	worker := flags.Bool("worker", false, "solve the instance on standard input, as the suite does in each new process")
	if err := flags.Parse(args); err != nil {
		return err
	}
	if *worker {
		return work(ctx, os.Stdin, out, c.limit)
	}
	filter, err := regexp.Compile(*pattern)
	if err != nil {
		return err
	}
	if (c.vpsolver == "") != (c.highs == "") || c.limit <= 0 || c.sample < 0 || flags.NArg() > 0 {
		return errors.New("the suite takes only options, with -vpsolver and -highs together, a positive -limit and no negative -sample")
	}
	sets, err := c.sets(filter)
	if err != nil {
		return err
	}
	var faults []error
	fmt.Fprintln(out, header)
	for _, s := range sets {
		var results []result
		for _, in := range s.instances {
			r, err := c.compare(ctx, in)
			if err != nil {
				return fmt.Errorf("%s: %w", in.name, err)
			}
			fmt.Fprintln(log, r)
			results, faults = append(results, r), append(faults, r.fault())
		}
		fmt.Fprintln(out, summarize(s.name, results))
	}
	return errors.Join(faults...)
}

type set struct {
	name      string
	instances []instance
}

func (c *config) sets(filter *regexp.Regexp) (sets []set, err error) {
	if c.dir == "" {
		sets = generate(c.seed, c.sample)
	} else if sets, err = readFolder(c.dir, c.optima); err != nil {
		return nil, err
	}
	for i, s := range sets {
		list := slices.DeleteFunc(s.instances, func(in instance) bool { return !filter.MatchString(s.name + "/" + in.name) })
		if c.sample > 0 && c.sample < len(list) {
			rand.New(rand.NewPCG(c.seed, 0)).Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
			list = list[:c.sample]
		}
		sets[i].instances = list
	}
	if sets = slices.DeleteFunc(sets, func(s set) bool { return len(s.instances) == 0 }); len(sets) == 0 {
		return nil, errors.New("no instance matches")
	}
	return sets, nil
}

func (c *config) compare(ctx context.Context, in instance) (r result, err error) {
	r.instance = in
	if r.ours, err = runUKPB(ctx, in, c.limit); err != nil {
		return r, err
	}
	if c.scaled {
		if r.scaled, err = runUKPB(ctx, in.times(big.NewInt(1e9)), c.limit); err != nil {
			return r, err
		}
	}
	// vbp2afg models one length of stock.
	if c.highs != "" && len(in.Bars) == 1 {
		r.peer, err = c.runArcFlow(ctx, in)
	}
	return r, err
}
