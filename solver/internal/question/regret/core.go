package regret

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/pipeline"
)

// The first core has so many items, and each other twice as many as the last.
const firstCore = 24

// cores are ever larger sets of the items of least reduced cost, up to all of them.
type cores struct {
	*prices
	order []ranked[int64] // by the key of the reduced cost
	list  []*core
	usual int // the smallest core that would have served the last item
}

// A core is the model with all other items held at their base counts.
type core struct {
	items  []int // ascending
	model  model.Model
	solver *pipeline.Solver
	// The totals of the other items, and the least reduced cost of any.
	weight, gain, outside wide.Int
}

func newCores(p *prices) (c *cores, err error) {
	c = &cores{prices: p}
	shift := max(p.scale.BitLen()+p.price.BitLen()-48, 0)
	c.order, err = rank(p, func(i int) (int64, bool) { return p.items[i].reduced.Abs().Rsh(shift).Int64(), true })
	return c, err
}

func (c *cores) at(index int) (*core, error) {
	const itemBytes = 256 // in a core and its pipeline, at the widest
	for len(c.list) <= index {
		size := min(firstCore<<len(c.list), len(c.order))
		if err := c.meter.Reserve(itemBytes * int64(size)); err != nil {
			return nil, err
		}
		k, err := c.newCore(size)
		if err != nil {
			return nil, err
		}
		c.list = append(c.list, k)
	}
	return c.list[index], nil
}

func (c *cores) newCore(size int) (k *core, err error) {
	k = &core{model: model.Model{Sense: c.model.Sense}, weight: c.weight, gain: c.gain}
	for place, r := range c.order {
		if cost := c.items[r.item].reduced.Abs(); place < size {
			k.items = append(k.items, r.item)
		} else if place == size || cost.Less(k.outside) {
			k.outside = cost
		}
		if err := c.meter.Glance(place); err != nil {
			return nil, err
		}
	}
	if err := meter.Sort(c.meter, k.items, func(i, j int) int { return i - j }); err != nil {
		return nil, err
	}
	for place, i := range k.items {
		item, counts := c.item(i), c.model.Range(i)
		if !counts.Limited {
			counts.Max = wide.Of(model.Unlimited)
		}
		k.model.Items.Append(item)
		k.model.Min.Append(counts.Min)
		k.model.Max.Append(counts.Max)
		k.weight, k.gain = k.weight.Sub(item.Weight.Mul(c.items[i].base)), k.gain.Sub(item.Profit.Mul(c.items[i].base))
		if err := c.meter.Tick(place); err != nil {
			return nil, err
		}
	}
	k.solver, err = pipeline.New(c.meter, &k.model)
	return k, err
}

func (c *cores) each(items []int, report func(item int, profit wide.Int)) error {
	for _, i := range items {
		gain, found, err := c.force(i)
		if err != nil {
			return err
		} else if found {
			report(i, c.model.Gain(gain))
		}
	}
	return nil
}

// force solves larger and larger cores with a piece of an item, until one is sure
// to hold an optimum: a better solution could afford no change outside it.
func (c *cores) force(i int) (gain wide.Int, found bool, err error) {
	for index := c.usual; ; index++ {
		k, err := c.at(index)
		if err == nil {
			gain, found, err = c.solve(k, i)
		}
		if err != nil {
			return gain, false, err
		}
		affordable := c.bound.Sub(gain.Plus(1).Mul(c.scale)).Add(wide.Min(c.items[i].reduced, wide.Int{}))
		if len(k.items) == len(c.order) || found && affordable.Less(k.outside) {
			for c.usual = index; c.usual > 0 && (!found || affordable.Less(c.list[c.usual-1].outside)); {
				c.usual--
			}
			return gain, found, nil
		}
	}
}

func (c *cores) solve(k *core, i int) (gain wide.Int, found bool, err error) {
	room, gain := c.capacity.Sub(k.weight), k.gain
	var bounds []model.Bound
	if place, inside := slices.BinarySearch(k.items, i); inside {
		bounds = []model.Bound{{Item: place, Range: model.Range{Min: wide.Of(1)}}}
	} else if item := c.item(i); c.items[i].base.IsZero() {
		room, gain = room.Sub(item.Weight), gain.Add(item.Profit)
	}
	a, err := k.solver.Solve(room, bounds...)
	return gain.Add(a.Profit), a.Found, err
}
