package core

import (
	"cmp"
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A greedy adds pieces to the minimums, and never breaks a limit that was kept.
type greedy struct {
	call
	// Item j is in the limits of terms[starts[j]:starts[j+1]], besides the capacity.
	starts []int32
	terms  []struct{ row, k int32 }
	// These are the shares of the ceilings and of the floors that a piece takes, summed.
	size, help []float32

	totals []wide.Int
	added  model.Counts
	taken  int // items, at most
}

// Greedy returns a solution, if it finds one. It meets the floors with the items that do
// so for least, and then takes those that gain most for their size (Dobson, 1982). If the
// meter stops it, it returns what it has.
func Greedy(m *meter.Meter, md *model.Model, capacity wide.Int) (picks []model.Pick, found bool, err error) {
	g := greedy{call: call{m, md, md.Rows(capacity)}}
	n, terms := md.Items.Len(), 0
	for i := range md.Limits {
		terms += md.Limits[i].Len(n)
	}
	if err := meter.Afford[int64](m, terms+8*n); err != nil || terms > math.MaxInt32 || n > math.MaxInt32 {
		return nil, false, err
	}
	g.added.Capped = make([]int64, n)
	picks = g.picks()
	weight, _ := md.Items.Totals(picks)
	g.totals = append(g.totals, weight)
	for i := range md.Limits {
		g.totals = append(g.totals, md.Limits[i].Total(picks))
	}
	if err = g.index(terms); err == nil && !g.keepsAll() {
		err = g.add(true, func(j int) float64 {
			if md.Minimize {
				return max(-wide.Approximate(g.gain(j), 0), 0) / float64(g.help[j])
			}
			return float64(g.size[j] / g.help[j])
		})
	}
	if err == nil && g.keepsAll() {
		err = g.add(false, func(j int) float64 { return float64(g.size[j]) / max(wide.Approximate(g.gain(j), 0), 0) })
	}
	return g.picks(), g.keepsAll(), err
}

func (g *greedy) index(terms int) (err error) {
	n := g.model.Items.Len()
	g.starts, g.terms = make([]int32, n+2), make([]struct{ row, k int32 }, terms)
	g.size, g.help = make([]float32, n), make([]float32, n)
	for i := 0; i < len(g.rows) && err == nil; i++ {
		row := &g.rows[i]
		ceiling, floor := max(wide.Approximate(row.Max, 0), 1), max(wide.Approximate(row.Min, 0), 1)
		short := !row.Holds(g.totals[i])
		err = g.each(i, func(_, j int, use wide.Int) {
			g.starts[j+2] += int32(min(i, 1))
			if x := wide.Approximate(use, 0); x > 0 && row.HasMax {
				g.size[j] += float32(x / ceiling)
			}
			if x := wide.Approximate(use, 0); short && x > 0 == g.totals[i].Less(row.Min) {
				g.help[j] += float32(min(math.Abs(x)/floor, 1))
			}
		})
	}
	for j := range n {
		g.starts[j+2] += g.starts[j+1]
	}
	for i := 1; i < len(g.rows) && err == nil; i++ {
		err = g.each(i, func(k, j int, _ wide.Int) {
			g.terms[g.starts[j+1]].row, g.terms[g.starts[j+1]].k = int32(i), int32(k)
			g.starts[j+1]++
		})
	}
	return err
}

// add takes the items from the least key up, but for those of no finite key. It takes
// all the pieces that fit or, to mend, as many as still help a broken limit.
func (g *greedy) add(mend bool, key func(j int) float64) error {
	keys := make([]bucket, len(g.size))
	err := g.each(0, func(_, j int, _ wide.Int) { keys[j] = bucketOf(key(j)) })
	order, stopped := g.order(keys, func(j int) bool { return err == nil && keys[j] < bucketOf(math.Inf(1)) })
	for k := 0; k < len(order) && cmp.Or(err, stopped) == nil; k++ {
		j, counts := int(order[k]), g.model.Range(int(order[k]))
		room, needed := model.Range{Max: counts.Max.Sub(counts.Min).Sub(g.added.At(j)), Limited: counts.Limited}, wide.Int{}
		g.eachUse(j, func(i int, use wide.Int) {
			row, total := &g.rows[i], g.totals[i]
			ahead, behind, hasAhead, hasBehind := row.Max.Sub(total), row.Min.Sub(total), row.HasMax, row.HasMin
			if use.Sign() < 0 {
				use, ahead, behind, hasAhead, hasBehind = use.Neg(), behind.Neg(), ahead.Neg(), hasBehind, hasAhead
			}
			if hasAhead && (!room.Limited || ahead.Less(use.Mul(room.Max))) {
				room.Max, room.Limited = ahead.Div(use), true
			}
			if hasBehind && behind.Sign() > 0 {
				needed = wide.Max(needed, behind.CeilDiv(use))
			}
		})
		if room = room.Intersect(model.Range{Max: needed, Limited: mend}); room.Limited && room.Max.Sign() > 0 {
			g.taken++
			g.added.Set(j, g.added.At(j).Add(room.Max))
			g.eachUse(j, func(i int, use wide.Int) { g.totals[i] = g.totals[i].Add(use.Mul(room.Max)) })
		}
		err = g.meter.Spend(16 * int(1+g.starts[j+1]-g.starts[j]))
	}
	return cmp.Or(err, stopped)
}

func (g *greedy) eachUse(j int, visit func(row int, use wide.Int)) {
	if weight := g.model.Items.At(j).Weight; !weight.IsZero() {
		visit(0, weight)
	}
	for _, t := range g.terms[g.starts[j]:g.starts[j+1]] {
		if _, use := g.term(int(t.row), int(t.k)); !use.IsZero() {
			visit(int(t.row), use)
		}
	}
}

func (g *greedy) keepsAll() bool {
	for i := range g.rows {
		if !g.rows[i].Holds(g.totals[i]) {
			return false
		}
	}
	return true
}

func (g *greedy) picks() []model.Pick {
	picks := make([]model.Pick, 0, g.taken+g.model.Min.Len())
	for j, added := range g.added.Capped {
		if added > 0 || g.model.Min.Len() > 0 && g.model.Min.Capped[j] > 0 {
			picks = append(picks, model.Pick{Item: j, Count: g.model.Range(j).Min.Add(g.added.At(j))})
		}
	}
	return picks
}
