package solver_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/ukpb/ukpb/solver"
)

func ExampleProblem() {
	// Crates of 640, 450 and 100 kg, which take 20, 90 and 310 litres.
	s, err := solver.Problem[solver.Item]{
		Items: []solver.Item{{Weight: 640, Profit: 50}, {Weight: 450, Profit: 41}, {Weight: 100, Profit: 33}},
		Limits: []solver.Limit{
			{Use: []int64{20, 90, 310}, Max: big.NewInt(2000)},
			{Max: big.NewInt(9)}, // pieces
		},
	}.Solver()
	if err != nil {
		fmt.Println(err)
		return
	}
	load, err := s.Solve(context.Background(), big.NewInt(3000))
	fmt.Println(load.Picks, load.Profit, err)
	// Output: [{0 3} {1 1} {2 5}] 356 <nil>
}

type withLimits = solver.Problem[solver.Item]

func solverOf(t *testing.T, p withLimits) *solver.Solver {
	t.Helper()
	s, err := p.Solver()
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// keeps reports whether the counts keep the problem's limits, and returns their totals.
func keeps(p withLimits, counts []int64) (weight, profit int64, ok bool) {
	for j, item := range p.Items {
		weight, profit = weight+item.Weight*counts[j], profit+item.Profit*counts[j]
	}
	for _, l := range p.Limits {
		sum := new(big.Int)
		for j, use := range l.Use {
			sum.Add(sum, big.NewInt(use*counts[j]))
		}
		if l.Min != nil && sum.Cmp(l.Min) < 0 || l.Max != nil && sum.Cmp(l.Max) > 0 {
			return 0, 0, false
		}
	}
	return weight, profit, true
}

// everySolution visits the solutions with counts up to most.
func everySolution(p withLimits, capacity, most int64, visit func(counts []int64, gain int64)) {
	counts := make([]int64, len(p.Items))
	for j := 0; j < len(counts); {
		weight, gain, ok := keeps(p, counts)
		if p.Options.Goal == solver.Cover {
			gain = -gain
		}
		if ok && (weight == capacity || !p.Options.Exact && (weight > capacity) == (p.Options.Goal == solver.Cover)) {
			visit(counts, gain)
		}
		for j = 0; j < len(counts); j++ {
			if counts[j]++; counts[j] <= most {
				break
			}
			counts[j] = 0
		}
	}
}

func smallProblem(r *rand.Rand) (p withLimits) {
	p.Options = solver.Options{Goal: solver.Goal(r.IntN(2)), Exact: r.IntN(4) == 0}
	for range 3 {
		p.Items = append(p.Items, solver.Item{Weight: r.Int64N(4), Profit: r.Int64N(9) - 2})
	}
	for range 1 + r.IntN(2) {
		l := solver.Limit{Use: []int64{r.Int64N(5) - 1, r.Int64N(4) - 1, r.Int64N(3)}}
		if side := r.IntN(4); side > 0 {
			l.Max = big.NewInt(r.Int64N(7))
			if side == 1 {
				l.Min = big.NewInt(r.Int64N(5))
			}
		} else {
			l.Min = big.NewInt(r.Int64N(7))
		}
		p.Limits = append(p.Limits, l)
	}
	return p
}

// No count has a maximum here, so the oracle calls a problem unbounded if its
// optimum grows with the counts that it tries.
func TestLimitsWithoutStockAgreeWithBruteForce(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(5, 6)), map[string]int{}
	for range 250 {
		p, capacity := smallProblem(r), r.Int64N(7)
		var best [2]*int64
		forced := make([]*int64, len(p.Items))
		raise := func(best **int64, gain int64) {
			if *best == nil || gain > **best {
				*best = &gain
			}
		}
		everySolution(p, capacity, 30, func(counts []int64, gain int64) {
			if raise(&best[1], gain); slices.Max(counts) <= 22 {
				raise(&best[0], gain)
			}
			for j, count := range counts {
				if count > 0 {
					raise(&forced[j], gain)
				}
			}
		})
		s := solverOf(t, p)
		got, err := s.Solve(t.Context(), big.NewInt(capacity))
		switch {
		case best[1] == nil && errors.Is(err, solver.ErrInfeasible):
			seen["infeasible"]++
		case best[0] != nil && *best[0] < *best[1] && errors.Is(err, solver.ErrUnbounded):
			seen["unbounded"]++
		case best[1] != nil && err == nil && got.Profit.Int64()*int64(1-2*p.Options.Goal) == *best[1]:
			seen["optimal"]++
			regrets, err := s.Regrets(t.Context(), big.NewInt(capacity))
			for j := range forced {
				if err != nil || (regrets[j] == nil) != (forced[j] == nil) || forced[j] != nil && regrets[j].Int64() != *best[1]-*forced[j] {
					t.Fatalf("%+v at %d: regrets %v, %v", p, capacity, regrets, err)
				}
			}
		default:
			t.Fatalf("%+v at %d: got %v, %v", p, capacity, got, err)
		}
	}
	if seen["infeasible"] < 10 || seen["unbounded"] < 10 || seen["optimal"] < 10 {
		t.Errorf("the cases are lopsided: %v", seen)
	}
}

