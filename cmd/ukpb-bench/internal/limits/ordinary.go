package limits

import (
	"math"
	"math/big"

	"github.com/ukpb/ukpb/solver"
)

// ordinaryJobs are tables whose profits follow a tariff, so that very many
// solutions tie or nearly do. Money is in cents.
var ordinaryJobs = []job{
	{"server tariff", []int{20, 50}, serverTariff},
	{"two rates", []int{50, 100, 500}, twoRates},
	{"budget by department", []int{500, 5000}, budgetByDepartment},
	{"prices in groups", []int{100, 500}, pricesInGroups},
	{"exact diet", []int{30, 100}, exactDiet},
	{"fee in groups", []int{50, 200}, feeInGroups},
	{"prices", []int{100, 1000}, prices},
	{"squad of fifteen", []int{300, 1000}, squadOfFifteen},
	{"freight", []int{100, 1000}, freight},
	{"pallets", []int{50, 200}, pallets},
}

func (r random) oneOf(values ...int64) int64 { return values[r.IntN(len(values))] }

// divide puts each item in one of so many groups, and limits the pieces of each.
func (in *instance) divide(r random, groups int, least, most int64) {
	members := make([][]int, groups)
	for j := range in.Items {
		g := r.IntN(groups)
		members[g] = append(members[g], j)
	}
	for _, group := range members {
		if len(group) > 0 {
			in.pieces(group, least, most)
		}
	}
}

// serverTariff meets needs for processors, memory and disk. Each has a rate, and a
// server is a tenth dearer than those make it, or a tenth cheaper, or neither.
func serverTariff(r random, types int) instance {
	in := instance{capacity: r.from(500, 5000)}
	in.Options.Goal = solver.Cover
	for range types {
		cpus := int64(2) << r.IntN(7)
		memory, disk := cpus*r.oneOf(2, 4, 8), cpus*r.oneOf(0, 0, 25, 50)
		in.add(cpus, ((316*cpus+42*memory+2*disk)*r.oneOf(9, 10, 11)+5)/10, memory, disk)
	}
	in.between(0, r.near(4.4*float64(in.capacity), 0.2), none)
	in.between(1, r.near(20*float64(in.capacity), 0.2), none)
	return in
}

// twoRates pays for each kilo and each cubic metre, rounded to a cent.
func twoRates(r random, types int) instance {
	in := instance{capacity: min(24000, 300*int64(types))}
	perKilo, perVolume := r.from(20, 45), 5*r.from(60, 110)
	for range types {
		kg, volume := r.from(50, 1500), r.from(20, 400)
		in.add(kg, perKilo*kg+(perVolume*volume+r.from(4, 5))/10, volume)
	}
	in.between(0, none, in.capacity*67/240)
	in.atMostEach(1)
	return in
}

// budgetByDepartment spends a budget, on one to four requests of each department.
func budgetByDepartment(r random, requests int) instance {
	in := instance{capacity: 100_000 * r.from(10, 30)}
	for range requests {
		amount := int64(math.Exp(10.5 + 1.1*r.NormFloat64()))
		in.add(amount, amount)
	}
	in.divide(r, int(r.from(8, 16)), 1, 4)
	in.atMostEach(1)
	return in
}

// prices spends a budget on goods whose prices end in 99.
func prices(r random, goods int) instance {
	in := instance{capacity: 10_000 * r.from(8, 14)}
	for range goods {
		price := 500*r.from(1, 40) - 1
		in.add(price, price)
	}
	in.atMostEach(3)
	return in
}

func pricesInGroups(r random, goods int) instance {
	in := prices(r, goods)
	in.divide(r, int(r.from(6, 12)), 1, 2)
	in.atMostEach(1)
	return in
}

// exactDiet meets the energy, protein and fat of some meal exactly, in kilocalories
// and tenths of a gram.
func exactDiet(r random, foods int) (in instance) {
	in.Options.Goal, in.Options.Exact = solver.Cover, true
	for range foods {
		protein, fat := r.from(0, 300), r.from(0, 250)
		in.add((4*(protein+r.from(0, 500))+9*fat)/10, r.from(20, 400), protein, fat)
	}
	var totals [2]int64
	for in.capacity < 2000 {
		j := r.IntN(foods)
		in.capacity, totals = in.capacity+in.Items[j].Weight, [2]int64{totals[0] + in.Limits[0].Use[j], totals[1] + in.Limits[1].Use[j]}
	}
	in.between(0, totals[0], totals[0])
	in.between(1, totals[1], totals[1])
	return in
}

// feeInGroups earns a rate and a fixed fee on each of at most three pieces from a group.
func feeInGroups(r random, types int) instance {
	groups, rate, fee := types/10, r.from(110, 160), 500*r.from(2, 10)
	in := instance{capacity: r.near(225_000*float64(groups), 0.1)}
	for range types {
		weight := r.from(2000, 200_000)
		in.add(weight, (weight*rate+50)/100+fee)
	}
	in.divide(r, groups, none, 3)
	in.atMostEach(1)
	return in
}

// squadOfFifteen has exact numbers for each position, and at most three from a club.
func squadOfFifteen(r random, players int) instance {
	in, positions := instance{capacity: 1100}, make([][]int, 4)
	for j := range players {
		salary, position := r.from(40, 130), r.oneOf(0, 1, 1, 1, 2, 2, 2, 3)
		in.add(salary, r.near(2.5*float64(salary), 0.2))
		positions[position] = append(positions[position], j)
	}
	for position, quota := range []int64{2, 5, 5, 3} {
		in.pieces(positions[position], quota, quota)
	}
	in.divide(r, 20, none, 3)
	in.atMostEach(1)
	return in
}

// freight covers a tonnage from a small stock of vehicles, at a rate and a fixed fee.
func freight(r random, types int) (in instance) {
	in.Options.Goal = solver.Cover
	rate, fee := r.from(60, 99), 100*r.from(20, 60)
	for range types {
		weight, stock := r.from(200, 50_000), r.from(1, 5)
		in.add(weight, (weight*rate+5)/10+fee)
		in.Options.Stock = append(in.Options.Stock, solver.Stock{Max: big.NewInt(stock)})
		in.capacity += weight * stock / 4
	}
	return in
}

// pallets earns a rate for each kilo and a fixed fee, within a weight and a volume.
func pallets(r random, types int) instance {
	in := instance{capacity: 24000}
	rate, fee := r.from(30, 60), 500*r.from(4, 10)
	for range types {
		kg := r.from(100, 1500)
		in.add(kg, rate*kg+fee, r.from(20, 400))
	}
	in.between(0, none, 6700)
	in.atMostEach(1)
	return in
}
