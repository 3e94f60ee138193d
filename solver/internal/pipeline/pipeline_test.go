package pipeline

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

func TestAnEnginesWrongAnswerIsAFault(t *testing.T) {
	md := &model.Model{Items: model.Items{Small: []model.Item{{Weight: 3, Profit: 5}, {Weight: 4, Profit: 7}}}}
	s, err := New(meter.New(0, 1<<20), md)
	if err != nil {
		t.Fatal(err)
	}
	capacity := wide.Of(10)
	if _, err := s.Solve(capacity); err != nil {
		t.Fatal(err)
	}
	s.best.Offer(wide.Of(21), []model.Pick{{Item: 1, Count: wide.Of(3)}})
	for _, stopped := range []error{nil, meter.ErrTime} {
		var a model.Answer
		if err := s.conclude(&a, capacity, nil, false, stopped); !errors.Is(err, verify.ErrFault) || a.Found {
			t.Errorf("got %+v, %v, want a fault", a, err)
		}
	}
}

const mostCapacity = 12

// everyCount returns the best gain of the items from i on, by trying all counts.
func everyCount(md *model.Model, bounds []model.Bound, i int, weight, capacity int64) (best int64, found bool) {
	if i == md.Items.Len() {
		return 0, md.Sense.Allows(wide.Of(weight), wide.Of(capacity))
	}
	item := md.Items.Small[i]
	for count := range int64(mostCapacity + 1) {
		allowed := md.Range(i).Holds(wide.Of(count))
		for _, b := range bounds {
			allowed = allowed && (b.Item != i || b.Holds(wide.Of(count)))
		}
		if !allowed {
			continue
		}
		rest, ok := everyCount(md, bounds, i+1, weight+count*item.Weight, capacity)
		if gain := rest + md.Gain(wide.Product(count, item.Profit)).Int64(); ok && (!found || gain > best) {
			best, found = gain, true
		}
	}
	return best, found
}

func randomModel(r *rand.Rand) *model.Model {
	md := &model.Model{Sense: model.Sense(r.IntN(3)), Minimize: r.IntN(2) == 0, Fewest: r.IntN(2) == 0}
	unit, stocked := 1+r.Int64N(2), r.IntN(2) == 0
	for range 1 + r.IntN(3) {
		item := model.Item{Weight: unit * r.Int64N(5), Profit: r.Int64N(9) - 2}
		least, most := r.Int64N(5)/3, int64(model.Unlimited)
		if stocked && r.IntN(3) > 0 {
			most = least + r.Int64N(4)
		} else if md.AlwaysPays(model.WideItem{Weight: wide.Of(item.Weight), Profit: wide.Of(item.Profit)}) {
			item.Profit = -item.Profit
		}
		if md.Items.Small = append(md.Items.Small, item); stocked {
			md.Min.Append(wide.Of(least))
			md.Max.Append(wide.Of(most))
		}
	}
	return md
}

func TestBoundsHoldForOneCall(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range trial.Count(2000) {
		md := randomModel(r)
		s, err := New(meter.New(0, 1<<30), md)
		if err != nil {
			t.Fatal(err)
		}
		for range 6 {
			bounds, capacity := make([]model.Bound, r.IntN(4)), r.Int64N(mostCapacity+1)
			for i := range bounds {
				bounds[i] = model.Bound{Item: r.IntN(md.Items.Len()), Range: model.Range{Min: wide.Of(r.Int64N(5) / 2), Max: wide.Of(r.Int64N(5)), Limited: r.IntN(2) == 0}}
			}
			got, err := s.Solve(wide.Of(capacity), bounds...)
			if want, found := everyCount(md, bounds, 0, 0, capacity); err != nil || got.Found != found || found && md.Gain(got.Profit).Int64() != want {
				t.Fatalf("%+v at %d under %v: got %+v, %v, want %d, %v", md, capacity, bounds, got, err, want, found)
			}
		}
	}
}
