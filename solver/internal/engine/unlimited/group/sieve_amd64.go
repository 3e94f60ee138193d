//go:build !purego

package group

import (
	"golang.org/x/sys/cpu"

	"github.com/ukpb/ukpb/solver/internal/base/model"
)

// siftFast is sift of a whole block with AVX2, which multiplies 32 bits by 32. It
// reports false unless the numbers are short.
func (sc *Scan) siftFast(s *Sieve, items []model.Item, best model.Item, shift int) (passed uint64, ok bool) {
	if !cpu.X86.HasAVX2 || len(items) < model.BlockSize || !sc.short {
		return 0, false
	}
	// A weight times turn is its residue as a part of m, in fixed point, or up to
	// 2⁻³³ more.
	turn := sc.reciprocal + 1
	if sc.Cover {
		turn = -sc.reciprocal
	}
	return siftAVX2(&items[0], s, best.Weight, best.Profit, sc.Target, turn, shift), true
}

//go:noescape
func siftAVX2(block *model.Item, s *Sieve, modulus, bestProfit, target int64, turn uint64, shift int) uint64
