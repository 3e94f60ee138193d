// Package sums solves subset sum by Bellman's recursion with a bit for each sum,
// so that one instruction serves 64 of them or more.
//
// A bit cannot say how its sum was reached. So the subset is found as in
// Hirschberg's alignment: take the sums of each half of the weights, find two
// that make up the whole, and do the same within each half. The halves' sums add
// up to the whole, so each level costs half as much as the one above, and two
// sets of bits are all the memory.
package sums

import (
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/engine/limited/vector"
)

// A Problem asks for the subset of the greatest sum up to Room.
type Problem struct {
	// Weights are positive, and best ascending. Their total must fit an int64.
	Weights []int64
	Room    int64
	// Step is no less than the distance between any two neighbouring sums. The
	// greatest weight will do.
	Step int64
}

// wordsPerWork is how many words a unit of the meter's work shifts.
const wordsPerWork = 16

// span returns the greatest sum that is needed. Where most of the weight fits,
// it is cheaper to seek the least that must be left out, which is the excess or more.
func (p *Problem) span() (most, excess int64) {
	for _, weight := range p.Weights {
		excess += weight
	}
	if excess -= p.Room; excess <= 0 {
		return 0, 0
	}
	return min(p.Room, excess+p.Step), excess
}

// Work estimates that of Solve, in the meter's units.
func (p *Problem) Work() int64 {
	most, _ := p.span()
	return min(most/64/wordsPerWork+1, 1<<30) * 2 * int64(len(p.Weights))
}

// Solve tells for each weight whether an optimum takes it.
func (p *Problem) Solve(m *meter.Meter) (taken []bool, err error) {
	most, excess := p.span()
	if taken, err = meter.Make[bool](m, int64(len(p.Weights))); err != nil {
		return nil, err
	}
	defer m.ReleaseTo(m.Held())
	s := solver{meter: m}
	for i := range s.sets {
		if s.sets[i], err = meter.Make[uint64](m, most/64+3); err != nil {
			return nil, err
		}
	}
	all := s.sets[0]
	if err := s.reach(all, p.Weights, most); err != nil {
		return nil, err
	}
	var sum int64
	inverse := most < p.Room || excess == 0
	if inverse {
		sum = all.next(excess, +1)
	} else {
		sum = all.next(most, -1)
	}
	err = s.choose(p.Weights, taken, sum)
	for i := range taken {
		taken[i] = taken[i] != inverse
	}
	return taken, err
}

// A set has a bit for each sum. Its first word stands for the sums below 0.
type set []uint64

// from returns the 64 bits from a sum on, which is at least −63.
func (s set) from(sum int64) uint64 {
	i, shift := sum>>6+1, sum&63
	return s[i]>>shift | s[i+1]<<(64-shift)
}

// next returns the first sum of the set from one on, in the given direction.
// There must be one.
func (s set) next(sum, direction int64) int64 {
	for s.from(sum)&1 == 0 {
		if s[sum>>6+1] == 0 { // go to this word's last bit
			sum = sum&^63 + 63*max(direction, 0)
		}
		sum += direction
	}
	return sum
}

type solver struct {
	meter *meter.Meter
	sets  [2]set
}

// reach fills a set with the weights' sums, at least as far as most.
func (s *solver) reach(sums set, weights []int64, most int64) error {
	const batch = 1 << 16
	for words := range slices.Chunk(sums[:most/64+3], batch) {
		clear(words)
		if err := s.meter.Spend(len(words) / wordsPerWork); err != nil {
			return err
		}
	}
	sums[1] = 1
	var total int64
	for _, weight := range weights {
		total = min(total+weight, most)
		behind := weight / 64
		for end := total/64 + 2; end > behind+1; end -= batch {
			start := max(end-batch, behind+1)
			vector.OrShifted(sums[start:end], sums[start-behind-1:], uint(weight%64))
			if err := s.meter.Spend(1 + int(end-start)/wordsPerWork); err != nil {
				return err
			}
		}
	}
	return nil
}

// choose marks a subset of the given sum, which must be one of the weights'.
func (s *solver) choose(weights []int64, taken []bool, sum int64) error {
	if sum == 0 {
		return nil
	}
	if len(weights) == 1 {
		taken[0] = true
		return nil
	}
	half, left, right := len(weights)/2, s.sets[0], s.sets[1]
	if err := s.reach(left, weights[:half], sum); err != nil {
		return err
	}
	if err := s.reach(right, weights[half:], sum); err != nil {
		return err
	}
	var part int64
	for ; ; part += 64 {
		if both := left.from(part) & bits.Reverse64(right.from(sum-part-63)); both != 0 {
			part += int64(bits.TrailingZeros64(both))
			break
		}
		if err := s.meter.Tick(int(part / 64 % meter.Batch)); err != nil {
			return err
		}
	}
	if err := s.choose(weights[:half], taken[:half], part); err != nil {
		return err
	}
	return s.choose(weights[half:], taken[half:], sum-part)
}
