package unlimited

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/unlimited/group"
)

// An instance is small enough for the textbook table, which is its oracle.
type instance struct {
	items    []model.Item
	sense    model.Sense
	capacity int64
	table    []int64 // the most profit at each exact weight
}

const infeasible = math.MinInt64

func (in *instance) String() string {
	return fmt.Sprintf("sense %d, capacity %d, items %v", in.sense, in.capacity, in.items)
}

func (in *instance) fill(span int64) {
	in.table = slices.Repeat([]int64{infeasible}, int(in.capacity+span+1))
	in.table[0] = 0
	for _, item := range in.items {
		for weight := item.Weight; weight < int64(len(in.table)); weight++ {
			if from := in.table[weight-item.Weight]; from != infeasible {
				in.table[weight] = max(in.table[weight], from+item.Profit)
			}
		}
	}
}

// optimum answers any capacity up to the instance's.
func (in *instance) optimum(capacity int64) int64 {
	switch {
	case in.sense == model.AtLeast:
		return slices.Max(in.table[max(capacity, 0):])
	case capacity < 0:
		return infeasible
	case in.sense == model.AtMost:
		return slices.Max(in.table[:capacity+1])
	default:
		return in.table[capacity]
	}
}

// A shape gives the profit of a weight that is at most span.
var shapes = []func(r *rand.Rand, w, span int64) int64{
	func(r *rand.Rand, _, span int64) int64 { return 1 + r.Int64N(span) },
	func(r *rand.Rand, w, span int64) int64 { return w + r.Int64N(span/20+2) },
	func(r *rand.Rand, w, span int64) int64 { return w + span/10 + r.Int64N(3) },
	func(r *rand.Rand, w, _ int64) int64 { return 1000*w + r.Int64N(30) },
	func(_ *rand.Rand, w, _ int64) int64 { return w },
	func(_ *rand.Rand, w, _ int64) int64 { return w + 5 },
	func(_ *rand.Rand, w, _ int64) int64 { return max(w-5, 1) },
	func(_ *rand.Rand, w, _ int64) int64 { return (w + 6) / 7 * 7 },
	func(_ *rand.Rand, w, span int64) int64 { return 10*w + w*w/span },
	func(_ *rand.Rand, w, _ int64) int64 { return int64(1000 * math.Pow(float64(w), 0.9)) },
	func(_ *rand.Rand, w, span int64) int64 { return 100*w - (4*w-3*span)*(4*w-3*span)/span },
}

func randomInstance(r *rand.Rand, types int, span int64) *instance {
	span = 8 + r.Int64N(span)
	in := &instance{sense: model.Sense(r.IntN(3)), capacity: r.Int64N(span * []int64{2, 5, 12, 40}[r.IntN(4)])}
	if span < 30 && r.IntN(2) == 0 {
		in.capacity = r.Int64N(12 * span * span) // often past where weight can matter
	}
	shape, unit := shapes[r.IntN(len(shapes))], 1+r.Int64N(4)/3
	least := max(span/[]int64{2, 5, 50}[r.IntN(3)]/unit, 1)
	costs := in.sense == model.AtLeast || in.sense == model.Exactly && r.IntN(2) == 0
	for range 1 + r.IntN(types) {
		weight := unit * (least + r.Int64N(span/unit-least+1))
		profit := max(shape(r, weight, span), 1)
		if costs {
			profit = -profit
		}
		in.items = append(in.items, model.Item{Weight: weight, Profit: profit})
	}
	in.fill(span)
	return in
}

// eachInstance draws so many instances, or more in a soak.
func eachInstance(count, types int, span int64, test func(*instance, *rand.Rand)) {
	r := rand.New(rand.NewPCG(uint64(types), uint64(span)))
	for range trial.Count(count) {
		test(randomInstance(r, types, span), r)
	}
}

func (in *instance) solver(t *testing.T) *Solver {
	t.Helper()
	m, items := meter.New(0, 1<<30), &model.Items{Small: in.items}
	survey, err := model.TakeSurvey(m, items, nil)
	must(t, err)
	s := new(Solver)
	must(t, s.Init(m, items, in.sense, survey))
	return s
}

// pose returns the problem with only the best item tried, or nil if that settles it.
func (in *instance) pose(t *testing.T) *group.Problem {
	t.Helper()
	s := in.solver(t)
	if in.sense != model.AtLeast && in.capacity < in.items[s.instance.Best].Weight {
		return nil
	}
	if p := s.instance.Pose(wide.Of(in.capacity), &portfolio.Incumbent{}, "test"); p.Open() {
		return p
	}
	return nil
}

// unpruned returns a search whose pool is sorted, and which no bound has touched.
func unpruned(t *testing.T, p *group.Problem) *search {
	t.Helper()
	s := &search{Narrow: p.Narrow(0)}
	s.pool = group.Candidates(&s.Narrow, s.Cutoff)
	must(t, p.Err)
	return s
}

// expect holds an outcome against the oracle, and adds up its counts afresh.
func (in *instance) expect(t *testing.T, capacity int64, out *portfolio.Incumbent) {
	t.Helper()
	got, weight := int64(infeasible), int64(0)
	if out.Found {
		got = 0
		for _, pick := range out.Picks {
			if pick.Count.Sign() < 0 {
				t.Fatalf("%v: a count of %v", in, pick.Count)
			}
			weight, got = weight+pick.Count.Int64()*in.items[pick.Item].Weight, got+pick.Count.Int64()*in.items[pick.Item].Profit
		}
		if weight > capacity && in.sense != model.AtLeast || weight < capacity && in.sense != model.AtMost {
			t.Fatalf("%v: weight %d at capacity %d", in, weight, capacity)
		}
	}
	if want := in.optimum(capacity); got != want {
		t.Fatalf("%v: at capacity %d, %s found %d, want %d", in, capacity, out.Method, got, want)
	}
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
