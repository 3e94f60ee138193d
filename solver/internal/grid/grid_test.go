package grid

import (
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/meter"
	"github.com/ukpb/ukpb/solver/internal/model"
	"github.com/ukpb/ukpb/solver/internal/wide"
)

// enumerate is the oracle: it tries every count of every item.
func enumerate(_ *meter.Meter, md *model.Model, capacity wide.Int) (best model.Answer, _ error) {
	var fewest int64
	var visit func(picks []model.Pick, pieces int64)
	visit = func(picks []model.Pick, pieces int64) {
		if i := len(picks); i < md.Items.Len() {
			most := capacity.CeilDiv(md.Items.At(i).Weight).Int64()
			if counts := md.Range(i); counts.Limited {
				most = counts.Max.Int64()
			}
			for count := range most + 1 {
				visit(append(picks, model.Pick{Item: i, Count: wide.Of(count)}), pieces+count)
			}
			return
		}
		weight, profit := md.Items.Totals(picks)
		order := profit.Cmp(best.Profit)
		if md.Sense.Allows(weight, capacity) && model.Broken(md.Limits, picks) < 0 && (!best.Found || order > 0 || order == 0 && md.Fewest && pieces < fewest) {
			best, fewest = model.Answer{Found: true, Profit: profit, Picks: append([]model.Pick(nil), picks...)}, pieces
		}
	}
	visit(nil, 0)
	return best, nil
}

// randomProblem returns a few weights near a grid, and a capacity near a sum of them.
func randomProblem(r *rand.Rand) (p model.Problem, steps []int64, fold wide.Int) {
	p = model.Problem{Items: &model.Items{}, Sense: model.Sense(r.IntN(3))}
	step, noise, n := wide.Of(8+r.Int64N(100)).Lsh(70*r.IntN(2)), 1+r.Int64N(6), 1+r.IntN(3)
	if r.IntN(4) > 0 {
		p.Max, n = &model.Counts{}, 1+r.IntN(6)
	}
	if r.IntN(2) == 0 {
		fold = step.Times(100)
	}
	for range n {
		k := 1 + r.Int64N(5)
		item := model.WideItem{Weight: step.Times(k).Plus(r.Int64N(2*noise) - noise), Profit: wide.Of(k + r.Int64N(3) - 1)}
		if r.IntN(3) == 0 {
			item.Profit = item.Weight
		}
		if p.Sense == model.AtLeast {
			item.Profit = item.Profit.Neg()
		}
		if !fold.IsZero() {
			item.Profit = item.Profit.Mul(fold).Plus(-1)
		}
		if p.Items.Append(item); p.Max != nil {
			p.Max.Append(wide.Of(r.Int64N(3)))
		}
		// Any steps must do, however wrong.
		steps, p.Capacity = append(steps, k+r.Int64N(9)/8), p.Capacity.Add(item.Weight.Times(r.Int64N(2)))
	}
	p.Capacity = wide.Max(p.Capacity.Plus(r.Int64N(2)*(r.Int64N(9)-4)), wide.Int{})
	return p, steps, fold
}

func TestSearchAgreesWithEnumeration(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for trial := range 4000 {
		p, steps, fold := randomProblem(r)
		s, err := newSearch(&Solver{Meter: meter.New(0, 1<<30), Solve: enumerate, Fold: fold, problem: p}, steps)
		if err == nil {
			err = s.run()
		}
		whole := model.Model{Items: *p.Items, Sense: p.Sense}
		if p.Max != nil {
			whole.Max = *p.Max
		}
		want, _ := enumerate(nil, &whole, p.Capacity)
		if err != nil || s.best.Found != want.Found || want.Found && s.best.Profit.Cmp(want.Profit) != 0 {
			t.Fatalf("trial %d: %+v at %v: got %+v, %v; want %+v", trial, whole, p.Capacity, s.best, err, want)
		}
	}
}

func TestFinderRecoversTheSteps(t *testing.T) {
	for name, weight := range map[string]func(k int64) wide.Int{
		"hours":         func(k int64) wide.Int { return wide.Of(k * 1e15).Plus(30).Div(wide.Of(60)) },
		"ending in 99":  func(k int64) wide.Int { return wide.Of(100*k - 1) },
		"past 128 bits": func(k int64) wide.Int { return wide.Of(k).Lsh(200).Div(wide.Of(119)) },
	} {
		var items model.Items
		steps := func(i int) int64 { return int64(300 + i*i*37%1951) }
		for i := range 200 {
			items.Append(model.WideItem{Weight: weight(steps(i))})
		}
		f, err := newFinder(meter.New(0, 1<<30), &items)
		if found, stopped := f.advance(1 << 16); err != nil || stopped != nil || !found {
			t.Fatalf("%s: found no grid: %v, %v", name, err, stopped)
		}
		for i, k := range f.steps {
			if k != steps(i) {
				t.Fatalf("%s: item %d has %d steps, want %d", name, i, k, steps(i))
			}
		}
	}
}

func TestFinderFindsNoGridInRandomWeights(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	var items model.Items
	for range 100 {
		items.Append(model.WideItem{Weight: wide.Of(1e5 + r.Int64N(1e7))})
	}
	f, _ := newFinder(meter.New(0, 1<<30), &items)
	if found, err := f.advance(1 << 24); found || err != nil || !f.done() {
		t.Errorf("found %v, done %v, %v", found, f.done(), err)
	}
}
