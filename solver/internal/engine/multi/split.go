package multi

import (
	"cmp"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/meet"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/relax"
	"github.com/ukpb/ukpb/solver/internal/engine/wholeunits"
)

const cardinalityName, wholeStepsName = "cardinality", "whole steps"

// A split is the method that divides the solutions by a total that must be whole
// (Cook, Kannan and Schrijver, 1990). Where the relaxation takes 40.6 pieces, a
// solution has at most 40 or at least 41, so the better of those two relaxations is
// a bound. Once one of them cannot beat the incumbent, the other is a row that can
// be added, and the search starts again.
type split struct {
	search   *ip.Search
	program  *ip.Program
	vertex   *relax.Vertex
	forecast func() float64 // of the search without the row
	lpWork   int64          // of the relaxation

	method methodSet // withCardinality or withSteps
	name   string

	// weights holds what a piece of each column adds to the total.
	weights []int64
	bounds  []wide.Int // on the profit of the lower side and of the higher, once priced
}

// A restart ends a search, so that a tighter program takes its place.
type restart struct {
	program *ip.Program
	second  *meet.Search // or nil
	spent   methodSet
}

func (*restart) Error() string { return "there is a tighter program" }

// by returns the turn of one way to split.
func (c split) by(method methodSet, name string) turn {
	c.method, c.name = method, name
	return c.turn
}

// weigh returns the weights, or nil for no split.
//
// The number of pieces is Martello and Toth's total for one limit (1997). It closes most of
// the gap where each piece earns a fixed sum besides its size. The other total is the whole
// steps in a priced row whose entries lie near a grid. Ten prices that end in 99 add up to
// at most 999.90, or to more than 1,000.
func (c *split) weigh(work int64) (weights []int64, err error) {
	p := c.program
	if c.method == withCardinality {
		return slices.Repeat([]int64{1}, len(p.Columns)), nil
	}
	for i := 0; i < len(p.Rows) && weights == nil && err == nil; i++ {
		if l := p.Lines[i]; l.Entries == len(p.Columns) && !l.Signed && !c.vertex.Rows[i].IsZero() {
			var sizes model.Items
			for j := range p.Columns {
				sizes.Append(model.WideItem{Weight: p.Columns[j].In(i)})
			}
			weights, err = wholeunits.Steps(c.search.Meter, &sizes, work/gridShare)
		}
	}
	return weights, err
}

func (c *split) turn(work int64) error {
	s, p := c.search, c.program
	// Most problems end before a new start would pay. The k best have their bound from the first.
	ripe := work >= splitDelay*(firstWork+c.lpWork) || s.Pool != nil && c.method == withCardinality
	if c.bounds == nil {
		if !ripe && (c.method != withCardinality || !s.Best.Found || len(p.Rows) > quickRows || work < 2*c.lpWork || p.CountBits > quickBits) {
			return nil
		} else if err := c.price(work); err != nil {
			return err
		}
	}
	need, open := s.Need(p), 0
	if c.bounds[0].Less(c.bounds[1]) {
		open = 1
	}
	if s.Tighten(p, c.bounds[open], c.name); s.Best.Closed() || !c.bounds[1-open].Less(need) {
		return nil
	}
	// The row is one more for the other methods to keep, so it must earn its place.
	gap, rest := c.vertex.Bound(wide.Int{}).Sub(need), c.bounds[open].Sub(need)
	if !rest.Less(gap) {
		return portfolio.Retire
	} else if !ripe || gap.Times(9).Less(rest.Times(10)) && c.forecast() < nearTurns*float64(work) {
		return nil
	}
	return c.restart(open)
}

