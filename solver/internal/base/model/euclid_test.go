package model

import (
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

func TestBestCountAgainstEveryCount(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		period := 2 + r.Int64N(200)
		step, rest, loss, price, most := r.Int64N(period), r.Int64N(period), r.Int64N(30), r.Int64N(50), r.Int64N(2*period)
		total := func(x int64) int64 { return x*loss + price*(((rest-x*step)%period+period)%period) }
		got := BestCount(wide.Of(step), wide.Of(loss), wide.Of(rest), wide.Of(period), wide.Of(price), wide.Of(most)).Int64()
		for x := range most + 1 {
			if got < 0 || got > most || total(x) < total(got) {
				t.Fatalf("step %d, loss %d, rest %d, period %d, price %d, most %d: %d beats %d", step, loss, rest, period, price, most, x, got)
			}
		}
	}
}
