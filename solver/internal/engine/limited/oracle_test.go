package limited

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

var senses = []model.Sense{model.AtMost, model.AtLeast, model.Exactly}

type smallItem struct{ weight, profit, limit int64 }

// An instance is a problem small enough for the oracles.
type instance struct {
	items    []smallItem
	sense    model.Sense
	capacity int64
}

type optimum struct {
	found  bool
	profit int64
}

func (o *optimum) consider(profit int64) {
	if !o.found || profit > o.profit {
		*o = optimum{true, profit}
	}
}

// allows reports whether a sense allows a weight that compares so with the
// capacity.
func allows(sense model.Sense, comparison int64) bool {
	return comparison == 0 || sense == model.AtMost && comparison < 0 || sense == model.AtLeast && comparison > 0
}

// bruteForce tries every vector of counts.
func (in instance) bruteForce() (best optimum) {
	var visit func(i int, weight, profit int64)
	visit = func(i int, weight, profit int64) {
		if i == len(in.items) {
			if allows(in.sense, weight-in.capacity) {
				best.consider(profit)
			}
			return
		}
		for count := range in.items[i].limit + 1 {
			visit(i+1, weight+count*in.items[i].weight, profit+count*in.items[i].profit)
		}
	}
	visit(0, 0, 0)
	return best
}

// byTable has a cell per weight, one more for all that pass the capacity, and
// a pass per copy.
func (in instance) byTable() (best optimum) {
	cells := make([]optimum, in.capacity+2)
	cells[0].found = true
	for _, item := range in.items {
		for range item.limit {
			for weight := in.capacity + 1; weight >= 0; weight-- {
				if from := cells[weight]; from.found {
					cells[min(weight+item.weight, in.capacity+1)].consider(from.profit + item.profit)
				}
			}
		}
	}
	for weight, cell := range cells {
		if cell.found && allows(in.sense, int64(weight)-in.capacity) {
			best.consider(cell.profit)
		}
	}
	return best
}

// problem poses the instance with its weights and profits multiplied.
func (in instance) problem(weights, profits wide.Int) model.Problem {
	p := model.Problem{Items: &model.Items{}, Max: &model.Counts{}, Sense: in.sense, Capacity: weights.Times(in.capacity)}
	for _, item := range in.items {
		p.Items.Append(model.WideItem{Weight: weights.Times(item.weight), Profit: profits.Times(item.profit)})
		p.Max.Append(wide.Of(item.limit))
	}
	return p
}

// A family draws the weight and profit of an item, given a weight up to span.
type family struct {
	name string
	draw func(r *rand.Rand, w, span int64) (weight, profit int64)
}

var families = []family{
	{"uncorrelated", func(r *rand.Rand, w, span int64) (int64, int64) { return w, 1 + r.Int64N(span) }},
	{"weakly", func(r *rand.Rand, w, span int64) (int64, int64) { return w, max(1, w-span/10+r.Int64N(span/5+1)) }},
	{"strongly", func(_ *rand.Rand, w, span int64) (int64, int64) { return w, w + span/10 + 1 }},
	{"inverse", func(_ *rand.Rand, w, span int64) (int64, int64) { return w + span/10 + 1, w }},
	{"almost", func(r *rand.Rand, w, span int64) (int64, int64) { return w, w + span/10 + r.Int64N(span/250+3) }},
	{"subset sum", func(_ *rand.Rand, w, _ int64) (int64, int64) { return w, w }},
	{"even", func(_ *rand.Rand, w, _ int64) (int64, int64) { return 2 * w, 2 * w }},
	{"nearly even", func(r *rand.Rand, w, _ int64) (int64, int64) {
		if r.IntN(20) == 0 {
			return 6*w + 1, 3 * w
		}
		return 6 * w, 6 * w
	}},
	{"ceiling", func(_ *rand.Rand, w, _ int64) (int64, int64) { return w, (w + 2) / 3 * 3 }},
	{"circle", func(_ *rand.Rand, w, span int64) (int64, int64) {
		return w, int64(math.Sqrt(float64(w)*float64(4*span-w)) * 2 / 3)
	}},
	{"sizes", func(r *rand.Rand, _, span int64) (int64, int64) {
		size := (span/2 + 1) * (1 + r.Int64N(2))
		return size + r.Int64N(span/40+1), size + r.Int64N(span/20+1)
	}},
	{"pieces", func(_ *rand.Rand, w, _ int64) (int64, int64) { return w, 1 }},
	{"fewest", func(_ *rand.Rand, w, _ int64) (int64, int64) { return w, w<<20 - 1 }},
	{"signed", func(r *rand.Rand, w, span int64) (int64, int64) { return w, r.Int64N(2*span+1) - span }},
}

