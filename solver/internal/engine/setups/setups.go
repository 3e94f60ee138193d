// Package setups is the engine for one limit where items need gates: the knapsack
// with set-ups (Furini, Monaci and Traversi, 2018), for gates nested to any depth.
//
// Put a price on weight. Each tree of gates then has a best choice by itself, and
// those add up to a bound. Any other choice loses something against that bound, and so
// does unused capacity. A good solution loses little, so few trees can change and
// few counts can move, however large the capacity is. A dynamic program lists those
// changes, under a threshold on their loss that rises until a solution is within it.
package setups

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Forest is the items of a model, each under one gate that it needs. It knows
// nothing of the model's other rules and limits, and so relaxes the model.
type Forest struct {
	meter *meter.Meter
	model *model.Model
	nodes []node
	root  node // a gate that is always open
}

// A node is an item. In a cover its weight is negated, so that less is always better.
type node struct {
	item int
	totals
	low, high wide.Int
	parent    *node
	children  []*node
	height    int

	// margin is what a piece gains at the price, with the best of its children.
	margin wide.Int
	// firmness is the least that a change in this tree loses.
	firmness wide.Int
	// Within a threshold, the count runs from and to, and the tree weighs within reach.
	from, to wide.Int
	reach    span
}

type totals struct{ weight, profit wide.Int }

func (t totals) add(u totals) totals { return totals{t.weight.Add(u.weight), t.profit.Add(u.profit)} }

func (t totals) times(count wide.Int) totals { return totals{t.weight.Mul(count), t.profit.Mul(count)} }

// A price is a fraction: so much profit for so much weight.
type price totals

// of returns the profit less the price of the weight, times the denominator.
func (y price) of(t totals) wide.Int { return t.profit.Mul(y.weight).Sub(t.weight.Mul(y.profit)) }

// tallest bounds the recursion.
const tallest = 1 << 12

// New arranges the items of a model with rules.
func New(m *meter.Meter, md *model.Model) (f *Forest, err error) {
	f = &Forest{meter: m, model: md, root: node{item: -1, low: wide.Of(1), high: wide.Of(1)}}
	if f.nodes, err = meter.Make[node](m, int64(md.Items.Len())); err != nil {
		return nil, err
	}
	for i, pair := range md.Rules.Needs {
		f.nodes[pair[0]].hang(&f.nodes[pair[1]])
		if err := m.Glance(i); err != nil {
			return nil, err
		}
	}
	for i := range f.nodes {
		n, item := &f.nodes[i], md.Items.At(i)
		if n.item, n.totals = i, (totals{f.signed(item.Weight), md.Gain(item.Profit)}); n.parent == nil {
			n.parent = &f.root
		}
		n.parent.children = append(n.parent.children, n)
	}
	return f, m.Spend(model.WideWork * (len(f.nodes) + len(md.Rules.Needs)))
}

// hang puts n under a gate, unless it has one, or that makes a circle or too tall a tree.
func (n *node) hang(gate *node) {
	for above, height := gate, n.height; above != nil; above, height = above.parent, height+1 {
		if n.parent != nil || above == n || height == tallest {
			return
		}
	}
	for n.parent = gate; n.parent != nil; n = n.parent {
		n.parent.height = max(n.parent.height, n.height+1)
	}
}

func (f *Forest) signed(weight wide.Int) wide.Int {
	if f.model.Sense == model.AtLeast {
		return weight.Neg()
	}
	return weight
}

// A Fallback solves the model by other means, within ranges that it may keep.
type Fallback func(counts []model.Range) (model.Answer, error)

