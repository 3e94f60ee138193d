package limited

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/portfolio"
	"github.com/ukpb/ukpb/solver/internal/wide"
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

func (in instance) problem() problem {
	p := problem{meter: meter.New(0, 1<<30), sense: in.sense, capacity: wide.Of(in.capacity), patience: patience}
	p.items, p.stock = &model.Items{}, &model.Counts{}
	for _, item := range in.items {
		p.items.Append(model.WideItem{Weight: wide.Of(item.weight), Profit: wide.Of(item.profit)})
		p.stock.Append(wide.Of(item.limit))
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

// counts returns the count of each item, or what is untrue of the outcome.
func counts(p problem, out *portfolio.Incumbent) ([]wide.Int, error) {
	counts := make([]wide.Int, p.items.Len())
	if !out.Found {
		return counts, nil
	}
	var sum totals
	for _, pick := range out.Picks {
		counts[pick.Item] = counts[pick.Item].Add(pick.Count)
		if pick.Count.Sign() <= 0 || p.stock.At(pick.Item).Less(counts[pick.Item]) {
			return nil, fmt.Errorf("count %v of item %d is out of range", pick.Count, pick.Item)
		}
		sum = sum.add(p.lot(pick.Item).times(pick.Count))
	}
	switch {
	case !allows(p.sense, int64(sum.weight.Cmp(p.capacity))):
		return nil, fmt.Errorf("weight %v against capacity %v", sum.weight, p.capacity)
	case sum.profit.Cmp(out.Profit) != 0:
		return nil, fmt.Errorf("the picks have profit %v, not %v", sum.profit, out.Profit)
	case out.Bounded && out.Bound.Less(out.Profit):
		return nil, fmt.Errorf("profit %v is above the bound %v", out.Profit, out.Bound)
	}
	return counts, nil
}

// mustSolve returns an outcome that is feasible and adds up.
func mustSolve(t testing.TB, p problem) (portfolio.Incumbent, []wide.Int) {
	t.Helper()
	var out portfolio.Incumbent
	if err := p.solve(&out); err != nil {
		t.Fatal(err)
	}
	taken, err := counts(p, &out)
	if err != nil || p.meter.Held() != 0 {
		t.Fatalf("%+v: %v, with %d bytes held", p, err, p.meter.Held())
	}
	return out, taken
}

// expect solves the problem, and requires the optimum times a scale.
func expect(t *testing.T, p problem, want optimum, scale wide.Int) portfolio.Incumbent {
	t.Helper()
	out, _ := mustSolve(t, p)
	if out.Found != want.found || want.found && out.Profit.Cmp(scale.Times(want.profit)) != 0 {
		t.Fatalf("%+v: got %v, %v; want %+v times %v", p, out.Found, out.Profit, want, scale)
	}
	return out
}
