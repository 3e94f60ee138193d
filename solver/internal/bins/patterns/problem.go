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
	tallies []tally
	sources [][]int // for each piece, the caller's pieces that it stands for
	sharing
	// plain means that the lengths alone say what fits, as in cutting.
	plain bool
}

// A kind is a kind of bin. Max is never more than the number of pieces, limited or not.
type kind struct {
	bins.Kind
	Length int64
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
	groupsOf := bindingGroups(rules)
	p.sources = alike(order, lengths, func(a, b int) int {
		x, y := &rules.Pieces[a], &rules.Pieces[b]
		if rules.Optional && x.Profit != y.Profit {
			return cmp.Compare(y.Profit, x.Profit)
		}
		return cmp.Or(slices.Compare(sizes[b], sizes[a]), cmp.Compare(x.Family, y.Family),
			slices.Compare(groupsOf[a], groupsOf[b]), slices.Compare(rules.Foes[a], rules.Foes[b]))
	})
	n := len(p.sources)
	p.lengths, p.sizes, p.demands = make([]int64, n), make([][]int64, n), make([]wide.Int, n)
	for i, own := range p.sources {
		p.lengths[i], p.sizes[i] = lengths[own[0]], sizes[own[0]]
		for _, source := range own {
			p.demands[i] = p.demands[i].Add(rules.Pieces[source].Quantity)
		}
		if rules.Optional {
			p.profits = append(p.profits, rules.Pieces[own[0]].Profit)
		}
	}
	p.sharing = newSharing(rules, p.sources, groupsOf)
	p.plain = p.plain && !p.restricted
	for k := range p.kinds {
		s := &p.kinds[k]
		if s.Limited = s.Limited && s.Max.Less(total); !s.Limited {
			s.Max = total
		}
		if !slices.ContainsFunc(p.sizes, s.holds) {
			s.Max, s.Limited = wide.Int{}, true
		}
	}
	return p
}

// alike sorts some pieces, longest first, and divides them into runs of equals.
func alike(pieces []int, lengths []int64, compare func(a, b int) int) (runs [][]int) {
	type key struct {
		length int64
		piece  int
	}
	keys := make([]key, len(pieces))
	for at, i := range pieces {
		keys[at] = key{lengths[i], i}
	}
	slices.SortFunc(keys, func(a, b key) int { return cmp.Compare(b.length, a.length) })
	for start, end := 0, 0; start < len(keys); start = end {
		for ; end < len(keys) && keys[end].length == keys[start].length; end++ {
			pieces[end] = keys[end].piece
		}
		own := pieces[start:end]
		slices.Sort(own) // which is the whole order if they are all alike, as they often are
		slices.SortFunc(own, func(a, b int) int { return cmp.Or(compare(a, b), a-b) })
		for first, next := 0, 1; first < len(own); next++ {
			if next == len(own) || compare(own[first], own[next]) != 0 {
				runs, first = append(runs, own[first:next]), next
			}
		}
	}
	return runs
}

func (k *kind) holds(sizes []int64) bool {
	for d, size := range sizes {
		if size > k.Capacities[d] {
			return false
		}
	}
	return true
}

// keepBindingSizes makes the kinds, and returns the sizes of the wanted pieces, each
// divided by its greatest common divisor. It keeps the weight, and drops a size that
// all the pieces together do not fill, or that never fills before the weight does.
func (p *problem) keepBindingSizes(rules *bins.Rules, wanted []int) (sizes [][]int64) {
	given := len(rules.Kinds[0].Capacities)
	sizeOf := func(i, d int) int64 {
		if d == given {
			return 1
		}
		return rules.Pieces[i].Sizes[d]
	}
	capacityOf := func(k *bins.Kind, d int) int64 {
		if d == given {
			return rules.MaxPieces
		}
		return k.Capacities[d]
	}
	var kept []int
	var units []int64
	for d := range given + int(min(rules.MaxPieces, 1)) {
		var total wide.Int
		var unit, most, per int64 = 0, 0, 1 // no piece has more than most/per of this size to its weight
		for _, i := range wanted {
			size := sizeOf(i, d)
			total, unit = total.Add(rules.Pieces[i].Quantity.Times(size)), wide.GCD64(unit, size)
			if !productAtMost(size, per, most, sizeOf(i, 0)) {
				most, per = size, sizeOf(i, 0)
			}
		}
		if d == 0 || slices.ContainsFunc(rules.Kinds, func(k bins.Kind) bool {
			return wide.Of(capacityOf(&k, d)).Less(total) && (per == 0 || !productAtMost(most, k.Capacities[0], capacityOf(&k, d), per))
		}) {
			kept, units = append(kept, d), append(units, max(unit, 1))
		}
	}
	for _, k := range rules.Kinds {
		capacities := make([]int64, len(kept))
		for at, d := range kept {
			capacities[at] = capacityOf(&k, d) / units[at]
		}
		k.Capacities = capacities
		p.kinds = append(p.kinds, kind{Kind: k})
	}
	sizes, all := make([][]int64, len(rules.Pieces)), make([]int64, 0, len(wanted)*len(kept))
	for _, i := range wanted {
		for at, d := range kept {
			all = append(all, sizeOf(i, d)/units[at])
		}
		sizes[i] = all[len(all)-len(kept):]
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

// contains reports whether a pattern has all these lots, in the same kind of bin.
func contains(p *Pattern, kind int, lots []Lot) bool {
	if kind != p.Kind {
		return false
	}
	own := p.Lots
	for _, lot := range lots {
		for len(own) > 0 && own[0].Piece < lot.Piece {
			own = own[1:]
		}
		if len(own) == 0 || own[0].Piece != lot.Piece || own[0].Count < lot.Count {
			return false
		}
	}
	return true
}

// outranks reports whether each copy in the lots has a piece of its own in the
// pattern that is at least as long, in the same kind of bin.
func outranks(p *Pattern, kind int, lots []Lot) bool {
	if kind != p.Kind {
		return false
	}
	own, spare := p.Lots, int64(0)
	for _, lot := range lots {
		for ; len(own) > 0 && own[0].Piece <= lot.Piece; own = own[1:] {
			spare += own[0].Count
		}
		if spare -= lot.Count; spare < 0 {
			return false
		}
	}
	return true
}

// tidy returns a copy of some lots in ascending order, with one for each piece.
func tidy(lots []Lot) []Lot {
	sorted := slices.Clone(lots)
	slices.SortFunc(sorted, func(a, b Lot) int { return a.Piece - b.Piece })
	joined := sorted[:0]
	for _, lot := range sorted {
		if last := len(joined) - 1; last >= 0 && joined[last].Piece == lot.Piece {
			joined[last].Count += lot.Count
		} else {
			joined = append(joined, lot)
		}
	}
	return joined
}

// lengthOf returns the total length of some lots.
func (p *problem) lengthOf(lots []Lot) (length int64) {
	for _, lot := range lots {
		length += lot.Count * p.lengths[lot.Piece]
	}
	return length
}

func batchOf(pattern *Pattern, bins wide.Int) Batch { return Batch{Pattern: pattern, Bins: bins} }

// atMost returns the smaller of x and limit.
func atMost(x wide.Int, limit int64) int64 { return min(x.Int64(), limit) }
