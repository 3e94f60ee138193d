package multi

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// Package meet rounds such entries, and here no digit of them is noise.
func TestLongEntries(t *testing.T) {
	r, solved := rand.New(rand.NewPCG(11, 1)), 0
	for draw := range trial.Count(400) {
		size := int64(1) << (43 + r.IntN(10))
		s := plant(r, 4, 1+r.IntN(2), 0, 16, size)
		switch draw % 3 {
		case 1:
			s = plant(r, 8+r.IntN(5), 1+r.IntN(2), 0, 1, size<<3)
		case 2:
			for j := range s.profit {
				s.profit[j] >>= r.IntN(50)
			}
			s.use[r.IntN(2)][r.IntN(4)] >>= r.IntN(50)
		}
		if agrees(t, r, &s, Engine{methods: []methodSet{withAll, withMeet}[draw%2]}, wide.Of(1)) {
			solved++
		}
	}
	if solved < trial.Count(200) {
		t.Errorf("only %d had a solution", solved)
	}
}

// No maximum stops these counts, and the limits may cancel each other. So the oracle
// looks only at small counts, and finds a ray by setting every bound to 0.
func TestUnlimitedCountsWithNegativeCells(t *testing.T) {
	r, solved, unbounded := rand.New(rand.NewPCG(12, 1)), 0, 0
	for range trial.Count(500) {
		s := plant(r, 2+r.IntN(2), 1+r.IntN(3), 0, 4, 2+r.Int64N(3))
		s.sense, s.low[0], s.high[0] = model.AtLeast, s.capacity, noHigh
		ray := sample{minimize: s.minimize, profit: s.profit, use: s.use, min: make([]int64, len(s.min)), max: s.max}
		for i, use := range s.use {
			if i > 0 {
				use[r.IntN(len(use))] *= -1
			}
			ray.low, ray.high = append(ray.low, zeroUnless(noLow, s.low[i])), append(ray.high, zeroUnless(noHigh, s.high[i]))
		}
		for j := range s.max {
			s.max[j] = 32 // past the minors of these rows
		}
		md, capacity := s.model(nil, wide.Of(1))
		md.Max = model.Counts{}
		e := Engine{Meter: meter.New(0, 64<<20), Knapsack: byBranching}
		err := e.Meter.WithinWork(1<<24, func() error { return e.Solve(md, capacity, nil) })
		a := e.Answer()
		_, isUnbounded := errors.AsType[*UnboundedError](err)
		profit, _, found := s.best()
		switch gain, _, _ := ray.best(); {
		case gain != 0 && isUnbounded:
			unbounded++
		case err != nil, gain != 0 && a.Found, found && (!a.Found || md.Gain(a.Profit).Less(md.Gain(wide.Of(profit)))):
			t.Fatalf("%+v: got %+v, %v, want %d or better, with a ray of %d", s, a, err, profit, gain)
		case found:
			solved++
		}
	}
	if solved < trial.Count(100) || unbounded < trial.Count(30) {
		t.Errorf("only %d had an optimum, and %d were unbounded", solved, unbounded)
	}
}

func zeroUnless(none, bound int64) int64 {
	if bound == none {
		return none
	}
	return 0
}

func TestEqualitiesThatNoWholeCountsMeet(t *testing.T) {
	// The first and the last sum of each type are both odd, or both even.
	for total, possible := range map[int64]bool{255652573652: false, 255652573653: true} {
		const capacity = 807081647955
		s := twoRows(capacity, 261673377364, [3]int64{5, -8, 1}, [3]int64{10, 2, 7}, [3]int64{11, 4, 9}, [3]int64{7, 3, 8})
		s.sense, s.low[0], s.fewest = model.Exactly, capacity, true
		s.use, s.low, s.high = append(s.use, []int64{9, 0, 5, 3}), append(s.low, total), append(s.high, total)
		if a := solveLarge(t, &s, withAll, 1<<26); a.Found != possible {
			t.Errorf("at %d: got %+v", total, a)
		}
	}
}

func TestDivisibilityRefutesOnlyWhatIsInfeasible(t *testing.T) {
	r, refuted := rand.New(rand.NewPCG(13, 1)), 0
	for range trial.Count(400) {
		s := plant(r, 4+r.IntN(2), 1+r.IntN(2), 0, 9, 6)
		for i := range s.low {
			if s.low[i] == noLow {
				s.low[i] = s.high[i]
			}
		}
		s.sense, s.high = model.Exactly, slices.Clone(s.low)
		md, capacity := s.model(nil, wide.Of(1))
		e := Engine{Meter: meter.New(0, 64<<20), methods: withDivisibility}
		if err := e.Solve(md, capacity, nil); err == nil && e.Answer().Method == divisibilityName {
			if _, _, found := s.best(); found {
				t.Fatalf("%+v has a solution", s)
			}
			refuted++
		}
	}
	if refuted == 0 {
		t.Error("nothing was refuted")
	}
}

// Counts this long take the exact simplex method, whose steps are dear among many rows.
func TestAFloorOnEachOfManyGroupsAtAHugeCapacity(t *testing.T) {
	const groups, capacity = 400, 1e15
	types := [][3]int64{{1, 0, 3}}
	for g := range int64(groups) {
		types = append(types, [3]int64{2 + g, 0, 3*(2+g) - 1}, [3]int64{5, 0, 9})
	}
	s := twoRows(capacity, 0, types...)
	for g := range groups {
		use := make([]int64, len(types))
		use[1+2*g], use[2+2*g] = 1, 1
		s.use, s.low, s.high = append(s.use, use), append(s.low, 1), append(s.high, noHigh)
	}
	if a := solveLarge(t, &s, withAll, 1<<25); a.Profit.Int64() != 3*capacity-groups {
		t.Errorf("got %v", a.Profit)
	}
}

// The two rows add up to 3y, which is never 13 or 14, and nothing bounds the counts.
func TestANarrowRangeIsRefuted(t *testing.T) {
	s := sample{sense: model.AtLeast, minimize: true, capacity: 6, profit: []int64{4, 5, 7}, min: make([]int64, 3), max: make([]int64, 3),
		use: [][]int64{{1, 1, 1}, {1, 2, -1}, {-1, 1, 1}}, low: []int64{6, 7, 6}, high: []int64{noHigh, 8, 6}}
	md, capacity := s.model(nil, wide.Of(1))
	md.Max = model.Counts{}
	e := Engine{Meter: meter.New(0, 64<<20), Knapsack: byBranching}
	if err := e.Meter.WithinWork(1<<22, func() error { return e.Solve(md, capacity, nil) }); err != nil || e.Answer().Found {
		t.Errorf("got %+v, %v, want no solution", e.Answer(), err)
	}
}
