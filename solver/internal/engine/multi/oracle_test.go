package multi

import (
	"errors"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/verify"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A sample is a model in small numbers, for the oracle.
type sample struct {
	sense            model.Sense
	minimize, fewest bool
	capacity         int64
	profit, min, max []int64
	use              [][]int64 // the weights first
	low, high        []int64   // for each of those; the extremes stand for none
}

const noLow, noHigh = math.MinInt64, math.MaxInt64

// plant returns a sample whose bounds lie around the sums of some counts, so that
// most have a solution and few are slack.
func plant(r *rand.Rand, n, rows, groups int, counts, size int64) sample {
	s := sample{sense: model.Sense(r.IntN(3)), minimize: r.IntN(3) == 0, fewest: r.IntN(4) == 0, use: make([][]int64, 1+rows)}
	signed, shape := r.IntN(3) == 0, r.IntN(4)
	point := make([]int64, n)
	for j := range n {
		s.min, s.max = append(s.min, r.Int64N(8)/7), append(s.max, 1+r.Int64N(counts))
		point[j] = s.min[j] + r.Int64N(s.max[j]-s.min[j]+1)
		var sum int64
		for i := range s.use {
			use := r.Int64N(size + 1)
			if i > 0 && signed {
				use -= size / 3
			}
			s.use[i], sum = append(s.use[i], use), sum+use
		}
		// Profits that follow the sums make for ties, and degenerate LPs.
		s.profit = append(s.profit, []int64{r.Int64N(2*size) - size/4, sum, sum + r.Int64N(3), sum - r.Int64N(2)*r.Int64N(size)}[shape])
	}
	for g := range groups {
		use := make([]int64, n)
		for j := g; j < n-n%groups; j += groups {
			use[j] = 1
		}
		s.use = append(s.use, use)
	}
	for i, use := range s.use {
		var sum int64
		for j := range point {
			sum += use[j] * point[j]
		}
		spread := size
		if i > rows {
			spread = 2
		} else if r.IntN(8) == 0 {
			sum += r.Int64N(4*size) - 2*size
		}
		sides := [][2]int64{{noLow, sum}, {noLow, sum}, {sum, noHigh}, {sum, sum}, {sum - r.Int64N(spread), sum + r.Int64N(spread)}}[r.IntN(5)]
		if i == 0 {
			s.capacity = max(sum, 0)
			sides = [][2]int64{{noLow, s.capacity}, {s.capacity, noHigh}, {s.capacity, s.capacity}}[s.sense]
		}
		s.low, s.high = append(s.low, sides[0]), append(s.high, sides[1])
	}
	return s
}

// each visits every solution. It tries every count, but for those that have plainly left a bound behind.
func (s *sample) each(found func(profit, pieces int64)) {
	n, sums := len(s.profit), make([]int64, len(s.use))
	rise, fall := make([][]int64, len(s.use)), make([][]int64, len(s.use))
	for i, use := range s.use {
		rise[i], fall[i] = make([]int64, n+1), make([]int64, n+1)
		for j := n - 1; j >= 0; j-- {
			rise[i][j], fall[i][j] = rise[i][j+1]+max(use[j], 0)*s.max[j], fall[i][j+1]+min(use[j], 0)*s.max[j]
		}
	}
	var visit func(j int, p, k int64)
	visit = func(j int, p, k int64) {
		for i, sum := range sums {
			if sum+rise[i][j] < s.low[i] || sum+fall[i][j] > s.high[i] {
				return
			}
		}
		if j == n {
			found(p, k)
			return
		}
		for x := s.min[j]; x <= s.max[j]; x++ {
			for i := range sums {
				sums[i] += s.use[i][j] * x
			}
			visit(j+1, p+s.profit[j]*x, k+x)
			for i := range sums {
				sums[i] -= s.use[i][j] * x
			}
		}
	}
	visit(0, 0, 0)
}

func (s *sample) best() (profit, pieces int64, found bool) {
	s.each(func(p, k int64) {
		if !found || p != profit && (p > profit) != s.minimize || p == profit && k < pieces {
			profit, pieces, found = p, k, true
		}
	})
	return profit, pieces, found
}

// model multiplies the numbers by scale. Noise in the low digits of a one-sided
// row changes no solution, and keeps presolve from dividing the scale out again.
func (s *sample) model(r *rand.Rand, scale wide.Int) (*model.Model, wide.Int) {
	md := &model.Model{Sense: s.sense, Minimize: s.minimize, Fewest: s.fewest}
	rows := make([]model.Limit, len(s.use))
	for i := range rows {
		l := &rows[i]
		*l = model.Limit{Min: scale.Times(s.low[i]), Max: scale.Times(s.high[i]), HasMin: s.low[i] != noLow, HasMax: s.high[i] != noHigh}
		noisy := l.HasMin != l.HasMax && scale != wide.Of(1)
		for _, use := range s.use[i] {
			x := scale.Times(use)
			if noisy {
				x = x.Plus(r.Int64N(1000))
			}
			l.WideUse = append(l.WideUse, x)
		}
		if noisy && l.HasMax {
			l.Max = l.Max.Add(scale).Plus(-1)
		}
	}
	for j := range s.profit {
		md.Items.Append(model.WideItem{Weight: rows[0].WideUse[j], Profit: scale.Times(s.profit[j])})
		md.Min.Append(wide.Of(s.min[j]))
		md.Max.Append(wide.Of(s.max[j]))
	}
	if md.Limits = rows[1:]; s.sense == model.AtMost {
		return md, rows[0].Max
	}
	return md, rows[0].Min
}

// byBranching stands in for the engines of one limit, which this package cannot import.
func byBranching(m *meter.Meter, md *model.Model, capacity wide.Int) (model.Answer, error) {
	e := Engine{Meter: m, methods: withBranch}
	err := e.Solve(md, capacity, nil)
	return e.Answer(), err
}

func agrees(t *testing.T, r *rand.Rand, s *sample, e Engine, scale wide.Int) (found bool) {
	t.Helper()
	md, capacity := s.model(r, scale)
	e.Meter, e.Knapsack = meter.New(0, 64<<20), byBranching
	err := e.Solve(md, capacity, nil)
	a := e.Answer()
	profit, pieces, found := s.best()
	want := scale.Times(profit)
	if a.Found {
		if _, err := verify.Solution(md, capacity, nil, a.Picks, a.Profit); err != nil {
			t.Fatalf("%+v: %v", s, err)
		}
	}
	// Alone, a method that need not end may give up, but only with a true bound.
	if errors.Is(err, meter.ErrMemory) && e.methods&withBranch == 0 {
		if found && md.Gain(a.Bound).Less(md.Gain(want)) {
			t.Fatalf("%+v: the bound %v excludes %v", s, a.Bound, want)
		}
		return false
	}
	if err != nil || a.Found != found || found && (a.Profit.Cmp(want) != 0 || a.Bound.Cmp(want) != 0) {
		t.Fatalf("%+v: got %+v, %v, want %v, %v", s, a, err, want, found)
	}
	for _, pick := range a.Picks {
		pieces -= pick.Count.Int64()
	}
	if s.fewest && pieces != 0 {
		t.Fatalf("%+v: %d pieces too many", s, -pieces)
	}
	if e.Meter.Held() != 0 {
		t.Fatalf("%d bytes are still held", e.Meter.Held())
	}
	return found
}

var shapes = map[string]func(r *rand.Rand) sample{
	"once each":  func(r *rand.Rand) sample { return plant(r, 6+r.IntN(9), 1+r.IntN(4), 0, 1, 3+r.Int64N(60)) },
	"a few each": func(r *rand.Rand) sample { return plant(r, 3+r.IntN(5), r.IntN(4), r.IntN(3), 5, 3+r.Int64N(60)) },
	"many each":  func(r *rand.Rand) sample { return plant(r, 4+r.IntN(2), r.IntN(3), 0, 20, 3+r.Int64N(40)) },
	"a hundred":  func(r *rand.Rand) sample { return plant(r, 3, r.IntN(2), 0, 110, 3+r.Int64N(12)) },
	"many groups": func(r *rand.Rand) sample {
		return withFreeGroups(plant(r, 16+r.IntN(3), r.IntN(2), 8, 1, 3+r.Int64N(60)), r)
	},
}

// withFreeGroups keeps presolve from settling the groups.
func withFreeGroups(s sample, r *rand.Rand) sample {
	clear(s.min)
	for i := len(s.use) - 8; i < len(s.use); i++ {
		sides := [][2]int64{{noLow, 1}, {noLow, 1}, {1, 1}, {1, noHigh}}[r.IntN(4)]
		s.low[i], s.high[i] = sides[0], sides[1]
	}
	s.max[r.IntN(16)] = 3
	return s
}

var scales = []wide.Int{wide.Of(1), wide.Of(1), wide.Of(1), wide.Of(1e15 + 37), wide.Of(7).Lsh(200)}

func FuzzLimits(f *testing.F) {
	names := slices.Sorted(maps.Keys(shapes))
	trial.Fuzz(f, func(t *testing.T, r *rand.Rand) {
		methods, scale := []methodSet{withAll, withSingleRow, withMeet, withBranch}[r.IntN(4)], scales[r.IntN(len(scales))]
		agrees(t, r, new(shapes[names[r.IntN(len(names))]](r)), Engine{methods: methods}, scale)
	})
}

func TestEachMethodAgreesWithBruteForce(t *testing.T) {
	engines := map[string]methodSet{"all": withAll, "single row": withSingleRow, "meet": withMeet, "branch": withBranch}
	for name, methods := range engines {
		for shape, draw := range shapes {
			t.Run(name+"/"+shape, func(t *testing.T) {
				r, solved := rand.New(rand.NewPCG(uint64(methods), uint64(len(shape)))), 0
				for round := range trial.Count(120) {
					if s := draw(r); agrees(t, r, &s, Engine{methods: methods}, scales[round%len(scales)]) {
						solved++
					}
				}
				if solved < trial.Count(12) {
					t.Errorf("only %d had a solution", solved)
				}
			})
		}
	}
}

func TestBadMultipliersChangeNoAnswer(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	tampers := []func(float64) float64{
		func(y float64) float64 { return y * (0.9 + r.Float64()/5) },
		func(y float64) float64 { return -y },
		func(float64) float64 { return r.NormFloat64() },
		func(y float64) float64 { return []float64{y, 0, math.NaN(), math.Inf(1), 1e30, -1e-30}[r.IntN(6)] },
	}
	for _, shape := range []string{"once each", "a few each", "many each", "many groups"} {
		calls := 0
		for round := range trial.Count(160) {
			e := Engine{methods: []methodSet{withAll, withMeet, withBranch}[round%3], tamper: func(multipliers []float64) {
				calls++
				for i, y := range multipliers {
					multipliers[i] = tampers[round%len(tampers)](y)
				}
			}}
			s := shapes[shape](r)
			agrees(t, r, &s, e, wide.Of(1))
		}
		if calls < 100 {
			t.Errorf("%s: only %d proposals were tampered with", shape, calls)
		}
	}
}

// solveLarge solves a sample that is past the oracle, within some work.
func solveLarge(t *testing.T, s *sample, methods methodSet, work int64) model.Answer {
	t.Helper()
	md, capacity := s.model(nil, wide.Of(1))
	e := Engine{Meter: meter.New(0, 64<<20), Knapsack: byBranching, methods: methods}
	if err := e.Meter.WithinWork(work, func() error { return e.Solve(md, capacity, nil) }); err != nil {
		t.Fatalf("%+v: %v", s, err)
	}
	a := e.Answer()
	if _, err := verify.Solution(md, capacity, nil, a.Picks, a.Profit); a.Found && err != nil {
		t.Fatal(err)
	}
	return a
}

// The lists overflow here, and the groups are large, which the oracle's sizes never bring about.
func TestTheMethodsAgreeOnLargerProblems(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for round := range trial.Count(90) {
		n, groups, counts := 20+r.IntN(30), []int{0, 0, 9}[round%3], []int64{1, 4, 150}[r.IntN(3)]
		s := plant(r, n, r.IntN(2), groups, counts, 40)
		for j := range s.profit { // branching alone is lost among ties
			s.profit[j] = 8*s.profit[j] + r.Int64N(200)
		}
		if s.sense == model.Exactly {
			s.sense, s.low[0] = model.AtMost, noLow
		}
		want := solveLarge(t, &s, withBranch, 1<<31)
		for _, methods := range []methodSet{withAll, withMeet} {
			if got := solveLarge(t, &s, methods, 1<<31); got.Found != want.Found || got.Profit.Cmp(want.Profit) != 0 {
				t.Fatalf("%+v: methods %b give %v, and branching %v", s, methods, got.Profit, want.Profit)
			}
		}
	}
}

// twoRows returns unlimited types under two ceilings.
func twoRows(capacity, volume int64, types ...[3]int64) sample {
	s := sample{capacity: capacity, use: make([][]int64, 2), low: []int64{noLow, noLow}, high: []int64{capacity, volume}}
	for _, t := range types {
		s.use[0], s.use[1], s.profit = append(s.use[0], t[0]), append(s.use[1], t[1]), append(s.profit, t[2])
		s.min, s.max = append(s.min, 0), append(s.max, capacity)
	}
	return s
}

// The tied types have even sums only, so the odd capacities cost either a unit
// of slack or the one odd type. The face is far too long to walk.
func TestAFaceOfOptimaIsNotWalked(t *testing.T) {
	for _, capacity := range []int64{1e7, 1e15} {
		for oddLoss, want := range map[int64]int64{1: 1, 9: 2} {
			var types [][3]int64
			for _, sizes := range [][2]int64{{907, 211}, {173, 881}, {649, 397}, {318, 742}, {555, 531}, {400, 413}} {
				types = append(types, [3]int64{sizes[0], sizes[1], 3*sizes[0] + 2*sizes[1]})
			}
			types[5][2] -= oddLoss
			s := twoRows(capacity, capacity+1, types...)
			if a := solveLarge(t, &s, withAll, 1<<26); a.Profit.Int64() != 5*capacity+2-want {
				t.Errorf("at %d, with a loss of %d: got %v", capacity, oddLoss, a.Profit)
			}
		}
	}
}

func TestTheNumberOfPiecesClosesTheGap(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	var types [][3]int64
	for range 300 {
		weight, volume := 1+r.Int64N(100), 1+r.Int64N(100)
		types = append(types, [3]int64{weight, volume, weight + volume + 100})
	}
	s := twoRows(5040, 5040, types...)
	for j := range s.max {
		s.max[j] = 1
	}
	slices.SortFunc(types, func(a, b [3]int64) int { return int(a[2] - b[2]) })
	// No more pieces fit than the smallest do, and those can be traded up to fill both rows.
	want := int64(2 * 5040)
	for room := want; types[0][2]-100 <= room; types = types[1:] {
		room, want = room-(types[0][2]-100), want+100
	}
	if a := solveLarge(t, &s, withAll, 1<<26); a.Profit.Int64() != want {
		t.Errorf("got %v, want %d", a.Profit, want)
	}
}
