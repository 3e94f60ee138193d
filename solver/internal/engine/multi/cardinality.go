package multi

import (
	"errors"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/portfolio"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/ip"
	"github.com/ukpb/ukpb/solver/internal/engine/multi/relax"
)

// A cardinality is the method that bounds the number of pieces, as Martello and
// Toth (1997) do for one limit. Where the relaxation takes 40.6 pieces, a solution
// has at most 40 or at least 41. Once one of those two cannot beat the incumbent,
// the other is a row that can be added, and the search starts again. Where every
// piece earns a fixed sum besides its size, that row closes most of the gap.
type cardinality struct {
	search   *ip.Search
	program  *ip.Program
	vertex   *relax.Vertex
	forecast func() float64 // of the search without the row

	bounds []ip.Lagrangian // of the fewer pieces and of the more, once priced
	// tighter is the program with the row, when the turn ends in errTighter.
	tighter *ip.Program
}

var errTighter = errors.New("there is a tighter program")

func (c *cardinality) turn(work int64) error {
	s, p := c.search, c.program
	if work < cardinalityDelay*(firstWork+int64(p.Size())) {
		return nil
	}
	for side := len(c.bounds); side < 2; side++ {
		held := s.Meter.Held()
		q, err := c.side(side)
		if err != nil {
			return err
		}
		v, _, err := relax.Solve(s, q)
		if err != nil {
			return err
		}
		c.bounds = append(c.bounds, ip.Lagrangian{Prices: ip.Prices{Scale: v.Scale}, Value: v.Value})
		s.Meter.ReleaseTo(held)
	}
	need := s.Need(p)
	open := slices.IndexFunc(c.bounds, func(l ip.Lagrangian) bool { return l.Gap(need).Sign() >= 0 })
	if open < 0 {
		s.Close(cardinalityName)
		return nil
	}
	if c.bounds[1-open].Gap(need).Sign() >= 0 {
		return nil
	}
	// The row is one more for the other methods to keep, so it must earn its place.
	gap, rest := c.vertex.Gap(need).Div(c.vertex.Scale), c.bounds[open].Gap(need).Div(c.bounds[open].Scale)
	if !rest.Less(gap) {
		return portfolio.Retire
	} else if gap.Times(9).Less(rest.Times(10)) && hopeful(c.forecast(), work) {
		return nil
	}
	var err error
	if c.tighter, err = c.side(open); err != nil {
		return err
	}
	return errTighter
}

// side returns the program with at most the relaxation's whole pieces, or with more.
func (c *cardinality) side(more int) (*ip.Program, error) {
	q := *c.program
	if err := c.search.Meter.Reserve(int64(q.Size()) * 96); err != nil {
		return nil, err
	}
	q.Columns = slices.Clone(q.Columns)
	pieces := ip.Row{High: c.vertex.Pieces}
	if more == 1 {
		pieces.Low = c.vertex.Pieces.Plus(1)
		pieces.High = pieces.Low
	}
	for j := range q.Columns {
		column := &q.Columns[j]
		column.Entries = append(slices.Clip(column.Entries), ip.Entry{Row: len(q.Rows), Value: wide.Of(1)})
		pieces.High = pieces.High.Add(column.High.Times(int64(more)))
	}
	q.Rows = append(slices.Clip(q.Rows), pieces)
	return &q, c.search.Meter.Spend(4 * q.Size())
}
