package unlimited

import (
	"maps"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/portfolio"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

func TestEachMethodAlone(t *testing.T) {
	// A method reports whether it applies to the problem.
	narrow := func(assess bool, run func(*search, []candidate) (bool, error)) func(*testing.T, *problem) bool {
		return func(t *testing.T, p *problem) bool {
			s, sorted := unpruned(t, p)
			if assess {
				s.core = append(s.core, sorted...)
				must(t, s.assess(sorted, &s.assessment))
			} else {
				s.failedSketches, s.sketchWork = 1, math.MaxInt32
			}
			applies, err := run(s, sorted)
			must(t, err)
			return applies
		}
	}
	meet := func(s *search, sorted []candidate) (bool, error) {
		return s.meet(sorted, &s.assessment, s.limit, maxStates)
	}
	stepOff := func(s *search, sorted []candidate) (bool, error) {
		if !s.canStepOff() {
			return false, nil
		}
		return true, s.stepOff(sorted, &s.assessment, s.limit)
	}
	inWide := func(guided bool, run func(*problem, []wideCandidate, int64) error) func(*testing.T, *problem) bool {
		return func(t *testing.T, p *problem) bool {
			if guided {
				must(t, p.meter.Spend(1<<20)) // pays for every sketch
				guide, err := p.newGuide()
				must(t, err)
				p.guide = guide
			}
			pool, err := p.wideCandidates()
			must(t, err)
			must(t, run(p, pool, 1<<22))
			return !p.open()
		}
	}
	for _, method := range []struct {
		name  string
		types int
		span  int64
		run   func(*testing.T, *problem) bool
	}{
		{"meet", 25, 400, narrow(false, meet)},
		{"meet with bounds", 25, 1000, narrow(true, meet)},
		{"step-off", 25, 400, narrow(false, stepOff)},
		{"step-off with bounds", 25, 400, narrow(true, stepOff)},
		{"branch", 4, 100, inWide(false, (*problem).branch)},
		{"branch with a guide", 4, 600, inWide(true, (*problem).branch)},
		{"paths", 12, 100, inWide(false, (*problem).walkPaths)},
		{"paths with a guide", 12, 600, inWide(true, (*problem).walkPaths)},
	} {
		t.Run(method.name, func(t *testing.T) {
			solved := 0
			eachInstance(1500, method.types, method.span, func(in *instance, _ *rand.Rand) {
				if p := in.pose(t); p != nil && method.run(t, p) {
					in.expect(t, in.capacity, p.out)
					solved++
				}
			})
			if solved < 750 {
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
			must(t, in.solver(t).Solve(wide.Of(in.capacity), &out))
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
func TestRoundedLosses(t *testing.T) {
	eachInstance(3000, 20, 600, func(in *instance, r *rand.Rand) {
		if p := in.pose(t); p != nil {
			if must(t, p.searchRounded(1+r.IntN(12))); p.open() {
				must(t, p.solveWide())
			}
			in.expect(t, in.capacity, p.out)
		}
	})
}

func TestAtlas(t *testing.T) {
	shared := 0
	eachInstance(300, 20, 150, func(in *instance, r *rand.Rand) {
		s := in.solver(t)
		for range 60 {
			var out portfolio.Incumbent
			capacity := r.Int64N(in.capacity + 1)
			must(t, s.Solve(wide.Of(capacity), &out))
			if in.expect(t, capacity, &out); out.Method == methodAtlas {
				shared++
			}
		}
	})
	if shared < 3000 {
		t.Errorf("the atlas answered only %d capacities", shared)
	}
}

func TestOrderOfItems(t *testing.T) {
	counts := func(in *instance) map[model.Item]int64 {
		var out portfolio.Incumbent
		must(t, in.solver(t).Solve(wide.Of(in.capacity), &out))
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
