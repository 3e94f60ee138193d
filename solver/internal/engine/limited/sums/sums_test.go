package sums

import (
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
)

func TestAgainstAllSubsets(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for run := range 4000 {
		var p Problem
		all, span := []int64{0}, int64(1)<<r.IntN(12)
		if run%500 == 0 {
			span <<= 13 // past one batch of words
		}
		for range r.IntN(11) {
			weight := 1 + r.Int64N(span)
			p.Weights, p.Step = append(p.Weights, weight), max(p.Step, weight)
			for _, sum := range all {
				all = append(all, sum+weight)
			}
		}
		p.Room = r.Int64N(all[len(all)-1] + 3)
		var got, want int64
		for _, sum := range all {
			if sum <= p.Room {
				want = max(want, sum)
			}
		}
		taken, err := p.Solve(meter.New(0, 1<<30))
		for i := range taken {
			if taken[i] {
				got += p.Weights[i]
			}
		}
		if err != nil || got != want {
			t.Fatalf("%+v: a sum of %d, want %d (%v)", p, got, want, err)
		}
	}
}
