package main

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/ukpb/ukpb/solver"
)

// roundRobin returns, for each residue modulo the least weight, the least total
// weight that has it: Böcker and Lipták's algorithm. It shares no code with the
// solver.
func roundRobin(items []solver.Item) []int64 {
	modulus := slices.MinFunc(items, func(a, b solver.Item) int { return cmp.Compare(a.Weight, b.Weight) }).Weight
	least := slices.Repeat([]int64{math.MaxInt64}, int(modulus))
	least[0] = 0
	for _, item := range items {
		step := item.Weight % modulus
		cycles := new(big.Int).GCD(nil, nil, big.NewInt(step), big.NewInt(modulus)).Int64()
		for first := int64(0); first < cycles && step > 0; first++ {
			at := first
			for other := first; first > 0 && other < modulus; other += cycles {
				if least[other] < least[at] {
					at = other
				}
			}
			for weight, left := least[at], modulus/cycles; left > 1 && weight < math.MaxInt64; left-- {
				if at += step; at >= modulus {
					at -= modulus
				}
				weight = min(weight+item.Weight, least[at])
				least[at] = weight
			}
		}
	}
	return least
}

func fillable(least []int64, capacity int64) bool {
	return least[capacity%int64(len(least))] <= capacity
}

// frobeniusFamilies follow Aardal and Lenstra's "Hard equality constrained
// integer knapsacks": each weight is a small multiple of one large number and
// of another. The capacity is the Frobenius number, the largest that cannot be
// filled exactly, or the one after it.
func frobeniusFamilies() (list []family) {
	for _, types := range []int{5, 8, 10} {
		for _, above := range []int64{0, 1} {
			list = append(list, family{
				name: "frobenius-" + figure(float64(types)) + []string{"", "-plus-1"}[above], types: types, options: solver.Options{Exact: true},
				draw: func(g generator) ([]solver.Item, int64) {
					for {
						large, small := g.between(10_000, 20_000), g.between(1000, 1900)
						items := priced(g.uniform(2, 10), plus(0))
						for i := range items {
							items[i].Weight = items[i].Weight*large + g.between(-10, 10)*small
							items[i].Profit = items[i].Weight
						}
						if least := roundRobin(items); slices.Max(least) < math.MaxInt64 {
							return items, slices.Max(least) - int64(len(least)) + above
						}
					}
				},
			})
		}
	}
	return list
}
