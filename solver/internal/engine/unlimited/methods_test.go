package unlimited

import (
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/bound"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/residue"
)

func TestEachMethodAlone(t *testing.T) {
	// A method reports whether it applies to the problem.
	narrow := func(assess bool, run func(*search) (bool, error)) func(*testing.T, *group.Problem) bool {
		return func(t *testing.T, p *group.Problem) bool {
			s := unpruned(t, p)
			if assess {
				s.core = slices.Clone(s.pool)
				s.assessment.Assess(&s.Narrow, s.pool, bound.StateSpace{})
			} else {
				s.refiner.Start = math.MaxInt32 // no work pays for a relaxation
			}
			applies, err := run(s)
			must(t, err)
			return applies
		}
	}
	meet := func(s *search) (bool, error) { return s.meet(s.pool, s.Cutoff, residue.MaxStates), s.Err }
	stepOff := func(s *search) (bool, error) {
		if !s.dense.Fits(&s.Narrow, len(s.pool)) {
			return false, nil
		}
		s.dense.Run(&s.Narrow, s.pool, &s.assessment.Estimate, s.Cutoff)
		return true, s.Err
	}
	depthFirst := func(s *search) (bool, error) {
		p := s.Problem
		picks, lower, err := new(shortList).search(p.Instance, &s.Group, p.Capacity.Int64(), nil)
		p.Offer(picks)
		p.Raise(wide.Of(lower))
		return !p.Open(), err
	}
	inWide := func(run func(*brancher, int64) error) func(*testing.T, *group.Problem) bool {
		return func(t *testing.T, p *group.Problem) bool {
			b := &brancher{Problem: p}
			b.scan(nil)
			must(t, run(b, 1<<22))
			return !p.Open()
		}
	}
	withBounds := func(t *testing.T, p *group.Problem) bool {
		must(t, p.Meter.Spend(1<<20)) // pays for every relaxation
		must(t, solveWide(p))
		return true
	}
	for _, method := range []struct {
		name  string
		types int
		span  int64
		run   func(*testing.T, *group.Problem) bool
	}{
		{"meet", 25, 400, narrow(false, meet)},
		{"meet with bounds", 25, 1000, narrow(true, meet)},
		{"step-off", 25, 400, narrow(false, stepOff)},
		{"step-off with bounds", 25, 400, narrow(true, stepOff)},
		{"few pieces", 25, 400, narrow(false, depthFirst)},
		{"fills", 3, 60, narrow(false, func(s *search) (bool, error) {
			if s.Loose {
				return false, nil
			}
			bound.Fills(&s.Narrow, s.pool)
			return !s.Open(), s.Err
		})},
		{"few items", fewItems, 60, narrow(false, depthFirst)},
		{"branch", 4, 100, inWide((*brancher).branch)},
		{"paths", 12, 100, inWide((*brancher).shortestPaths)},
		{"branch and paths with bounds", 12, 600, withBounds},
	} {
		t.Run(method.name, func(t *testing.T) {
			solved := 0
			eachInstance(1500, method.types, method.span, func(in *instance, _ *rand.Rand) {
				if p := in.pose(t); p != nil && method.run(t, p) {
					must(t, p.Err)
					in.expect(t, in.capacity, p.Incumbent)
					solved++
				}
			})
			if solved < 300 {
				t.Errorf("it solved only %d instances", solved)
			}
		})
	}
}

func TestAllMethodsTogether(t *testing.T) {
	settled := map[string]int{}
	for _, span := range []int64{20, 300, 3000} {
		eachInstance(1000, 150, span, func(in *instance, _ *rand.Rand) {
			var out portfolio.Incumbent
			must(t, in.solver(t).Solve(wide.Of(in.capacity), &out, alone))
			in.expect(t, in.capacity, &out)
			settled[out.Method]++
		})
	}
	for _, method := range []string{methodScan, methodBound, methodMeet, methodStepOff} {
		if settled[method] == 0 {
			t.Errorf("no problem was settled by %q", method)
		}
	}
}

// Rounding may leave the problem open, but must never close it too soon.
func TestRoundedCosts(t *testing.T) {
	eachInstance(3000, 20, 600, func(in *instance, r *rand.Rand) {
		if p := in.pose(t); p != nil {
			if searchNarrow(p, 1+r.IntN(12)); p.Open() {
				must(t, solveWide(p))
			}
			must(t, p.Err)
			in.expect(t, in.capacity, p.Incumbent)
		}
	})
}

