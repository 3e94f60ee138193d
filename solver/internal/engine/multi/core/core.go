// Package core cuts a large model down to the few items that are in doubt (Balas and
// Zemel, 1980; Puchinger, Raidl and Pferschy, 2010).
//
// [Prices] on the limits give each item a reduced cost. A [Core] has the items of least
// cost, and holds the others at the counts of some centre. A solution that differs
// outside the core costs at least the cheapest item there. So once the core's optimum
// leaves less than that to spend, it is the model's.
//
// All of this, and the [Greedy] solution, reads the model as an [ip.Source], and so
// takes little memory.
package core

import (
	"cmp"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Core is the model of some items, with what the others leave of each limit.
type Core struct {
	Model    *model.Model
	Capacity wide.Int
	// Profit is that of the others.
	Profit wide.Int

	prices  *Prices
	items   []int // ascending
	held    []model.Pick
	outside wide.Int // the least cost of a change to the others, or -1 if there are none
}

// Core takes up to so many of the cheapest items from each side of the centre. It leaves
// out those that no solution with the least gain, if that is given, can change.
func (p *Prices) Core(size int, least *wide.Int) (*Core, error) {
	c := &Core{prices: p, outside: wide.Of(-1)}
	for _, order := range p.sides {
		for rank, j := range order {
			if rank >= size && c.outside.Sign() >= 0 && p.buckets[j]%buckets > p.bucketOf(c.outside) {
				break // all the rest cost more than that
			}
			column := p.Column(int(j))
			if cost := column.LeastCost(p.Reduced(column), p.above.At(int(j))); rank < size && (least == nil || rank == 0 || !p.Gap(*least).Less(cost)) {
				c.items = append(c.items, int(j))
			} else if c.outside.Sign() < 0 || cost.Less(c.outside) {
				c.outside = cost
			}
			if err := p.meter.Spend(4); err != nil {
				return nil, err
			}
		}
	}
	if err := meter.Sort(p.meter, c.items, cmp.Compare); err != nil {
		return nil, err
	}
	return c, c.state()
}

// These make a limit that no item of a core is in, since one without Items has them all.
var firstItem, noUse = []int{0}, []int64{0}

// Beside returns the core's model with what a piece of another item leaves of the limits,
// or of all but the loose ones.
func (c *Core) Beside(item int, butLoose bool) *model.Model {
	md := *c.Model
	md.Limits = slices.Clone(md.Limits)
	for i := range md.Limits {
		l, use := &md.Limits[i], c.prices.Model.Limits[i].UseOf(item)
		if !butLoose || !c.prices.IsLoose(i) {
			l.Min, l.Max = l.Min.Sub(use), l.Max.Sub(use)
		}
	}
	return &md
}

// state builds the model.
func (c *Core) state() (err error) {
	const itemBytes, termBytes = 64, 32
	p, m, md := c.prices, c.prices.meter, c.prices.Model
	c.Model = &model.Model{Sense: md.Sense, Minimize: md.Minimize, Fewest: md.Fewest}
	if c.held, err = meter.Reuse(m, c.held, len(p.centre)); err != nil {
		return err
	}
	c.held = model.Combine(c.held, p.centre, c.Name(c.Centre()), -1)
	_, c.Profit = md.Items.Totals(c.held)
	limits, used := make([]model.Limit, len(p.Limits)), make([]wide.Int, len(p.Limits))
	for k := 0; k < len(c.held) && err == nil; k++ {
		p.Source.Column(c.held[k].Item).AddTo(used, c.held[k].Count)
		err = m.Spend(4)
	}
	for place := 0; place < len(c.items) && err == nil; place++ {
		j := c.items[place]
		c.Model.Items.Append(md.Items.At(j))
		c.Model.AppendRange(md.Range(j))
		entries := p.Source.Column(j).Entries
		for _, e := range entries {
			l := &limits[e.Row]
			if l.Items = append(l.Items, place); p.Limits[e.Row].IsWeighted() {
				l.WideUse = append(l.WideUse, e.Value)
			}
		}
		err = cmp.Or(m.Reserve(itemBytes+termBytes*int64(len(entries))), m.Spend(4*len(entries)))
	}
	for i, whole := range p.Limits {
		l := &limits[i]
		l.Min, l.Max, l.HasMin, l.HasMax = whole.Min.Sub(used[i]), whole.Max.Sub(used[i]), whole.HasMin, whole.HasMax
		if len(l.Items) == 0 {
			l.Items, l.Use = firstItem, noUse
		}
	}
	c.Capacity, c.Model.Limits = limits[0].Max, limits[1:]
	return err
}

// Holds reports whether every solution with so much gain, and with a cost besides that
// of its changes outside, is in the core.
func (c *Core) Holds(gain, besides wide.Int) bool {
	return c.outside.Sign() < 0 || c.prices.Gap(gain).Less(c.outside.Add(besides))
}

// Beyond returns a gain that no solution outside the core exceeds.
func (c *Core) Beyond() wide.Int { return c.prices.Bound(c.outside) }

// Place returns the index of an item in the core, if it is there.
func (c *Core) Place(item int) (int, bool) { return slices.BinarySearch(c.items, item) }

// Centre returns the core's share of the centre.
func (c *Core) Centre() (picks []model.Pick) {
	for place, j := range c.items {
		if count := model.CountOf(c.prices.centre, j); !count.IsZero() {
			picks = append(picks, model.Pick{Item: place, Count: count})
		}
	}
	return picks
}

// Name returns picks of the core under the model's indexes.
func (c *Core) Name(picks []model.Pick) []model.Pick {
	named := slices.Clone(picks)
	for k := range named {
		named[k].Item = c.items[named[k].Item]
	}
	return named
}

// Lift returns the model's solution for one of the core.
func (c *Core) Lift(picks []model.Pick) []model.Pick {
	return model.Combine(make([]model.Pick, 0, len(c.held)+len(picks)), c.held, c.Name(picks), 1)
}
