package multi

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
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

	method methodSet
	name   string
	// terms returns what a piece of each column adds to the total, or nil for no split.
	terms func(work int64) ([]int64, error)

	weights []int64
	bounds  []ip.Lagrangian // of the lower side and of the higher, once priced
}

// A restart ends a search, so that a tighter program takes its place.
type restart struct {
	program *ip.Program
	spent   methodSet
}

func (*restart) Error() string { return "there is a tighter program" }

// byPieces splits by the number of pieces, as Martello and Toth (1997) do for one
// limit. That closes most of the gap where each piece earns a fixed sum besides its size.
func (c split) byPieces() *split {
	c.method, c.name = withCardinality, cardinalityName
	c.terms = func(int64) ([]int64, error) { return slices.Repeat([]int64{1}, len(c.program.Columns)), nil }
	return &c
}

// bySteps splits by the whole steps in a priced row whose entries lie near a grid.
// Ten prices that end in 99 add up to at most 999.90, or to more than 1,000.
func (c split) bySteps() *split {
	c.method, c.name = withSteps, wholeStepsName
	c.terms = func(work int64) ([]int64, error) {
		for i, price := range c.vertex.Rows {
			var sizes model.Items
			for j := 0; j < len(c.program.Columns) && !price.IsZero() && c.program.Columns[j].In(i).Sign() > 0; j++ {
				sizes.Append(model.WideItem{Weight: c.program.Columns[j].In(i)})
			}
			if sizes.Len() == len(c.program.Columns) {
				if steps, err := wholeunits.Steps(c.search.Meter, &sizes, work/gridShare); steps != nil || err != nil {
					return steps, err
				}
			}
		}
		return nil, nil
	}
	return &c
}

func (c *split) turn(work int64) error {
	s, p := c.search, c.program
	// Most problems end before a new start would pay. The k best have their bound from the first.
	ripe := work >= splitDelay*(firstWork+c.lpWork) || s.Pool != nil && c.method == withCardinality
	if c.bounds == nil {
		if !ripe && (c.method != withCardinality || !s.Best.Found || work < 2*c.lpWork || p.CountBits() > quickBits) {
			return nil
		} else if err := c.price(work); err != nil {
			return err
		}
	}
	need := s.Need(p)
	open := slices.IndexFunc(c.bounds, func(l ip.Lagrangian) bool { return l.Gap(need).Sign() >= 0 })
	if open < 0 {
		s.Close(c.name)
		return nil
	}
	most := func(l *ip.Lagrangian) wide.Int { return l.Value.Div(l.Scale) }
	if other := &c.bounds[1-open]; other.Gap(need).Sign() >= 0 {
		s.Tighten(p, wide.Max(most(&c.bounds[open]), most(other)), c.name)
		return nil
	}
	s.Tighten(p, most(&c.bounds[open]), c.name)
	// The row is one more for the other methods to keep, so it must earn its place.
	gap, rest := most(&c.vertex.Lagrangian).Sub(need), most(&c.bounds[open]).Sub(need)
	if !rest.Less(gap) {
		return portfolio.Retire
	} else if !ripe || s.Best.Closed() || gap.Times(9).Less(rest.Times(10)) && hopeful(c.forecast(), work) {
		return nil
	}
	tighter, err := c.side(open)
	if err != nil {
		return err
	}
	return &restart{tighter, c.method}
}

func (c *split) price(work int64) (err error) {
	m := c.search.Meter
	defer m.ReleaseTo(m.Held())
	if c.weights, err = c.terms(work); err == nil && c.weights == nil {
		return portfolio.Retire
	}
	for side := 0; side < 2 && err == nil; side++ {
		var q *ip.Program
		var v relax.Vertex
		if q, err = c.side(side); err == nil {
			v, _, err = relax.Solve(c.search, q)
		}
		c.bounds = append(c.bounds, ip.Lagrangian{Prices: ip.Prices{Scale: v.Scale}, Value: v.Value})
	}
	return err
}

// side returns the program whose total is at most the relaxation's, or above it.
func (c *split) side(above int) (*ip.Program, error) {
	q := *c.program
	if err := c.search.Meter.Reserve(int64(q.Size()) * 96); err != nil {
		return nil, err
	}
	q.Columns = slices.Clone(q.Columns)
	total := ip.Row{High: c.vertex.Total(c.weights)}
	if above == 1 {
		total.Low = total.High.Plus(1)
		total.High = total.Low
	}
	for j, weight := range c.weights {
		column := &q.Columns[j]
		column.Entries = append(slices.Clip(column.Entries), ip.Entry{Row: len(q.Rows), Value: wide.Of(weight)})
		total.High = total.High.Add(column.High.Times(weight * int64(above)))
	}
	q.Rows = append(slices.Clip(q.Rows), total)
	return &q, c.search.Meter.Spend(4 * q.Size())
}
