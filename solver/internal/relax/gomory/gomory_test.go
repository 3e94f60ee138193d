package gomory

import (
	"math/rand/v2"
	"testing"
)

func TestNoPathCostsLessThanTheBound(t *testing.T) {
	r, tight := rand.New(rand.NewPCG(1, 2)), 0
	for range 1000 {
		modulus, slackCost := 2+r.Int64N(30), r.Int64N(1000)
		target := r.Int64N(modulus)
		cut, least := New(modulus, target, slackCost), make([]int64, modulus)
		for d := range modulus {
			least[d] = d * slackCost
		}
		for range r.IntN(8) {
			residue, cost := 1+r.Int64N(modulus-1), r.Int64N(1000)
			cut.Admit(residue, cost)
			for i := range modulus * modulus {
				least[(i+residue)%modulus] = min(least[(i+residue)%modulus], least[i%modulus]+cost)
			}
		}
		bound := cut.Bound()
		for d, want := range least {
			if got := bound.Over(int64(d)); got > want {
				t.Fatalf("%+v: a bound of %d on a path of %d to %d", cut, got, want, d)
			}
		}
		if target > 0 && bound.Over(target) >= least[target]-1 {
			tight++
		}
	}
	if tight < 100 {
		t.Errorf("the bound was tight at only %d targets", tight)
	}
}
