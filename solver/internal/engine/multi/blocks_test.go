package multi

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/verify"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// departments has a ceiling or a floor for each of some groups, and rules between items.
func departments(r *rand.Rand, groups, each int) (md model.Model, capacity wide.Int) {
	md.Limits = make([]model.Limit, groups)
	most, total := 1+r.Int64N(2), int64(0)
	for i := range groups * each {
		weight, l := 5+r.Int64N(60), &md.Limits[i%groups]
		md.Items.Append(model.WideItem{Weight: wide.Of(weight), Profit: wide.Of(r.Int64N(2*weight) - weight/4)})
		md.Max.Append(wide.Of(most))
		l.Items, l.Use, total = append(l.Items, i), append(l.Use, weight), total+most*weight
	}
	for i := range md.Limits {
		if l, share := &md.Limits[i], total/int64(groups); r.IntN(4) == 0 {
			l.Min, l.HasMin = wide.Of(share/2), true
		} else {
			l.Max, l.HasMax = wide.Of(share/4), true
		}
	}
	for range r.IntN(groups * 2) {
		first := r.IntN(groups*each - 1)
		pair := model.Limit{Items: []int{first, first + 1 + r.IntN(groups*each-1-first)}, Use: []int64{1, -1}, HasMax: true}
		if r.IntN(2) == 0 {
			pair.Use, pair.Max = nil, wide.Of(most)
		}
		md.Limits = append(md.Limits, pair)
	}
	return md, wide.Of(total * 2 / 5)
}

func TestDecompositionAgreesWithBranching(t *testing.T) {
	r, closed := rand.New(rand.NewPCG(23, 1)), 0
	for draw := range trial.Count(200) {
		md, capacity := departments(r, 2+r.IntN(3), 5+r.IntN(4))
		want, got := Engine{Meter: meter.New(0, 64<<20), methods: withBranch}, Engine{Meter: meter.New(0, 64<<20), methods: withBlocks}
		if draw%3 == 0 {
			got.tamper = func(multipliers []float64) {
				for i := range multipliers {
					multipliers[i] *= 0.8 + 0.4*r.Float64()
				}
			}
		}
		if err := want.Solve(&md, capacity, nil); err != nil {
			t.Fatal(err)
		}
		err := got.Solve(&md, capacity, nil)
		if errors.Is(err, meter.ErrMemory) { // it found no blocks, and retired
			continue
		}
		a := got.Answer()
		if err == nil && a.Found {
			_, err = verify.Solution(&md, capacity, nil, a.Picks, want.Answer().Profit)
		}
		if err != nil || a.Found != want.Answer().Found {
			t.Fatalf("draw %d: got %+v, %v, want %+v", draw, a, err, want.Answer())
		} else if a.Method == decompositionName {
			closed++
		}
	}
	if closed < 50 {
		t.Errorf("the method closed only %d gaps", closed)
	}
}

func TestManyDepartmentsTakeLittleWork(t *testing.T) {
	md, capacity := departments(rand.New(rand.NewPCG(23, 2)), 30, 20)
	md.Limits = md.Limits[:30]
	e := Engine{Meter: meter.New(0, 64<<20)}
	if err := e.Meter.WithinWork(1<<26, func() error { return e.Solve(&md, capacity, nil) }); err != nil || !e.Answer().Found {
		t.Errorf("got %v after the work of %d", err, e.Meter.Work())
	}
}
