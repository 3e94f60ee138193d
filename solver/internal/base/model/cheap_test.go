package model

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
)

// The numbers lie on both sides of each limit of the vector path.
func randomItems(r *rand.Rand, n int) []Item {
	items, tops := make([]Item, n), [][2]int64{{9, 9}, {1 << 31, 1 << 20}, {1 << 20, 1 << 31}}[r.IntN(3)]
	for i := range items {
		items[i] = Item{Weight: tops[0] - r.Int64N(min(tops[0], 50)), Profit: tops[1] - 1 - r.Int64N(min(tops[1], 50))}
	}
	switch odd := &items[r.IntN(n)]; r.IntN(8) {
	case 0:
		odd.Weight *= 3
	case 1:
		odd.Profit *= 3
	case 2:
		odd.Profit *= -1
	case 3:
		odd.Weight = 0
	}
	return items
}

func TestCheapMarksEachItem(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 3000 {
		items := randomItems(r, BlockSize)
		best := items[r.IntN(BlockSize)]
		cost := func(i int) int64 { return best.Profit*items[i].Weight - best.Weight*items[i].Profit }
		most := cost(r.IntN(BlockSize))
		cheap := Cheap((*[BlockSize]Item)(items), best, most)
		for i := range items {
			if cheap>>i&1 == 1 != (cost(i) <= most) {
				t.Fatalf("%v against %v: item %d has the wrong mark for %d", items, best, i, most)
			}
		}
	}
}

func TestSurveyIsTheSameInWideNumbers(t *testing.T) {
	r, m := rand.New(rand.NewPCG(2, 2)), meter.New(0, 0)
	for range 1000 {
		small, large := Items{Small: randomItems(r, 1+r.IntN(600))}, Items{}
		for i := range small.Small {
			large.Wide = append(large.Wide, small.At(i))
		}
		got, _ := TakeSurvey(m, &small, nil)
		want, _ := TakeSurvey(m, &large, nil)
		if got.Best != want.Best || got.Heaviest.Less(want.Heaviest) || got.Richest.Less(want.Richest) ||
			got.Irregular != slices.ContainsFunc(small.Small, func(i Item) bool { return i.Weight <= 0 }) {
			t.Fatalf("%v: got %+v, want %+v", small.Small, got, want)
		}
	}
}
