package regret

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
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

func TestMethodsAgreeWithTheOracle(t *testing.T) {
	r, byTable, asked := rand.New(rand.NewPCG(1, 2)), 0, 0
	for trial := range 400 {
		md, capacity, items := randomModel(r)
		p, err := newPrices(meter.New(0, 1<<30), md, wide.Of(capacity))
		if err != nil {
			t.Fatal(err)
		}
		want := map[int]int64{}
		for _, i := range items {
			if gain := oracle(md, capacity, i); gain > none {
				want[i] = gain
			}
		}
		if items = slices.DeleteFunc(items, p.impossible); len(items) == 0 && len(want) == 0 {
			continue
		}
		reports := 0
		check := func(i int, profit wide.Int) {
			if gain, possible := want[i]; !possible || md.Gain(profit).Int64() != gain {
				t.Fatalf("trial %d, item %d: got %v, want a gain of %d (%v)", trial, i, profit, gain, possible)
			}
			reports++
		}
		c, _ := newCores(p)
		if err := c.each(items, check); err != nil || reports != len(want) {
			t.Fatalf("trial %d: the cores report %d of %d items: %v", trial, reports, len(want), err)
		}
		table, err := newTable(p, items)
		if err != nil {
			t.Fatal(err)
		}
		left, err := table.each(check)
		if err != nil || len(left)+reports-len(want) != len(items) {
			t.Fatalf("trial %d: the table loses items: %v", trial, err)
		}
		byTable, asked = byTable+reports-len(want), asked+len(want)
	}
	if 2*byTable < asked {
		t.Errorf("the table answers only %d of %d items", byTable, asked)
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
			var items []int
			for i := range n {
				md.Items.Small, total = append(md.Items.Small, item(i+1)), total+item(i+1).Weight
				md.Max.Append(wide.Of(1))
			}
			p, _ := newPrices(meter.New(0, 1<<30), md, wide.Of(total/3))
			for i, at := range p.items {
				if at.base.IsZero() {
					items = append(items, i)
				}
			}
			if err := Each(m, md, p.capacity, items, func(int, wide.Int) {}); err != nil {
				t.Fatal(err)
			}
			return m.Work()
		}
		if few, many := work(200), work(2000); many > 15*few {
			t.Errorf("%s: ten times the items take %d times the work", name, many/few)
		}
	}
}
