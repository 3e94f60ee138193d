package wholeunits_test

import (
	"maps"
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/wholeunits"
	"github.com/ukpb/ukpb/solver/internal/pipeline"
)

func solvePart(m *meter.Meter, md *model.Model, capacity wide.Int) (model.Answer, error) {
	defer m.ReleaseTo(m.Held())
	s, err := pipeline.New(m, md)
	if err != nil {
		return model.Answer{}, err
	}
	return s.Solve(capacity)
}

// oracle keeps the best profit of every weight, adding one copy at a time.
func oracle(p model.Problem) (best wide.Int, found bool) {
	profits := map[wide.Int]wide.Int{{}: {}}
	for i := range p.Items.Len() {
		item := p.Items.At(i)
		copies := p.Capacity.CeilDiv(item.Weight)
		if p.Max != nil {
			copies = p.Max.At(i)
		}
		for range copies.Int64() {
			for weight, profit := range maps.Clone(profits) {
				heavier, richer := weight.Add(item.Weight), profit.Add(item.Profit)
				if old, seen := profits[heavier]; weight.Less(p.Capacity) && (!seen || old.Less(richer)) {
					profits[heavier] = richer
				}
			}
		}
	}
	for weight, profit := range profits {
		if p.Sense.Allows(weight, p.Capacity) && (!found || best.Less(profit)) {
			best, found = profit, true
		}
	}
	return best, found
}

// randomProblem returns weights near a grid of thirds, profits that may follow them,
// and a capacity near a sum of them.
func randomProblem(r *rand.Rand) (p model.Problem, steps []int64, fold wide.Int) {
	p = model.Problem{Items: &model.Items{}, Sense: model.Sense(r.IntN(3))}
	threeSteps, noise, n := wide.Of(24+r.Int64N(300)).Lsh(40*r.IntN(2)), r.Int64N(4), 1+r.IntN(4)
	if r.IntN(4) > 0 {
		p.Max, n = &model.Counts{}, 1+r.IntN(16)
	}
	if r.IntN(2) == 0 {
		fold = threeSteps.Times(10)
	}
	style, misjudged := r.IntN(3), r.Int64N(5)/4
	for range n {
		k := 1 + r.Int64N(9)
		weight := threeSteps.Times(k).Plus(1).Div(wide.Of(3)).Plus(r.Int64N(2*noise+1) - noise)
		profit := []wide.Int{weight, wide.Of((k*17 + 2) / 5), wide.Of(k + r.Int64N(3) - 1)}[style]
		if p.Sense == model.AtLeast {
			profit = profit.Neg()
		}
		if !fold.IsZero() {
			profit = profit.Mul(fold).Plus(-1)
		}
		if p.Items.Append(model.WideItem{Weight: weight, Profit: profit}); p.Max != nil {
			p.Max.Append(wide.Of(r.Int64N(3)))
		}
		// Any steps must do, however wrong.
		steps, p.Capacity = append(steps, k+misjudged*r.Int64N(2)), p.Capacity.Add(weight.Times(r.Int64N(2)))
	}
	p.Capacity = wide.Max(p.Capacity.Plus(r.Int64N(2)*(r.Int64N(9)-4)), wide.Int{})
	return p, steps, fold
}

func TestAgreesWithTheOracle(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for trial := range 400 {
		p, steps, fold := randomProblem(r)
		s := wholeunits.Solver{Meter: meter.New(0, 1<<30), Solve: solvePart, Fold: fold}
		got, err := s.SolveOn(p, steps)
		if want, found := oracle(p); err != nil || got.Found != found || found && got.Profit.Cmp(want) != 0 {
			t.Fatalf("trial %d: got %v (%v), %v; want %v (%v)", trial, got.Profit, got.Found, err, want, found)
		}
	}
}
