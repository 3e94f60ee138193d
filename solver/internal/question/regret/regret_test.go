package regret

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/pipeline"
)

const none = math.MinInt64 / 2

// oracle returns the best gain with a piece of one item, by the textbook table.
func oracle(md *model.Model, capacity int64, forced int) int64 {
	gains := make([]int64, capacity+1)
	for weight := range gains[1:] {
		gains[weight+1] = none
	}
	for i, item := range md.Items.Small {
		counts, next := md.Range(i), make([]int64, len(gains))
		least, most, gain := counts.Min.Int64(), counts.Max.Int64(), md.Gain(wide.Of(item.Profit)).Int64()
		if i == forced {
			least = 1
		}
		if !counts.Limited {
			most = least + capacity/item.Weight + 1
		}
		for weight := range next {
			next[weight] = none
		}
		for weight, before := range gains {
			for count := least; count <= most && before > none; count++ {
				if to := int64(weight) + count*item.Weight; to <= capacity || md.Sense == model.AtLeast {
					next[min(to, capacity)] = max(next[min(to, capacity)], before+count*gain)
				}
			}
		}
		gains = next
	}
	for weight := 0; md.Sense == model.AtMost && weight < len(gains); weight++ {
		gains[capacity] = max(gains[capacity], gains[weight])
	}
	return gains[capacity]
}

// randomModel returns a model, a capacity that it can meet, and some items without a minimum.
func randomModel(r *rand.Rand) (md *model.Model, capacity int64, items []int) {
	md = &model.Model{Sense: model.Sense(r.IntN(3))}
	md.Minimize = md.Sense == model.AtLeast || md.Sense == model.Exactly && r.IntN(2) == 0
	heaviest, style, share := 2+r.Int64N(30), r.IntN(4), 1+r.Int64N(6)
	for i := range 1 + r.IntN(70) {
		weight, least, most := r.Int64N(heaviest), r.Int64N(20)/19, r.Int64N(4)
		profit := []int64{r.Int64N(100) - 5, weight, 3*weight + 10, 5*weight + r.Int64N(7)}[style]
		md.Items.Small, capacity = append(md.Items.Small, model.Item{Weight: weight, Profit: profit}), capacity+weight*(least+r.Int64N(most+1)/share)
		if most += least; weight > 9 && profit > 0 && r.IntN(30) == 0 {
			most = model.Unlimited
		}
		md.Min.Append(wide.Of(least))
		if md.Max.Append(wide.Of(most)); least == 0 && r.IntN(4) == 0 {
			items = append(items, i)
		}
	}
	return md, capacity, items
}

func ask(t *testing.T, m *meter.Meter, md *model.Model, capacity int64) Question {
	t.Helper()
	solver, err := pipeline.New(m, md)
	if err != nil {
		t.Fatal(err)
	}
	a, err := solver.Solve(wide.Of(capacity))
	if err != nil || !a.Found {
		t.Fatal(a, err)
	}
	return Question{m, md, solver, wide.Of(capacity), slices.Clone(a.Picks)}
}

func TestMethodsAgreeWithTheOracle(t *testing.T) {
	r, byTable, asked := rand.New(rand.NewPCG(1, 2)), 0, 0
	for trial := range 300 {
		md, capacity, items := randomModel(r)
		want, got := map[int]int64{}, map[int]int64{}
		for _, i := range items {
			if gain := oracle(md, capacity, i); gain > none {
				want[i] = gain
			}
		}
		m := meter.New(0, 1<<30)
		err := ask(t, m, md, capacity).Each(md.Items.Len(), func(i int, profit wide.Int) {
			if slices.Contains(items, i) {
				got[i] = md.Gain(profit).Int64()
			}
		})
		if err != nil || !maps.Equal(got, want) {
			t.Fatalf("trial %d: got %v, %v, want %v", trial, got, err, want)
		} else if len(want) == 0 {
			continue
		}
		table, err := newTable(&Question{Meter: m, Model: md, Capacity: wide.Of(capacity)}, slices.Sorted(maps.Keys(want)))
		if err == nil {
			err = table.each(func(i int, gain wide.Int) {
				if byTable++; gain.Int64() != want[i] {
					t.Fatalf("trial %d, item %d: the table gives %v, want %d", trial, i, gain, want[i])
				}
			})
		}
		if asked += len(want); err != nil {
			t.Fatal(err)
		}
	}
	if 2*byTable < asked {
		t.Errorf("the table answers only %d of %d items", byTable, asked)
	}
}

// Few sizes make twins and shapes, and the groups are loose or bind by turns.
func TestSharedSolvesAgreeWithOneForEachItem(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for trial := range 24 {
		n, groups := 60+r.IntN(40), make([]model.Limit, 3+r.IntN(8))
		md, volume := &model.Model{Sense: model.Sense(r.IntN(2))}, model.Limit{Max: wide.Of(25 + r.Int64N(30)), HasMax: true}
		md.Minimize = md.Sense == model.AtLeast
		for i := range n {
			weight, g := 3+r.Int64N(6), &groups[i%len(groups)]
			md.Items.Small = append(md.Items.Small, model.Item{Weight: weight, Profit: 5*weight + r.Int64N(int64(2+trial))})
			md.Max.Append(wide.Of(1 + r.Int64N(5)/4))
			volume.Use, *g = append(volume.Use, 1+r.Int64N(3)), model.Limit{Items: append(g.Items, i), Max: wide.Of(int64(3 + trial%2)), HasMax: true}
		}
		md.Limits = append([]model.Limit{volume}, groups...)
		q, got := ask(t, meter.New(0, 1<<30), md, 50), map[int]wide.Int{}
		if err := q.Each(n, func(i int, profit wide.Int) { got[i] = profit }); err != nil {
			t.Fatal(err)
		}
		for i := range n {
			want, err := q.Solver.Solve(q.Capacity, model.Bound{Item: i, Range: model.Range{Min: wide.Of(1)}})
			if profit, found := got[i]; err != nil || found != want.Found || found && profit != want.Profit {
				t.Fatalf("trial %d, item %d: got %v, want %v, %v", trial, i, profit, want.Profit, err)
			}
		}
	}
}

func TestWorkIsLinearInTheItems(t *testing.T) {
	for name, item := range map[string]func(i int64) model.Item{
		"unrelated": func(i int64) model.Item { return model.Item{Weight: i*7919%24950 + 50, Profit: i*i*31%29900 + 100} },
		"with a fee": func(i int64) model.Item {
			grams := i*i*7919%24953 + 50
			return model.Item{Weight: grams, Profit: (grams*1299+500)/1000 + 450}
		},
	} {
		work := func(n int64) int64 {
			md, m := &model.Model{}, meter.New(0, 256<<20)
			var total int64
			for i := range n {
				md.Items.Small, total = append(md.Items.Small, item(i+1)), total+item(i+1).Weight
				md.Max.Append(wide.Of(1))
			}
			if err := ask(t, m, md, total/3).Each(int(n), func(int, wide.Int) {}); err != nil {
				t.Fatal(err)
			}
			return m.Work()
		}
		if few, many := work(200), work(2000); many > 15*few {
			t.Errorf("%s: ten times the items take %d times the work", name, many/few)
		}
	}
}
