package patterns

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
)

// The parts of a plan. Within this package a pattern's lots are in ascending order.
//
//nolint:revive // package bins describes each
type (
	Lot     = bins.Lot
	Pattern = bins.Pattern
	Batch   = bins.Batch
)

// A problem is in the form that the search takes. Pieces that no rule tells apart
// are one, the most pieces in a bin is one more size, and sizes that cannot bind
// are gone. The pieces are in descending order of length.
type problem struct {
	// A length is one positive number that stands for all of a piece's sizes: the
	// lengths in a bin never add up to more than its own.
	lengths []int64
	sizes   [][]int64
	demands []wide.Int
	profits []int64 // nil unless pieces may be left out
	kinds   []kind
	costs   []int64 // of the kinds
	// A tally is a sum over the bins of a plan, with a whole weight for each kind. The master
	// has a row for it, so that a branch or a rule can bound it. The first are the fleet:
	// the number of bins of each kind.
	tallies []span
	// Each piece has its sources among the caller's, and standsFor leads back, or to −1.
	sources   [][]int
	standsFor []int
	sharing
	// plain means that the lengths alone say what fits, as in cutting.
	plain bool
}

// A kind is a kind of bin. Max is never more than the number of pieces, limited or not.
type kind struct {
	bins.Kind
	Length int64
	draws  []Lot // what a bin adds to each tally, its own first
}

func newProblem(rules *bins.Rules) *problem {
	order := make([]int, 0, len(rules.Pieces))
	var total wide.Int
	for i, piece := range rules.Pieces {
		if piece.Quantity.Sign() > 0 {
			order, total = append(order, i), total.Add(piece.Quantity)
		}
	}
	p := new(problem)
	sizes := p.keepBindingSizes(rules, order)
	lengths := p.measure(rules, order, sizes, total)
	p.sources = alike(order, func(a, b int) int {
		if lengths[a] != lengths[b] {
			return cmp.Compare(lengths[b], lengths[a])
		} else if x, y := rules.Pieces[a].Profit, rules.Pieces[b].Profit; rules.Optional && x != y {
			return cmp.Compare(y, x)
		}
		return cmp.Or(slices.Compare(sizes[b], sizes[a]), rules.Compare(a, b))
	})
	n := len(p.sources)
	p.lengths, p.sizes, p.demands, p.standsFor = make([]int64, n), make([][]int64, n), make([]wide.Int, n), slices.Repeat([]int{-1}, len(sizes))
	for i, own := range p.sources {
		p.lengths[i], p.sizes[i] = lengths[own[0]], sizes[own[0]]
		for _, source := range own {
			p.demands[i], p.standsFor[source] = p.demands[i].Add(rules.Pieces[source].Quantity), i
		}
		if rules.Optional {
			p.profits = append(p.profits, rules.Pieces[own[0]].Profit)
		}
	}
	p.restrictBy(rules)
	for k := range p.kinds {
		s := &p.kinds[k]
		if s.Limited = s.Limited && s.Max.Less(total); !s.Limited {
			s.Max = total
		}
		if !slices.ContainsFunc(p.sizes, s.Holds) {
			s.Max, s.Limited = wide.Int{}, true
		}
		s.draws, p.tallies = []Lot{{Piece: k, Count: 1}}, append(p.tallies, span{high: s.Max, rationed: s.Limited})
	}
	return p
}

// alike sorts some pieces, and divides them into runs of equals, each in ascending order.
func alike(pieces []int, compare func(a, b int) int) (runs [][]int) {
	slices.SortFunc(pieces, compare)
	for first, next := 0, 1; first < len(pieces); next++ {
		if next == len(pieces) || compare(pieces[first], pieces[next]) != 0 {
			slices.Sort(pieces[first:next])
			runs, first = append(runs, pieces[first:next]), next
		}
	}
	return runs
}

