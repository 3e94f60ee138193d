package meet

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/relax"
)

// An origin is the point that the moves start from, and what they cost.
type origin struct {
	search  *ip.Search
	program *ip.Program
	vertex  *relax.Vertex
	groups  ip.Groups

	point      []model.Pick
	activities []wide.Int
	profit     wide.Int
	piece      wide.Int // the most that one piece earns or costs
	loaded     []int    // see [loadedRows]
	sources    []source
}

// A source of moves is a group, or a column that is in none.
type source struct {
	least   wide.Int // no move of it costs less
	index   int
	isGroup bool
}

func newOrigin(s *ip.Search, p *ip.Program, v *relax.Vertex, groups ip.Groups) (o origin, err error) {
	o = origin{search: s, program: p, vertex: v, groups: groups, activities: make([]wide.Int, len(p.Rows)), piece: wide.Of(1)}
	o.point = ip.PicksOf(v.Point)
	o.profit = p.Totals(o.point, o.activities)
	o.loaded = loadedRows(p, v, groups)
	sources := len(p.Columns)
	for _, g := range groups.List {
		sources -= len(g.Members) - 1
	}
	if o.sources, err = meter.Reuse(s.Meter, o.sources, sources); err != nil {
		return o, err
	}
	for j := range p.Columns {
		if o.piece = wide.Max(o.piece, p.Columns[j].Profit.Abs()); !groups.HasColumn[j] {
			o.sources = append(o.sources, source{least: o.leastCost(j), index: j})
		}
	}
	for index, g := range groups.List {
		o.sources = append(o.sources, source{least: o.leastChange(g), index: index, isGroup: true})
	}
	o.piece = o.piece.Mul(v.Scale)
	return o, s.Meter.Spend(8 * len(p.Columns))
}

// firstThreshold returns a cost that only a few columns are within.
func (o *origin) firstThreshold() wide.Int {
	cheapest := make([]wide.Int, 0, firstSources+1)
	consider := func(cost wide.Int) {
		if len(cheapest) < firstSources || cost.Less(cheapest[firstSources-1]) {
			at, _ := slices.BinarySearchFunc(cheapest, cost, wide.Int.Cmp)
			cheapest = slices.Insert(cheapest, at, cost)[:min(len(cheapest)+1, firstSources)]
		}
	}
	for _, s := range o.sources {
		consider(s.least)
	}
	if len(cheapest) < firstSources && len(o.groups.List) > 0 { // the groups are few, so their members count
		cheapest = cheapest[:0]
		for j := range o.program.Columns {
			consider(o.leastCost(j))
		}
	}
	if len(cheapest) < firstSources {
		return o.piece
	}
	return wide.Min(o.piece, cheapest[firstSources-1])
}

// room returns how far a count can move in a direction, 1 or -1.
func (o *origin) room(j, direction int) wide.Int {
	if direction > 0 {
		return o.program.Columns[j].High.Sub(o.vertex.Point[j])
	}
	return o.vertex.Point[j]
}

// stepCost returns what each step of a count in a direction costs at least. A
// step towards the bound that the prices favour is counted as free.
func (o *origin) stepCost(j, direction int) wide.Int {
	if reduced := o.vertex.Columns[j]; reduced.Sign() == -direction {
		return reduced.Abs()
	}
	return wide.Int{}
}

func (o *origin) leastCost(j int) wide.Int {
	return o.vertex.LeastCost(o.program, j, o.vertex.Point[j])
}

// slackCost returns the price of a row's slack at an activity.
func (o *origin) slackCost(i int, activity wide.Int) wide.Int {
	return o.program.Rows[i].SlackCost(o.vertex.Rows[i], activity)
}

// isTight reports whether a row leaves a good solution little slack.
func (o *origin) isTight(i int) bool {
	return !o.vertex.Rows[i].IsZero() || o.program.Rows[i].IsPoint()
}

// leastChange bounds the cost of any change to a group. Two of its members move,
// or one and its slack, so that is at least the second least of their costs.
func (o *origin) leastChange(g ip.Group) wide.Int {
	if !o.slackCost(g.Row, o.activities[g.Row]).IsZero() {
		return wide.Int{}
	}
	first, second := o.vertex.Rows[g.Row].Abs(), wide.Of(-1)
	if o.program.Rows[g.Row].IsPoint() {
		first = second
	}
	for _, j := range g.Members {
		if cost := o.leastCost(j); first.Sign() < 0 || cost.Less(first) {
			first, second = cost, first
		} else if second.Sign() < 0 || cost.Less(second) {
			second = cost
		}
	}
	return wide.Max(first, second)
}
