package core

import (
	"cmp"
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
)

// A greedy adds pieces to the minimums, and never breaks a limit that was kept.
type greedy struct {
	source
	totals []wide.Int
	added  model.Counts
}

// Once so many items in a row add nothing to a solution, the rest seldom would.
const patience = 1 << 13

// Greedy returns a solution, if it finds one. It meets the floors with the items that do
// so for least, and then takes those that gain most for their size (Dobson, 1982). If the
// meter stops it, it returns what it has.
func Greedy(m *meter.Meter, md *model.Model, capacity wide.Int) (picks []model.Pick, found bool, err error) {
	columns, err := ip.NewSource(m, md, capacity)
	if err = cmp.Or(err, meter.Afford[[3]int64](m, md.Items.Len())); err != nil {
		return nil, false, err
	}
	g := greedy{source: source{columns, m}, added: model.Counts{Capped: make([]int64, md.Items.Len())}}
	if g.totals, err = g.minimums(); err != nil {
		return nil, false, err
	} else if !g.keepsAll() {
		err = g.add(true, func(c *ip.Column) float64 {
			if md.Minimize {
				return max(-wide.Approximate(c.Profit, 0), 0) / g.help(c)
			}
			return g.size(c) / g.help(c)
		})
	}
	if !g.keepsAll() {
		return nil, false, err
	} else if err == nil {
		err = g.add(false, func(c *ip.Column) float64 { return g.size(c) / max(wide.Approximate(c.Profit, 0), 0) })
	}
	picks, refusal := g.picks(&g.added)
	return picks, refusal == nil, cmp.Or(err, refusal)
}

// size sums the shares of the ceilings that a piece takes.
func (g *greedy) size(c *ip.Column) (sum float64) {
	for _, e := range c.Entries {
		if l := &g.Limits[e.Row]; l.HasMax && e.Value.Sign() > 0 {
			sum += wide.Approximate(e.Value, 0) / max(wide.Approximate(l.Max, 0), 1)
		}
	}
	return sum
}

// help sums the shares of the broken limits that a piece mends.
func (g *greedy) help(c *ip.Column) (sum float64) {
	for _, e := range c.Entries {
		if l, total := &g.Limits[e.Row], g.totals[e.Row]; !l.Holds(total) && e.Value.Sign() > 0 == total.Less(l.Min) {
			sum += min(math.Abs(wide.Approximate(e.Value, 0))/max(wide.Approximate(l.Min, 0), 1), 1)
		}
	}
	return sum
}

// add takes the items from the least key up, but for those of no finite key. It takes
// all the pieces that fit or, to mend, as many as still help a broken limit.
func (g *greedy) add(mend bool, key func(*ip.Column) float64) error {
	keys := make([]bucket, g.Len())
	if err := ip.Each(g.meter, g.Source, func(j int, c *ip.Column) { keys[j] = bucketOf(key(c)) }); err != nil {
		return err
	}
	items, err := order(g.meter, keys)
	for k, last := 0, 0; k < len(items) && err == nil; k++ {
		j := int(items[k])
		if keys[j] >= bucketOf(math.Inf(1)) || k == last+patience && g.keepsAll() {
			break
		}
		column, counts := g.Source.Column(j), g.Model.Range(j)
		room, needed := model.Range{Max: counts.Max.Sub(counts.Min).Sub(g.added.At(j)), Limited: counts.Limited}, wide.Int{}
		for _, e := range column.Entries {
			l, use := &g.Limits[e.Row], e.Value
			ahead, behind, hasAhead, hasBehind := l.Max.Sub(g.totals[e.Row]), l.Min.Sub(g.totals[e.Row]), l.HasMax, l.HasMin
			if use.Sign() < 0 {
				use, ahead, behind, hasAhead, hasBehind = use.Neg(), behind.Neg(), ahead.Neg(), hasBehind, hasAhead
			}
			if hasAhead && (!room.Limited || ahead.Less(use.Mul(room.Max))) {
				room.Max, room.Limited = ahead.Div(use), true
			}
			if hasBehind && behind.Sign() > 0 {
				needed = wide.Max(needed, behind.CeilDiv(use))
			}
		}
		if room = room.Intersect(model.Range{Max: needed, Limited: mend}); room.Limited && room.Max.Sign() > 0 {
			g.added.Set(j, g.added.At(j).Add(room.Max))
			column.AddTo(g.totals, room.Max)
			last = k
		}
		err = g.meter.Spend(16 * len(column.Entries))
	}
	return err
}

func (g *greedy) keepsAll() bool {
	for i, total := range g.totals {
		if !g.Limits[i].Holds(total) {
			return false
		}
	}
	return true
}