func truck(r *rand.Rand, types int, size int64, noise int64) withLimits {
	p := withLimits{Limits: []solver.Limit{{}}}
	for range types {
		weight, volume := 1+r.Int64N(size), 1+r.Int64N(size)
		p.Items = append(p.Items, solver.Item{Weight: weight, Profit: 3*weight + 2*volume - r.Int64N(noise)})
		p.Limits[0].Use = append(p.Limits[0].Use, volume)
	}
	return p
}

func TestShufflingTheItemsChangesNoObjective(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for trial := range 24 {
		p := truck(r, 40, 300, []int64{1, 8, 200}[trial%3])
		capacity := new(big.Int).Exp(big.NewInt(10), big.NewInt([]int64{3, 7, 15, 60}[trial%4]), nil)
		p.Limits[0].Max = new(big.Int).Add(capacity, big.NewInt(r.Int64N(500)))
		var first *big.Int
		for range 3 {
			got, err := solverOf(t, p).Solve(t.Context(), capacity)
			if first == nil {
				first = got.Profit
			}
			if err != nil || got.Profit.Cmp(first) != 0 {
				t.Fatalf("trial %d: got %v, %v, and at first %v", trial, got.Profit, err, first)
			}
			r.Shuffle(len(p.Items), func(i, j int) {
				use := p.Limits[0].Use
				p.Items[i], p.Items[j], use[i], use[j] = p.Items[j], p.Items[i], use[j], use[i]
			})
		}
	}
}

func TestAHardProblemEndsWithASolutionAndABound(t *testing.T) {
	for want, options := range map[error]solver.Options{solver.ErrTimeLimit: {TimeLimit: 200 * time.Millisecond}, solver.ErrMemoryLimit: {MemoryLimit: 60000}} {
		p := truck(rand.New(rand.NewPCG(9, 10)), 90, 1e14, 1)
		p.Limits[0].Max, p.Options = big.NewInt(2e15), options
		p.Options.Stock = slices.Repeat([]solver.Stock{{Max: big.NewInt(1)}}, len(p.Items))
		_, err := solverOf(t, p).Solve(t.Context(), big.NewInt(2e15))
		limit, ok := errors.AsType[*solver.LimitError](err)
		if !ok || !errors.Is(err, want) || limit.Bound == nil || options.TimeLimit > 0 && limit.Best == nil {
			t.Fatalf("got %v, want %v", err, want)
		}
		if limit.Best != nil && limit.Best.Profit.Cmp(limit.Bound) >= 0 {
			t.Errorf("the bound is not above the solution: %v", err)
		}
	}
}

func TestInfeasibleNamesTheLimitThatFailsByItself(t *testing.T) {
	p := withLimits{Items: []solver.Item{{Weight: 4, Profit: 1}, {Weight: 3, Profit: 1}}}
	p.Limits = []solver.Limit{{Max: big.NewInt(2)}, {Use: []int64{10, 7}, Min: big.NewInt(25)}}
	_, err := solverOf(t, p).Solve(t.Context(), big.NewInt(10))
	if blamed, ok := errors.AsType[*solver.InfeasibleError](err); !ok || blamed.Limit != 1 || blamed.Reach.Int64() != 24 {
		t.Errorf("got %v, want limit 1 and 24", err)
	}
	_, err = solverOf(t, p).Solve(t.Context(), big.NewInt(12))
	if _, blamed := errors.AsType[*solver.InfeasibleError](err); blamed || !errors.Is(err, solver.ErrInfeasible) {
		t.Errorf("got %v, though each limit can be kept alone", err)
	}
}

func TestDominatorsKeepEveryLimit(t *testing.T) {
	p := withLimits{Items: []solver.Item{{Weight: 2, Profit: 9}, {Weight: 3, Profit: 8}, {Weight: 4, Profit: 7}, {Weight: 4, Profit: 7}}}
	p.Limits = []solver.Limit{{Use: []int64{9, 5, 1, 6}, Max: big.NewInt(20)}}
	if got, err := solverOf(t, p).Dominators(t.Context()); err != nil || !slices.Equal(got, []int{-1, -1, -1, 1}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestOfIdenticalTypesWithinLimitsTheFirstIsNamed(t *testing.T) {
	p := withLimits{Items: []solver.Item{{Weight: 1, Profit: 2}, {Weight: 1, Profit: 1}, {Weight: 1, Profit: 1}, {Weight: 1, Profit: 1}}}
	p.Limits = []solver.Limit{{Use: []int64{3, 1, 1, 1}, Max: big.NewInt(2)}}
	if got, err := solverOf(t, p).Dominators(t.Context()); err != nil || !slices.Equal(got, []int{-1, -1, 1, 1}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestBadLimitsAreRefused(t *testing.T) {
	one := big.NewInt(1)
	for _, l := range []solver.Limit{
		{Items: []int{2}}, {Items: []int{-1}}, {Items: []int{1, 1}}, {Use: []int64{1}}, {Items: []int{0}, Use: []int64{1, 1}},
		{BigUse: []*big.Int{one, nil}}, {Use: []int64{1}, BigUse: []*big.Int{one}},
	} {
		s := solverOf(t, withLimits{Items: []solver.Item{{Weight: 1}, {Weight: 2}}, Limits: []solver.Limit{l}})
		if _, err := s.Solve(t.Context(), one); !errors.Is(err, solver.ErrInvalid) {
			t.Errorf("%+v: got %v", l, err)
		}
	}
}
