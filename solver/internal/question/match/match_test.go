package match

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

type rank struct{ distance, pieces int64 }

// everyMatch tries all counts.
func everyMatch(p *Problem, row int, sum, pieces int64, ranks []rank) []rank {
	if row < len(p.Amounts) {
		for count := range p.Most[row].Int64() + 1 {
			ranks = everyMatch(p, row+1, sum+count*p.Amounts[row].Int64(), pieces+count, ranks)
		}
	} else if distance := p.Target.Plus(-sum).Abs(); !p.Tolerance.Less(distance) && p.Pieces.Holds(wide.Of(pieces)) {
		ranks = append(ranks, rank{distance.Int64(), pieces})
	}
	return ranks
}

func randomLedger(random *rand.Rand, rows int, size int64) *Problem {
	p := &Problem{Tolerance: wide.Of([]int64{0, 0, 3, 1e6}[random.IntN(4)]), Pieces: model.Range{Min: wide.Of(1)}}
	unit, odd, target := 1+random.Int64N(2)*4, random.Int64N(2), random.Int64N(7)*random.Int64N(2)
	for row := range rows {
		amount, most := unit*(1+random.Int64N(size))+odd, int64(1)
		switch random.IntN(12) {
		case 0, 1, 2:
			amount = -amount
		case 3, 4:
			if row > 0 {
				amount = p.Amounts[random.IntN(row)].Int64()
			}
		case 5:
			most = random.Int64N(4)
		case 6:
			amount += unit / 2
		}
		p.Amounts, p.Most = append(p.Amounts, wide.Of(amount)), append(p.Most, wide.Of(most))
		target += amount * random.Int64N(2)
	}
	if p.Target = wide.Of(target * min(random.Int64N(10), 1)); random.IntN(4) == 0 {
		p.Pieces.Min = wide.Of(random.Int64N(5))
		p.Pieces.Max, p.Pieces.Limited = p.Pieces.Min.Plus(random.Int64N(3)), random.IntN(2) == 0
	}
	return p
}

var routes = map[string]func(*meter.Meter, *Problem, *shortlist) error{
	"by pieces": byPieces,
	"by sums":   bySums,
}

// checkRoutes holds the k nearest matches of each route to those of the oracle.
func checkRoutes(t *testing.T, p *Problem, k int) {
	t.Helper()
	want := everyMatch(p, 0, 0, 0, nil)
	slices.SortFunc(want, func(a, b rank) int { return int(cmp.Or(a.distance-b.distance, a.pieces-b.pieces)) })
	for name, route := range routes {
		list := shortlist{meter: meter.New(0, 1<<30), k: k, tolerance: p.Tolerance}
		err := route(list.meter, p, &list)
		var got []rank
		seen := map[string]bool{}
		for _, picks := range list.picks() {
			got = append(got, rank{p.Sum(picks).Sub(p.Target).Abs().Int64(), model.Pieces(picks).Int64()})
			seen[fmt.Sprint(picks)], err = true, cmp.Or(err, p.Check(picks))
		}
		if err != nil || len(seen) != len(got) || !slices.Equal(got, want[:min(k, len(want))]) {
			t.Fatalf("%s, %+v: got %v, %v\nwant %v", name, p, list.picks(), err, want[:min(k, len(want))])
		}
	}
}

func TestBothRoutesAgainstEveryCount(t *testing.T) {
	random := rand.New(rand.NewPCG(33, 1))
	for round := range trial.Count(800) {
		rows, size, k := random.IntN(11), int64(30), 1+random.IntN(9)
		if round%100 == 0 { // enough work that failures are remembered
			rows, size, k = 19, 300, 300
		}
		checkRoutes(t, randomLedger(random, rows, size), k)
	}
}

func FuzzMatch(f *testing.F) {
	trial.Fuzz(f, func(t *testing.T, r *rand.Rand) {
		checkRoutes(t, randomLedger(r, r.IntN(10), 1+r.Int64N(300)), 1+r.IntN(20))
	})
}
