package everyday

import (
	"math"
	"math/rand/v2"
)

// A Kind is a way in which tables come about.
type Kind struct {
	Name   string
	choose func(r *rand.Rand, rows int) rule
}

// A rule makes the rows of one table from whole units.
type rule struct {
	units      func(row int) int64
	unitsInOne float64 // of the weight
	weight     func(units int64) float64
	profit     func(units int64) float64   // nil if it is the weight
	capacity   func(about float64) float64 // nil for any whole number
	fractions  bool                        // SQL and the command read the weights as exact fractions
}

// Kinds lists them all.
var Kinds = []Kind{
	{"hours", func(r *rand.Rand, _ int) rule { // minutes / 60.0, at an hourly rate
		perHour, rate := oneOf(r, 60.0, 60, 24, 7), oneOf(r, 85, 110, 47.5, 62)
		k := converted(between(r, 10, 480), perHour)
		k.fractions = true
		k.profit = func(minutes int64) float64 { return round(float64(minutes)*rate/perHour, 2) }
		return k
	}},
	{"pounds", func(r *rand.Rand, _ int) rule { // kg / 0.45359237, priced by the kilo
		k := converted(between(r, 50, 25_000), oneOf(r, 453.59237, 28.349523125, 3785.411784, 304.8))
		k.profit = byTheKilo(r, 1, 0)
		return k
	}},
	{"net-of-tax", func(r *rand.Rand, _ int) rule { // price / 1.19, to fill a budget
		return converted(between(r, 100, 30_000), oneOf(r, 119, 107, 121, 108.25))
	}},
	{"kilos", func(r *rand.Rand, _ int) rule { // round(lb / 2.20462, 3), to fill a load
		k, places := converted(between(r, 50, 2000), oneOf(r, 2.20462, 3.28084, 1.609344)), oneOf(r, 3, 3, 4, 6)
		k.weight = func(pounds int64) float64 { return round(float64(pounds)/k.unitsInOne, places) }
		return k
	}},
	{"price-endings", func(r *rand.Rand, _ int) rule { // 138.99, to fill a budget
		whole, ending := between(r, 1, 1000), oneOf[int64](r, 99, 99, 95, 49)
		return converted(func(row int) int64 { return 100*whole(row) + ending }, 100)
	}},
	{"avis", func(_ *rand.Rand, rows int) rule { // Avis's subset sum, in Chvátal's "Hard knapsack problems"
		n := float64(rows)
		k := converted(func(row int) int64 { return int64(rows*(rows+1) + row + 1) }, 1)
		k.capacity = func(about float64) float64 { return float64(math.Floor(about/(n*(n+1)))*n*(n+1)) + n*(n-1)/2 }
		return k
	}},
	{"per-kilo", func(r *rand.Rand, _ int) rule { return weighed(r, 1, 0) }},
	{"bulk-discount", func(r *rand.Rand, _ int) rule { return weighed(r, oneOf(r, 0.9, 0.95, 0.8), 0) }},
	{"with-fee", func(r *rand.Rand, _ int) rule { return weighed(r, 1, oneOf(r, 4.5, 2.95, 10)) }},
}

// converted returns the rule whose weights are its units in a larger unit.
func converted(units func(int) int64, unitsInOne float64) rule {
	return rule{units: units, unitsInOne: unitsInOne, weight: func(units int64) float64 { return float64(units) / unitsInOne }}
}

// weighed returns the rule of goods that are weighed to the gram.
func weighed(r *rand.Rand, power, fee float64) rule {
	k := converted(between(r, 50, 25_000), 1000)
	k.profit = byTheKilo(r, power, fee)
	return k
}

// byTheKilo prices grams to the cent. A power below 1 is a discount for bulk.
func byTheKilo(r *rand.Rand, power, fee float64) func(int64) float64 {
	rate := oneOf(r, 12.99, 7.49, 3.2, 24.95)
	return func(grams int64) float64 { return round(float64(rate*math.Pow(float64(grams)/1000, power))+fee, 2) }
}

func between(r *rand.Rand, low, high int64) func(int) int64 {
	return func(int) int64 { return low + r.Int64N(high-low+1) }
}

func oneOf[T int | int64 | float64](r *rand.Rand, choices ...T) T {
	return choices[r.IntN(len(choices))]
}

func round(x float64, places int) float64 {
	return math.Round(x*math.Pow10(places)) / math.Pow10(places)
}
