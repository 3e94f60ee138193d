package multi

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/verify"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

func TestTheKBestAgreeWithBruteForce(t *testing.T) {
	r, listed := rand.New(rand.NewPCG(9, 10)), 0
	for draw := range trial.Count(300) {
		s := shapes[[]string{"once each", "a few each", "many each", "many groups"}[draw%4]](r)
		listed += agreesOnTheBest(t, r, &s, []methodSet{withAll, withMeet, withBranch}[draw%3])
	}
	if listed < trial.Count(1000) {
		t.Errorf("only %d solutions were listed", listed)
	}
}

func agreesOnTheBest(t *testing.T, r *rand.Rand, s *sample, methods methodSet) (listed int) {
	t.Helper()
	valueOf := func(profit, pieces int64) (v [2]int64) {
		if v[0] = -profit; s.minimize {
			v[0] = profit
		}
		if s.fewest {
			v[1] = pieces
		}
		return v
	}
	var want, got [][2]int64
	s.each(func(profit, pieces int64) { want = append(want, valueOf(profit, pieces)) })
	slices.SortFunc(want, func(a, b [2]int64) int { return cmp.Or(cmp.Compare(a[0], b[0]), cmp.Compare(a[1], b[1])) })
	k := 2 + r.IntN(40)
	md, capacity := s.model(r, wide.Of(1))
	e := Engine{Meter: meter.New(0, 64<<20), methods: methods}
	solver := Engine{Meter: e.Meter, Knapsack: byBranching}
	if err := solver.Solve(md, capacity, nil); err != nil || solver.Answer().Found != (len(want) > 0) {
		t.Fatalf("%+v: got %+v, %v", s, solver.Answer(), err)
	} else if len(want) == 0 {
		return 0
	}
	solutions, err := e.Best(md, capacity, solver.Answer().Picks, k)
	if errors.Is(err, meter.ErrMemory) && e.methods == withMeet { // alone, it need not end
		return 0
	}
	seen := map[string]bool{}
	for _, picks := range solutions {
		_, profit := md.Items.Totals(picks)
		if _, err := verify.Solution(md, capacity, nil, picks, profit); err != nil || seen[fmt.Sprint(picks)] {
			t.Fatalf("%+v: %v is wrong or repeated: %v", s, picks, err)
		}
		seen[fmt.Sprint(picks)], got = true, append(got, valueOf(profit.Int64(), model.Pieces(picks).Int64()))
	}
	if err != nil || !slices.Equal(got, want[:min(k, len(want))]) {
		t.Fatalf("%+v: got %v, %v, want %v", s, got, err, want[:min(k, len(want))])
	}
	return len(got)
}
