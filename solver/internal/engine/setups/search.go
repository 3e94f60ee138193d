package setups

import (
	"cmp"
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A search finds the best solution that loses no more than a threshold. It keeps
// lists of partial solutions by weight, as Nemhauser and Ullmann (1969) do.
type search struct {
	meter    *meter.Meter
	capacity wide.Int
	exact    bool
	price    price
	// Losses are in units of 2^shift, rounded down, which can only keep more states.
	shift     int
	threshold int64

	picks []model.Pick
	links []link
	spare [][]state
	err   error
}

// A state is a partial solution, or a move that is added to one.
type state struct {
	weight, loss int64
	profit       wide.Int
	link         int
}

// longest is the most bits of a weight or a loss, so that a few add up within 64.
const longest = 60

// A link adds one of the picks to an earlier link. The first stands for none.
type link struct{ previous, pick int }

// A span is the least and the most weight of something.
type span struct{ low, high wide.Int }

func (s span) add(t span) span { return span{s.low.Add(t.low), s.high.Add(t.high)} }

func (s span) sub(t span) span { return span{s.low.Sub(t.low), s.high.Sub(t.high)} }

func between(a, b wide.Int) span { return span{wide.Min(a, b), wide.Max(a, b)} }

func (s *search) run(root *node, threshold wide.Int) (picks []model.Pick, found bool) {
	s.shift = max(threshold.BitLen()-longest, 0)
	s.threshold = threshold.Rsh(s.shift).Int64()
	s.picks, s.links = s.picks[:0], append(s.links[:0], link{})
	list := s.children(s.merge([]state{{}}, nil, state{}, root.reach), root, span{})
	if len(list) == 0 || s.err != nil {
		return nil, false
	}
	for at := list[len(list)-1].link; at != 0; at = s.links[at].previous {
		picks = append(picks, s.picks[s.links[at].pick])
	}
	return model.Tidy(picks), true
}

// narrow keeps the counts that lose no more than the threshold by themselves. It
// returns how many are still long.
func (n *node) narrow(threshold wide.Int) (long int) {
	moves, each := n.high.Sub(n.low), n.margin.Abs()
	if threshold.Less(each) {
		moves = wide.Int{}
	} else if threshold.Less(each.Mul(moves)) {
		moves = threshold.Div(each)
	}
	if n.from, n.to = n.low, n.low.Add(moves); n.margin.Sign() > 0 {
		n.from, n.to = n.high.Sub(moves), n.high
	}
	if n.reach = between(n.weight.Mul(n.from), n.weight.Mul(n.to)); n.children == nil || n.to.IsZero() {
		return int(min(moves.Int64()/longCount, 1))
	}
	n.reach = span{n.weight, n.weight}
	for _, child := range n.children {
		long += child.narrow(threshold.Sub(n.opening()))
		n.reach = n.reach.add(child.reach)
	}
	if n.from.IsZero() {
		n.reach = span{wide.Min(n.reach.low, wide.Int{}), wide.Max(n.reach.high, wide.Int{})}
	}
	return long
}

// ranges sets the narrowed counts under a gate that may be open. Those under one that
// may also stay closed can be 0.
func (n *node) ranges(counts []model.Range) []model.Range {
	for _, child := range n.children {
		if counts[child.item].Max = child.to; n.item < 0 || !counts[n.item].Min.IsZero() {
			counts[child.item].Min = child.from
		}
		if !child.to.IsZero() {
			child.ranges(counts)
		}
	}
	return counts
}

// opening returns what it loses to open a gate.
func (n *node) opening() wide.Int {
	if n.low.IsZero() && n.margin.Sign() < 0 {
		return n.margin.Neg()
	}
	return wide.Int{}
}

// children extends a list, which it uses up, by the trees under an open gate. The
// items after those can weigh the rest.
func (s *search) children(list []state, gate *node, rest span) []state {
	for _, n := range gate.children {
		rest = rest.add(n.reach)
	}
	for _, n := range gate.children {
		if rest = rest.sub(n.reach); len(list) == 0 || n.to.IsZero() {
			continue
		} else if n.children == nil {
			list = s.counts(list, n, rest)
			continue
		}
		opened := s.children(s.merge(nil, list, s.move(n, wide.Of(1), n.opening()), rest.add(n.reach).sub(span{n.weight, n.weight})), n, rest)
		closed := list[:0]
		if n.from.IsZero() {
			closed = list
		}
		list = s.merge(opened, closed, state{loss: wide.Max(n.margin, wide.Int{}).Rsh(s.shift).Int64()}, rest)
		s.spare = append(s.spare, opened, closed)
	}
	return list
}

// counts extends a list by an item that is no gate. It takes the count that the price
// favours, and then may move by half of what is left, again and again.
func (s *search) counts(list []state, n *node, rest span) []state {
	count, left, sign := n.from, n.to.Sub(n.from), int64(1)
	if n.margin.Sign() > 0 {
		count, sign = n.to, -1
	}
	for stay, move := []state(nil), s.move(n, count, wide.Int{}); ; {
		extended := s.merge(stay, list, move, rest.add(between(wide.Int{}, n.weight.Mul(left).Times(sign))))
		if s.spare, list = append(s.spare, list), extended; left.IsZero() {
			return list
		}
		count, left = left.Sub(left.Rsh(1)), left.Rsh(1)
		stay, move = list, s.move(n, count.Times(sign), n.margin.Abs().Mul(count))
	}
}

// move returns the taking of some pieces. Its link is the number of the pick, from 1.
func (s *search) move(n *node, count, loss wide.Int) state {
	s.picks = append(s.picks, model.Pick{Item: n.item, Count: count})
	return state{n.weight.Mul(count).Int64(), loss.Rsh(s.shift).Int64(), n.profit.Mul(count), len(s.picks)}
}

// merge returns the states that stay and those that make a move, lightest first. It
// drops a state if one that is no heavier has as much profit, or if no weight that
// can follow brings it to the capacity within the threshold.
func (s *search) merge(stay, moving []state, move state, rest span) (list []state) {
	if last := len(s.spare) - 1; last >= 0 {
		list, s.spare = s.spare[last], s.spare[:last]
	}
	if s.err == nil {
		list, s.err = meter.Grow(s.meter, list[:0], len(stay)+len(moving))
	}
	if s.err == nil {
		s.links, s.err = meter.Grow(s.meter, s.links, len(moving))
	}
	if s.err = cmp.Or(s.err, s.meter.Spend(2*model.WideWork+4*(len(stay)+len(moving)))); s.err != nil {
		return nil
	}
	heaviest, enough := s.capacity.Sub(rest.low).Int64(), wide.Min(s.capacity.Sub(rest.high), wide.Of(2<<longest)).Int64()
	lightest, rate := enough, int64(0)
	if !s.exact {
		if lightest, rate = math.MinInt64, s.price.profit.Rsh(s.shift).Int64(); rate > 0 {
			lightest = enough - s.threshold/rate
		}
	}
	for len(stay)+len(moving) > 0 {
		var next state
		moves := len(stay) == 0 || len(moving) > 0 && moving[0].weight+move.weight < stay[0].weight
		if moves {
			next, moving = moving[0], moving[1:]
			next.weight, next.loss = next.weight+move.weight, next.loss+move.loss
		} else {
			next, stay = stay[0], stay[1:]
		}
		if next.weight > heaviest {
			break
		}
		if next.weight < lightest || next.loss+rate*max(enough-next.weight, 0) > s.threshold {
			continue
		} else if moves {
			next.profit = next.profit.Add(move.profit)
		}
		if last := len(list) - 1; last >= 0 {
			tied := list[last].weight == next.weight
			if (tied || !s.exact) && !list[last].profit.Less(next.profit) {
				continue
			} else if tied {
				list = list[:last]
			}
		}
		if moves && move.link != 0 {
			s.links, next.link = append(s.links, link{next.link, move.link - 1}), len(s.links)
		}
		list = append(list, next)
	}
	return list
}
