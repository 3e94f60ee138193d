package pipeline

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi"
)

// withLimits returns a model with a volume and groups, and a capacity. Most have a solution.
func withLimits(r *rand.Rand, n int) (*model.Model, wide.Int) {
	md := &model.Model{Sense: model.Sense(r.IntN(2)), Fewest: r.IntN(4) == 0}
	md.Minimize = md.Sense == model.AtLeast
	pieces, stock, noise := int64(20+r.IntN(2)*n/5), []int64{1, 3, model.Unlimited}[r.IntN(3)], 1+r.Int64N(2)*r.Int64N(500)
	volume, groups := model.Limit{Min: wide.Of(25 * pieces), Max: wide.Of(25 * pieces), HasMin: md.Minimize, HasMax: !md.Minimize}, make([]model.Limit, r.IntN(3)*r.IntN(20))
	for i := range n {
		weight, use := 1+r.Int64N(50), 1+r.Int64N(50)
		md.Items.Small, volume.Use = append(md.Items.Small, model.Item{Weight: weight, Profit: 9*weight + 4*use + r.Int64N(noise)}), append(volume.Use, use)
		md.Min.Append(wide.Of(r.Int64N(int64(n)) / int64(n-2)))
		if md.Max.Append(wide.Of(stock)); len(groups) > 0 {
			g := &groups[i%len(groups)]
			*g = model.Limit{Items: append(g.Items, i), Max: wide.Of(2 + 5*pieces/4/int64(len(groups))), HasMax: true, Min: wide.Of(1), HasMin: len(groups) < 8}
		}
	}
	md.Limits = append([]model.Limit{volume}, groups...)
	return md, wide.Of(25 * pieces)
}

func TestCoresAgreeWithTheWholeModel(t *testing.T) {
	r, solved := rand.New(rand.NewPCG(5, 6)), 0
	for draw := range trial.Count(40) {
		md, capacity := withLimits(r, 600+r.IntN(900))
		s, err := newLimitsSolver(meter.New(0, 256<<20), md)
		if err != nil {
			t.Fatal(err)
		}
		var byCores bool
		whole := multi.Engine{Meter: s.meter, Knapsack: SolveOnce}
		err = s.meter.WithinWork(1<<23, func() (err error) {
			if byCores, err = s.byCores(capacity); err != nil {
				return err
			}
			return whole.Solve(md, capacity, nil)
		})
		if errors.Is(err, meter.ErrWork) {
			continue
		}
		got, want := s.known, whole.Answer()
		if err != nil || got.Found && (!want.Found || model.Broken(md.Limits, got.Picks) >= 0) || got.Bounded && want.Found && md.Gain(got.Bound).Less(md.Gain(want.Profit)) {
			t.Fatalf("draw %d: got %v up to %v, %v, want %v", draw, got.Profit, got.Bound, err, want.Profit)
		}
		if byCores && (got.Profit != want.Profit || md.Fewest && model.Pieces(got.Picks) != model.Pieces(want.Picks)) {
			t.Fatalf("draw %d: got %+v, want %+v", draw, got, want)
		} else if byCores {
			solved++
		}
	}
	if solved < trial.Count(12) {
		t.Errorf("the cores solved only %d", solved)
	}
}

// The check of each answer makes sure that what comes back is a solution.
func TestALimitLeavesAGreedySolution(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for draw := range trial.Count(60) {
		md, capacity := withLimits(r, []int{500, manyItems}[draw%20/19])
		s, err := newLimitsSolver(meter.New(0, 256<<20), md)
		if err != nil {
			t.Fatal(err)
		}
		var a model.Answer
		s.relaxed = nil
		err = s.meter.WithinShare(1<<28, func() (err error) {
			a, err = (&Solver{meter: s.meter, model: md, limits: s}).Solve(capacity)
			return err
		})
		// Ceilings on the groups can stop a greedy cover.
		if !errors.Is(err, meter.ErrMemory) || !a.Found && (!md.Minimize || len(md.Limits) == 1) {
			t.Fatalf("draw %d: got %+v, %v", draw, a, err)
		}
	}
}
