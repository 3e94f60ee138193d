package wholeunits_test

import (
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// Each kind is proven in bounded work and memory. The engines alone run out of one or
// the other on many of these tables.
func TestEverydayKindsTakeLittleWork(t *testing.T) {
	const mostWork, mostMemory = 100_000_000, 256 << 20
	r, onTheGrid := rand.New(rand.NewPCG(1, 1)), 0
	for _, kind := range []struct {
		name   string
		unit   int64 // of the capacity
		weight func() int64
	}{
		{"net of tax", 1e12, func() int64 { return ((100+r.Int64N(30_000))*1e12 + 59) / 119 }},
		{"kilos from pounds", 1e4, func() int64 { return ((50+r.Int64N(2000))*1e9 + 110_231) / 220_462 }},
		{"ending in 99", 100, func() int64 { return 199 + 100*r.Int64N(1000) }},
	} {
		for goal := range 12 {
			md := model.Model{Sense: model.Sense(goal % 3), Fewest: goal/3%2 == 0}
			md.Minimize = md.Sense == model.AtLeast
			var total int64
			for range 100 {
				weight := kind.weight()
				if md.Items.Append(model.WideItem{Weight: wide.Of(weight), Profit: wide.Of(weight)}); goal < 6 {
					md.Max.Append(wide.Of(1 + r.Int64N(3)))
				}
				total += weight
			}
			m := meter.New(0, mostMemory)
			err := m.WithinWork(mostWork, func() error {
				a, err := solvePart(m, &md, wide.Of(total/3/kind.unit*kind.unit))
				if a.Method == "whole units" {
					onTheGrid++
				}
				return err
			})
			if err != nil || m.Work() > mostWork {
				t.Errorf("%s, goal %d: %v after %d units of work", kind.name, goal, err, m.Work())
			}
		}
	}
	if onTheGrid < 18 {
		t.Errorf("only %d tables were solved on the grid", onTheGrid)
	}
}
