// Package yardstick holds the plain method that benchmarks measure joins and
// regrets against. The solver itself seldom builds a full table of residues.
package yardstick

import (
	"math/big"
	"slices"

	"github.com/ukpb/ukpb/solver"
)

// ResidueTable returns the least loss of each residue modulo the densest
// weight, by round robin. The numbers must be positive and below 2²⁰.
func ResidueTable(items []solver.Item) []int64 {
	base := slices.MaxFunc(items, func(a, b solver.Item) int { return int(a.Profit*b.Weight - b.Profit*a.Weight) })
	losses := slices.Repeat([]int64{1 << 60}, int(base.Weight))
	losses[0] = 0
	for _, item := range items {
		step, loss := item.Weight%base.Weight, base.Profit*item.Weight-item.Profit*base.Weight
		if losses[step] <= loss {
			continue
		}
		cycles := new(big.Int).GCD(nil, nil, big.NewInt(step), big.NewInt(base.Weight)).Int64()
		for at := range cycles {
			for range 2 * base.Weight / cycles {
				next := at + step
				if next >= base.Weight {
					next -= base.Weight
				}
				losses[next], at = min(losses[next], losses[at]+loss), next
			}
		}
	}
	return losses
}
