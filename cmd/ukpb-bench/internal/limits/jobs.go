package limits

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/ukpb/ukpb/solver"
)

// An instance is a problem at one capacity.
type instance struct {
	solver.Problem[solver.Item]
	set, name string
	capacity  int64
	optimum   *big.Int // if one is published
}

const none = math.MinInt64

func bound(x int64) *big.Int {
	if x == none {
		return nil
	}
	return big.NewInt(x)
}

func (in *instance) add(weight, profit int64, uses ...int64) {
	in.Items = append(in.Items, solver.Item{Weight: weight, Profit: profit})
	for len(in.Limits) < len(uses) {
		in.Limits = append(in.Limits, solver.Limit{})
	}
	for i, use := range uses {
		in.Limits[i].Use = append(in.Limits[i].Use, use)
	}
}

func (in *instance) between(limit int, least, most int64) {
	in.Limits[limit].Min, in.Limits[limit].Max = bound(least), bound(most)
}

func (in *instance) pieces(items []int, least, most int64) {
	in.Limits = append(in.Limits, solver.Limit{Items: items, Min: bound(least), Max: bound(most)})
}

func (in *instance) atMostEach(count int64) {
	in.Options.Stock = slices.Repeat([]solver.Stock{{Max: big.NewInt(count)}}, len(in.Items))
}

type random struct{ *rand.Rand }

func seeded(seed uint64) random { return random{rand.New(rand.NewPCG(seed, 11))} }

func (r random) from(least, most int64) int64 { return least + r.Int64N(most-least+1) }

// near returns x, give or take a share of it.
func (r random) near(x, share float64) int64 {
	return int64(math.Round(x * (1 + share*(2*r.Float64()-1))))
}

// A job makes instances of one kind that people bring, at a few sizes.
type job struct {
	name  string
	sizes []int
	make  func(r random, size int) instance
}

var jobs = []job{
	{"truck", []int{300, 2000}, truck},
	{"truck with stock", []int{300, 2000}, stockedTruck},
	{"servers", []int{100, 300}, servers},
	{"menu", []int{100, 250}, menu},
	{"marketing", []int{100, 400}, func(r random, size int) instance { return marketing(r, size, 12) }},
	{"squad", []int{300, 650}, squad},
	{"capital plan", []int{60, 90}, capitalPlan},
	{"two equalities", []int{40, 100}, equalities},
	{"marketing, three budgets", []int{100, 400}, threeBudgets},
}

// hardJobs are at the edge of what ukpb is for, or past it.
var hardJobs = []job{
	{"assignment of 30", []int{30}, assignment},
	{"assignment of 100", []int{100}, assignment},
	{"assignment of 300", []int{300}, assignment},
	{"10 limits", []int{10}, manyLimits},
	{"30 limits", []int{30}, manyLimits},
	{"three equalities", []int{5}, threeEqualities},
}

func (j job) instance(seed uint64, size int) instance {
	in := j.make(seeded(seed), size)
	in.set, in.name = j.name, j.title(seed, size)
	return in
}

func (j job) title(seed uint64, size int) string {
	return fmt.Sprintf("%s %d, seed %d", j.name, size, seed)
}

// truck has kilograms and litres, priced in cents by both within 10%.
func truck(r random, types int) instance {
	in := instance{capacity: 24000}
	for range types {
		kg, litres := r.from(100, 1500), r.from(300, 4000)
		in.add(kg, r.near(float64(90*kg+30*litres), 0.1), litres)
	}
	in.between(0, none, 67000)
	return in
}

func stockedTruck(r random, types int) instance {
	in := truck(r, types)
	for range types {
		in.Options.Stock = append(in.Options.Stock, solver.Stock{Max: big.NewInt(r.from(1, 6))})
	}
	in.pieces(nil, none, 33)
	return in
}

// servers meets needs for processors and memory, from a few ratios of the two.
func servers(r random, types int) instance {
	in := instance{capacity: r.from(200, 2000)}
	in.Options.Goal = solver.Cover
	for range types {
		cpus := []int64{2, 4, 8, 16, 24, 32, 48, 64, 96}[r.IntN(9)]
		memory := cpus << r.IntN(5)
		in.add(cpus, r.near(float64(310*cpus+42*memory), 0.1), memory)
	}
	in.between(0, r.near(5*float64(in.capacity), 0.4), none)
	return in
}

// menu has floors on energy, protein and fibre, and ceilings on fat and salt.
func menu(r random, foods int) instance {
	in := instance{capacity: 2400}
	in.Options.Goal = solver.Cover
	for range foods {
		protein, fibre, fat := r.from(0, 300), r.from(0, 80), r.from(0, 250)
		energy := (4*(protein+r.from(0, 500)) + 9*fat) / 10
		in.add(energy, r.near(float64(30+energy/4+protein/2+fibre), 0.4), protein, fibre, fat, r.from(0, 900))
	}
	in.between(0, 1100, none)
	in.between(1, 350, none)
	in.between(2, none, 600)
	in.between(3, none, 2300)
	in.atMostEach(3)
	return in
}

