package solver_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/ukpb/ukpb/solver"
)

func ExampleMatch() {
	// Invoices and credit notes, in cents.
	var amounts []*big.Int
	for _, cents := range []int64{42050, -12025, 31000, -7500, 9640, 125000} {
		amounts = append(amounts, big.NewInt(cents))
	}
	matches, err := solver.Match(context.Background(), amounts, big.NewInt(61025), solver.MatchOptions{Top: 2})
	if err != nil {
		fmt.Println(err)
		return
	}
	first, err := matches.At(0)
	fmt.Println(first.Picks, "is the only match:", matches.Len() == 1, err)
	// Output: [{0 1} {1 1} {2 1}] is the only match: true <nil>
}

// ledger returns n amounts of so many bits, and the sum of every second one.
func ledger(n, bits int) (amounts []*big.Int, target *big.Int) {
	random, target := rand.New(rand.NewPCG(34, uint64(n))), new(big.Int)
	for i := range n {
		if amounts = append(amounts, big.NewInt(random.Int64N(1<<bits)-1<<bits/10)); i%2 == 0 {
			target.Add(target, amounts[i])
		}
	}
	return amounts, target
}

// So few rows of so many digits have one match, which takes both routes' turns to prove.
func TestMatchOfLargeAmounts(t *testing.T) {
	amounts, target := ledger(29, 50)
	matches, err := solver.Match(t.Context(), amounts, target, solver.MatchOptions{Top: 2})
	if err != nil || matches.Len() != 1 {
		t.Fatalf("got %d matches, %v", matches.Len(), err)
	}
	if only, err := matches.At(0); err != nil || only.Weight.Cmp(target) != 0 || len(only.Picks) != 15 || only.Picks[14].Item != 28 {
		t.Errorf("got %v, %v", only, err)
	}
}

func TestMatchOfManyCopiesBesideRowsWithNone(t *testing.T) {
	amounts := []*big.Int{big.NewInt(0), big.NewInt(3), big.NewInt(5)}
	for _, copies := range []int64{1 << 14, 20_000, 1e15} {
		stock := []solver.Stock{{}, {Max: new(big.Int)}, {Max: big.NewInt(copies)}}
		matches, err := solver.Match(t.Context(), amounts, big.NewInt(10), solver.MatchOptions{Stock: stock, Top: 2})
		if err != nil || matches.Len() != 1 {
			t.Fatalf("%d copies: got %d matches, %v", copies, matches.Len(), err)
		}
		if only, err := matches.At(0); err != nil || len(only.Picks) != 1 || only.Picks[0].Item != 2 || only.Picks[0].Count.Int64() != 2 {
			t.Errorf("%d copies: got %v, %v", copies, only, err)
		}
	}
}

func TestMatchEndsAtALimit(t *testing.T) {
	amounts, target := ledger(90, 50)
	matches, err := solver.Match(t.Context(), amounts, target, solver.MatchOptions{Closest: true, TimeLimit: 50 * time.Millisecond})
	if !errors.Is(err, solver.ErrTimeLimit) || matches.Len() != 0 {
		t.Errorf("got %d matches, %v", matches.Len(), err)
	}
}

func TestMatchRefusesBadInput(t *testing.T) {
	one, less := big.NewInt(1), big.NewInt(-1)
	for name, c := range map[string]struct {
		amount, target *big.Int
		options        solver.MatchOptions
	}{
		"no amount": {target: one},
		"no target": {amount: one},
		"tolerance": {one, one, solver.MatchOptions{Tolerance: less}},
		"top":       {one, one, solver.MatchOptions{Top: -1}},
		"stock":     {one, one, solver.MatchOptions{Stock: []solver.Stock{{Max: less}}}},
	} {
		if _, err := solver.Match(t.Context(), []*big.Int{c.amount}, c.target, c.options); !errors.Is(err, solver.ErrInvalid) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