// keepBindingSizes makes the kinds, and returns the sizes of the wanted pieces, each
// divided by its greatest common divisor. It keeps the weight, and drops a size that
// all the pieces together do not fill, or that never fills before the weight does.
func (p *problem) keepBindingSizes(rules *bins.Rules, wanted []int) (sizes [][]int64) {
	given := len(rules.Kinds[0].Capacities)
	column := func(sizes []int64, d int, pieces int64) int64 {
		if d == given {
			return pieces
		}
		return sizes[d]
	}
	var kept []int
	var units []int64
	for d := range given + int(min(rules.MaxPieces, 1)) {
		var total wide.Int
		var unit, most, per int64 = 0, 0, 1 // no piece has more than most/per of this size to its weight
		for _, i := range wanted {
			size, weight := column(rules.Pieces[i].Sizes, d, 1), rules.Pieces[i].Sizes[0]
			total, unit = total.Add(rules.Pieces[i].Quantity.Times(size)), wide.GCD64(unit, size)
			if !wide.ProductAtMost(size, per, most, weight, 0) {
				most, per = size, weight
			}
		}
		if d == 0 || slices.ContainsFunc(rules.Kinds, func(k bins.Kind) bool {
			capacity := column(k.Capacities, d, rules.MaxPieces)
			return wide.Of(capacity).Less(total) && (per == 0 || !wide.ProductAtMost(most, k.Capacities[0], capacity, per, 0))
		}) {
			kept, units = append(kept, d), append(units, max(unit, 1))
		}
	}
	all := make([]int64, 0, (len(wanted)+len(rules.Kinds))*len(kept))
	reduced := func(sizes []int64, pieces int64) []int64 {
		for at, d := range kept {
			all = append(all, column(sizes, d, pieces)/units[at])
		}
		return all[len(all)-len(kept):]
	}
	for _, k := range rules.Kinds {
		k.Capacities = reduced(k.Capacities, rules.MaxPieces)
		p.kinds, p.costs = append(p.kinds, kind{Kind: k}), append(p.costs, k.Cost)
	}
	sizes = make([][]int64, len(rules.Pieces))
	for _, i := range wanted {
		sizes[i] = reduced(rules.Pieces[i].Sizes, 1)
	}
	return sizes
}

// largest returns the largest capacity of each size.
func (p *problem) largest() []int64 {
	capacities := slices.Clone(p.kinds[0].Capacities)
	for _, k := range p.kinds {
		for d, capacity := range k.Capacities {
			capacities[d] = max(capacities[d], capacity)
		}
	}
	return capacities
}

// measure gives lengths to the kinds and to the wanted pieces. With several sizes a
// length is a surrogate that leans to the scarcest, plus 1 so that it is positive.
// A bin's length is then longer by the number of pieces that there are.
func (p *problem) measure(rules *bins.Rules, wanted []int, sizes [][]int64, total wide.Int) []int64 {
	largest := p.largest()
	lengthOf, spare := func(sizes []int64) int64 { return sizes[0] }, int64(0)
	positive := !slices.ContainsFunc(wanted, func(i int) bool { return sizes[i][0] == 0 })
	if p.plain = positive && len(largest) == 1; !p.plain && (!positive || total.BitLen() <= 32) {
		needs := make([]float64, len(largest))
		for _, i := range wanted {
			for d, size := range sizes[i] {
				needs[d] += float64(float64(rules.Pieces[i].Quantity.Int64()) * float64(size) / float64(largest[d]+1))
			}
		}
		for d, need := range needs {
			needs[d] = need * need * need * need
		}
		lengthOf, spare = newSurrogate(largest, needs).of, 1
	}
	lengths := make([]int64, len(sizes))
	for _, i := range wanted {
		lengths[i] = lengthOf(sizes[i]) + spare
	}
	for k := range p.kinds {
		p.kinds[k].Length = lengthOf(p.kinds[k].Capacities) + spare*total.Int64()
	}
	return lengths
}

// A surrogate adds several sizes up to one number, below 2^surrogateBits for a whole
// bin (Glover, 1965). It rounds only down, so whatever fits in every size fits in it.
type surrogate []struct {
	shift            int
	factor, capacity int64
}

const surrogateBits = 54

// newSurrogate gives each capacity a share of the sum in proportion to its weight.
func newSurrogate(capacities []int64, weights []float64) surrogate {
	s, sum := make(surrogate, len(capacities)), math.SmallestNonzeroFloat64
	for _, w := range weights {
		sum += w
	}
	for d, capacity := range capacities {
		s[d].shift, s[d].capacity = max(bits.Len64(uint64(capacity))-surrogateBits*2/3, 0), capacity
		if share := weights[d] / sum; share > 0 && share <= 1 {
			s[d].factor = int64(math.Ldexp(share, surrogateBits)) / max(capacity>>s[d].shift, 1)
		}
	}
	return s
}

func (s surrogate) of(sizes []int64) (sum int64) {
	for d, size := range sizes {
		sum += min(size, s[d].capacity) >> s[d].shift * s[d].factor
	}
	return sum
}

// countOf returns the copies of a piece in some lots.
func countOf(lots []Lot, piece int) int64 {
	if at, found := slices.BinarySearchFunc(lots, piece, func(l Lot, piece int) int { return l.Piece - piece }); found {
		return lots[at].Count
	}
	return 0
}

// weightOf returns the total of some lots that fit a bin, at a weight for each piece.
func weightOf(lots []Lot, weights []int64) (total int64) {
	for _, lot := range lots {
		total += lot.Count * weights[lot.Piece]
	}
	return total
}

func batchOf(pattern *Pattern, bins wide.Int) Batch { return Batch{Pattern: pattern, Bins: bins} }

// atMost returns the smaller of x and limit.
func atMost(x wide.Int, limit int64) int64 { return min(x.Int64(), limit) }
