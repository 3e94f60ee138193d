package group

import (
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/relax/gomory"
)

// The sizes reach past those of the vector form, and those at which products overflow.
func TestASievePassesAllThatItMust(t *testing.T) {
	r, held := rand.New(rand.NewPCG(1, 2)), 0
	for range trial.Count(4000) {
		weightBits := 2 + r.IntN(32)
		profitBits, sense := 1+r.IntN(60-weightBits), model.Sense(r.IntN(3))
		m, items := meter.New(0, 1<<20), &model.Items{}
		for range 200 {
			item := model.Item{Weight: 1 + r.Int64N(1<<weightBits-1), Profit: 1 + r.Int64N(1<<profitBits-1)}
			if weightBits < 29 && profitBits%2 == 0 { // many ties
				item.Profit = item.Weight + 5*int64(profitBits%4)
			}
			if sense == model.AtLeast {
				item.Profit = -item.Profit
			}
			items.Small = append(items.Small, item)
		}
		survey, _ := model.TakeSurvey(m, items, nil)
		in := Instance{Tab: Tab{Meter: m}, Items: items, Sense: sense, Sparsest: model.WideItem{Weight: wide.Of(1)}}
		in.Adopt(survey)
		n := in.Pose(wide.Of(r.Int64N(1<<40)), &portfolio.Incumbent{}, "").Narrow(0)
		scan := NewScan(&n, (n.Cutoff-1)>>r.IntN(4))
		pool := scan.Collect()
		if len(pool) == 0 {
			continue
		}
		cut, sieve := gomory.New(n.Modulus, n.Target, n.SlackCost), Sieve{Rates: NoRates}
		for i := range sieve.Windows { // a candidate is at one edge or the other
			slack := r.Int64N(n.Modulus/16 + 1)
			sieve.Windows[i] = Window{(pool[r.IntN(len(pool))].Residue + slack*r.Int64N(2)) % n.Modulus, slack}
		}
		for range r.IntN(2) * 20 {
			c := pool[r.IntN(len(pool))]
			cut.Admit(c.Residue, c.Cost)
			sieve.Rates = cut.Rates
		}
		passed := map[int]bool{}
		scan.Each(1, &sieve, func(batch []Candidate) {
			for _, c := range batch {
				passed[c.Item] = true
			}
		})
		for _, c := range pool {
			_, needed := new(cut).Admit(c.Residue, c.Cost)
			needed = needed && sieve.Rates != NoRates
			for _, w := range sieve.Windows {
				needed = needed || n.Distance(c.Residue, w.Target) <= w.Slack
			}
			if needed && !passed[c.Item] {
				t.Fatalf("%+v held back %+v in %+v", sieve, c, n.Group)
			}
		}
		held += len(pool) - len(passed)
	}
	if held < 50_000 {
		t.Errorf("the sieves held back only %d candidates", held)
	}
}
