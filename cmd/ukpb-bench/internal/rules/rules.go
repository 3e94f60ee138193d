// Package rules is the benchmark of minimum orders, fees and rules between rows. It runs
// the command as a user does, and HiGHS on the model that the command exports. Each
// solver runs in a new process, and is held to its own account of its time.
package rules

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/ukpb/ukpb/cmd/ukpb-bench/internal/race"
)

type config struct {
	ukpb, highs, cfs, python string
	seeds                    uint64
	lineups                  int
	limit                    time.Duration
	filter                   *regexp.Regexp
	scratch                  string
	out, log                 io.Writer
}

// Run runs the suite with its flags. It prints its tables to out, and each time to log.
func Run(ctx context.Context, args []string, out, log io.Writer) (err error) {
	c := config{ukpb: "ukpb", out: out, log: log}
	flags := flag.NewFlagSet("ukpb-bench -suite rules", flag.ContinueOnError)
	flags.SetOutput(log)
	flags.Uint64Var(&c.seeds, "seeds", 3, "instances of each job at each size")
	flags.IntVar(&c.lineups, "line-ups", 150, "how many line-ups to list")
	flags.DurationVar(&c.limit, "limit", 10*time.Second, "time limit on each solve")
	folder := flags.String("conflicts", "", "use the knapsacks with conflicts that this `folder`'s OPTIMA.tsv lists, and not the jobs")
	filter := flags.String("run", "", "keep only the instances whose names match this `regexp`")
	write := flags.String("write", "", "write each job's table and flags to this `folder`, and time nothing")
	for name, into := range map[string]*string{"ukpb": &c.ukpb, "highs": &c.highs, "cfs": &c.cfs, "cp-sat": &c.python} {
		flags.Func(name, "`path` of "+name+" (for CP-SAT, a Python that has ortools)", func(path string) (err error) {
			if path, err = exec.LookPath(path); err == nil {
				*into, err = filepath.Abs(path)
			}
			return err
		})
	}
	if err := flags.Parse(args); err != nil {
		return err
	}
	if c.filter, err = regexp.Compile(*filter); err != nil {
		return err
	} else if *write != "" {
		return c.write(*write)
	} else if c.scratch, err = os.MkdirTemp("", "ukpb-bench"); err != nil {
		return err
	}
	defer os.RemoveAll(c.scratch)
	if *folder == "" {
		return errors.Join(c.race(ctx, c.jobs(), peer{"HiGHS", c.highs, c.byHighs}), c.capacities(ctx), c.listLineups(ctx))
	}
	instances, err := readConflicts(*folder, c.scratch)
	return cmp.Or(err, c.race(ctx, instances, peer{"CFS", c.cfs, c.byCFS}, peer{"CP-SAT", c.python, c.byCPSAT}))
}

func (c *config) jobs() (instances []instance) {
	for _, job := range jobs {
		for _, size := range job.sizes {
			for seed := range c.seeds {
				in := job.make(seeded(seed+1), size)
				in.set = fmt.Sprint(job.name, " ", size)
				in.name = fmt.Sprint(in.set, " seed ", seed+1)
				instances = append(instances, in)
			}
		}
	}
	return instances
}

func (c *config) write(folder string) (err error) {
	more := []instance{endless(seeded(1)), squad(seeded(1))}
	more[0].name, more[1].name = "unlimited", "line-ups"
	for _, in := range append(c.jobs(), more...) {
		path := filepath.Join(folder, strings.ReplaceAll(in.name, " ", "-"))
		err = errors.Join(err, os.WriteFile(path+".csv", []byte(in.csv), 0o600), os.WriteFile(path+".flags", []byte(strings.Join(in.args, "\n")+"\n"), 0o600))
	}
	return err
}

// A peer with no path takes no part.
type peer struct {
	name, path string
	solve      func(context.Context, instance) (race.Outcome, error)
}

// race prints a row for each set, and fails if two optima differ.
func (c *config) race(ctx context.Context, instances []instance, peers ...peer) error {
	ukpb := peer{"ukpb", c.ukpb, func(ctx context.Context, in instance) (race.Outcome, error) { return c.byUkpb(ctx, in) }}
	peers = slices.DeleteFunc(append([]peer{ukpb}, peers...), func(p peer) bool { return p.path == "" })
	table := race.Table{Log: c.log}
	for _, p := range peers {
		table.Solvers = append(table.Solvers, p.name)
	}
	for _, in := range instances {
		if !c.filter.MatchString(in.name) {
			continue
		}
		var published *float64
		if in.optimum != 0 {
			published = &in.optimum
		}
		if err := table.Race(in.set, in.name, published, func(i int) (race.Outcome, error) { return peers[i].solve(ctx, in) }); err != nil {
			return err
		}
	}
	return table.Print(c.out)
}

// capacities compares a huge capacity with a modest one, by the least of a few times.
func (c *config) capacities(ctx context.Context) error {
	for seed := uint64(1); seed <= c.seeds && c.filter.MatchString("unlimited"); seed++ {
		in, least := endless(seeded(seed)), [2]float64{math.Inf(1), math.Inf(1)}
		for try := range 10 {
			o, err := c.byUkpb(ctx, in, "--capacity", [...]string{"1e7", "1e15"}[try%2])
			if least[try%2] = min(least[try%2], o.Seconds); err != nil {
				return err
			}
		}
		fmt.Fprintf(c.out, "\nUnlimited rows, seed %d: %.3g ms at 10⁷ and %.3g ms at 10¹⁵, a ratio of %.2f.", seed, 1000*least[0], 1000*least[1], least[1]/least[0])
	}
	fmt.Fprintln(c.out)
	return nil
}

const differBy = 3

// listLineups times the whole command, which has no account of its own for a list.
func (c *config) listLineups(ctx context.Context) error {
	if !c.filter.MatchString("line-ups") {
		return nil
	}
	in, start := squad(seeded(1)), time.Now()
	rows, err := c.command(ctx, in, "top", "--top", fmt.Sprint(c.lineups), "--differ-by", fmt.Sprint(differBy), "--format", "csv")
	elapsed := time.Since(start).Seconds()
	if err != nil || !strings.Contains(rows, fmt.Sprintf("\n%d,", c.lineups)) {
		return cmp.Or(err, errors.New("the list of line-ups is short"))
	}
	if fmt.Fprintf(c.out, "\n%d line-ups that differ by %d: %.3g s.\n", c.lineups, differBy, elapsed); c.highs == "" {
		return nil
	}
	first, seconds, err := c.highsInTurn(ctx, in, c.lineups)
	if err != nil || !strings.Contains(rows, fmt.Sprintf("\n1,%.0f,", first.Optimum)) {
		return cmp.Or(err, fmt.Errorf("HiGHS's best line-up has %v", first.Optimum))
	}
	fmt.Fprintf(c.out, "HiGHS in turn: %.3g s, which is %.3g times as long.\n", seconds, seconds/elapsed)
	return nil
}