// Solve answers one capacity, for counts that all have a maximum. Beside an error,
// the answer may have a bound.
func (f *Forest) Solve(capacity wide.Int, counts func(item int) model.Range, fallback Fallback) (a model.Answer, err error) {
	defer f.meter.ReleaseTo(f.meter.Held())
	s := search{meter: f.meter, capacity: f.signed(capacity), exact: f.model.Sense == model.Exactly}
	if !f.root.enclose(counts) {
		return a, nil
	}
	light, heavy := f.root.best(price{profit: wide.Of(1)}), f.root.best(price{weight: wide.Of(1)})
	if s.exact {
		heavy = f.root.best(price{profit: wide.Of(-1)})
	}
	// The lightest choice is no floor, since the fallback keeps rules that it may break.
	worst := f.root.best(price{weight: wide.Of(-1)}).profit
	if s.capacity.Less(light.weight) || s.exact && heavy.weight.Less(s.capacity) {
		return a, nil
	}
	if s.price, err = f.price(s.capacity, light, heavy); err != nil {
		return a, err
	}
	ceiling := s.price.of(f.root.best(s.price)).Add(s.price.profit.Mul(s.capacity))
	if err := f.root.order(f.meter); err != nil {
		return a, err
	}
	a.Method, a.Bounded = "set-ups", true
	// The first threshold lets a few trees change.
	var threshold wide.Int
	if trees := f.root.children; len(trees) > 0 {
		threshold = trees[max(len(trees)-firstTrees, 0)].firmness
	}
	for need := ceiling.Div(s.price.weight).Plus(1); worst.Less(need) && s.err == nil; {
		a.Bound = f.model.Gain(need.Plus(-1))
		need = wide.Max(wide.Min(ceiling.Sub(threshold).CeilDiv(s.price.weight), need.Plus(-1)), worst)
		threshold = ceiling.Sub(need.Mul(s.price.weight))
		var best model.Answer
		// Two long counts that tie have too many sums to list. The engines without rules know
		// what to do with them, and few gates are left to branch on.
		if long := f.root.narrow(threshold); long > 1 || max(f.root.reach.low.BitLen(), f.root.reach.high.BitLen()) > longest {
			best, s.err = fallback(f.root.ranges(slices.Repeat([]model.Range{{Limited: true}}, len(f.nodes))))
		} else {
			best.Picks, best.Found = s.run(&f.root, threshold)
		}
		if weight, profit := f.model.Items.Totals(best.Picks); best.Found && s.err == nil && !f.model.Gain(profit).Less(need) {
			return model.Answer{Found: true, Picks: best.Picks, Weight: weight, Profit: profit, Bounded: true, Bound: profit, Method: a.Method}, nil
		}
		// The lists grow far faster than the threshold, so it rises slowly once they are long.
		if len(s.links) < shortLists*(1+len(s.picks)) {
			threshold = threshold.Times(2)
		} else {
			threshold = threshold.Add(threshold.Rsh(2))
		}
	}
	return a, s.err
}

// The benchmark's suite of rules sets these.
const firstTrees, shortLists, longCount = 3, 4, 1 << 12

// price returns the price of the least bound, from two choices that lie on either side
// of the capacity. The best choice at the slope between them replaces one, until it is
// no better than they are. This is Newton's method on a piecewise linear function.
func (f *Forest) price(capacity wide.Int, light, heavy totals) (price, error) {
	if f.model.Sense != model.Exactly && !capacity.Less(heavy.weight) || light.weight.Cmp(heavy.weight) == 0 {
		return price{weight: wide.Of(1)}, nil
	}
	for {
		y := price{heavy.weight.Sub(light.weight), heavy.profit.Sub(light.profit)}
		best := f.root.best(y)
		if err := f.meter.Spend(model.WideWork * len(f.nodes)); err != nil || !y.of(light).Less(y.of(best)) || best.weight.Cmp(capacity) == 0 {
			return y, err
		} else if best.weight.Less(capacity) {
			light = best
		} else {
			heavy = best
		}
	}
}

// enclose sets the counts of a tree, opens the gates that must be, and reports
// whether they can be.
func (n *node) enclose(counts func(item int) model.Range) bool {
	for _, child := range n.children {
		r := counts(child.item)
		if child.low, child.high = r.Min, r.Max; !child.enclose(counts) {
			return false
		} else if !child.low.IsZero() {
			n.low = wide.Of(1)
		}
	}
	return !n.high.Less(n.low)
}

// best sets the margins of a tree, and returns the totals of its best choice.
func (n *node) best(y price) totals {
	piece := n.totals
	for _, child := range n.children {
		piece = piece.add(child.best(y))
	}
	if n.margin = y.of(piece); n.margin.Sign() > 0 {
		return piece.times(n.high)
	} else if n.low.IsZero() {
		return totals{}
	}
	return piece.times(n.low)
}

// order puts the firmest trees first, so that the lists stay short for longest. The
// count that can move furthest comes last, where the capacity decides it.
func (n *node) order(m *meter.Meter) error {
	n.firmness = n.margin.Abs()
	for _, child := range n.children {
		if err := child.order(m); err != nil {
			return err
		} else if n.margin.Sign() >= 0 || !n.low.IsZero() {
			n.firmness = wide.Min(n.firmness, child.firmness)
		}
	}
	return meter.Sort(m, n.children, func(a, b *node) int { return b.firmness.Cmp(a.firmness) })
}
