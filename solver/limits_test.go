package solver_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver"
)

// A hardProblem is a subset sum of long random numbers, which no method finishes.
type hardProblem struct {
	items    []solver.BigItem
	capacity *big.Int
	stock    []solver.Stock
}

func hardProblems() map[string]hardProblem {
	draw := func(types, bits int, most *big.Int) (p hardProblem) {
		random := rand.New(rand.NewPCG(8, uint64(bits)))
		for range types {
			weight := big.NewInt(1)
			for weight.BitLen() < bits {
				weight.Lsh(weight, 1).SetBit(weight, 0, random.UintN(2))
			}
			p.items = append(p.items, solver.BigItem{Weight: weight, Profit: weight})
			if most != nil {
				p.stock = append(p.stock, solver.Stock{Max: most})
			}
		}
		p.capacity = new(big.Int).Lsh(big.NewInt(15), uint(bits))
		return p
	}
	return map[string]hardProblem{
		"64 bits": draw(300, 55, nil), "wide": draw(300, 200, nil),
		"64 bits with stock": draw(90, 55, big.NewInt(1)), "wide with stock": draw(300, 200, big.NewInt(1)),
	}
}

func (p hardProblem) solve(ctx context.Context, options solver.Options) error {
	options.Stock = p.stock
	_, err := solver.Solve(ctx, p.items, p.capacity, options)
	return err
}

func TestLimitsGiveTheBestValueAndTheBound(t *testing.T) {
	for name, p := range hardProblems() {
		for want, options := range map[error]solver.Options{
			solver.ErrTimeLimit:   {TimeLimit: 100 * time.Millisecond},
			solver.ErrMemoryLimit: {MemoryLimit: 4 << 20},
		} {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			err := p.solve(t.Context(), options)
			runtime.ReadMemStats(&after)
			limit, ok := errors.AsType[*solver.LimitError](err)
			if !ok || !errors.Is(err, want) || limit.Best == nil || limit.Best.Profit.Cmp(limit.Bound) >= 0 || limit.Best.Weight.Cmp(p.capacity) > 0 {
				t.Errorf("%s: got %v, want %v with a solution below its bound", name, err, want)
			}
			if grown := int64(after.HeapSys) - int64(before.HeapSys); options.MemoryLimit > 0 && grown > 16*options.MemoryLimit {
				t.Errorf("%s: the heap grew by %d bytes", name, grown)
			}
		}
	}
}

func TestContextAndWatchEndASolve(t *testing.T) {
	for name, p := range hardProblems() {
		ctx, cancel := context.WithCancel(t.Context())
		err := p.solve(ctx, solver.Options{Watch: func(solver.Progress) error { cancel(); return nil }})
		if !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v, want the context's error", name, err)
		}
		enough := errors.New("enough")
		err = p.solve(t.Context(), solver.Options{Watch: func(now solver.Progress) error {
			if now.Best != nil && now.Bound.Cmp(now.Best) > 0 {
				return enough
			}
			return nil
		}})
		if !errors.Is(err, enough) {
			t.Errorf("%s: got %v, want the watcher's error", name, err)
		}
	}
}

// A step on 1,900 digits takes as long as hundreds on short numbers, so the
// solver must ask the context that much more often. The count of its questions
// stands for the time between them.
func TestLongNumbersAreCheckedOften(t *testing.T) {
	random, types := rand.New(rand.NewPCG(14, 14)), 2000
	items, stock := make([]solver.BigItem, types), make([]solver.Stock, types)
	for i := range items {
		weight := new(big.Int).Lsh(big.NewInt(1+random.Int64N(1000)), 6300)
		items[i] = solver.BigItem{Weight: weight.Add(weight, big.NewInt(int64(i))), Profit: new(big.Int).Lsh(big.NewInt(random.Int64()), 6200)}
		stock[i].Max = big.NewInt(1)
	}
	for _, stock := range [][]solver.Stock{nil, stock} {
		ctx := &countingContext{Context: t.Context()}
		if _, err := solver.Solve(ctx, items, new(big.Int).Lsh(big.NewInt(2500), 6300), solver.Options{Stock: stock}); err != nil || ctx.asked < types/20 {
			t.Errorf("got %v after %d questions", err, ctx.asked)
		}
	}
}

type countingContext struct {
	context.Context
	asked int
}

func (c *countingContext) Err() error {
	c.asked++
	return c.Context.Err()
}

