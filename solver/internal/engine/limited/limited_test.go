package limited

import (
	"cmp"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

var one = wide.Of(1)

func power(bits int) wide.Int { return wide.FromBig(new(big.Int).Lsh(big.NewInt(1), uint(bits))) }

// eager returns an engine in which the other methods take a long turn after
// every step of the search, so that small problems reach them.
func eager(others func(*search) []portfolio.Method) engine {
	return func(m *meter.Meter, p model.Problem, best *portfolio.Incumbent) error {
		defer m.ReleaseTo(m.Held())
		s, err := begin(m, p, best)
		if s == nil || err != nil {
			return err
		}
		if err := s.prepare(); err != nil {
			return err
		}
		s.work = 1 << 16 // as if the search had lasted
		methods := []portfolio.Method{{Turn: func(int64) error {
			err := s.expand(1)
			s.load = 1 << 16
			return err
		}}}
		return portfolio.Run(best.Closed, portfolio.Pace{First: 1 << 16, Percent: 100}, append(methods, others(s)...)...)
	}
}

var engines = []engine{Solve, eager(func(s *search) []portfolio.Method { return s.portfolio()[1:] })}

func TestAgainstBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range trial.Count(5000) {
		in := randomInstance(r, 6, 40, 4)
		want := in.bruteForce()
		for _, solve := range engines {
			in.expect(t, solve, want, one, one)
		}
	}
}

var shapes = []struct {
	n           int
	span, limit int64
}{{60, 200, 1}, {20, 60, 10}, {5, 12, 80}}

// eachShape draws instances that are 0/1, bounded, and bounded past proximity.
func eachShape(n int, visit func(instance)) {
	r := rand.New(rand.NewPCG(2, 2))
	for i := range trial.Count(n) {
		shape := shapes[i%len(shapes)]
		visit(randomInstance(r, shape.n, shape.span, shape.limit))
	}
}

func TestAgainstTable(t *testing.T) {
	eachShape(1500, func(in instance) {
		want := in.byTable()
		for _, solve := range engines {
			in.expect(t, solve, want, one, one)
		}
	})
}

// Scales on either side of 60, 63 and 127 bits meet each change of arithmetic.
func TestScaledNumbers(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	scale := func() wide.Int {
		return power([]int{0, 20, 50, 120, 300}[r.IntN(5)] + r.IntN(14)).Plus(r.Int64N(2))
	}
	for range trial.Count(3000) {
		in := randomInstance(r, 10, 40, 5)
		in.expect(t, engines[r.IntN(2)], in.byTable(), scale(), scale())
	}
}

func TestLargeWeights(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range trial.Count(2000) {
		f, span := families[r.IntN(len(families))], int64(1)<<(30+r.IntN(26))
		if f.name == "fewest" {
			span >>= 20
		}
		in := f.generate(r, senses[r.IntN(len(senses))], 1+r.IntN(6), span, 4)
		if in.sense == model.Exactly && r.IntN(4) > 0 {
			in.capacity = 0
			for _, item := range in.items {
				in.capacity += item.weight * r.Int64N(item.limit+1)
			}
		}
		want := in.bruteForce()
		for _, solve := range engines {
			in.expect(t, solve, want, one, one)
		}
	}
}

// Whatever runs out of memory, the incumbent stays true.
func TestShortOfMemory(t *testing.T) {
	r := rand.New(rand.NewPCG(6, 6))
	stopped := 0
	eachShape(600, func(in instance) {
		var best portfolio.Incumbent
		p, want := in.problem(one, one), in.byTable()
		err := engines[1](meter.New(0, 1<<12+r.Int64N(1<<15)), p, &best)
		_, untrue := counts(p, &best)
		switch {
		case untrue != nil || err != nil && !errors.Is(err, meter.ErrMemory):
			t.Fatalf("%+v: %v, %v", in, untrue, err)
		case want.found && best.Bounded && best.Bound.Int64() < want.profit, err == nil && want.found && best.Profit.Int64() != want.profit:
			t.Fatalf("%+v: %v with a bound of %v, and the optimum is %v", in, best.Profit, best.Bound, want)
		case err != nil:
			stopped++
		}
	})
	if stopped == 0 {
		t.Error("no solve ran out of memory")
	}
}

// A search that is stopped returns no less than taking the densest first.
func TestStoppedSearchIsAtLeastGreedy(t *testing.T) {
	r, stopped := rand.New(rand.NewPCG(10, 10)), 0
	for range trial.Count(300) {
		in := families[r.IntN(5)].generate(r, model.AtMost, 200, 1e6, 1+r.Int64N(3))
		var best portfolio.Incumbent
		p := in.problem(one, one)
		if err := Solve(meter.New(0, 1<<10), p, &best); errors.Is(err, meter.ErrMemory) {
			stopped++
		}
		slices.SortFunc(in.items, func(a, b smallItem) int { return cmp.Compare(b.profit*a.weight, a.profit*b.weight) })
		room, want := in.capacity, int64(0)
		for _, item := range in.items {
			count := min(item.limit, room/item.weight)
			room, want = room-count*item.weight, want+count*item.profit
		}
		if _, untrue := counts(p, &best); untrue != nil || !best.Found || best.Profit.Int64() < want {
			t.Fatalf("%+v: %v (%v), and greed gets %d", in, best.Profit, untrue, want)
		}
	}
	if stopped < 100 {
		t.Errorf("only %d searches were stopped", stopped)
	}
}

func TestOrderOfItems(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range trial.Count(150) {
		in := randomInstance(r, 300, []int64{20, 300, 3000}[r.IntN(3)], 4)
		solve := engines[r.IntN(2)]
		want := countsByKind(t, in, solve)
		r.Shuffle(len(in.items), func(i, j int) { in.items[i], in.items[j] = in.items[j], in.items[i] })
		if got := countsByKind(t, in, solve); !slices.Equal(got, want) {
			t.Fatalf("%+v: took %v, and before the shuffle %v", in, got, want)
		}
	}
}

// countsByKind returns the copies taken of each weight and profit, and requires
// that the first rows of each are filled first.
func countsByKind(t *testing.T, in instance, solve engine) (kinds []smallItem) {
	t.Helper()
	_, taken := mustSolve(t, solve, in.problem(one, one))
	copies, unfilled := map[[2]int64]int64{}, map[[2]int64]bool{}
	for i, item := range in.items {
		key, count := [2]int64{item.weight, item.profit}, taken[i].Int64()
		if count > 0 && unfilled[key] {
			t.Fatalf("%+v: item %d is taken before an earlier twin is full", in, i)
		}
		copies[key] += count
		unfilled[key] = unfilled[key] || count < item.limit
	}
	for key, count := range copies {
		kinds = append(kinds, smallItem{key[0], key[1], count})
	}
	slices.SortFunc(kinds, func(a, b smallItem) int {
		return cmp.Or(cmp.Compare(a.weight, b.weight), cmp.Compare(a.profit, b.profit))
	})
	return kinds
}