// generate draws n types. Profits become costs in a cover, and in half of the
// exact problems.
func (f family) generate(r *rand.Rand, sense model.Sense, n int, span, limit int64) instance {
	in := instance{sense: sense}
	costs := sense == model.AtLeast || sense == model.Exactly && r.IntN(2) == 0
	var total int64
	for range n {
		weight, profit := f.draw(r, 1+r.Int64N(span), span)
		if costs {
			profit = -profit
		}
		if sense == model.AtLeast {
			profit = min(profit, 0)
		}
		in.items = append(in.items, smallItem{weight, profit, 1 + r.Int64N(limit)})
		total += weight * in.items[len(in.items)-1].limit
	}
	in.capacity = r.Int64N(total + total/16 + 2)
	return in
}

// randomInstance draws from all families and senses, up to the given sizes.
func randomInstance(r *rand.Rand, n int, span, limit int64) instance {
	f := families[r.IntN(len(families))]
	in := f.generate(r, senses[r.IntN(len(senses))], r.IntN(n+1), 1+r.Int64N(span), 1+r.Int64N(limit))
	if len(in.items) > 0 && r.IntN(8) == 0 {
		in.items[0].limit = 0
	}
	return in
}

// counts returns the count of each item, or what is untrue of the incumbent.
func counts(p model.Problem, best *portfolio.Incumbent) ([]wide.Int, error) {
	counts := make([]wide.Int, p.Items.Len())
	if !best.Found {
		return counts, nil
	}
	for _, pick := range best.Solution() {
		counts[pick.Item] = counts[pick.Item].Add(pick.Count)
		if pick.Count.Sign() <= 0 || p.Max.At(pick.Item).Less(counts[pick.Item]) {
			return nil, fmt.Errorf("count %v of item %d is out of range", pick.Count, pick.Item)
		}
	}
	switch weight, profit := p.Items.Totals(best.Solution()); {
	case !allows(p.Sense, int64(weight.Cmp(p.Capacity))):
		return nil, fmt.Errorf("weight %v against capacity %v", weight, p.Capacity)
	case profit.Cmp(best.Profit) != 0:
		return nil, fmt.Errorf("the picks have profit %v, not %v", profit, best.Profit)
	}
	return counts, nil
}

// An engine is Solve, or a stand-in that runs some of its methods.
type engine func(*meter.Meter, model.Problem, *portfolio.Incumbent) error

// mustSolve returns an incumbent that is feasible and adds up.
func mustSolve(t testing.TB, solve engine, p model.Problem) (portfolio.Incumbent, []wide.Int) {
	t.Helper()
	var best portfolio.Incumbent
	m := meter.New(0, 1<<30)
	if err := solve(m, p, &best); err != nil {
		t.Fatal(err)
	}
	taken, err := counts(p, &best)
	if err != nil || m.Held() != 0 {
		t.Fatalf("%+v %+v %+v: %v, with %d bytes held", p, p.Items, p.Max, err, m.Held())
	}
	return best, taken
}

// expect solves the instance under the scales, requires the optimum, and
// returns the method that proved it.
func (in instance) expect(t *testing.T, solve engine, want optimum, weights, profits wide.Int) string {
	t.Helper()
	best, _ := mustSolve(t, solve, in.problem(weights, profits))
	if best.Found != want.found || want.found && best.Profit.Cmp(profits.Times(want.profit)) != 0 {
		t.Fatalf("%+v by %v and %v: %s gave %v, %v; want %+v", in, weights, profits, best.Method, best.Found, best.Profit, want)
	}
	return best.Method
}

// drawClusters draws 0/1 items as Jooken, Leyman and De Causmaecker do: groups a
// little above a half, a quarter and so on of the capacity, and one of tiny items.
func drawClusters(r *rand.Rand, sense model.Sense, n, groups int, capacity, noise int64) instance {
	in := instance{sense: sense, capacity: capacity}
	for i := range n {
		var size int64
		if group := 1 + i%groups; group < groups {
			size = capacity>>group + capacity/100
		}
		item := smallItem{size + 1 + r.Int64N(noise), size + 1 + r.Int64N(noise), 1}
		if sense == model.AtLeast {
			item.profit = -item.profit
		}
		in.items = append(in.items, item)
	}
	return in
}