// restart adds the row of the open side. If only the nearest total on that side can beat
// the incumbent, the row is an equality.
func (c *split) restart(open int) error {
	total := c.vertex.Total(c.weights).Plus(int64(open))
	beyond, err := c.relax(c.side(total.Plus(int64(2*open-1)), open))
	again := &restart{spent: c.method}
	if err != nil {
		return err
	} else if !beyond.Less(c.search.Need(c.program)) {
		again.program, err = c.with(c.side(total, open))
	} else if again.program, err = c.with(ip.Row{Low: total, High: total}); err == nil {
		again.second, err = c.steep(again.program, total)
	}
	return cmp.Or(err, error(again))
}

// steep returns a search of a program whose total is fixed, at other prices. The row can
// make all columns tie, though few solutions reach such a total. To pay much for each unit
// of it changes no solution's profit, and makes the relaxation tell the columns apart.
func (c *split) steep(fixed *ip.Program, total wide.Int) (*meet.Search, error) {
	q, pay := *fixed, wide.Int{}
	for j := range q.Columns {
		pay = wide.Max(pay, q.Columns[j].Profit.Abs().Div(wide.Of(c.weights[j])))
	}
	pay = pay.Times(steepness * int64(c.vertex.Value.Sign()|1)) // pieces are scarce in a packing, and plenty in a cover
	q.Columns, q.Offset = slices.Clone(q.Columns), q.Offset.Sub(q.Unit.Mul(pay).Mul(total))
	for j, weight := range c.weights {
		q.Columns[j].Profit = q.Columns[j].Profit.Add(pay.Times(weight))
		q.ProfitBits = max(q.ProfitBits, q.Columns[j].Profit.BitLen())
	}
	// The relaxation must not see the row, whose price would take the pay back.
	free := q
	free.Rows = append(slices.Clone(c.program.Rows), c.side(wide.Int{}, 1))
	v, groups, err := relax.Solve(c.search, &free)
	if err != nil || v.Scale.IsZero() || !v.Rows[len(v.Rows)-1].IsZero() || groups.HasRow[len(v.Rows)-1] {
		return nil, err
	}
	return meet.New(c.search, &q, &v, groups)
}

func (c *split) price(work int64) (err error) {
	if c.weights, err = c.weigh(work); err == nil && c.weights == nil {
		return portfolio.Retire
	}
	c.bounds = make([]wide.Int, 2)
	for above := 0; above < 2 && err == nil; above++ {
		c.bounds[above], err = c.relax(c.side(c.vertex.Total(c.weights).Plus(int64(above)), above))
	}
	return err
}

// relax returns a profit that no better solution exceeds, if its total is in a range.
func (c *split) relax(total ip.Row) (wide.Int, error) {
	defer c.search.Meter.ReleaseTo(c.search.Meter.Held())
	var v relax.Vertex
	q, err := c.with(total)
	if err == nil {
		v, _, err = relax.Solve(c.search, q)
	}
	if v.Scale.IsZero() {
		return c.search.Need(c.program).Plus(-1), err
	}
	return v.Bound(wide.Int{}), err
}

// side returns the totals up to one, or from it on.
func (c *split) side(total wide.Int, above int) ip.Row {
	if above == 0 {
		return ip.Row{Low: wide.Min(total, wide.Int{}), High: total}
	}
	totals := ip.Row{Low: total, High: total}
	for j, weight := range c.weights {
		totals.Widen(c.program.Columns[j].High.Times(weight))
	}
	return totals
}

// with returns the program with a row for the total.
func (c *split) with(total ip.Row) (_ *ip.Program, err error) {
	q := *c.program
	if err := c.search.Meter.Reserve(int64(q.Size()) * 96); err != nil {
		return nil, err
	}
	q.Columns = slices.Clone(q.Columns)
	for j, weight := range c.weights {
		q.Columns[j].Entries = append(slices.Clip(q.Columns[j].Entries), ip.Entry{Row: len(q.Rows), Value: wide.Of(weight)})
	}
	q.Rows = append(slices.Clip(q.Rows), total)
	q.Shape, err = ip.Survey(c.search.Meter, &q, len(q.Rows))
	return &q, err
}
