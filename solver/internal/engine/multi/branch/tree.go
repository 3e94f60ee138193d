package branch

import (
	"math"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/relax"
	"github.com/ukpb/ukpb/solver/internal/relax/lp"
)

// A tree searches a program whose counts floats can tell apart, on one LP whose
// bounds follow the path.
type tree struct {
	search  *ip.Search
	program *ip.Program
	lp      relax.Float

	counts  []interval
	trail   []change // undoes the path
	waiting []branch
	// The rows and the profit of the counts' low ends.
	used   []wide.Int
	profit wide.Int

	prices  ip.Prices
	reduced []wide.Int
	costs   [][2]pseudocost // down and up
}

type interval struct{ low, high int64 }

type change struct {
	column int
	counts interval
}

// A pseudocost is the mean fall of the objective for each unit that a branch has
// moved a count (Bénichou and others, 1971).
type pseudocost struct{ sum, times float64 }

// A branch is a node that waits its turn.
type branch struct {
	mark int // its parent's length of the trail
	change
	cost                       *pseudocost
	distance, objective, share float64
}

func newTree(s *ip.Search, p *ip.Program, share float64) (t *tree, err error) {
	n := len(p.Columns)
	t = &tree{search: s, program: p, used: make([]wide.Int, len(p.Rows)), waiting: []branch{{share: share}}}
	if t.lp, err = relax.NewFloat(s, p); err != nil {
		return nil, err
	}
	t.counts, t.reduced, t.costs = make([]interval, n), make([]wide.Int, n), make([][2]pseudocost, n)
	for j := range t.counts {
		t.counts[j].high = p.Columns[j].High.Int64()
	}
	return t, nil
}

// step solves the next node, and prunes or splits it.
func (t *tree) step(s *Search) (done bool, err error) {
	if len(t.waiting) == 0 {
		return true, nil
	}
	node := t.waiting[len(t.waiting)-1]
	t.waiting = t.waiting[:len(t.waiting)-1]
	if t.trail, err = meter.Grow(s.Meter, t.trail, len(t.counts)+1); err != nil {
		return false, err
	}
	if t.undo(node.mark); node.cost != nil {
		t.narrow(node.column, node.counts)
	}
	status, err := t.lp.Solve()
	if err != nil {
		return false, err
	}
	column, objective := -1, t.lp.Objective()
	if status == lp.Optimal {
		if node.cost != nil {
			node.cost.sum += max(node.objective-objective, 0) / node.distance
			node.cost.times++
		}
		if column = t.choose(); column < 0 {
			s.Try(t.program, t.rounded())
		}
	}
	free, open, err := t.bound(status)
	if !open || err != nil {
		s.searched += node.share
		return false, err
	}
	if column < 0 || len(t.counts) >= restartColumns && free*restartShrink <= len(t.counts) {
		return false, s.start(t.program, t.box(), column < 0, node.share)
	}
	if t.waiting, err = meter.Grow(s.Meter, t.waiting, 2); err == nil {
		t.split(column, objective, node.share)
	}
	return false, err
}

// split leaves the two sides of a column waiting, with the nearer one next.
func (t *tree) split(column int, objective, share float64) {
	value, counts := t.lp.Value(column), t.counts[column]
	if counts.low == counts.high { // the bound has just fixed it
		t.waiting = append(t.waiting, branch{mark: len(t.trail), share: share})
		return
	}
	floor := min(max(int64(value), counts.low), counts.high-1)
	side := func(k int, counts interval, distance float64) branch {
		return branch{len(t.trail), change{column, counts}, &t.costs[column][k], max(distance, integral), objective, share / 2}
	}
	later, next := side(0, interval{counts.low, floor}, value-float64(floor)), side(1, interval{floor + 1, counts.high}, float64(floor+1)-value)
	if later.distance < next.distance {
		later, next = next, later
	}
	t.waiting = append(t.waiting, later, next)
}

const (
	// A value this near a whole number is taken for it.
	integral = 1e-6
	// A node starts afresh, on a smaller LP, once so small a part of so many
	// columns is free. BenchmarkJobs sets both.
	restartColumns, restartShrink = 48, 3
)

