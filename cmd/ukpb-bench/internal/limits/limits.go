// Package limits is the benchmark of problems with several limits, against MIP
// solvers at zero gap. Every solver, ukpb too, runs in a new process and is held
// to its own account of its time.
package limits

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/ukpb/ukpb/cmd/ukpb-bench/internal/race"
	"github.com/ukpb/ukpb/solver"
)

type config struct {
	seeds               uint64
	folder, filter, one string
	limit               time.Duration
	jobs                []job
	peers               []contestant
}

// Run runs the suite with its flags. It prints a table to out, and each time to log.
func Run(ctx context.Context, args []string, out, log io.Writer) error {
	c := config{jobs: jobs}
	flags := flag.NewFlagSet("ukpb-bench -suite limits", flag.ContinueOnError)
	flags.SetOutput(log)
	flags.Uint64Var(&c.seeds, "seeds", 3, "instances of each job at each size")
	flags.StringVar(&c.folder, "or-library", "", "use OR-Library's mknap1, mknap2 and mknapcb1 in this `folder`, and not the jobs")
	flags.BoolFunc("hard", "use the jobs on which a MIP solver may win", func(string) error {
		c.jobs = hardJobs
		return nil
	})
	flags.BoolFunc("ordinary", "use the tables that follow a tariff, whose solutions tie in great numbers", func(string) error {
		c.jobs = ordinaryJobs
		return nil
	})
	answers := flags.Bool("answers", false, "time the regrets and the 100 best against one solve, and no peers")
	flags.StringVar(&c.filter, "run", "", "keep only the instances whose names match this `regexp`")
	flags.StringVar(&c.one, "one", "", "solve only the instance of this `name`, in this process")
	flags.DurationVar(&c.limit, "limit", 10*time.Second, "time limit on each run")
	for _, peer := range knownPeers() {
		flags.Func(peer.flag, "`path` of "+peer.name+" (for CP-SAT, a Python that has ortools)", func(path string) (err error) {
			if path, err = exec.LookPath(path); err == nil {
				peer.path, err = filepath.Abs(path)
			}
			c.peers = append(c.peers, peer)
			return err
		})
	}
	if err := flags.Parse(args); err != nil {
		return err
	}
	instances, err := c.instances()
	if err != nil {
		return err
	}
	if *answers {
		return compareAnswers(ctx, instances, c.limit, out)
	}
	if c.one != "" {
		start := time.Now()
		solution, err := instances[0].solve(ctx, c.limit)
		if err == nil {
			fmt.Fprintln(out, "optimum", solution.Profit, "seconds", time.Since(start).Seconds())
		}
		return err
	}
	return c.race(ctx, args, instances, out, log)
}

func (c *config) instances() (instances []instance, err error) {
	filter, err := regexp.Compile(c.filter)
	if err != nil {
		return nil, err
	}
	wanted := func(name string) bool { return name == c.one || c.one == "" && filter.MatchString(name) }
	if c.folder != "" {
		instances, err = readORLibrary(c.folder)
		instances = slices.DeleteFunc(instances, func(in instance) bool { return !wanted(in.name) })
	}
	for _, j := range c.jobs {
		for _, size := range j.sizes {
			for seed := range c.seeds {
				if c.folder == "" && wanted(j.title(seed+1, size)) {
					instances = append(instances, j.instance(seed+1, size))
				}
			}
		}
	}
	if err == nil && len(instances) == 0 {
		err = errors.New("no instance matches")
	}
	return instances, err
}

func (c *config) race(ctx context.Context, args []string, instances []instance, out, log io.Writer) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	folder, err := os.MkdirTemp("", "ukpb-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	if c.folder != "" { // the children run elsewhere
		absolute, _ := filepath.Abs(c.folder)
		args = append(slices.Clone(args), "-or-library", absolute)
	}
	file, table := filepath.Join(folder, "instance.lp"), race.Table{Solvers: []string{"ukpb"}, Log: log}
	for _, peer := range c.peers {
		table.Solvers = append(table.Solvers, peer.name)
	}
	for _, in := range instances {
		if err := in.writeLP(file); err != nil {
			return err
		}
		ukpb := contestant{name: "ukpb", path: self, optimum: plainOptimum, seconds: plainSeconds, args: func(string, string) []string {
			return slices.Concat([]string{"-suite", "limits"}, args, []string{"-one", in.name})
		}}
		var published *float64
		if in.optimum != nil {
			published = new(float64(in.optimum.Int64()))
		}
		solvers := append([]contestant{ukpb}, c.peers...)
		if err := table.Race(in.set, in.name, published, func(i int) (race.Outcome, error) {
			o, err := solvers[i].run(ctx, file, c.limit)
			return o, errors.Join(err, ctx.Err())
		}); err != nil {
			return err
		}
	}
	return table.Print(out)
}

func (in *instance) solve(ctx context.Context, limit time.Duration) (solver.Solution, error) {
	in.Options.TimeLimit = limit
	s, err := in.Solver()
	if err != nil {
		return solver.Solution{}, err
	}
	return s.Solve(ctx, big.NewInt(in.capacity))
}
