package containers

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/ukpb/ukpb/solver"
)

var sharingJobs = []family{
	{"vans", func(r *rand.Rand) instance { return vans(r, between(r, 60, 1000), between(r, 4, 15)) }},
	{"vans, few orders", func(r *rand.Rand) instance { return vans(r, between(r, 60, 150), between(r, 4, 5)) }},
	{"vans, two sizes", vansWithVolumes},
	{"test shards", func(r *rand.Rand) instance { return runTimes(r, 2000, 24) }},
	{"shifts", shifts},
	{"teams", teams},
	{"10,000 jobs", func(r *rand.Rand) instance { return jobs(r, 10_000) }},
	{"100,000 jobs", func(r *rand.Rand) instance { return jobs(r, 100_000) }},
}

func solveFill(ctx context.Context, in *instance, limit time.Duration) (*int64, error) {
	filling, err := solver.Fill(ctx, in.Parcels, in.Bins, in.Options.within(limit))
	return costOf(solver.Plan{Cost: filling.Objective}, err)
}

func solveSplit(ctx context.Context, in *instance, limit time.Duration) (*int64, error) {
	partition, err := solver.Split(ctx, in.Parcels, in.Parts, solver.SplitOptions{BinOptions: in.Options.within(limit), MinPieces: in.MinPieces})
	return costOf(solver.Plan{Cost: partition.Objective}, err)
}

// vans has 10 to 20 vans of three payloads, and orders of which so many fill the middle
// one. An order pays 8 to 14 for each kilo.
func vans(r *rand.Rand, orders, perVan int64) instance {
	in, mean := instance{Question: "fill"}, 1400/perVan
	for range between(r, 10, 20) {
		in.offer(0, 1, oneOf(r, 1000, 1400, 1750))
	}
	for i := range orders {
		weight := between(r, mean/3, 5*mean/3)
		in.add(1, weight)
		in.Parcels[i].Profit = weight * between(r, 80, 140) / 10
	}
	return in
}

// vansWithVolumes has litres too, which run out about as soon as the kilos.
func vansWithVolumes(r *rand.Rand) instance {
	in := vans(r, between(r, 60, 300), between(r, 4, 8))
	for k, bin := range in.Bins {
		in.Bins[k].Capacities = append(in.Bins[k].Capacities, 8*bin.Capacities[0])
	}
	for i, p := range in.Parcels {
		in.Parcels[i].Sizes = append(in.Parcels[i].Sizes, p.Sizes[0]*between(r, 40, 120)/10)
	}
	return in
}

// runTimes are in milliseconds, and log-normal.
func runTimes(r *rand.Rand, tests, shards int) instance {
	in := instance{Question: "split", Parts: shards}
	for range tests {
		in.add(1, 1+int64(math.Exp(7+1.5*r.NormFloat64())))
	}
	return in
}

// shifts has jobs of half an hour to four hours, in minutes or in seconds.
func shifts(r *rand.Rand) instance {
	in, unit := instance{Question: "split", Parts: 16}, oneOf(r, 1, 60)
	for range 48 {
		in.add(1, between(r, 30*unit, 240*unit))
	}
	return in
}

// teams has rated players, of whom each team gets a keeper and its share of the other roles.
func teams(r *rand.Rand) instance {
	in, top := instance{Question: "split", Parts: 6, MinPieces: 10, Options: rules{MaxPieces: 10}}, oneOf(r, 99, 2800)
	for _, most := range []int64{1, 4, 3, 2} {
		role := solver.BinGroup{Max: most}
		for range 6 * most {
			role.Parcels = append(role.Parcels, len(in.Parcels))
			in.add(1, between(r, top/2, top))
		}
		in.Options.Groups = append(in.Options.Groups, role)
	}
	return in
}

// jobs all differ in length.
func jobs(r *rand.Rand, count int) instance {
	in := instance{Question: "split", Parts: 64}
	for _, length := range r.Perm(1_000_000)[:count] {
		in.add(1, 1+int64(length))
	}
	return in
}

func (in *instance) everyParcel() (all []int) {
	for i := range in.Parcels {
		all = append(all, i)
	}
	return all
}

// fillModel has a count of each parcel in each bin, of which each kind has one.
func fillModel(in *instance, _ int64) *mip {
	m, placed := &mip{maximise: true}, make([][]term, len(in.Parcels))
	for _, bin := range in.Bins {
		for i, x := range m.bin(in, in.everyParcel(), bin.Capacities, m.variable(1)) {
			placed[i], m.objective = append(placed[i], term{1, x}), append(m.objective, term{in.Parcels[i].Profit, x})
		}
	}
	for i, p := range in.Parcels {
		m.require(placed[i], "<=", p.Quantity)
	}
	return m
}

// splitModel minimises a variable that no part's weight passes.
func splitModel(in *instance, objective int64) *mip {
	m, placed := new(mip), make([][]term, len(in.Parcels))
	heaviest := m.variable(int64(in.Parts) * objective)
	m.objective = []term{{1, heaviest}}
	for range in.Parts {
		weight, pieces := []term{{-1, heaviest}}, []term(nil)
		for i, x := range m.bin(in, in.everyParcel(), nil, m.variable(1)) {
			placed[i], weight, pieces = append(placed[i], term{1, x}), append(weight, term{in.Parcels[i].Sizes[0], x}), append(pieces, term{1, x})
		}
		if m.require(weight, "<=", 0); in.MinPieces > 0 {
			m.require(pieces, ">=", in.MinPieces)
		}
	}
	for i, p := range in.Parcels {
		m.require(placed[i], "=", p.Quantity)
	}
	return m
}

// readKnapsacks reads the numbers of bins and of items, the capacities, and then each
// item's weight and profit.
func readKnapsacks(lines [][]int64) (instance, error) {
	in, numbers := instance{Question: "fill"}, slices.Concat(lines...)
	if len(numbers) < 2 || min(numbers[0], numbers[1]) < 0 || int64(len(numbers)) != 2+numbers[0]+2*numbers[1] {
		return in, errFormat
	}
	for _, capacity := range numbers[2 : 2+numbers[0]] {
		in.offer(0, 1, capacity)
	}
	for item := range slices.Chunk(numbers[2+numbers[0]:], 2) {
		in.Parcels = append(in.Parcels, solver.Parcel{Sizes: item[:1], Quantity: 1, Profit: item[1]})
	}
	return in, nil
}

// asKnapsacks writes what readKnapsacks reads.
func asKnapsacks(in *instance, _ int64) []byte {
	text := fmt.Appendln(nil, len(in.Bins), len(in.Parcels))
	for _, bin := range in.Bins {
		text = fmt.Appendln(text, bin.Capacities[0])
	}
	for _, p := range in.Parcels {
		text = fmt.Appendln(text, p.Sizes[0], p.Profit)
	}
	return text
}

// readMakespan reads the numbers of jobs and of machines, the jobs' times, and a 0.
func readMakespan(lines [][]int64) (instance, error) {
	in, numbers := instance{Question: "split"}, slices.Concat(lines...)
	if len(numbers) < 3 || int64(len(numbers)) != numbers[0]+3 {
		return in, errFormat
	}
	in.Parts = int(numbers[1])
	for _, length := range numbers[2 : len(numbers)-1] {
		in.add(1, length)
	}
	return in, nil
}
