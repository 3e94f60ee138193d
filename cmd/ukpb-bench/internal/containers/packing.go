package containers

import (
	"context"
	"math/big"
	"math/rand/v2"
	"time"

	"github.com/ukpb/ukpb/solver"
)

var packingJobs = []family{
	{"trucks", trucks},
	{"trucks, a fleet", fleet},
	{"cluster", cluster},
	{"machines", func(r *rand.Rand) instance { return machines(r, 15, 2000) }},
	{"goods apart", goodsApart},
	{"workshop", workshop},
	{"timber", timber},
	{"decimal inches", decimalInches},
	{"10,000 pieces", func(r *rand.Rand) instance { return shapes(r, 10_000) }},
	{"100,000 pieces", func(r *rand.Rand) instance { return shapes(r, 100_000) }},
}

func solvePack(ctx context.Context, in *instance, limit time.Duration) (*int64, error) {
	return costOf(solver.PackBins(ctx, in.Parcels, in.Bins, in.Options.within(limit)))
}

func solveCut(ctx context.Context, in *instance, limit time.Duration) (*int64, error) {
	var pieces []solver.Piece
	var bars []solver.Bar
	for _, p := range in.Parcels {
		pieces = append(pieces, solver.Piece{Length: p.Sizes[0], Quantity: big.NewInt(p.Quantity), Family: p.Family})
	}
	for k, bin := range in.Bins {
		bars = append(bars, solver.Bar{Length: bin.Capacities[0], Cost: bin.Cost, Max: bin.Max, Family: in.Families[k]})
	}
	return costOf(solver.Cut(ctx, pieces, bars, solver.CutOptions{Kerf: in.Kerf, Trim: in.Trim, TimeLimit: limit}))
}

func costOf(plan solver.Plan, err error) (*int64, error) {
	if plan.Cost == nil {
		return nil, err
	}
	return new(plan.Cost.Int64()), err
}

func between(r *rand.Rand, least, most int64) int64 { return least + r.Int64N(most-least+1) }

func oneOf(r *rand.Rand, choices ...int64) int64 { return choices[r.IntN(len(choices))] }

func (in *instance) add(quantity int64, sizes ...int64) {
	in.Parcels = append(in.Parcels, solver.Parcel{Sizes: sizes, Quantity: quantity})
}

// offer adds a kind of bin, of which there is no limit if most is 0.
func (in *instance) offer(cost, most int64, capacities ...int64) {
	bin := solver.Bin{Capacities: capacities, Cost: cost}
	if most > 0 {
		bin.Max = big.NewInt(most)
	}
	in.Bins, in.Families = append(in.Bins, bin), append(in.Families, 0)
}

// trucks has pallets in kilos and hundredths of a cubic metre. Either may run out
// first, or the 33 places may. In half of the jobs the goods have about one density.
func trucks(r *rand.Rand) instance {
	in := instance{Question: "pack", Options: rules{MaxPieces: 33}}
	in.offer(1, 0, 24000, 6700)
	heaviest, largest := between(r, 1100, 2000), between(r, 280, 450)
	isAlike := r.IntN(2) == 0
	for range between(r, 50, 500) {
		kilos, volume := between(r, 150, heaviest), between(r, 80, largest)
		if isAlike {
			kilos = volume * heaviest / largest * between(r, 70, 130) / 100
		}
		in.add(1, kilos, volume)
	}
	return in
}

// fleet has too few of the largest trucks.
func fleet(r *rand.Rand) instance {
	in := trucks(r)
	pallets := int64(len(in.Parcels))
	in.Bins, in.Families = nil, nil
	in.offer(between(r, 850, 1000), pallets/between(r, 35, 60)+1, 24000, 6700)
	in.offer(between(r, 550, 680), pallets/between(r, 20, 40)+2, 12000, 4500)
	in.offer(between(r, 260, 380), pallets/5, oneOf(r, 3500, 5000, 7500), oneOf(r, 2000, 3000))
	return in
}

// nodes are in thousandths of a core and MiB. Each core and each GiB has a price, give
// or take a twentieth.
func (in *instance) nodes(r *rand.Rand, scale int64) {
	for _, node := range [][2]int64{{4, 16}, {8, 32}, {16, 32}, {8, 64}, {16, 64}} {
		cores, memory := node[0]*scale, node[1]*scale
		in.offer((cores*340+memory*35)*between(r, 95, 105)/100, 0, cores*1000, memory*1024)
	}
}

