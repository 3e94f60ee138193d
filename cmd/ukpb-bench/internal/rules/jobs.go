package rules

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
)

// An instance is a table, and the command's subcommand and flags for it.
type instance struct {
	set, name string
	csv       string
	args      []string
	// A file of conflicts has a path, and may have a known optimum.
	path    string
	optimum float64
}

type random struct{ *rand.Rand }

func seeded(seed uint64) random { return random{rand.New(rand.NewPCG(seed, 23))} }

func (r random) from(least, most int) int { return least + r.IntN(most-least+1) }

// times returns x times a factor between two others.
func (r random) times(x int, least, most float64) int {
	return int(math.Round(float64(x) * (least + (most-least)*r.Float64())))
}

func (r random) oneOf(values ...int) int { return values[r.IntN(len(values))] }

// links returns, for each of n rows, the ids of others: so many in all.
func (r random) links(n, pairs int) []string {
	cells := make([]string, n)
	for range pairs {
		row := r.IntN(n)
		cells[row] = strings.TrimPrefix(fmt.Sprint(cells[row], ";", (row+r.from(1, n-1))%n+1), ";")
	}
	return cells
}

var jobs = []struct {
	name  string
	sizes []int
	make  func(r random, size int) instance
}{
	{"portfolio", []int{250, 500}, portfolio},
	{"purchasing", []int{40, 160}, purchasing},
	{"set-ups", []int{600, 2400}, setups},
}

// portfolio has eight departments, whose budgets add up to a little more than the whole.
func portfolio(r random, projects int) instance {
	var csv strings.Builder
	csv.WriteString("cost,npv,dept,needs,bars\n")
	total, needs, bars := 0, r.links(projects, projects*80/250), r.links(projects, projects*40/250)
	for i := range projects {
		cost := r.from(20, 400)
		fmt.Fprintf(&csv, "%d,%d,d%d,%s,%s\n", cost, r.times(cost, 0.2, 2), r.IntN(8), needs[i], bars[i])
		total += cost
	}
	budget := total * 3 / 10
	return instance{csv: csv.String(), args: []string{
		"solve", "--capacity", fmt.Sprint(budget), "--weight", "cost", "--profit", "npv", "--max-count", "1",
		"--at-most", fmt.Sprint("cost per dept=", budget*115/800), "--requires", "needs", "--excludes", "bars",
	}}
}

// purchasing has six offers from each supplier, in packs of several sizes. Costs are in cents.
func purchasing(r random, suppliers int) instance {
	var csv strings.Builder
	csv.WriteString("weight,cost,moq,case_size,max_count,supplier,shipping\n")
	total := 0
	for supplier := range suppliers {
		price, shipping := r.from(900, 1100), 100*r.from(50, 400)
		for range 6 {
			units, step := r.oneOf(1, 2, 5, 10, 25), r.oneOf(1, 4, 6, 12)
			stock := step * r.from(3, 20)
			fmt.Fprintf(&csv, "%d,%d,%d,%d,%d,s%d,%d\n", units, r.times(units*price, 0.9, 1.1), r.times(stock, 0, 0.6), step, stock, supplier, shipping)
			total += units * stock
		}
	}
	return instance{csv: csv.String(), args: []string{
		"cover", "--demand", fmt.Sprint(total / 8), "--min-order", "moq", "--step", "case_size", "--fee-per", "supplier=shipping",
	}}
}

// setups has fees that take a tenth to a third of what a product's stock can earn.
func setups(r random, products int) instance {
	var csv strings.Builder
	csv.WriteString("weight,profit,max_count,setup\n")
	total := 0
	for range products {
		weight, stock := r.from(10, 100), r.from(10, 100)
		profit := r.times(weight, 1, 1.6)
		fmt.Fprintf(&csv, "%d,%d,%d,%d\n", weight, profit, stock, r.times(profit*stock, 0.1, 0.33))
		total += weight * stock
	}
	return instance{csv: csv.String(), args: []string{"solve", "--capacity", fmt.Sprint(total * 2 / 5), "--fee", "setup"}}
}

// endless has no stock, and leaves the capacity to be given.
func endless(r random) instance {
	var csv strings.Builder
	csv.WriteString("weight,profit,moq,case_size,setup\n")
	for range 1000 {
		weight := r.from(100, 1000)
		fmt.Fprintf(&csv, "%d,%d,%d,%d,%d\n", weight, r.times(weight, 1, 1.3), r.from(0, 20), r.from(1, 6), r.from(0, 500))
	}
	return instance{csv: csv.String(), args: []string{"solve", "--min-order", "moq", "--step", "case_size", "--fee", "setup"}}
}

// squad picks eleven players by position, and at most three from a club.
func squad(r random) instance {
	var csv strings.Builder
	csv.WriteString("weight,profit,position,club\n")
	for i := range 650 {
		club := r.IntN(20)
		salary := 40 + int(float64(30+3*club)*math.Pow(r.Float64(), 2))
		fmt.Fprintf(&csv, "%d,%d,%c,c%d\n", salary, r.times(20*salary+15*club, 0.75, 1.25), "GDDDMMMMF"[i%9], club)
	}
	return instance{csv: csv.String(), args: []string{
		"solve", "--capacity", "830", "--max-count", "1", "--min-pieces", "11", "--max-pieces", "11", "--at-most-per", "club=3",
		"--at-least-per", "position=G:1,D:3,M:2,F:1", "--at-most-per", "position=G:1,D:5,M:5,F:3",
	}}
}
