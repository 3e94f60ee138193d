package wholeunits

import (
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

func TestFinderRecoversTheSteps(t *testing.T) {
	for name, weight := range map[string]func(k int64) wide.Int{
		"sixtieths":     func(k int64) wide.Int { return wide.Of(k * 1e15).Plus(30).Div(wide.Of(60)) },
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