// However little memory there is, an answer is the optimum or is called a limit.
func TestLowMemoryNeverGivesAWrongAnswer(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 9))
	limits := 0
	for range trial.Count(10000) {
		p := randomVariant(random)
		p.options.MemoryLimit = 1 + random.Int64N(1<<random.IntN(14))
		got, err := p.solve(t)
		limit, stopped := errors.AsType[*solver.LimitError](err)
		if !stopped {
			p.verify(t, got, err)
			continue
		}
		limits++
		want := p.oracle()
		if want.feasible && limit.Bound != nil && p.better(want, optimum{true, limit.Bound.Int64(), 0}) {
			t.Fatalf("%+v: the optimum %d beats the bound %v", p, want.value, limit.Bound)
		}
	}
	if limits < 100 {
		t.Errorf("only %d solves reached the limit", limits)
	}
}

func TestHugeWeightsNeedLittleMemory(t *testing.T) {
	random := rand.New(rand.NewPCG(10, 10))
	for range trial.Count(300) {
		top := []int64{1e12, 1e18, math.MaxInt64}[random.IntN(3)]
		var items []solver.Item
		for range 2 + random.IntN(3) {
			weight := top - random.Int64N(top/2)
			items = append(items, solver.Item{Weight: weight, Profit: weight - random.Int64N(top/100)})
		}
		capacity := new(big.Int).Mul(big.NewInt(top-random.Int64N(top/2)), big.NewInt(9))
		got, err := solver.Solve(t.Context(), items, capacity, solver.Options{MemoryLimit: 1 << 20})
		if want := everyCount(items, capacity); err != nil || got.Profit.Cmp(want) != 0 {
			t.Fatalf("%v at %v: got %v, %v, want %v", items, capacity, got.Profit, err, want)
		}
	}
}

// Past 2^60 the 64-bit tables cannot tell that only a few pieces fit.
func TestFewPiecesOfManyHugeTypes(t *testing.T) {
	random := rand.New(rand.NewPCG(11, 11))
	for range 20 {
		var items []solver.Item
		for range 9 + random.IntN(12) {
			weight := 4e17 + random.Int64N(6e17)
			items = append(items, solver.Item{Weight: weight, Profit: weight})
		}
		capacity := big.NewInt(12e17 + random.Int64N(1e18))
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		got, err := solver.Solve(t.Context(), items, capacity, solver.Options{MemoryLimit: 256 << 20})
		runtime.ReadMemStats(&after)
		if want := everyCount(items, capacity); err != nil || got.Profit.Cmp(want) != 0 {
			t.Fatalf("%v at %v: got %v, %v, want %v", items, capacity, got.Profit, err, want)
		}
		// A table that fills the memory ends in branching too, but late.
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 32<<20 {
			t.Fatalf("%v at %v: allocated %d bytes", items, capacity, allocated)
		}
	}
}

// Rounded thirds drift from a multiple of a third by at most 1 a piece, so they
// cannot fill a capacity that lies halfway between two.
func TestAnExactFillGivesUpAtTheLeastProfit(t *testing.T) {
	const unit = 10_000_000_000_000
	for _, c := range []struct {
		types int
		units int64
		most  *big.Int
	}{{1000, 1e8, nil}, {24, 500, big.NewInt(1)}} {
		random := rand.New(rand.NewPCG(12, 12))
		var items []solver.Item
		options := solver.Options{Exact: true, Fewest: true, Watch: func(now solver.Progress) error {
			if now.Bound != nil && now.Bound.Sign() < 0 {
				return errors.New("no profit is negative, but the bound is " + now.Bound.String())
			}
			return nil
		}}
		for range c.types {
			thirds := 1 + random.Int64N(300)
			items = append(items, solver.Item{Weight: (thirds*unit + 1) / 3, Profit: 10*thirds + random.Int64N(20)})
			options.Stock = append(options.Stock, solver.Stock{Max: c.most})
		}
		capacity := new(big.Int).Mul(big.NewInt(2*c.units+1), big.NewInt(unit/2))
		if _, err := solver.Solve(t.Context(), items, capacity, options); !errors.Is(err, solver.ErrInfeasible) {
			t.Errorf("%d types: got %v, want it infeasible", c.types, err)
		}
	}
}

