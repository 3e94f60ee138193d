// Package binstest draws small problems of bins, and solves them by full enumeration.
// It shares no code with the searches or the check.
package binstest

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
)

// None is the cost of a problem with no plan.
const None = math.MaxInt64

// Cutting has up to six lengths of about a half to a fifth of a bar, which pack awkwardly.
func Cutting(r *rand.Rand) *bins.Problem { return sized(r, 1) }

func sized(r *rand.Rand, sizes int) *bins.Problem {
	p := &bins.Problem{Pieces: make([]bins.Piece, 1+r.IntN(6)), Kinds: make([]bins.Kind, 1+r.IntN(4))}
	for range sizes {
		unit, capacity := 1+r.Int64N(3)/2*99, 12+4*r.Int64N([]int64{5, 50, 1e5, 1e14}[r.IntN(4)])
		for i := range p.Pieces {
			p.Pieces[i].Sizes = append(p.Pieces[i].Sizes, unit*(1+capacity/8+r.Int64N(capacity/2)))
		}
		inSteps := r.IntN(2) == 0
		for k := range p.Kinds {
			own := capacity/2 + r.Int64N(capacity)
			if k == 0 {
				own = capacity
			} else if inSteps {
				own = capacity + capacity/4*(r.Int64N(5)-2)
			}
			p.Kinds[k].Capacities = append(p.Kinds[k].Capacities, unit*own)
		}
	}
	for i := range p.Pieces {
		p.Pieces[i].Quantity = wide.Of(r.Int64N(4))
	}
	byLength := r.IntN(2) == 0
	for k := range p.Kinds {
		kind := &p.Kinds[k]
		if kind.Cost = kind.Capacities[0]; !byLength {
			kind.Cost = r.Int64N(12)
		}
		if kind.Limited = r.IntN(2) == 0; kind.Limited {
			kind.Max = wide.Of(r.Int64N(5))
		}
	}
	return p
}

// Packing has every rule in some mix, with sizes of 0 and equal pieces.
func Packing(r *rand.Rand) *bins.Problem {
	p := sized(r, []int{1, 1, 2, 2, 3, 10}[r.IntN(6)])
	n, sometimes := len(p.Pieces), func() bool { return r.IntN(3) == 0 }
	families, zeros, equals := sometimes(), sometimes(), sometimes()
	for i := range p.Pieces {
		piece := &p.Pieces[i]
		for d := range piece.Sizes {
			if zeros && sometimes() {
				piece.Sizes[d] = 0
			}
		}
		if equals && sometimes() {
			piece.Sizes = p.Pieces[r.IntN(n)].Sizes
		}
		if families {
			piece.Family = r.IntN(3)
		}
	}
	if sometimes() {
		p.MaxPieces = 1 + r.Int64N(3)
	}
	for sometimes() {
		p.Groups = append(p.Groups, bins.Group{Pieces: r.Perm(n)[:1+r.IntN(n)], Max: (1 + r.Int64N(9)) / 3})
	}
	for range r.IntN(2*n) * r.IntN(2) {
		p.Excludes = append(p.Excludes, [2]int{r.IntN(n), r.IntN(n)})
	}
	return p
}

// MakeOptional gives the pieces profits near the costs of the bins.
func MakeOptional(r *rand.Rand, p *bins.Problem) {
	p.Optional = true
	for i := range p.Pieces {
		p.Pieces[i].Profit = r.Int64N(min(p.Kinds[0].Cost, 1e17) + 5)
	}
}

// Least returns the least cost. It tries every way to load the bin that holds the
// first piece left.
func Least(p *bins.Problem) int64 {
	type state struct{ wanted, drawn [8]int8 }
	known := map[state]int64{}
	plus := func(rest, cost int64) int64 {
		if rest == None {
			return None
		}
		return rest + cost
	}
	var least func(s state) int64
	var load func(s state, kind int, inside []int) int64
	load = func(s state, kind int, inside []int) int64 {
		piece := inside[len(inside)-1]
		if s.wanted[piece]--; s.wanted[piece] < 0 || !holds(p, &p.Kinds[kind], inside) {
			return None
		}
		best := least(s)
		for next := piece; next < len(p.Pieces); next++ {
			best = min(best, load(s, kind, append(inside, next)))
		}
		return best
	}
	least = func(s state) int64 {
		first := slices.IndexFunc(s.wanted[:], func(n int8) bool { return n > 0 })
		if best, ok := known[s]; ok || first < 0 {
			return best
		}
		best := int64(None)
		if next := s; p.Optional {
			next.wanted[first]--
			best = plus(least(next), p.Pieces[first].Profit)
		}
		for k, kind := range p.Kinds {
			next := s
			if kind.Limited {
				next.drawn[k]++
			}
			if int64(next.drawn[k]) <= kind.Max.Int64() {
				best = min(best, plus(load(next, k, []int{first}), kind.Cost))
			}
		}
		known[s] = best
		return best
	}
	var start state
	for i, piece := range p.Pieces {
		start.wanted[i] = int8(piece.Quantity.Int64())
	}
	return least(start)
}

// holds reports whether a bin may hold some copies, which are in ascending order.
func holds(p *bins.Problem, kind *bins.Kind, inside []int) bool {
	room := slices.Clone(kind.Capacities)
	for at, i := range inside {
		for d, size := range p.Pieces[i].Sizes {
			room[d] -= size
		}
		if family := p.Pieces[i].Family; family != p.Pieces[inside[0]].Family || kind.Family != 0 && kind.Family != family {
			return false
		}
		for _, j := range inside[:at] {
			if slices.Contains(p.Excludes, [2]int{i, j}) || slices.Contains(p.Excludes, [2]int{j, i}) {
				return false
			}
		}
	}
	for _, g := range p.Groups {
		left := g.Max
		for _, i := range inside {
			if slices.Contains(g.Pieces, i) {
				left--
			}
		}
		room = append(room, left)
	}
	return slices.Min(room) >= 0 && (p.MaxPieces == 0 || int64(len(inside)) <= p.MaxPieces)
}