// choose returns the fractional column whose two branches promise most, or -1.
func (t *tree) choose() int {
	best, bestScore := -1, 0.0
	for j, counts := range t.counts {
		if counts.low == counts.high || !t.lp.IsBasic(j) {
			continue
		}
		down := t.lp.Value(j) - math.Floor(t.lp.Value(j))
		if down < integral || down > 1-integral {
			continue
		}
		if score := t.costs[j][0].expect(down) * t.costs[j][1].expect(1-down); score > bestScore {
			best, bestScore = j, score
		}
	}
	return best
}

// expect is hopeful of a branch that was never tried, so that it is.
func (c pseudocost) expect(distance float64) float64 {
	return distance * (c.sum + 0.02) / (c.times + 0.1)
}

func (t *tree) rounded() (picks []model.Pick) {
	for j, counts := range t.counts {
		if count := min(max(int64(t.lp.Value(j)+0.5), counts.low), counts.high); count > 0 {
			picks = append(picks, model.Pick{Item: j, Count: wide.Of(count)})
		}
	}
	return picks
}

// bound works out the node's Lagrangian from what the LP proposes. It reports
// whether a better solution may lie here, narrows the counts to those that could
// be in one, and returns how many are still free.
func (t *tree) bound(status lp.Status) (free int, open bool, err error) {
	if status == lp.Failed {
		return 0, true, nil
	}
	p, y := t.program, &t.prices
	t.lp.Prices(status, y)
	gap := y.Scale.Mul(t.profit.Sub(t.search.Need(p)))
	for i, price := range y.Rows {
		if !price.IsZero() {
			gap = gap.Add(price.Mul(p.Rows[i].PricedEnd(price).Sub(t.used[i])))
		}
	}
	work := len(t.counts) + 8*len(y.Rows)
	for j, counts := range t.counts {
		if counts.low < counts.high {
			if t.reduced[j] = y.Reduced(&p.Columns[j]); t.reduced[j].Sign() > 0 {
				gap = gap.Add(t.reduced[j].Times(counts.high - counts.low))
			}
			work += ip.Work(t.reduced[j]) * (2 + len(p.Columns[j].Entries))
		}
	}
	if err := t.search.Meter.Spend(work); err != nil || gap.Sign() < 0 {
		return 0, false, err
	}
	for j, counts := range t.counts {
		if counts.low == counts.high {
			continue
		}
		steps := counts.high - counts.low
		if cost := t.reduced[j].Abs(); gap.Less(cost) {
			steps = 0
		} else if steps > 1 && gap.Less(cost.Times(steps)) {
			steps = gap.Div(cost).Int64()
		}
		if steps > 0 {
			free++
		}
		if steps < counts.high-counts.low && t.reduced[j].Sign() > 0 {
			t.narrow(j, interval{counts.high - steps, counts.high})
		} else if steps < counts.high-counts.low {
			t.narrow(j, interval{counts.low, counts.low + steps})
		}
	}
	return free, true, nil
}

func (t *tree) narrow(column int, counts interval) {
	t.trail = append(t.trail, change{column, t.counts[column]})
	t.set(column, counts)
}

func (t *tree) undo(mark int) {
	for i := len(t.trail) - 1; i >= mark; i-- {
		t.set(t.trail[i].column, t.trail[i].counts)
	}
	t.trail = t.trail[:mark]
}

func (t *tree) set(column int, counts interval) {
	if rise := counts.low - t.counts[column].low; rise != 0 {
		t.profit = t.profit.Add(t.program.Totals([]model.Pick{{Item: column, Count: wide.Of(rise)}}, t.used))
	}
	t.counts[column] = counts
	t.lp.SetBounds(column, float64(counts.low), float64(counts.high))
}

func (t *tree) box() ip.Box {
	box := make(ip.Box, len(t.counts))
	for j, counts := range t.counts {
		box[j] = ip.Row{Low: wide.Of(counts.low), High: wide.Of(counts.high)}
	}
	return box
}