// marketing buys at most one level of each channel, with falling returns.
func marketing(r random, channels, levels int) (in instance) {
	for range channels {
		step, yield, bend := float64(r.from(200, 2000)), 1+3*r.Float64(), 0.4+r.Float64()/2
		var group []int
		for level := 1.0; len(group) < levels; level++ {
			group = append(group, len(in.Items))
			in.add(r.near(step*level, 0.03), r.near(yield*step*math.Pow(level, bend), 0.02))
		}
		in.pieces(group, none, 1)
		in.capacity += int64(step) * int64(levels) / 3
	}
	in.atMostEach(1)
	return in
}

func threeBudgets(r random, channels int) instance {
	in := marketing(r, channels, 6)
	for range 2 {
		hours := solver.Limit{Max: big.NewInt(in.capacity / 11)}
		for _, item := range in.Items {
			hours.Use = append(hours.Use, r.near(float64(item.Weight)/10, 0.5))
		}
		in.Limits = append(in.Limits, hours)
	}
	return in
}

// squad picks eleven players by position, with at most three from a club.
func squad(r random, players int) instance {
	in := instance{capacity: 830}
	positions, clubs := make([][]int, 4), make([][]int, 20)
	for j := range players {
		position, club := []int{0, 1, 1, 1, 2, 2, 2, 2, 3}[j%9], r.IntN(len(clubs))
		salary := 40 + int64(float64(30+3*club)*math.Pow(r.Float64(), 2))
		in.add(salary, r.near(float64(20*salary+15*int64(club)), 0.25))
		positions[position], clubs[club] = append(positions[position], j), append(clubs[club], j)
	}
	in.pieces(nil, 11, 11)
	for position, quota := range [][2]int64{{1, 1}, {3, 5}, {2, 5}, {1, 3}} {
		in.pieces(positions[position], quota[0], quota[1])
	}
	for _, club := range clubs {
		in.pieces(club, none, 3)
	}
	in.atMostEach(1)
	return in
}

// capitalPlan has a budget for each of four years.
func capitalPlan(r random, projects int) (in instance) {
	var totals [4]int64
	for range projects {
		var years [4]int64
		var cost int64
		for year := range years {
			years[year] = r.from(10, 1000)
			cost, totals[year] = cost+years[year], totals[year]+years[year]
		}
		in.add(years[0], r.near(float64(cost), 0.25), years[1:]...)
	}
	in.capacity = totals[0] * 2 / 5
	for year, total := range totals[1:] {
		in.between(year, none, total*2/5)
	}
	in.atMostEach(1)
	return in
}

// equalities must meet a weight and a volume exactly.
func equalities(r random, types int) (in instance) {
	var total int64
	in.Options.Exact = true
	for range types {
		weight, volume, count := r.from(1, 300), r.from(1, 300), r.from(0, 2)
		in.add(weight, r.near(float64(weight+volume), 0.3), volume)
		in.capacity, total = in.capacity+count*weight, total+count*volume
	}
	in.between(0, total, total)
	in.atMostEach(3)
	return in
}

// assignment gives each worker one task and each task one worker, within a budget.
func assignment(r random, workers int) instance {
	in := instance{capacity: 200 * int64(workers)}
	groups := make([][]int, 2*workers)
	for j := range workers * workers {
		in.add(r.from(1, 1000), r.from(1, 1000))
		groups[j/workers], groups[workers+j%workers] = append(groups[j/workers], j), append(groups[workers+j%workers], j)
	}
	for _, group := range groups {
		in.pieces(group, 1, 1)
	}
	in.atMostEach(1)
	return in
}

// manyLimits takes each of 100 types at most once, under limits that all bind.
func manyLimits(r random, limits int) instance {
	in := instance{capacity: 16000}
	for range 100 {
		uses := make([]int64, limits)
		for i := range uses {
			uses[i] = r.from(1, 1000)
		}
		in.add(uses[0], r.from(1, 1000), uses[1:]...)
	}
	for i := range in.Limits {
		in.between(i, none, in.capacity)
	}
	in.atMostEach(1)
	return in
}

// threeEqualities has few types, of which thousands must meet three totals exactly.
func threeEqualities(r random, types int) (in instance) {
	var totals [2]int64
	in.Options.Exact = true
	for range types {
		weight, volume, area, count := r.from(1, 5000), r.from(1, 5000), r.from(1, 5000), r.from(0, 100000)
		in.add(weight, r.from(1, 5000), volume, area)
		in.capacity, totals = in.capacity+count*weight, [2]int64{totals[0] + count*volume, totals[1] + count*area}
	}
	in.between(0, totals[0], totals[0])
	in.between(1, totals[1], totals[1])
	return in
}