// A limit that the optimum does not reach, or a scarce bargain that it takes
// whole, leaves a problem that is quick without limits.
func TestOneLimitedRowAmongUnlimitedOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(13, 13))
	var items []solver.Item
	for range 70 {
		weight := 42_400 + random.Int64N(400)
		root := new(big.Int).Sqrt(big.NewInt(weight * 42_800 * 1e8))
		items = append(items, solver.Item{Weight: weight, Profit: 100*root.Int64() + random.Int64N(38)})
	}
	const demand = 30_325_352_723_699
	options := solver.Options{Goal: solver.Cover, Exact: true, MemoryLimit: 64 << 20}
	free, err := solver.Solve(t.Context(), items, big.NewInt(demand), options)
	if err != nil {
		t.Fatal(err)
	}
	options.Stock = append(make([]solver.Stock, len(items)), solver.Stock{Max: big.NewInt(3)})
	for _, c := range []struct{ cost, copies int64 }{{1e15, 0}, {0, 3}} {
		row := solver.Item{Weight: 1e6, Profit: c.cost}
		got, err := solver.Solve(t.Context(), append(slices.Clone(items), row), big.NewInt(demand+c.copies*row.Weight), options)
		if err != nil || got.Profit.Cmp(free.Profit) != 0 {
			t.Errorf("with %v: got %v, %v, want %v", row, got.Profit, err, free.Profit)
		}
	}
}

func everyCount(items []solver.Item, room *big.Int) *big.Int {
	if len(items) == 0 {
		return new(big.Int)
	}
	best := everyCount(items[1:], room)
	if rest := new(big.Int).Sub(room, big.NewInt(items[0].Weight)); rest.Sign() >= 0 {
		with := everyCount(items, rest)
		return slices.MaxFunc([]*big.Int{best, with.Add(with, big.NewInt(items[0].Profit))}, (*big.Int).Cmp)
	}
	return best
}

func TestBadInputNamesTheItem(t *testing.T) {
	two, one := big.NewInt(2), big.NewInt(1)
	for name, c := range map[string]struct {
		second  solver.Item
		stock   solver.Stock
		goal    solver.Goal
		wantErr error
	}{
		"negative weight":  {second: solver.Item{Weight: -1, Profit: 1}, wantErr: solver.ErrInvalid},
		"free profit":      {second: solver.Item{Profit: 1}, wantErr: solver.ErrUnbounded},
		"negative cost":    {second: solver.Item{Weight: 1, Profit: -1}, goal: solver.Cover, wantErr: solver.ErrUnbounded},
		"crossed limits":   {second: solver.Item{Weight: 1}, stock: solver.Stock{Min: two, Max: one}, wantErr: solver.ErrInvalid},
		"too many minimum": {second: solver.Item{Weight: 6}, stock: solver.Stock{Min: two}, wantErr: solver.ErrInfeasible},
	} {
		options := solver.Options{Goal: c.goal, Stock: []solver.Stock{{}, c.stock}}
		_, err := solver.Solve(t.Context(), append(itemsOf(2, 3), c.second), big.NewInt(10), options)
		if blamed, ok := errors.AsType[*solver.ItemError](err); !ok || blamed.Item != 1 || !errors.Is(err, c.wantErr) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// Aardal and Lenstra's prob10, whose Frobenius number is the largest capacity
// that cannot be filled.
func TestAnExactFillAtTheFrobeniusNumber(t *testing.T) {
	const frobenius = 106_925_261
	for _, spread := range []int64{0, 9000} {
		var items []solver.Item
		for i, weight := range []int64{45276, 70778, 86911, 92634, 97839, 125941, 134269, 141033, 147279, 153525} {
			items = append(items, solver.Item{Weight: weight, Profit: weight + spread*int64(i*i%7)})
		}
		for above, want := range []error{solver.ErrInfeasible, nil} {
			_, err := solver.Solve(t.Context(), items, big.NewInt(frobenius+int64(above)), solver.Options{Exact: true, MemoryLimit: 32 << 20})
			if !errors.Is(err, want) {
				t.Errorf("a spread of %d, at %d above: got %v, want %v", spread, above, err, want)
			}
		}
	}
}

// The target is 100 ms. Late deadlines fall where the tables are large.
func BenchmarkDeadline(b *testing.B) {
	for name, p := range hardProblems() {
		b.Run(name, func(b *testing.B) {
			var worst time.Duration
			for b.Loop() {
				for delay := 10 * time.Millisecond; delay < 3*time.Second; delay += delay / 2 {
					ctx, cancel := context.WithTimeout(b.Context(), delay)
					start := time.Now()
					if err := p.solve(ctx, solver.Options{}); errors.Is(err, context.DeadlineExceeded) {
						worst = max(worst, time.Since(start)-delay)
					}
					cancel()
				}
			}
			b.ReportMetric(worst.Seconds()*1000, "worst-ms")
		})
	}
}
