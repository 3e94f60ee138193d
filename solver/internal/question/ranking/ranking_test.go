package ranking

import (
	"math/rand/v2"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/verify"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/pipeline"
)

// The oracles of package solver are too slow for models that are large enough for cores.
func TestCoresListWhatTheWholeModelDoes(t *testing.T) {
	r, byCores := rand.New(rand.NewPCG(1, 2)), 0
	for draw := range trial.Count(12) {
		md := &model.Model{Sense: model.Sense(draw % 2), Minimize: draw%2 == 1, Fewest: draw%3 == 0, Limits: make([]model.Limit, 1+r.IntN(40))}
		capacity, noise := wide.Of(1000+r.Int64N(1000)), 1+r.Int64N(2000)
		for i := range 800 + r.IntN(400) {
			weight, g := 1+r.Int64N(100), &md.Limits[i%len(md.Limits)]
			md.Items.Small = append(md.Items.Small, model.Item{Weight: weight, Profit: 20*weight + r.Int64N(noise)})
			md.Max.Append(wide.Of(1 + r.Int64N(2)))
			*g = model.Limit{Items: append(g.Items, i), Max: wide.Of(int64(1 + 40/len(md.Limits))), HasMax: true}
		}
		m := meter.New(0, 256<<20)
		best, err := pipeline.SolveOnce(m, md, capacity)
		if err != nil || !best.Found {
			t.Fatal(best, err)
		}
		q := question{m, md, capacity, best.Picks, m.Work(), 2 + r.IntN(20)}
		got, err := q.byCores()
		want, failure := q.whole()
		if err != nil || failure != nil || got.Len() != 0 && got.Len() != want.Len() {
			t.Fatalf("draw %d: got %d solutions, %v, want %d, %v", draw, got.Len(), err, want.Len(), failure)
		}
		for i := range got.Len() {
			_, profit := md.Items.Totals(want.At(i))
			if _, err := verify.Solution(md, capacity, nil, got.At(i), profit); err != nil || q.valueOf(got.At(i)) != q.valueOf(want.At(i)) {
				t.Fatalf("draw %d, solution %d: got %v, %v, want %v", draw, i, got.At(i), err, want.At(i))
			}
		}
		byCores += min(got.Len(), 1)
	}
	if byCores < trial.Count(6) {
		t.Errorf("the cores listed only %d", byCores)
	}
}
