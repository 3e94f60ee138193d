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
	loaded     []int    // see [origin.loadedRows]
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
	o.loaded = o.loadedRows()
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
	for i := range o.sources {
		if o.sources[i].least.Lsh(ip.TieBits).Less(v.Scale) {
			o.sources[i].least = wide.Int{}
		}
	}
	o.piece = o.piece.Mul(v.Scale)
	return o, s.Meter.Spend(8 * len(p.Columns))
}

// keepLeast puts a cost among the least few, which are in order, if it belongs there.
func keepLeast(least []wide.Int, cost wide.Int) {
	for k := len(least) - 1; k >= 0 && cost.Less(least[k]); k-- {
		copy(least[k+1:], least[k:k+1])
		least[k] = cost
	}
}

// firstThreshold returns a cost that only a few columns are within.
func (o *origin) firstThreshold() wide.Int {
	least := slices.Repeat([]wide.Int{o.piece}, firstSources)
	if len(o.sources) < firstSources { // the groups are few, so their members count
		for j := range o.program.Columns {
			keepLeast(least, o.leastCost(j))
		}
	} else {
		for _, s := range o.sources {
			keepLeast(least, s.least)
		}
	}
	return least[firstSources-1]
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
	return o.program.Columns[j].LeastCost(o.vertex.Columns[j], o.vertex.Point[j])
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
	most := o.vertex.Gap(o.search.Need(o.program)).Plus(1) // of any use
	least := [2]wide.Int{most, most}
	if !o.program.Rows[g.Row].IsPoint() {
		keepLeast(least[:], o.vertex.Rows[g.Row].Abs())
	}
	for _, j := range g.Members {
		keepLeast(least[:], o.leastCost(j))
	}
	return least[1]
}
