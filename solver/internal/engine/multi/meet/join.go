package meet

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
)

// A join finds the best pair of states, one from each list. It walks both lists'
// trees at once, and leaves two nodes when no pair of their points could keep the
// rows within the budget.
type join struct {
	*builder
	trees [2]tree
	// shift is the point of the lattice that is added to each pair, and axes are
	// what it leaves for the pair.
	shift []int64
	axes  []axis

	// need is the profit to reach: above the incumbent's, and above that of any pair
	// which broke only what the pass does not keep. The budget is its cost.
	need                     wide.Int
	budget                   int64
	brokenRows, brokenBounds []int

	weights []float64 // of the coordinates of a point, for splitting
	changes []model.Pick
	totals  []wide.Int
}

func newJoin(b *builder) *join {
	j := &join{builder: b, shift: make([]int64, b.space.width), axes: slices.Clone(b.space.axes)}
	j.raise(b.search.Need(b.program))
	// A tree is split until its nodes are as short as the slack that is affordable.
	j.weights = []float64{1 / float64(2*max(j.budget, 0)+2)}
	for _, a := range j.axes {
		j.weights = append(j.weights, 1/(float64(a.window)+1))
	}
	return j
}

func (j *join) raise(need wide.Int) {
	// A gap far below 0 would wrap round when costs are taken from it.
	j.need, j.budget = need, min(max(j.space.cost(j.vertex.Gap(need)), -1), j.space.reach)
	if j.search.Best.Closed() {
		j.budget = -1
	}
}

func (j *join) run() (err error) {
	for side := range j.trees {
		if j.trees[side], err = newTree(j.search.Meter, &j.lists[side], j.threshold); err != nil {
			return err
		}
	}
	ranges, err := j.shiftRanges()
	// One empty range leaves no shift, however long the others are.
	if err != nil || slices.ContainsFunc(ranges, func(r [2]int64) bool { return r[1] < r[0] }) {
		return err
	}
	return j.eachShift(ranges)
}

// shiftRanges returns the counts of each generator that could bring some pair
// within the axes.
func (j *join) shiftRanges() ([][2]int64, error) {
	l, shifts := &j.space.lattice, wide.Of(1)
	var ranges [][2]int64
	for b := range l.generators {
		g := &l.generators[b]
		var span ip.Row
		for k, x := range g.dual {
			low := x.Times(j.axes[k].low)
			span.Low, span.High = span.Low.Add(low), span.High.Add(low)
			span.Widen(x.Times(j.axes[k].high - j.axes[k].low))
		}
		for side := range j.trees {
			t := &j.trees[side]
			least := g.coordinate(t.point(0)[1:])
			most := least
			for i := range t.nodes[0].end {
				x := g.coordinate(t.point(i)[1:])
				least, most = wide.Min(least, x), wide.Max(most, x)
				if err := j.search.Meter.Spend(ip.Work(x) * len(g.dual)); err != nil {
					return nil, err
				}
			}
			span.Low, span.High = span.Low.Sub(most), span.High.Sub(least)
		}
		low, high := span.Low.CeilDiv(l.determinant), span.High.Div(l.determinant)
		shifts = shifts.Mul(high.Sub(low).Plus(1))
		furthest := wide.Max(low.Abs(), high.Abs()).Int64()
		if shifts.BitLen() > 24 || float64(furthest)*g.longest >= coordinateLimit/(2*mostLattice) || j.space.rounded && furthest >= roundedCount {
			return nil, errRange
		}
		ranges = append(ranges, [2]int64{low.Int64(), high.Int64()})
	}
	return ranges, nil
}

func (j *join) eachShift(ranges [][2]int64) error {
	if len(ranges) == 0 {
		for k, a := range j.space.axes {
			j.axes[k].low, j.axes[k].high, j.axes[k].pricedEnd = a.low-j.shift[k], a.high-j.shift[k], a.pricedEnd-j.shift[k]
		}
		return j.pair(0, 0)
	}
	last := len(ranges) - 1
	before := slices.Clone(j.shift)
	for times := ranges[last][0]; times <= ranges[last][1]; times++ {
		for k, x := range j.space.lattice.generators[last].vector {
			j.shift[k] = before[k] + times*x
		}
		if err := j.eachShift(ranges[:last]); err != nil {
			return err
		}
	}
	copy(j.shift, before)
	return nil
}

