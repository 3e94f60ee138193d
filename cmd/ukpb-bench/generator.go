package main

import (
	"hash/crc32"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/ukpb/ukpb/solver"
)

// maxSize is the largest size factor. It keeps every formula within 64 bits.
const maxSize = 10

// A family is a recipe for random instances.
type family struct {
	name  string
	types int
	draw  func(generator) (items []solver.Item, capacity int64)
	// stock draws the limits of one type. It is nil for unlimited types.
	stock   func(generator) solver.Stock
	options solver.Options
}

func (f family) generate(seed uint64, size float64) instance {
	// The name joins the seed so that no family depends on which others run.
	g := generator{
		Rand: rand.New(rand.NewPCG(seed, uint64(crc32.ChecksumIEEE([]byte(f.name))))),
		n:    max(2, int64(float64(f.types)*size)),
	}
	items, capacity := f.draw(g)
	g.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	in := instance{name: f.name, options: f.options, knapsack: knapsack{Items: items, Capacity: big.NewInt(capacity)}}
	for f.stock != nil && len(in.options.Stock) < len(items) {
		in.options.Stock = append(in.options.Stock, f.stock(g))
	}
	return in
}

// A generator draws the numbers of an instance with n types.
type generator struct {
	*rand.Rand
	n int64
}

// between includes both ends.
func (g generator) between(low, high int64) int64 {
	return low + g.Int64N(high-low+1)
}

// uniform returns n independent numbers.
func (g generator) uniform(low, high int64) []int64 {
	numbers := make([]int64, g.n)
	for i := range numbers {
		numbers[i] = g.between(low, high)
	}
	return numbers
}

// increasing returns n distinct numbers in order. It passes high only where the
// range holds fewer than n.
func (g generator) increasing(low, high int64) []int64 {
	numbers := g.uniform(low, max(low, high-g.n+1))
	slices.Sort(numbers)
	for i := range numbers {
		numbers[i] += int64(i)
	}
	return numbers
}

// priced gives each weight the profit that a formula assigns to it.
func priced(weights []int64, profit func(weight int64) int64) []solver.Item {
	items := make([]solver.Item, len(weights))
	for i, w := range weights {
		items[i] = solver.Item{Weight: w, Profit: profit(w)}
	}
	return items
}

func plus(offset int64) func(int64) int64 {
	return func(w int64) int64 { return w + offset }
}

// near is the formula of weak correlation: the weight, give or take spread.
func (g generator) near(spread int64) func(int64) int64 {
	return func(w int64) int64 { return max(1, w+g.between(-spread, spread)) }
}