// A stop may come at any call to the meter, and leaves tables half built. They must prove nothing.
func TestAStoppedSolveClaimsOnlyWhatIsTrue(t *testing.T) {
	stopped := map[string]int{}
	eachInstance(600, 150, 3000, func(in *instance, r *rand.Rand) {
		s := in.solver(t)
		m, want := s.instance.Meter, in.optimum(in.capacity)
		s.shared.credit = r.Int64N(2) << 20
		m.Weigh(1<<20, 1<<20) // every loop reports each step
		for range 8 {
			var out portfolio.Incumbent
			err := m.WithinShare(1+r.Int64N(2)<<(10+r.IntN(10)), func() error {
				return m.WithinWork(r.Int64N(1<<(8+r.IntN(9))), func() error { return s.Solve(wide.Of(in.capacity), &out, alone) })
			})
			if err == nil {
				in.expect(t, in.capacity, &out)
			} else if stopped[out.Method]++; want != infeasible && out.Bounded && out.Bound.Int64() < want || out.Found && out.Profit.Int64() > want {
				t.Fatalf("%v: %v left %v to %v, want %d", in, err, out.Profit, out.Bound, want)
			}
		}
	})
	for _, method := range []string{methodScan, methodBound, methodMeet, methodStepOff, methodFills} {
		if stopped[method] == 0 {
			t.Errorf("%q was never stopped", method)
		}
	}
}

func TestSharedTable(t *testing.T) {
	shared := 0
	eachInstance(300, 20, 150, func(in *instance, r *rand.Rand) {
		s := in.solver(t)
		s.shared.credit, s.sharedLoose.credit = 1<<20, 1<<20
		for range 60 {
			var out portfolio.Incumbent
			capacity := r.Int64N(in.capacity + 1)
			must(t, s.Solve(wide.Of(capacity), &out, alone))
			if in.expect(t, capacity, &out); out.Method == methodShared {
				shared++
			}
		}
	})
	if shared < 3000 {
		t.Errorf("the shared table answered only %d capacities", shared)
	}
}

func TestOrderOfItems(t *testing.T) {
	counts := func(in *instance) map[model.Item]int64 {
		var out portfolio.Incumbent
		must(t, in.solver(t).Solve(wide.Of(in.capacity), &out, alone))
		counts := map[model.Item]int64{}
		for _, pick := range out.Picks {
			if !pick.Count.IsZero() {
				counts[in.items[pick.Item]] += pick.Count.Int64()
			}
		}
		return counts
	}
	for _, span := range []int64{100, 2000} {
		eachInstance(600, 300, span, func(in *instance, r *rand.Rand) {
			want := counts(in)
			r.Shuffle(len(in.items), func(i, j int) { in.items[i], in.items[j] = in.items[j], in.items[i] })
			if got := counts(in); !maps.Equal(got, want) {
				t.Fatalf("%v: took %v, and before the shuffle %v", in, got, want)
			}
		})
	}
}

// The benchmark's sets end as soon without these methods, and such tables do not.
func TestWorkWhereOneMethodIsNeeded(t *testing.T) {
	r, huge := rand.New(rand.NewPCG(5, 6)), wide.Product(1e12, 1e9).Plus(257)
	for name, c := range map[string]struct {
		types    int
		capacity wide.Int
		draw     func(i int) (weight int64, profit wide.Int)
	}{
		"branching, on two heavy items": {2, huge, func(int) (int64, wide.Int) {
			weight := 1e9 + r.Int64N(1e9)
			return weight, wide.Of(weight)
		}},
		"the divisor, of all weights but a dear one": {400, huge, func(i int) (int64, wide.Int) {
			weight := 10 * (1e5 + r.Int64N(1e6))
			if i == 0 {
				return weight + 3, wide.Of(weight / 2)
			}
			return weight, wide.Of(weight)
		}},
		"shortest paths, on ties that rounded costs cannot break": {100, wide.Of(10_257), func(i int) (int64, wide.Int) {
			return int64(1000 + i), wide.Of(int64(1100 + i)).Lsh(100).Plus(r.Int64N(1000))
		}},
	} {
		m, items := meter.New(0, 1<<30), &model.Items{}
		for i := range c.types {
			weight, profit := c.draw(i)
			items.Append(model.WideItem{Weight: wide.Of(weight), Profit: profit})
		}
		problem := model.Problem{Items: items, Capacity: c.capacity}
		if err := m.WithinWork(1<<25, func() error { return Solve(m, problem, new(portfolio.Incumbent)) }); err != nil {
			t.Errorf("%s: %v", name, err)
		}
	}
}

func TestAStoppedSolveLeavesTheGreedySolution(t *testing.T) {
	// The depth-first search runs out of memory on light items, and the scan on heavy ones.
	for _, unit := range []int64{1, 1 << 40} {
		items := &model.Items{Small: []model.Item{{Weight: 1000 * unit, Profit: 2000}, {Weight: 100 * unit, Profit: 150}, {Weight: 10 * unit, Profit: 10}}}
		for _, sense := range []model.Sense{model.AtMost, model.Exactly} {
			var best portfolio.Incumbent
			err := Solve(meter.New(0, 1), model.Problem{Items: items, Sense: sense, Capacity: wide.Of(1570 * unit)}, &best)
			if want := wide.Of(2000 + 5*150 + 7*10); !errors.Is(err, meter.ErrMemory) || !best.Found || best.Profit != want {
				t.Errorf("unit %d, sense %d: got %v and %v, want %v and the memory limit", unit, sense, best.Profit, err, want)
			}
		}
	}
}
