package limited

import (
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/limited/frontier"
)

// Each method runs alone beside the search. After every turn the bound must
// hold, and some of its turns must move the bound or the incumbent.
func TestEachMethod(t *testing.T) {
	during := func(turn func(*search, int64) error) func(*search) portfolio.Method {
		return func(s *search) portfolio.Method { return s.during(turn) }
	}
	methods := map[string]func(*search) portfolio.Method{
		"divisors": during(boundByDivisors),
		"greedy":   during(completeGreedily),
		"rows":     during(pairWithRows),
		"halves":   during(pairWithStates),
		"residues": during(relaxToResidues),
		"scout": func(s *search) portfolio.Method {
			s.deepest = 1 << 12 // so that it widens once
			return portfolio.Method{Turn: (&scout{main: s}).turn}
		},
		"unbounded":   func(s *search) portfolio.Method { return portfolio.Method{Turn: (&unbounded{main: s}).turn} },
		"cardinality": func(s *search) portfolio.Method { return portfolio.Method{Turn: (&cardinality{main: s}).turn} },
	}
	for name, build := range methods {
		t.Run(name, func(t *testing.T) {
			helped := 0
			eachShape(900, func(in instance) {
				want := in.byTable()
				in.expect(t, eager(func(s *search) []portfolio.Method {
					method := build(s)
					return []portfolio.Method{{Turn: func(work int64) error {
						open := s.best.Bound.Sub(s.best.Profit)
						err := method.Turn(work)
						if want.found && s.best.Bound.Int64() < want.profit {
							t.Fatalf("%+v: a bound of %v, below %v", in, s.best.Bound, want.profit)
						}
						if s.best.Bound.Sub(s.best.Profit).Less(open) {
							helped++
						}
						return err
					}}}
				}), want, one, one)
			})
			if helped < 10 {
				t.Errorf("it helped only %d times", helped)
			}
		})
	}
}

// The short search alone finds no false optimum, and settles most small problems.
// The scales take its numbers up to its limit and past it.
func TestShortSearch(t *testing.T) {
	r, settled := rand.New(rand.NewPCG(11, 11)), 0
	eachShape(1500, func(in instance) {
		in.expect(t, func(m *meter.Meter, p model.Problem, best *portfolio.Incumbent) error {
			defer m.ReleaseTo(m.Held())
			s, err := begin(m, p, best)
			if s == nil || err != nil || best.Closed() {
				return err
			}
			if err := s.searchShortly(); err != nil || best.Closed() {
				settled++
				return err
			}
			return s.expand(1 << 40)
		}, in.byTable(), power(r.IntN(2)*r.IntN(24)), power(r.IntN(2)*r.IntN(24)))
	})
	if settled < 200 {
		t.Errorf("only %d problems were settled", settled)
	}
}

// Euclid's counts are as good as the best of all counts.
func TestBestCounts(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for range trial.Count(20_000) {
		w, p, weight, sign := 1+r.Int64N(40), r.Int64N(40), 1+r.Int64N(60), 1-2*r.Int64N(2)
		profit := (p*weight+(w-1)*(1-sign)/2)/w - sign*r.Int64N(3)
		b := frontier.Break{Weight: wide.Of(w), Profit: wide.Of(p), Least: wide.Of(-r.Int64N(30)), Most: wide.Of(r.Int64N(30)), Exact: r.IntN(2) == 0}
		k := bundler{left: lot{Weight: wide.Of(weight), Copies: wide.Of(r.Int64N(50))}, cost: wide.Of(p*weight - profit*w).Abs(), sign: sign}
		if !b.Exact && min(p, profit) <= 0 {
			continue // such rows are not loaded
		}
		gap := r.Int64N(2000) - 1000
		try := func(best *optimum, count int64) {
			if copies, slack := b.Split(wide.Of(gap - sign*count*weight)); b.Allows(slack) {
				best.consider(sign*count*profit + copies.Int64()*p)
			}
		}
		var got, want optimum
		for count := range k.left.Copies.Int64() + 1 {
			try(&want, count)
		}
		for _, count := range bestCounts(&b, wide.Of(gap), &k) {
			try(&got, count.Int64())
		}
		if got != want {
			t.Fatalf("%+v and %+v at a gap of %d: %v, want %v", b, k, gap, got, want)
		}
	}
}

// Two kinds with a million million copies each leave only Euclid's algorithm,
// and proximity, between the search and as many states.
func TestManyCopies(t *testing.T) {
	const a, b = 1_000_000_007, 998_244_353
	in := instance{items: []smallItem{{a, a, 1e12}, {b, b, 1e12}}, sense: model.Exactly, capacity: a*b - a - b}
	alone := eager(func(*search) []portfolio.Method { return nil })
	in.expect(t, alone, optimum{}, one, one) // the Frobenius number
	in.capacity++
	in.expect(t, alone, optimum{true, in.capacity}, one, one)
}

// With one size a little over half the capacity, the linear bound is nearly twice
// the optimum, and rounding closes the gap.
func TestClusters(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 9))
	settled := 0
	for range trial.Count(100) {
		in := drawClusters(r, senses[r.IntN(2)], 20+r.IntN(40), 2+r.IntN(3), 1<<12, 12)
		method := in.expect(t, eager(func(s *search) []portfolio.Method {
			return []portfolio.Method{{Turn: (&clusters{main: s}).turn}}
		}), in.byTable(), one, one)
		if method == "clusters" {
			settled++
		}
	}
	if settled < 30 {
		t.Errorf("only %d problems were settled", settled)
	}
}

// On clusters of like weights most kinds are dominated by a spare one.
func TestDominatedKinds(t *testing.T) {
	r := rand.New(rand.NewPCG(8, 8))
	spare := 0
	for range trial.Count(60) {
		in := drawClusters(r, senses[r.IntN(2)], 120, 4, 1<<12, 20)
		in.expect(t, func(m *meter.Meter, p model.Problem, best *portfolio.Incumbent) error {
			defer m.ReleaseTo(m.Held())
			s, err := begin(m, p, best)
			if err == nil {
				err = s.expand(1 << 40)
				spare += len(s.sides[adding].spare) + len(s.sides[removing].spare)
			}
			return err
		}, in.byTable(), one, one)
	}
	if spare == 0 {
		t.Error("no kind was ever spare")
	}
}
