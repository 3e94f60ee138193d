// Package conflicts is the engine for a 0/1 knapsack in which pairs of items exclude
// each other: a branch and bound on bitsets, after Coniglio, Furini and San Segundo (2021).
//
// Put a price on weight. What can still be gained is then at most the price of the
// room, and the best reduced profit of items without a conflict. A solution has at most
// one item of a clique, so cliques whose worths add up to each item's reduced profit
// bound that. Cliques are laid until their worth would beat the incumbent, and only
// the items that they do not yet cover are branched on.
package conflicts

import (
	"math"
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/internal/words"
	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

const (
	name = "conflicts"
	// A node costs the square of the items, and these keep its sums within 64 bits.
	mostItems, longestProfit, longestWeight = 1 << 13, 32, 40
)

// Suits reports whether the engine can solve a model with rules, for these counts.
func Suits(md *model.Model, counts []model.Range) bool {
	for i, r := range counts {
		item := md.Items.At(i)
		if !r.Limited || r.Max.BitLen() > 1 || item.Profit.BitLen() > longestProfit || item.Weight.BitLen() > longestWeight {
			return false
		}
	}
	return md.Sense == model.AtMost && !md.Minimize && len(md.Limits) == 0 && len(md.Rules.Needs) == 0 && len(counts) <= mostItems
}

// A vertex is an item that may be taken or left.
type vertex struct {
	weight, profit int64
	item           int
}

type search struct {
	meter    *meter.Meter
	best     *portfolio.Incumbent
	vertices []vertex
	width    int       // of a set of vertices, in words
	rivals   words.Set // a row of words for each vertex
	shift    int       // a price is in units of 2^-shift

	taken  []model.Pick
	frames []frame
	// These serve one cover at a time.
	rests        []rest
	open, common words.Set
	clique       []int
	branches     []branch
}

// A frame is the memory of one depth.
type frame struct {
	candidates words.Set
	branches   []branch
}

// A branch is a vertex, and a bound on the gain of it with those before.
type branch struct {
	vertex int
	bound  int64
}

// A rest is the reduced profit that cliques have yet to cover, and how fast it falls
// with the price.
type rest struct{ profit, slope int64 }

// Solve raises the incumbent to the optimum.
func Solve(m *meter.Meter, md *model.Model, capacity wide.Int, counts []model.Range, best *portfolio.Incumbent) (err error) {
	defer m.ReleaseTo(m.Held())
	s := search{meter: m, best: best}
	room, profit, total := wide.Min(capacity, wide.Of(mostItems<<longestWeight)).Int64(), int64(0), int64(0)
	barred := make([]bool, len(counts))
	for _, pair := range md.Rules.Excludes {
		barred[pair[0]] = barred[pair[0]] || !counts[pair[1]].Min.IsZero()
		barred[pair[1]] = barred[pair[1]] || !counts[pair[0]].Min.IsZero()
	}
	for i, r := range counts {
		v := vertex{md.Items.At(i).Weight.Int64(), md.Items.At(i).Profit.Int64(), i}
		if !r.Min.IsZero() {
			if s.taken, room, profit = append(s.taken, model.Pick{Item: i, Count: r.Min}), room-v.weight, profit+v.profit; barred[i] || room < 0 {
				return nil
			}
		} else if !barred[i] && !r.Max.IsZero() && v.profit > 0 {
			s.vertices, total = append(s.vertices, v), total+v.profit
		}
	}
	s.shift = 60 - bits.Len64(uint64(total+1))
	price := s.order(room)
	if err := s.link(md); err != nil {
		return err
	}
	if best.Method = name; !best.Found {
		best.Profit = wide.Of(profit - 1)
	}
	for v := range s.vertices {
		s.frames[0].candidates.Flip(v)
	}
	return s.explore(0, room, profit, price)
}

// order puts the densest vertices last, where they are covered last and so taken
// first. It returns the price at which they fill the room.
func (s *search) order(room int64) (price int64) {
	slices.SortStableFunc(s.vertices, func(a, b vertex) int { return wide.Product(a.profit, b.weight).Cmp(wide.Product(b.profit, a.weight)) })
	for _, v := range slices.Backward(s.vertices) {
		if room -= v.weight; room < 0 {
			return v.profit << s.shift / v.weight
		}
	}
	return 0
}

// link makes the graph of conflicts.
func (s *search) link(md *model.Model) (err error) {
	n := len(s.vertices)
	s.width = n/64 + 1
	sets, err := meter.Make[uint64](s.meter, int64((2*n+3)*s.width))
	if err != nil {
		return err
	}
	next := func(rows int) (some words.Set) {
		some, sets = sets[:rows*s.width], sets[rows*s.width:]
		return some
	}
	s.rivals, s.open, s.common, s.rests, s.frames = next(n), next(1), next(1), make([]rest, n), make([]frame, n+1)
	for depth := range s.frames {
		s.frames[depth].candidates = next(1)
	}
	places := slices.Repeat([]int{-1}, md.Items.Len())
	for v := range s.vertices {
		places[s.vertices[v].item] = v
	}
	for _, pair := range md.Rules.Excludes {
		if u, v := places[pair[0]], places[pair[1]]; u >= 0 && v >= 0 && !s.rivalsOf(u).Has(v) {
			s.rivalsOf(u).Flip(v)
			s.rivalsOf(v).Flip(u)
		}
	}
	return s.meter.Spend(len(md.Rules.Excludes) + n*s.width)
}

// need returns the least profit that beats the incumbent.
func (s *search) need() int64 { return s.best.Profit.Int64() + 1 }

func (s *search) rivalsOf(v int) words.Set { return s.rivals[v*s.width:][:s.width] }

// explore tries each way to add a depth's candidates to what is taken.
func (s *search) explore(depth int, room, profit, price int64) (err error) {
	s.best.Offer(wide.Of(profit), s.taken)
	f := &s.frames[depth]
	if f.branches, err = meter.Reuse(s.meter, f.branches, len(s.vertices)-depth); err != nil {
		return err
	}
	bound, price := s.tighten(f, room, price, (s.need()-profit)<<s.shift, max(tries, rootTries>>depth))
	if err := s.meter.Spend(3 * len(s.vertices)); err != nil {
		return err
	}
	if depth == 0 {
		s.best.Bounded, s.best.Bound = true, wide.Max(s.best.Profit, wide.Of(profit+bound>>s.shift))
	}
	for _, b := range slices.Backward(f.branches) {
		if profit+b.bound>>s.shift < s.need() {
			break
		} else if !f.candidates.Has(b.vertex) {
			continue
		}
		v, child := s.vertices[b.vertex], s.frames[depth+1].candidates
		f.candidates.Flip(b.vertex)
		for i, rivals := range s.rivalsOf(b.vertex) {
			child[i] = f.candidates[i] &^ rivals
		}
		s.taken = append(s.taken, model.Pick{Item: v.item, Count: wide.Of(1)})
		if err := s.explore(depth+1, room-v.weight, profit+v.profit, price); err != nil {
			return err
		}
		s.taken = s.taken[:len(s.taken)-1]
	}
	return nil
}

// A node tries so many prices, and more near the root. Its first step is this part of
// its parent's price. The benchmark's suite of rules sets them.
const tries, rootTries, firstStep = 4, 16, 32

// tighten looks for the price of the least bound, and leaves its branches in the frame.
func (s *search) tighten(f *frame, room, price, goal int64, tries int) (least, best int64) {
	below, above, stride := int64(-1), int64(-1), price/firstStep+1
	for least = math.MaxInt64; tries > 0 && least >= goal; tries-- {
		price = max(min(price, 1<<61/max(room, 1)), 0)
		bound, slope := s.cover(f, room, price, goal)
		if bound < least {
			least, best, f.branches = bound, price, append(f.branches[:0], s.branches...)
		}
		if slope == 0 || price == 0 && slope > 0 {
			break
		}
		if slope < 0 {
			below, price = price, price+stride
		} else {
			above, price = price, price-stride
		}
		if stride = min(3*stride, 1<<60); below >= 0 && above >= 0 {
			price = (below + above) / 2
		}
	}
	// A vertex whose reduced profit is negative lowers the bound by that much.
	for v := range f.candidates.From(0) {
		if x := &s.vertices[v]; len(f.branches) > 0 && least+x.profit<<s.shift-best*x.weight < goal {
			f.candidates.Flip(v)
		}
	}
	return least, best
}

// cover drops the candidates that do not fit, and lays cliques over the others. It
// lists those that are covered only once the bound has reached the goal, and returns
// that bound, and how fast it rises with the price.
func (s *search) cover(f *frame, room, price, goal int64) (bound, slope int64) {
	s.branches, bound, slope = s.branches[:0], price*room, room
	clear(s.open)
	for v := range f.candidates.From(0) {
		if x := &s.vertices[v]; x.weight > room {
			f.candidates.Flip(v)
		} else if s.rests[v] = (rest{x.profit<<s.shift - price*x.weight, x.weight}); s.rests[v].profit > 0 {
			s.open.Flip(v)
		} else if bound >= goal {
			s.branches = append(s.branches, branch{v, bound})
		}
	}
	for first := 0; first < s.width; {
		if s.open[first] == 0 {
			first++
			continue
		}
		copy(s.common[first:], s.open[first:])
		worth := rest{profit: math.MaxInt64}
		s.clique = s.clique[:0]
		for i := first; i < s.width; {
			if s.common[i] == 0 {
				i++
				continue
			}
			v := i<<6 + bits.TrailingZeros64(s.common[i])
			if s.clique = append(s.clique, v); s.rests[v].profit < worth.profit {
				worth = s.rests[v]
			}
			for k, rivals := range s.rivalsOf(v)[i:] {
				s.common[i+k] &= rivals
			}
		}
		bound, slope = bound+worth.profit, slope-worth.slope
		for _, v := range s.clique {
			r := &s.rests[v]
			if r.profit, r.slope = r.profit-worth.profit, r.slope-worth.slope; r.profit > 0 {
				continue
			}
			if s.open.Flip(v); bound >= goal {
				s.branches = append(s.branches, branch{v, bound})
			}
		}
	}
	return bound, slope
}
