package solver_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/ukpb/ukpb/internal/binlimit"
	"github.com/ukpb/ukpb/solver"
)

func ExampleCut() {
	pieces := []solver.Piece{
		{Length: 3400, Quantity: big.NewInt(2)},
		{Length: 2500, Quantity: big.NewInt(1)},
		{Length: 1300, Quantity: big.NewInt(3)},
	}
	bars := []solver.Bar{{Length: 6000, Cost: 1}}
	plan, err := solver.Cut(context.Background(), pieces, bars, solver.CutOptions{Kerf: 3})
	if err != nil {
		fmt.Println(err)
		return
	}
	for _, pattern := range plan.Patterns {
		fmt.Print(pattern.Count, " bar:")
		for _, cut := range pattern.Cuts {
			fmt.Print(" ", cut.Count, "×", pieces[cut.Item].Length)
		}
		fmt.Println()
	}
	fmt.Println(plan.Cost, "in all")
	// Output:
	// 1 bar: 1×3400 1×2500
	// 1 bar: 1×3400 1×1300
	// 1 bar: 2×1300
	// 3 in all
}

func TestCutRefuses(t *testing.T) {
	one, bar := big.NewInt(1), []solver.Bar{{Length: 10, Cost: 1}}
	for name, c := range map[string]struct {
		piece solver.Piece
		bars  []solver.Bar
		kerf  int64
		want  error
		item  bool
	}{
		"a long piece":        {solver.Piece{Length: 11, Quantity: one}, bar, 0, solver.ErrInvalid, true},
		"no length":           {solver.Piece{Quantity: one}, bar, 0, solver.ErrInvalid, true},
		"no quantity":         {solver.Piece{Length: 1}, bar, 0, solver.ErrInvalid, true},
		"a negative quantity": {solver.Piece{Length: 1, Quantity: big.NewInt(-1)}, bar, 0, solver.ErrInvalid, true},
		"a negative kerf":     {solver.Piece{Length: 1, Quantity: one}, bar, -1, solver.ErrInvalid, false},
		"no bars":             {solver.Piece{Length: 1, Quantity: one}, nil, 0, solver.ErrInvalid, false},
		"a negative cost":     {solver.Piece{Length: 1, Quantity: one}, []solver.Bar{{Length: 10, Cost: -1}}, 0, solver.ErrInvalid, false},
		"a bar too long":      {solver.Piece{Length: 1, Quantity: one}, []solver.Bar{{Length: binlimit.Size + 1}}, 0, solver.ErrInvalid, false},
		"too few bars":        {solver.Piece{Length: 6, Quantity: big.NewInt(2)}, []solver.Bar{{Length: 10, Max: one}}, 0, solver.ErrInfeasible, false},
	} {
		plan, err := solver.Cut(t.Context(), []solver.Piece{c.piece}, c.bars, solver.CutOptions{Kerf: c.kerf})
		if _, item := errors.AsType[*solver.ItemError](err); !errors.Is(err, c.want) || item != c.item || plan.Cost != nil {
			t.Errorf("%s: %v, %v", name, plan, err)
		}
	}
}

func TestCutAtALimit(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	var pieces []solver.Piece
	for range 600 {
		pieces = append(pieces, solver.Piece{Length: 2e5 + r.Int64N(2e5), Quantity: big.NewInt(1 + r.Int64N(99))})
	}
	bars := []solver.Bar{{Length: 1e6, Cost: 1}}
	for want, options := range map[error]solver.CutOptions{
		solver.ErrTimeLimit:   {TimeLimit: 100 * time.Millisecond},
		solver.ErrMemoryLimit: {MemoryLimit: 1 << 20},
	} {
		plan, err := solver.Cut(t.Context(), pieces, bars, options)
		limit, ok := errors.AsType[*solver.LimitError](err)
		if !ok || !errors.Is(err, want) || plan.Cost != nil && plan.Cost.Cmp(limit.Bound) <= 0 || plan.Cost == nil && options.TimeLimit == 0 {
			t.Errorf("%v: cost %v, %v", want, plan.Cost, err)
		}
	}
	enough := errors.New("enough")
	watch := func(p solver.Progress) error {
		if p.Best != nil && p.Bound.Cmp(p.Best) < 0 {
			return enough
		}
		return nil
	}
	if _, err := solver.Cut(t.Context(), pieces, bars, solver.CutOptions{Watch: watch}); !errors.Is(err, enough) {
		t.Errorf("the watch gave %v", err)
	}
}
