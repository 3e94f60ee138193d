package solver_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/ukpb/ukpb/internal/binlimit"
	"github.com/ukpb/ukpb/internal/trial"
	"github.com/ukpb/ukpb/solver"
	"github.com/ukpb/ukpb/solver/internal/bins"
	"github.com/ukpb/ukpb/solver/internal/bins/binstest"
)

func ExamplePackBins() {
	machines := []solver.Parcel{ // by cores and memory
		{Sizes: []int64{2, 48}, Quantity: 3},
		{Sizes: []int64{12, 8}, Quantity: 1},
		{Sizes: []int64{4, 24}, Quantity: 2},
	}
	hosts := []solver.Bin{{Capacities: []int64{16, 64}, Cost: 1}}
	plan, err := solver.PackBins(context.Background(), machines, hosts, solver.BinOptions{})
	fmt.Println(plan.Cost, "hosts", err)
	// Output: 4 hosts <nil>
}

func alike(rows int, quantity int64, sizes ...int64) []solver.Parcel {
	return slices.Repeat([]solver.Parcel{{Sizes: sizes, Quantity: quantity}}, rows)
}

func TestPackBinsKeepsEachRule(t *testing.T) {
	tens := []solver.Bin{{Capacities: []int64{10}, Cost: 1}}
	for name, c := range map[string]struct {
		parcels []solver.Parcel
		options solver.BinOptions
		want    int64
	}{
		"nothing":         {nil, solver.BinOptions{}, 0},
		"no weight":       {alike(2, 5e8, 0), solver.BinOptions{}, 1},
		"three to a bin":  {alike(1, 8, 1), solver.BinOptions{MaxPieces: 3}, 3},
		"a ring of foes":  {alike(5, 1, 3), solver.BinOptions{Excludes: [][2]int{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 0}}}, 3},
		"a row a replica": {alike(4, 1, 1), solver.BinOptions{Groups: []solver.BinGroup{{Parcels: []int{3, 0, 1, 0}, Max: 1}}}, 3},
		"a billion":       {append(alike(1, 6e8, 1), alike(1, 4e8, 7)...), solver.BinOptions{MaxPieces: 2}, 5e8},
	} {
		if plan, err := solver.PackBins(t.Context(), c.parcels, tens, c.options); err != nil || plan.Cost.Int64() != c.want {
			t.Errorf("%s: cost %v, %v; want %d", name, plan.Cost, err, c.want)
		}
	}
}

func maxOf(k bins.Kind) *big.Int {
	if k.Limited {
		return k.Max.Big()
	}
	return nil
}

func TestPackBinsAgreesWithEnumeration(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range trial.Count(1500) {
		p := binstest.Packing(r)
		var parcels []solver.Parcel
		var kinds []solver.Bin
		options := solver.BinOptions{MaxPieces: p.MaxPieces, Excludes: p.Excludes}
		for _, piece := range p.Pieces {
			parcels = append(parcels, solver.Parcel{Sizes: piece.Sizes, Quantity: piece.Quantity.Int64(), Family: piece.Family})
		}
		for _, k := range p.Kinds {
			kinds = append(kinds, solver.Bin{Capacities: k.Capacities, Cost: k.Cost, Max: maxOf(k)})
		}
		for _, g := range p.Groups {
			options.Groups = append(options.Groups, solver.BinGroup{Parcels: g.Pieces, Max: g.Max})
		}
		plan, err := solver.PackBins(t.Context(), parcels, kinds, options)
		_, blamed := errors.AsType[*solver.ItemError](err)
		if want := binstest.Least(p); want == binstest.None && !blamed && !errors.Is(err, solver.ErrInfeasible) ||
			want != binstest.None && (err != nil || plan.Cost.Int64() != want) {
			t.Fatalf("%+v: cost %v, %v; want %d", p, plan.Cost, err, want)
		}
	}
}

func TestPackBinsRefuses(t *testing.T) {
	bin := []solver.Bin{{Capacities: []int64{10, 10}, Cost: 1, Max: big.NewInt(1)}}
	for name, c := range map[string]struct {
		parcels []solver.Parcel
		bins    []solver.Bin
		options solver.BinOptions
		item    bool
	}{
		"too large":         {alike(1, 1, 1, 11), bin, solver.BinOptions{}, true},
		"in a group of 0":   {alike(1, 1, 1, 1), bin, solver.BinOptions{Groups: []solver.BinGroup{{Parcels: []int{0}}}}, true},
		"a size missing":    {alike(1, 1, 1), bin, solver.BinOptions{}, true},
		"a negative size":   {alike(1, 1, 1, -1), bin, solver.BinOptions{}, true},
		"too many copies":   {alike(2, binlimit.Copies/2+1, 0, 0), bin, solver.BinOptions{}, true},
		"too many rows":     {make([]solver.Parcel, binlimit.Rows+1), bin, solver.BinOptions{}, false},
		"too many sizes":    {nil, []solver.Bin{{Capacities: make([]int64, binlimit.Sizes+1)}}, solver.BinOptions{}, false},
		"no bins":           {alike(1, 1, 1, 1), nil, solver.BinOptions{}, false},
		"an unknown foe":    {alike(1, 1, 1, 1), bin, solver.BinOptions{Excludes: [][2]int{{0, 1}}}, false},
		"an unknown member": {alike(1, 1, 1, 1), bin, solver.BinOptions{Groups: []solver.BinGroup{{Parcels: []int{-1}}}}, false},
	} {
		plan, err := solver.PackBins(t.Context(), c.parcels, c.bins, c.options)
		if _, item := errors.AsType[*solver.ItemError](err); !errors.Is(err, solver.ErrInvalid) || item != c.item || plan.Cost != nil {
			t.Errorf("%s: %v, %v", name, plan, err)
		}
	}
	if _, err := solver.PackBins(t.Context(), alike(2, 1, 1, 6), bin, solver.BinOptions{}); !errors.Is(err, solver.ErrInfeasible) {
		t.Errorf("too few bins: %v", err)
	}
}
