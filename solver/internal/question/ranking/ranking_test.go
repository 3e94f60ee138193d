package ranking

import (
	"cmp"
	"errors"
	"fmt"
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
		checkAlike(t, &q, got, want)
		byCores += min(got.Len(), 1)
	}
	if byCores < trial.Count(6) {
		t.Errorf("the cores listed only %d", byCores)
	}
}

// Profits that follow the weights give masses of ties, and long counts a table by residues.
func TestTheEnumerationListsWhatThePartitionDoes(t *testing.T) {
	r, listed := rand.New(rand.NewPCG(3, 4)), 0
	for draw := range trial.Count(150) {
		md := &model.Model{Sense: model.Sense(draw % 3), Minimize: draw%3 == 1, Fewest: r.IntN(3) == 0}
		heaviest, fee, noise, stock := 10+r.Int64N(500), r.Int64N(2)*40, 1+r.Int64N(2)*r.Int64N(99), []int64{0, 1, 3, 90}[r.IntN(4)]
		var capacity wide.Int
		for range 1 + r.IntN(20) {
			weight := 1 + r.Int64N(heaviest)
			md.Items.Small = append(md.Items.Small, model.Item{Weight: weight, Profit: weight + fee + r.Int64N(noise)})
			if capacity = capacity.Plus(weight * r.Int64N(cmp.Or(stock, 1000)+1)); stock > 0 {
				md.AppendRange(model.Range{Max: wide.Of(stock), Limited: true})
			}
		}
		m := meter.New(0, 256<<20)
		best, err := pipeline.SolveOnce(m, md, capacity)
		if err != nil || !best.Found {
			t.Fatal(best, err)
		}
		q := question{m, md, capacity, best.Picks, m.Work(), 2 + r.IntN(8)}
		var got, want List
		err = m.WithinWork(1<<22, func() (err error) {
			if got, err = q.byEnumeration(); err == nil {
				want, err = q.byPartition()
			}
			return err
		})
		if errors.Is(err, meter.ErrWork) {
			continue
		} else if listed++; err != nil || got.Len() != want.Len() {
			t.Fatalf("draw %d: got %d solutions, want %d, %v", draw, got.Len(), want.Len(), err)
		}
		checkAlike(t, &q, got, want)
	}
	if listed < trial.Count(120) {
		t.Errorf("only %d lists were compared", listed)
	}
}

// A probe's solutions are optima, each once, whether or not they fill the list.
func TestTheProbesListOnlyOptima(t *testing.T) {
	r, found := rand.New(rand.NewPCG(5, 6)), [2]int{}
	for draw := range trial.Count(60) {
		md := &model.Model{Sense: model.Sense(draw % 3), Minimize: draw%3 == 1, Fewest: r.IntN(4) == 0}
		fee, noise, stock := r.Int64N(2)*40, 1+r.Int64N(3), []int64{1, 3, 90}[r.IntN(3)]
		var capacity wide.Int
		for range 60 {
			weight := 1 + r.Int64N(200)
			md.Items.Small = append(md.Items.Small, model.Item{Weight: weight, Profit: weight + fee + r.Int64N(noise)})
			md.AppendRange(model.Range{Min: wide.Of(r.Int64N(9) / 8), Max: wide.Of(stock), Limited: true})
			capacity = capacity.Plus(weight * max(r.Int64N(stock+1), md.Min.At(md.Items.Len()-1).Int64()))
		}
		m := meter.New(0, 256<<20)
		best, err := pipeline.SolveOnce(m, md, capacity)
		q := question{m, md, capacity, best.Picks, m.Work(), 20}
		e, failure := q.newEnumeration()
		if err != nil || failure != nil {
			t.Fatal(err, failure)
		}
		for i, from := range [...]func(*search){(*search).fromOptimum, (*search).fromOrigin} {
			s := e.newSearch(e.optimum, 1<<13)
			from(s)
			got := s.list()
			checkAlike(t, &q, got, List{q.optimum, make([][]model.Pick, got.Len())})
			found[i] += got.Len()
		}
	}
	if min(found[0], found[1]) < trial.Count(300) {
		t.Errorf("the probes found only %v", found)
	}
}

// checkAlike holds each solution of one list to the value of the other's, and to be new.
func checkAlike(t *testing.T, q *question, got, want List) {
	t.Helper()
	seen := map[string]bool{}
	for i := range got.Len() {
		_, profit := q.model.Items.Totals(want.At(i))
		_, err := verify.Solution(q.model, q.capacity, nil, got.At(i), profit)
		if seen[fmt.Sprint(got.At(i))] = true; err != nil || q.valueOf(got.At(i)) != q.valueOf(want.At(i)) || len(seen) <= i {
			t.Fatalf("%+v at %v, solution %d: got %v, %v, want %v", q.model, q.capacity, i, got.At(i), err, want.At(i))
		}
	}
}
