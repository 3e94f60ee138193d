// Command ukpb-bench times the solver against a plain ordered step-off and
// against other solvers' binaries, checks that the optima agree, and prints the
// comparison as Markdown. Run it with -help for the options.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"time"
)

const usage = `ukpb-bench times the solver on generated families, or on a folder of instances.
The table goes to standard output, and each solver's time to standard error.

  ukpb-bench -run 'saw|subset' -seed 2 -size 0.1
  ukpb-bench -dir instances -ukp5 bin/run_ukp5.out -eduk2 bin/pyasukpt
  ukpb-bench -stock -highs bin/highs
  ukpb-bench -write instances
  ukpb-bench -plot docs/capacity.svg

`

type config struct {
	bench
	seed             uint64
	size             float64
	stock            bool
	filter           *regexp.Regexp
	dir, write, plot string
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := parseFlags(os.Args[1:]).run(ctx, os.Stdout, os.Stderr)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "ukpb-bench:", err)
		os.Exit(1)
	}
}

func parseFlags(args []string) config {
	c := config{filter: regexp.MustCompile("")}
	flags := flag.NewFlagSet("ukpb-bench", flag.ExitOnError)
	flags.Usage = func() {
		fmt.Fprint(flags.Output(), usage)
		flags.PrintDefaults()
	}
	flags.Uint64Var(&c.seed, "seed", 1, "seed of the generated instances")
	flags.Float64Var(&c.size, "size", 1, "multiply each family's number of types by this `factor`")
	flags.Func("run", "keep only the instances whose names match this `regexp`", func(text string) (err error) {
		c.filter, err = regexp.Compile(text)
		return err
	})
	flags.BoolVar(&c.stock, "stock", false, "use the 0/1 and bounded families, whose peers are -highs and -knapsacksolver")
	flags.StringVar(&c.dir, "dir", "", "use the .ukp and .sukp files under this `folder`, and its MANIFEST.tsv, instead of the families")
	flags.StringVar(&c.write, "write", "", "write the instances to this `folder` as .ukp files (.lp with -stock), and time nothing")
	flags.StringVar(&c.plot, "plot", "", "draw time against capacity in this SVG `file`, and time nothing else")
	flags.DurationVar(&c.limit, "limit", 30*time.Second, "time limit on a run of ukpb or a peer")
	flags.DurationVar(&c.stepOffLimit, "step-off-limit", 5*time.Second, "time limit on the plain step-off; 0 leaves it out")
	flags.Int64Var(&c.memoryMiB, "memory", 8192, "limit on the plain step-off's table and on a peer's address space, in `MiB`")
	for name, modes := range knownPeers {
		flags.Func(name, "`path` of the "+modes[0].name+" binary", func(path string) (err error) {
			if path, err = exec.LookPath(path); err == nil {
				path, err = filepath.Abs(path)
			}
			for _, p := range modes {
				p.path = path
				c.peers = append(c.peers, p)
			}
			return err
		})
	}
	_ = flags.Parse(args) // It exits on an error.
	if flags.NArg() > 0 || !(c.size > 0 && c.size <= maxSize) || c.limit <= 0 {
		fmt.Fprintf(flags.Output(), "ukpb-bench takes only options, with a positive -limit and a -size above 0 and up to %d\n", maxSize)
		os.Exit(2)
	}
	return c
}

func (c config) run(ctx context.Context, out, log io.Writer) error {
	if c.plot != "" {
		return c.plotCapacity(ctx, c.plot, c.seed)
	}
	instances, err := c.instances()
	if err != nil {
		return err
	}
	if c.write != "" {
		return saveAll(c.write, instances)
	}
	var results []result
	var faults []error
	for _, in := range instances {
		r := c.compare(ctx, in)
		if err := ctx.Err(); err != nil {
			return err
		}
		fmt.Fprintln(log, r)
		results = append(results, r)
		if r.fault != nil {
			faults = append(faults, fmt.Errorf("%s: %w", in.name, r.fault))
		}
	}
	report(out, results)
	return errors.Join(faults...)
}

func (c config) instances() ([]instance, error) {
	var instances []instance
	if c.dir != "" {
		var err error
		if instances, err = loadFolder(c.dir, c.filter); err != nil {
			return nil, err
		}
	} else {
		list := families
		if c.stock {
			list = stockFamilies()
		}
		for _, f := range list {
			if c.filter.MatchString(f.name) {
				instances = append(instances, f.generate(c.seed, c.size))
			}
		}
	}
	if len(instances) == 0 {
		return nil, fmt.Errorf("no instance matches %q", c.filter)
	}
	return instances, nil
}
