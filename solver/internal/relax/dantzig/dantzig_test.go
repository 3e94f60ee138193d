package dantzig

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// dual returns λ·capacity + Σ stock·max(0, profit − λ·weight), which bounds the
// relaxation for any price λ, and meets it only at an optimal one.
func dual(p model.Problem, multiplier wide.Int, price *big.Rat) *big.Rat {
	rat := func(x wide.Int) *big.Rat { return new(big.Rat).SetInt(x.Big()) }
	sum := new(big.Rat).Mul(price, rat(p.Capacity))
	for i := range p.Items.Len() {
		item := p.Items.At(i)
		gain := new(big.Rat).Sub(rat(item.Profit.Sub(multiplier)), new(big.Rat).Mul(price, rat(item.Weight)))
		if gain.Sign() > 0 && (p.Sense == model.AtLeast || !p.Capacity.Less(item.Weight)) {
			sum.Add(sum, gain.Mul(gain, rat(p.Max.At(i))))
		}
	}
	return sum
}

func TestMeetsItsDual(t *testing.T) {
	random, feasible := rand.New(rand.NewPCG(1, 1)), 0
	var r Relaxation
	for round := range trial.Count(1000) {
		p := model.Problem{Items: &model.Items{}, Max: &model.Counts{}, Sense: model.Sense(random.IntN(3))}
		n, span, shift := random.IntN(30), 1+random.Int64N(50), []int{0, 0, 50, 130}[random.IntN(4)]
		if round%100 == 0 {
			n = 5000
		}
		multiplier := wide.Of(random.Int64N(5))
		for range n {
			profit := random.Int64N(span) - 3
			if p.Sense == model.AtLeast {
				profit = -random.Int64N(span)
			}
			p.Items.Append(model.WideItem{Weight: wide.Of(1 + random.Int64N(span)), Profit: wide.Of(profit).Lsh(shift)})
			p.Max.Append(wide.Of(random.Int64N(4)))
		}
		p.Capacity = wide.Of(1 + random.Int64N(int64(n)*span+1))
		if err := r.Solve(meter.New(0, 1<<30), p, multiplier); err != nil {
			t.Fatal(err)
		}
		if !r.Feasible {
			if p.Sense == model.AtMost || len(r.Rows) != r.Start || r.Gap.Sign() <= 0 {
				t.Fatalf("round %d: infeasible with %d of %d rows and a gap of %v", round, r.Start, len(r.Rows), r.Gap)
			}
			continue
		}
		if feasible++; r.Start == r.End && p.Sense != model.AtMost {
			continue // all rows just fit, and there is no price
		}
		price, value := new(big.Rat).SetFrac(r.Break.Profit.Big(), r.Break.Weight.Big()), new(big.Rat).SetFrac(r.Value.Big(), r.Break.Weight.Big())
		if want := dual(p, multiplier, price); value.Cmp(want) != 0 || r.Taken.Sign() < 0 || r.Break.Copies.Less(r.Taken) {
			t.Fatalf("round %d: %v with %v copies of %+v, and the dual is %v", round, value, r.Taken, r.Break, want)
		}
	}
	if feasible < 300 {
		t.Errorf("only %d relaxations had a solution", feasible)
	}
}
