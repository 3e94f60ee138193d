package branch

import (
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/relax"
	"github.com/ukpb/ukpb/solver/internal/relax/lp"
)

// A tree searches a program whose counts floats can tell apart, on one LP whose
// bounds follow the path.
type tree struct {
	*Search
	program *ip.Program
	lp      relax.Float

	box   ip.Box
	trail []change // undoes the path
	// The rows and the profit of the counts' low ends.
	used   []wide.Int
	profit wide.Int

	prices  ip.Prices
	free    []int           // the columns that have more than one count
	reduced []wide.Int      // of those
	costs   [][2]pseudocost // down and up
}

type change struct {
	column int
	counts ip.Row
}

// A pseudocost is the mean fall of the objective for each unit that a branch has
// moved a count (Bénichou and others, 1971).
type pseudocost struct{ sum, times float64 }

// expect is hopeful of a branch that was never tried, so that it is.
func (c pseudocost) expect(distance float64) float64 {
	return distance * (c.sum + 0.02) / (c.times + 0.1)
}

const (
	// A value this near a whole number is taken for it.
	integral = 1e-6
	// A node starts afresh, on a smaller LP, once so small a part of so many
	// columns is free. BenchmarkJobs sets both.
	restartColumns, restartShrink = 48, 3
	// About what the path takes for a split, and for each count that it narrows.
	splitBytes, changeBytes = 512, 128
)

// plant visits the root of a new tree.
func (s *Search) plant(p *ip.Program) (_ []node, err error) {
	t := &tree{Search: s, program: p, box: p.Box(), used: make([]wide.Int, len(p.Rows)), costs: make([][2]pseudocost, len(p.Columns))}
	if t.lp, err = relax.NewFloat(s.Search, p); err != nil {
		return nil, err
	}
	return t.visit(nil)
}

// visit solves the node that the path has reached, and prunes or splits it.
func (t *tree) visit(learn func(objective float64)) ([]node, error) {
	status, err := t.lp.Solve()
	if err != nil {
		return nil, err
	} else if status == lp.Failed {
		return []node{t.within(t.program, slices.Clone(t.box), true)}, nil
	}
	column, objective := -1, t.lp.Objective()
	if status == lp.Optimal {
		if learn != nil {
			learn(objective)
		}
		if column = t.choose(); column < 0 {
			t.Try(t.program, t.rounded())
		}
	}
	t.lp.Prices(status, &t.prices)
	gap, err := t.gap()
	if err != nil || gap.Sign() < 0 {
		return nil, err
	}
	free, mark := 0, len(t.trail)
	for k, j := range t.free {
		if t.narrow(j, t.box[j].Within(t.reduced[k], gap)); !t.box[j].IsPoint() {
			free++
		}
	}
	if err := t.Meter.Reserve(splitBytes + changeBytes*int64(len(t.trail)-mark)); err != nil {
		return nil, err
	} else if column < 0 || len(t.box) >= restartColumns && free*restartShrink <= len(t.box) {
		return []node{t.within(t.program, slices.Clone(t.box), column < 0)}, nil
	}
	return t.split(column, objective), nil
}

// choose returns the fractional column whose two branches promise most, or -1.
func (t *tree) choose() int {
	best, bestScore := -1, 0.0
	for j := range t.box {
		down := t.lp.Value(j) - math.Floor(t.lp.Value(j))
		if down < integral || down > 1-integral || t.box[j].IsPoint() {
			continue
		}
		if score := t.costs[j][0].expect(down) * t.costs[j][1].expect(1-down); score > bestScore {
			best, bestScore = j, score
		}
	}
	return best
}

func (t *tree) rounded() (picks []model.Pick) {
	for j, counts := range t.box {
		if count := counts.Clamp(wide.Of(int64(t.lp.Value(j) + 0.5))); !count.IsZero() {
			picks = append(picks, model.Pick{Item: j, Count: count})
		}
	}
	return picks
}

// gap is [ip.Lagrangian.Gap] within the box, for a solution that beats the incumbent.
func (t *tree) gap() (wide.Int, error) {
	p, y := t.program, &t.prices
	gap := y.Scale.Mul(t.profit.Sub(t.Need(p)))
	for i, price := range y.Rows {
		if !price.IsZero() {
			gap = gap.Add(p.Rows[i].SlackCost(price, t.used[i]))
		}
	}
	work := len(t.box) + 8*len(y.Rows)
	t.free, t.reduced = t.free[:0], t.reduced[:0]
	for j := range t.box {
		if counts := &t.box[j]; !counts.IsPoint() {
			reduced := y.Reduced(&p.Columns[j])
			if t.free, t.reduced = append(t.free, j), append(t.reduced, reduced); reduced.Sign() > 0 {
				gap = gap.Add(reduced.Mul(counts.High.Sub(counts.Low)))
			}
			work += ip.Work(reduced) * (2 + len(p.Columns[j].Entries))
		}
	}
	return gap, t.Meter.Spend(work)
}

// split returns the two sides of a column, so that the nearer is searched first.
func (t *tree) split(column int, objective float64) []node {
	value, counts, mark := t.lp.Value(column), t.box[column], len(t.trail)
	if counts.IsPoint() { // the bound has just fixed it
		return []node{func() ([]node, error) { return t.visit(nil) }}
	}
	side := func(cost *pseudocost, counts ip.Row, distance float64) node {
		return func() ([]node, error) {
			t.undo(mark)
			t.narrow(column, counts)
			return t.visit(func(after float64) {
				cost.sum += max(objective-after, 0) / max(distance, integral)
				cost.times++
			})
		}
	}
	floor := min(max(int64(value), counts.Low.Int64()), counts.High.Int64()-1)
	down := side(&t.costs[column][0], ip.Row{Low: counts.Low, High: wide.Of(floor)}, value-float64(floor))
	up := side(&t.costs[column][1], ip.Row{Low: wide.Of(floor + 1), High: counts.High}, float64(floor+1)-value)
	if value-float64(floor) < 0.5 {
		return []node{up, down}
	}
	return []node{down, up}
}

func (t *tree) narrow(column int, counts ip.Row) {
	if counts != t.box[column] {
		t.trail = append(t.trail, change{column, t.box[column]})
		t.set(column, counts)
	}
}

func (t *tree) undo(mark int) {
	for _, c := range slices.Backward(t.trail[mark:]) {
		t.set(c.column, c.counts)
	}
	t.trail = t.trail[:mark]
}

func (t *tree) set(column int, counts ip.Row) {
	if rise := counts.Low.Sub(t.box[column].Low); !rise.IsZero() {
		t.profit = t.profit.Add(t.program.Columns[column].AddTo(t.used, rise))
	}
	t.box[column] = counts
	t.lp.SetBounds(column, float64(counts.Low.Int64()), float64(counts.High.Int64()))
}
