// Package containers is the benchmark of several containers. The peers are a plain
// MIP model in HiGHS and in CP-SAT, and VPSolver's arc-flow model in HiGHS. Each solver
// runs in a new process, and is held to its own account of its time.
package containers

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/ukpb/ukpb/solver"
)

// An instance goes to the worker as JSON.
type instance struct {
	Question string // a key of questions
	Parcels  []solver.Parcel
	Bins     []solver.Bin
	Options  rules
	// A cut's bins are bars, each for one family or for all.
	Families   []int
	Kerf, Trim int64
	// A split has parts in place of bins, and a reconciliation has neither.
	Parts     int
	MinPieces int64
	Invoices  []solver.Invoice
	Payments  []solver.Payment

	name string
	// known is the best published objective, or 0. No bound may pass it.
	known int64
}

// rules are the options that JSON can hold.
type rules struct {
	MaxPieces int64
	Groups    []solver.BinGroup
	Excludes  [][2]int
}

func (r rules) within(limit time.Duration) solver.BinOptions {
	return solver.BinOptions{MaxPieces: r.MaxPieces, Groups: r.Groups, Excludes: r.Excludes, TimeLimit: limit}
}

// A question is one of the solver's functions.
type question struct {
	maximises bool
	// solve returns the objective, if there is a plan, beside the solver's error.
	solve func(ctx context.Context, in *instance, limit time.Duration) (objective *int64, err error)
	// model may use the objective of ukpb's plan to limit the number of bins. With none,
	// no peer runs.
	model func(in *instance, objective int64) *mip
}

var questions = map[string]question{
	"pack":      {solve: solvePack, model: assignment},
	"cut":       {solve: solveCut, model: assignment},
	"fill":      {maximises: true, solve: solveFill, model: fillModel},
	"split":     {solve: solveSplit, model: splitModel},
	"reconcile": {maximises: true, solve: solveReconcile, model: reconcileModel},
	"match":     {maximises: true, solve: solveMatches},
}

// A family makes instances of one job from seeds.
type family struct {
	name string
	make func(*rand.Rand) instance
}

var families = slices.Concat(packingJobs, sharingJobs, paymentJobs)

type config struct {
	seed   uint64
	sample int
	dirs   []string
	peers  []peer
	limit  time.Duration
}

// Run runs the suite with its flags. It prints a table to out, and each run to log.
func Run(ctx context.Context, args []string, out, log io.Writer) error {
	var c config
	flags := flag.NewFlagSet("ukpb-bench -suite containers", flag.ContinueOnError)
	flags.SetOutput(log)
	flags.Uint64Var(&c.seed, "seed", 1, "seed of the generated instances")
	flags.IntVar(&c.sample, "sample", 0, "instances of each set (default 10 of a family, and all of a folder)")
	flags.Func("dir", "use the instances in this `folder`, with its OPTIMA.tsv, and not the families; may be repeated", func(dir string) error {
		c.dirs = append(c.dirs, dir)
		return nil
	})
	highs := flags.String("highs", "", "`path` of HiGHS")
	python := flags.String("cp-sat", "", "`path` of a Python that has OR-Tools")
	vpsolver := flags.String("vpsolver", "", "the `folder` of VPSolver's vbp2afg and afg2mps; HiGHS then solves its model, and not the plain one")
	mulknap := flags.String("mulknap", "", "`path` of a program that runs Pisinger's mulknap on a file, and prints the optimum and its seconds; for fills of one size")
	flags.DurationVar(&c.limit, "limit", 10*time.Second, "time limit on each run")
	pattern := flags.String("run", "", "keep only the instances whose names match this `regexp`")
	write := flags.String("write", "", "write the instances to this `folder` as JSON, and time nothing")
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
	if *vpsolver != "" && *highs == "" || c.limit <= 0 || c.sample < 0 || flags.NArg() > 0 {
		return errors.New("the suite takes only options, with -highs beside -vpsolver, a positive -limit and no negative -sample")
	}
	c.peers = peersAt(*highs, *python, *vpsolver, *mulknap)
	sets, err := c.sets(filter)
	if err != nil {
		return err
	}
	if *write != "" {
		return save(*write, sets)
	}
	return c.compare(ctx, sets, out, log)
}

func (c *config) compare(ctx context.Context, sets []set, out, log io.Writer) error {
	var faults []error
	fmt.Fprintln(out, header)
	for _, s := range sets {
		var results []result
		for _, in := range s.instances {
			r, err := c.race(ctx, &in)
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
	for _, dir := range c.dirs {
		s, err := readFolder(dir)
		if err != nil {
			return nil, err
		}
		s.instances = slices.DeleteFunc(s.instances, func(in instance) bool { return !filter.MatchString(in.name) })
		if all := s.instances; c.sample > 0 && c.sample < len(all) {
			s.instances = nil
			for i := range c.sample {
				s.instances = append(s.instances, all[i*len(all)/c.sample])
			}
		}
		sets = append(sets, s)
	}
	for _, f := range families {
		s := set{name: f.name}
		for i := 0; len(c.dirs) == 0 && (i < c.sample || c.sample == 0 && i < 10); i++ {
			if name := fmt.Sprintf("%s %d", f.name, i+1); filter.MatchString(name) {
				in := f.make(rand.New(rand.NewPCG(c.seed, uint64(i))))
				in.name = name
				s.instances = append(s.instances, in)
			}
		}
		sets = append(sets, s)
	}
	if sets = slices.DeleteFunc(sets, func(s set) bool { return len(s.instances) == 0 }); len(sets) == 0 {
		return nil, errors.New("no instance matches")
	}
	return sets, nil
}

func save(folder string, sets []set) error {
	faults := []error{os.MkdirAll(folder, 0o777)}
	for _, s := range sets {
		for _, in := range s.instances {
			text, err := json.Marshal(in)
			name := strings.NewReplacer(", ", "-", " ", "-").Replace(in.name)
			faults = append(faults, err, os.WriteFile(filepath.Join(folder, name+".json"), text, 0o666))
		}
	}
	return errors.Join(faults...)
}