// affordable reports whether two boxes could hold a pair within the budget. A
// point is a box too.
func (j *join) affordable(leastA, mostA, leastB, mostB []int64) bool {
	left := j.budget - leastA[0] - leastB[0]
	for k := range j.axes {
		a, most := &j.axes[k], mostA[k+1]+mostB[k+1]
		if left < 0 || most < a.low || leastA[k+1]+leastB[k+1] > a.high {
			return false
		}
		if most < a.pricedEnd {
			left -= a.slackCost(a.pricedEnd - most)
		}
	}
	return left >= 0
}

func (j *join) pair(a, b int32) error {
	left, right := &j.trees[0], &j.trees[1]
	leastA, mostA := left.box(a)
	leastB, mostB := right.box(b)
	if !j.affordable(leastA, mostA, leastB, mostB) {
		return j.search.Meter.Spend(4 + len(leastA))
	}
	pair := [2]int32{a, b}
	side, coordinate, longest := -1, 0, 0.0
	for s, n := range pair {
		if t := &j.trees[s]; t.nodes[n].end-t.nodes[n].start > leafPoints {
			if k, length := t.widest(n, j.weights); length > longest {
				side, coordinate, longest = s, k, length
			}
		}
	}
	if side < 0 {
		return j.compare(left.nodes[a], right.nodes[b], leastB, mostB)
	}
	t, n := &j.trees[side], pair[side]
	if t.nodes[n].children == 0 {
		if err := t.split(j.search.Meter, n, coordinate); err != nil {
			return err
		}
	}
	pair[side] = t.nodes[n].children
	if err := j.pair(pair[0], pair[1]); err != nil {
		return err
	}
	pair[side]++
	return j.pair(pair[0], pair[1])
}

func (j *join) compare(a, b node, leastB, mostB []int64) error {
	work := 16
	for x := a.start; x < a.end; x++ {
		p := j.trees[0].point(x)
		if work += len(p); !j.affordable(p, p, leastB, mostB) {
			continue
		}
		for y := b.start; y < b.end; y++ {
			if q := j.trees[1].point(y); j.affordable(p, p, q, q) {
				if err := j.check([2]int32{int32(p[len(p)-1]), int32(q[len(q)-1])}); err != nil {
					return err
				}
			}
		}
		if err := j.search.Meter.Spend(int(b.end-b.start) * len(p) / 2); err != nil {
			return err
		}
	}
	return j.search.Meter.Spend(work)
}

// check holds a pair against the whole program, exactly.
func (j *join) check(states [2]int32) error {
	j.trace(states)
	j.totals = append(j.totals[:0], j.activities...)
	profit := j.profit.Add(j.program.Totals(j.changes, j.totals))
	if err := j.search.Meter.Spend(16*ip.Work(profit)*(1+len(j.changes)) + len(j.totals)); err != nil || profit.Less(j.need) {
		return err
	}
	var rows, bounds []int
	for i, total := range j.totals {
		if j.program.Rows[i].Holds(total) {
			continue
		} else if j.space.places[i] >= 0 {
			return nil // Only rounding lets a pair break a row that is kept, and then no state was dropped for it.
		}
		rows = append(rows, i)
	}
	j.changes = model.Tidy(j.changes)
	for _, change := range j.changes {
		if j.room(change.Item, change.Count.Sign()).Less(change.Count.Abs()) {
			bounds = append(bounds, change.Item)
		}
	}
	if len(rows)+len(bounds) > 0 {
		j.raise(profit.Plus(1))
	} else {
		changes, point := slices.Clone(j.changes), j.point
		j.search.Offer(j.program, profit, func(picks []model.Pick) []model.Pick {
			return model.Combine(picks, point, changes, 1)
		})
		j.raise(wide.Max(j.need, j.search.Need(j.program)))
	}
	j.brokenRows, j.brokenBounds = append(j.brokenRows, rows...), append(j.brokenBounds, bounds...)
	return nil
}

// trace sets the changes to those of a pair.
func (j *join) trace(states [2]int32) {
	j.changes = j.changes[:0]
	generators := j.space.lattice.generators
	for b, g := range generators {
		k := j.space.rows + b
		count := j.shift[k] + j.lists[0].vector(states[0])[k] + j.lists[1].vector(states[1])[k]
		j.changes = append(j.changes, model.Pick{Item: g.column, Count: wide.Of(count)})
	}
	for side, i := range states {
		for s := j.lists[side].states; s[i].parent >= 0; i = s[i].parent {
			j.changes = append(j.changes, j.moves[s[i].move].changes...)
		}
	}
}
