package limits

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"runtime"
	"slices"
	"testing"
	"time"

	"github.com/ukpb/ukpb/solver"
)

func mustSolve(b *testing.B, in instance) {
	b.Helper()
	if _, err := in.solve(b.Context(), time.Minute); err != nil {
		b.Fatalf("%s: %v", in.name, err)
	}
}

// BenchmarkJobs sets the tuning constants of solver/internal/engine/multi.
func BenchmarkJobs(b *testing.B) {
	for _, j := range slices.Concat(jobs, ordinaryJobs) {
		for _, size := range j.sizes {
			b.Run(fmt.Sprint(j.name, "/", size), func(b *testing.B) {
				instances := []instance{j.instance(1, size), j.instance(2, size), j.instance(3, size), j.instance(4, size)}
				for b.Loop() {
					for _, in := range instances {
						mustSolve(b, in)
					}
				}
			})
		}
	}
}

// cost returns the least time of a few solves, and the bytes that one allocates.
func cost(b *testing.B, in instance) (seconds, bytes float64) {
	b.Helper()
	var before, after runtime.MemStats
	seconds = math.Inf(1)
	for range 3 {
		runtime.ReadMemStats(&before)
		start := time.Now()
		mustSolve(b, in)
		seconds = min(seconds, time.Since(start).Seconds())
		runtime.ReadMemStats(&after)
	}
	return seconds, float64(after.TotalAlloc - before.TotalAlloc)
}

// reportRatios gives the geometric means, over seeds, of one instance's cost against another's.
func reportRatios(b *testing.B, seeds uint64, pair func(seed uint64) (large, small instance)) {
	b.Helper()
	for b.Loop() {
		var times, bytes, seconds float64
		for seed := range seeds {
			large, small := pair(seed + 1)
			largeTime, largeBytes := cost(b, large)
			smallTime, smallBytes := cost(b, small)
			times, bytes, seconds = times+math.Log(largeTime/smallTime), bytes+math.Log(largeBytes/smallBytes), seconds+math.Log(largeTime)
		}
		b.ReportMetric(math.Exp(times/float64(seeds)), "×time")
		b.ReportMetric(math.Exp(bytes/float64(seeds)), "×bytes")
		b.ReportMetric(1000*math.Exp(seconds/float64(seeds)), "ms")
	}
}

// twoLimits has 100 unlimited types, of which so many tie for the best.
func twoLimits(r random, ties int, scale int64) instance {
	in := instance{capacity: scale + r.from(0, 99999)}
	for j := range 100 {
		weight, volume := r.from(1, 1000), r.from(1, 1000)
		profit := r.near(float64(weight+volume)/2, 0.1)
		if ties > 0 {
			// Types on both sides of the mix that the capacities ask for keep it on the face.
			if (weight < volume) != (j%2 == 0) {
				weight, volume = volume, weight
			}
			if profit = 3*weight + 2*volume; j >= ties {
				profit -= r.from(1, 1+profit/10)
			}
		}
		in.add(weight, profit, volume)
	}
	in.between(0, none, scale+r.from(0, 99999))
	return in
}

// BenchmarkCapacities is two limits near 10¹⁵ against the same near 10⁷.
func BenchmarkCapacities(b *testing.B) {
	for _, ties := range []int{0, 3, 5, 20, 100} {
		b.Run(fmt.Sprint(ties, " ties"), func(b *testing.B) {
			reportRatios(b, 20, func(seed uint64) (large, small instance) {
				return twoLimits(seeded(seed), ties, 1e15), twoLimits(seeded(seed), ties, 1e7)
			})
		})
	}
}

// BenchmarkGroups is 10,000 groups of 10 against 1,000.
func BenchmarkGroups(b *testing.B) {
	reportRatios(b, 3, func(seed uint64) (large, small instance) {
		return marketing(seeded(seed), 10000, 10), marketing(seeded(seed), 1000, 10)
	})
}

// BenchmarkLooseLimits is limits that do not bind against none.
func BenchmarkLooseLimits(b *testing.B) {
	for _, j := range jobs[:2] {
		b.Run(j.name, func(b *testing.B) {
			reportRatios(b, 10, func(seed uint64) (loose, without instance) {
				loose, without = j.instance(seed, 2000), j.instance(seed, 2000)
				for i := range loose.Limits {
					loose.Limits[i].Max.Mul(loose.Limits[i].Max, big.NewInt(20))
				}
				without.Limits = nil
				return loose, without
			})
		})
	}
}

// BenchmarkTopOfJobs is the 100 best against one solve.
func BenchmarkTopOfJobs(b *testing.B) {
	for _, j := range jobs {
		b.Run(j.name, func(b *testing.B) {
			in := j.instance(1, j.sizes[0])
			solve, _ := cost(b, in)
			in.Options.TimeLimit = 10 * time.Second
			for b.Loop() {
				s, err := in.Solver()
				if err == nil {
					_, err = solver.Top(b.Context(), s, big.NewInt(in.capacity), 100)
				}
				if err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(b.Elapsed().Seconds()/float64(b.N)/solve, "solves")
		})
	}
}

// BenchmarkLateness is how long after its time limit a large solve ends, at worst. Each must
// have a solution.
func BenchmarkLateness(b *testing.B) {
	for name, in := range map[string]func(r random) instance{
		"a volume": func(r random) instance { return truck(r, 5_000_000) },
		"half taken": func(r random) instance {
			in := truck(r, 5_000_000)
			in.capacity = 2e9
			in.between(0, none, 5e9)
			in.atMostEach(1)
			return in
		},
		"groups": func(r random) instance { return marketing(r, 50_000, 10) },
	} {
		b.Run(name, func(b *testing.B) {
			in, latest := in(seeded(1)), time.Duration(0)
			for b.Loop() {
				for limit := 100 * time.Millisecond; limit < 2*time.Second; limit = limit * 7 / 4 {
					start := time.Now()
					_, err := in.solve(b.Context(), limit)
					if stopped, ok := errors.AsType[*solver.LimitError](err); err != nil && (!ok || stopped.Best == nil) {
						b.Errorf("no solution within %v: %v", limit, err)
					}
					latest = max(latest, time.Since(start)-limit)
				}
			}
			b.ReportMetric(1000*latest.Seconds(), "ms-late")
		})
	}
}
