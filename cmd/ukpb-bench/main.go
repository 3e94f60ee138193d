// Command ukpb-bench times the solver against plain methods of its own and
// against other solvers' binaries, each in a new process. It checks that the
// optima agree, and prints the comparison as Markdown. Run it with -help for
// the options.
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
	"strings"
	"time"

	"github.com/ukpb/ukpb/cmd/ukpb-bench/internal/containers"
	"github.com/ukpb/ukpb/cmd/ukpb-bench/internal/cutting"
	"github.com/ukpb/ukpb/cmd/ukpb-bench/internal/limits"
	"github.com/ukpb/ukpb/cmd/ukpb-bench/internal/matches"
	"github.com/ukpb/ukpb/cmd/ukpb-bench/internal/rules"
)

const usage = `ukpb-bench times the solver on generated sets, or on folders of instances.
The tables go to standard output, and each solver's time to standard error.

  ukpb-bench -run 'saw|subset' -seed 2 -size 0.1
  ukpb-bench -dir instances -ukp5 bin/run_ukp5.out -eduk2 bin/pyasukpt
  ukpb-bench -set '0-1|jooken' -combo bin/combo -summary -chart speed.svg
  ukpb-bench -suite limits -help
  ukpb-bench -suite everyday -run hours
  ukpb-bench -suite cutting -help
  ukpb-bench -suite containers -help
  ukpb-bench -suite matches -help
  ukpb-bench -suite rules -help
  ukpb-bench -write instances
  ukpb-bench -plot docs/capacity.svg

`

type config struct {
	bench
	seed                       uint64
	size                       float64
	sample                     int
	filter, setFilter          *regexp.Regexp
	dirs                       []string
	exact, summary             bool
	write, plot, chart, record string
}

func main() {
	var err error
	if os.Getenv(workerVariable) != "" && len(os.Args) == 3 {
		err = work(os.Stdout, os.Args[1], os.Args[2])
	} else {
		ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
		err = runSuite(ctx, os.Args[1:], os.Stdout, os.Stderr)
		stop()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "ukpb-bench:", err)
		os.Exit(1)
	}
}

// suites are the benchmarks of other problems, each with flags of its own.
var suites = map[string]func(ctx context.Context, args []string, out, log io.Writer) error{
	"limits":     limits.Run,
	"everyday":   runEveryday,
	"matches":    matches.Run,
	"cutting":    cutting.Run,
	"rules":      rules.Run,
	"containers": containers.Run,
}

func runSuite(ctx context.Context, args []string, out, log io.Writer) error {
	if len(args) < 2 || args[0] != "-suite" {
		return parseFlags(args).run(ctx, out, log)
	}
	suite, known := suites[args[1]]
	if !known {
		return fmt.Errorf("no suite is called %q", args[1])
	}
	if err := suite(ctx, args[2:], out, log); !errors.Is(err, flag.ErrHelp) {
		return err
	}
	return nil
}

func parseFlags(args []string) config {
	c := config{filter: regexp.MustCompile(""), setFilter: regexp.MustCompile("")}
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
	var names []string
	for _, s := range generatedSets {
		names = append(names, s.name)
	}
	flags.Func("set", "keep only the generated sets whose whole names match this `regexp`: "+strings.Join(names, ", "), func(text string) (err error) {
		c.setFilter, err = regexp.Compile("^(?:" + text + ")$")
		return err
	})
	flags.Func("dir", "make a set of the .ukp, .sukp and .kp files under these `folders`, separated as in PATH, and generate none; may be repeated. Optima are read from a MANIFEST.tsv or PEERS.tsv in or above each", func(list string) error {
		c.dirs = append(c.dirs, list)
		return nil
	})
	flags.BoolVar(&c.exact, "exact", false, "ask for an exact fill of the files of -dir")
	flags.IntVar(&c.sample, "sample", 0, "keep only so many evenly spaced instances of each set")
	flags.BoolVar(&c.summary, "summary", false, "print only the summary, with a row for each set")
	flags.StringVar(&c.chart, "chart", "", "draw the summary in this SVG `file`")
	flags.StringVar(&c.record, "record", "", "keep the summary in this JSON `file`, and show the other sets that earlier runs left there")
	flags.StringVar(&c.write, "write", "", "write the instances to this `folder` as .ukp files (.lp if they have stock), and time nothing")
	flags.StringVar(&c.plot, "plot", "", "draw time against capacity in this SVG `file`, and time nothing else")
	flags.DurationVar(&c.limit, "limit", 5*time.Second, "time limit on a run of ukpb or a peer")
	flags.DurationVar(&c.stepOffLimit, "step-off-limit", 2*time.Second, "time limit on the plain step-off; 0 leaves it out")
	flags.Int64Var(&c.memoryMiB, "memory", 8192, "limit on ukpb's and the step-off's tables, and on a peer's address space, in `MiB`")
	flags.Func("command", "time the ukpb command at this `path`, by the seconds that it reports, and not the Go API", func(path string) (err error) {
		c.command, err = filepath.Abs(path)
		return err
	})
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
	sets, err := c.sets()
	if err != nil {
		return err
	}
	var rows []row
	var faults []error
	for _, s := range sets {
		if c.write != "" {
			faults = append(faults, saveAll(c.write, s.instances))
			continue
		}
		var results []result
		for _, in := range s.instances {
			r := c.compare(ctx, in)
			if err := ctx.Err(); err != nil {
				return err
			}
			fmt.Fprintln(log, r)
			if results = append(results, r); r.fault != nil {
				faults = append(faults, fmt.Errorf("%s: %w", in.name, r.fault))
			}
		}
		if rows = append(rows, summarize(s.name, results)); !c.summary {
			report(out, s.name, results)
		}
	}
	if len(rows) > 0 {
		faults = append(faults, c.conclude(out, rows))
	}
	return errors.Join(faults...)
}

// conclude prints the summary, and records and draws it if that was asked for.
func (c config) conclude(out io.Writer, rows []row) (err error) {
	if c.record != "" {
		if rows, err = mergeRecord(c.record, rows); err != nil {
			return err
		}
	}
	if printSummary(out, rows); c.chart == "" {
		return nil
	}
	return os.WriteFile(c.chart, drawSummary(rows), 0o666)
}