func cluster(r *rand.Rand) instance {
	in := instance{Question: "pack"}
	in.nodes(r, oneOf(r, 1, 1, 2))
	for service := range 40 {
		in.add(between(r, 2, 8), oneOf(r, 100, 250, 500, 750, 1000, 1500, 2000, 3000, 4000), 256*oneOf(r, 1, 2, 4, 6, 8, 12, 16, 24, 32, 48))
		in.Options.Groups = append(in.Options.Groups, solver.BinGroup{Parcels: []int{service}, Max: 1})
	}
	return in
}

// machines puts virtual machines on one kind of host, or on five.
func machines(r *rand.Rand, shapes, count int64) instance {
	in := instance{Question: "pack"}
	if r.IntN(2) == 0 {
		in.offer(1, 0, oneOf(r, 48, 64, 96)*1000, oneOf(r, 256, 384)*1024)
	} else {
		in.nodes(r, 6)
	}
	for range shapes {
		cores := oneOf(r, 1, 2, 2, 4, 4, 6, 8, 12, 16, 24)
		in.add(0, cores*1000, cores*oneOf(r, 1, 2, 3, 4, 6, 8)*1024)
	}
	for range count {
		in.Parcels[r.Int64N(shapes)].Quantity++
	}
	return in
}

// shapes has a row for each piece: a few to a bin, or pallets for trucks.
func shapes(r *rand.Rand, count int) instance {
	in := trucks(r)
	if r.IntN(2) == 0 {
		in = instance{Question: "pack"}
		in.offer(1, 0, 1000, 1000)
		for range 50 {
			in.add(1, between(r, 20, 400), between(r, 20, 400))
		}
	}
	shapes := in.Parcels[:50]
	in.Parcels = nil
	for range count {
		in.Parcels = append(in.Parcels, shapes[r.IntN(50)])
	}
	return in
}

// goodsApart has from under three to about eight pieces in a bin.
func goodsApart(r *rand.Rand) instance {
	in := instance{Question: "pack"}
	in.offer(1, 0, oneOf(r, 1500, 1500, 2500, 5000))
	for i := range int(between(r, 100, 250)) {
		in.add(1, between(r, 200, 1000))
		for j := range i {
			if r.IntN(10) == 0 {
				in.Options.Excludes = append(in.Options.Excludes, [2]int{i, j})
			}
		}
	}
	return in
}

func workshop(r *rand.Rand) instance {
	in := instance{Question: "cut", Kerf: 3, Trim: 10}
	for material := 1; material <= 6; material++ {
		perMetre := between(r, 300, 1500)
		for _, length := range []int64{6000, 4800, 3600}[:between(r, 2, 3)] {
			in.offer(length*perMetre*between(r, 95, 108)/100_000, 0, length)
			in.Families[len(in.Bins)-1] = material
		}
	}
	for range 30 {
		in.offer(0, 1, between(r, 500, 3000))
		in.Families[len(in.Bins)-1] = 1 + r.IntN(6)
	}
	most := oneOf(r, 1, 4, 8)
	for i := range 300 {
		in.add(between(r, 1, most), between(r, 200, 2800))
		in.Parcels[i].Family = 1 + r.IntN(6)
	}
	return in
}

// timber comes in 13 lengths, priced by the metre and rounded to cents.
func timber(r *rand.Rand) instance {
	in, perMetre := instance{Question: "cut", Kerf: 3}, between(r, 150, 900)
	for length := int64(2400); length <= 6000; length += 300 {
		in.offer((length*perMetre+500)/1000, 0, length)
	}
	for range oneOf(r, 10, 15, 20) {
		in.add(between(r, 1, 8), 5*between(r, 60, 760))
	}
	return in
}

// decimalInches are in thousandths.
func decimalInches(r *rand.Rand) instance {
	in := instance{Question: "cut", Kerf: 93}
	in.offer(240, 0, 240_000)
	in.offer(288, 0, 288_000)
	for range between(r, 20, 100) {
		in.add(between(r, 1, 8), between(r, 6000, 96_000))
	}
	return in
}
