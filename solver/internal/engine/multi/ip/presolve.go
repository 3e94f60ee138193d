package ip

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/meter"
	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Box bounds each count.
type Box []Row

// Box returns the bounds of the columns.
func (p *Program) Box() Box {
	box := make(Box, len(p.Columns))
	for j := range box {
		box[j].High = p.Columns[j].High
	}
	return box
}

// Restrict returns the smallest form of p within a box, which it uses up, or nil
// if there is plainly no solution there. It keeps at least one optimum.
//
// The counts are narrowed, and those left with one value are taken out. So are
// the rows that cannot bind. Each other row is divided by the gcd of its
// entries, which rounds its bounds inwards. These steps are Savelsbergh's, from
// "Preprocessing and probing techniques for mixed integer programming" (1994).
func (p *Program) Restrict(m *meter.Meter, box Box) (*Program, error) {
	return p.restrict(m, box, false)
}

// Shrink is [Program.Restrict] in the memory of p, which is of no more use.
func (p *Program) Shrink(m *meter.Meter, box Box) (*Program, error) { return p.restrict(m, box, true) }

func (p *Program) restrict(m *meter.Meter, box Box, inPlace bool) (*Program, error) {
	const rounds = 3 // more seldom narrow anything, and some programs would narrow for ever
	leeways := make([][2]Row, len(p.Rows))
	for round, changed := 0, true; !slices.ContainsFunc(box, Row.IsEmpty); round++ {
		spans, err := p.Spans(m, box)
		if err != nil {
			return nil, err
		}
		for i, row := range p.Rows {
			if row.Intersect(spans[i]).IsEmpty() {
				return nil, nil
			}
			rise, fall := row.After(spans[i].Low), Row{spans[i].High.Sub(row.High), spans[i].High.Sub(row.Low)}
			leeways[i] = [2]Row{rise, fall}
		}
		if !changed || round == rounds {
			return p.extract(m, box, spans, inPlace)
		}
		changed = false
		for j, counts := range box {
			if counts.IsPoint() {
				continue
			}
			box[j] = p.narrow(&p.Columns[j], counts, leeways)
			changed = changed || box[j] != counts
			if err := m.Spend(2 * Work(counts.High) * len(p.Columns[j].Entries)); err != nil {
				return nil, err
			}
		}
	}
	return nil, nil
}

// Spans returns the least and the most activity that a box allows each row.
func (p *Program) Spans(m *meter.Meter, box Box) (spans []Row, err error) {
	spans = make([]Row, len(p.Rows))
	for j := 0; j < len(box) && err == nil; j++ {
		if box[j].High.IsZero() {
			continue
		}
		low, room := box[j].Low, box[j].High.Sub(box[j].Low)
		for _, e := range p.Columns[j].Entries {
			if !low.IsZero() {
				spans[e.Row] = spans[e.Row].After(e.Value.Mul(low).Neg())
			}
			spans[e.Row].Widen(e.Value.Mul(room))
		}
		err = m.Spend(Work(room) * len(p.Columns[j].Entries))
	}
	return spans, err
}

// narrow returns the counts of one column that some optimum is among. A row's leeways are
// how far it must and may rise from its least activity, and fall from its most.
func (p *Program) narrow(column *Column, counts Row, leeways [][2]Row) Row {
	room := counts.High.Sub(counts.Low)
	// The count can go so far up from its low end, and down from its high end.
	// It must go so far from its less profitable end to be sure of every row.
	up, down, enough := room, room, wide.Int{}
	for _, e := range column.Entries {
		rise, fall, size := &leeways[e.Row][0], &leeways[e.Row][1], e.Value
		if size.Sign() < 0 {
			rise, fall, size = fall, rise, size.Neg()
		}
		short, reach := rise.Low, size.Mul(room)
		if column.Profit.Sign() > 0 {
			short = fall.Low
		}
		if rise.High.Less(reach) {
			up = wide.Min(up, Implied(rise.High, size))
		}
		if fall.High.Less(reach) {
			down = wide.Min(down, fall.High.Div(size))
		}
		if !short.Less(reach) {
			enough = room
		} else if short.Sign() > 0 {
			enough = wide.Max(enough, short.CeilDiv(size))
		}
	}
	// A piece past enough helps no row that still needs it, so giving it up loses
	// neither a solution nor profit.
	switch {
	case p.KeepAll:
	case column.Profit.Sign() > 0:
		down = wide.Min(down, wide.Max(enough, room.Sub(up)))
	default:
		up = wide.Min(up, wide.Max(enough, room.Sub(down)))
	}
	if up.Less(room) || down.Less(room) {
		return Row{counts.High.Sub(down), counts.Low.Add(up)}
	}
	return counts
}

// Implied returns a maximum for the pieces of a size that fit a row's room. A long
// range is rounded up, so that the relaxation leans on the row and not on the
// maximum: the column is then basic, which the search can make use of.
func Implied(room, size wide.Int) wide.Int {
	most, rest := room.DivMod(size)
	if most.Int64() >= 8 && !rest.IsZero() {
		return most.Plus(1)
	}
	return most
}

// extract builds the program of the free counts and the rows that can bind.
func (p *Program) extract(m *meter.Meter, box Box, spans []Row, inPlace bool) (q *Program, err error) {
	q = &Program{parent: p, KeepAll: p.KeepAll}
	free, entries := 0, 0
	for j, counts := range box {
		if !counts.Low.IsZero() {
			q.fixed = append(q.fixed, model.Pick{Item: j, Count: counts.Low})
		}
		if counts.Low.Less(counts.High) {
			free, entries = free+1, entries+len(p.Columns[j].Entries)
		}
	}
	used, places := make([]wide.Int, len(p.Rows)), make([]int, len(p.Rows))
	q.Offset, q.Unit = p.Worth(p.Totals(q.fixed, used)), p.Unit
	for i, row := range p.Rows {
		if places[i] = -1; spans[i].Low.Less(row.Low) || row.High.Less(spans[i].High) {
			places[i] = len(q.Rows)
			q.Rows = append(q.Rows, row.Intersect(spans[i]).After(used[i]))
		}
	}
	var pool []Entry
	if q.origin, err = meter.Make[int](m, int64(free)); err == nil && !inPlace {
		if q.Columns, err = meter.Make[Column](m, int64(free)); err == nil {
			pool, err = meter.Make[Entry](m, int64(entries))
		}
	} else {
		q.Columns = p.Columns[:free]
	}
	for j, k := 0, 0; k < free && err == nil; j++ {
		column, high := p.Columns[j], box[j].High.Sub(box[j].Low)
		if high.IsZero() {
			continue
		}
		if inPlace {
			pool = column.Entries
		}
		kept := pool[:0]
		for _, e := range column.Entries {
			if places[e.Row] >= 0 {
				kept = append(kept, Entry{places[e.Row], e.Value})
			}
		}
		q.origin[k], q.Columns[k], pool = j, Column{column.Profit, high, kept}, pool[len(kept):]
		k, err = k+1, m.Spend(4*(1+len(column.Entries)))
	}
	if err != nil {
		return nil, err
	}
	return divide(m, q)
}

// divide takes the common divisors out of the profits and out of each row, and
// returns p, or nil if that leaves a row no room for an activity.
func divide(m *meter.Meter, p *Program) (*Program, error) {
	one, unit, divisors := wide.Of(1), wide.Int{}, make([]wide.Int, len(p.Rows))
	gather := func(divisor *wide.Int, x wide.Int) {
		if *divisor != one {
			*divisor = wide.GCD(*divisor, x)
		}
	}
	err := Each(m, p, func(_ int, column *Column) {
		gather(&unit, column.Profit)
		for _, e := range column.Entries {
			gather(&divisors[e.Row], e.Value)
		}
	})
	if err != nil {
		return nil, err
	}
	unit = wide.Max(unit, one)
	p.Unit = p.Unit.Mul(unit)
	for i, row := range p.Rows {
		if p.Rows[i] = (Row{row.Low.CeilDiv(divisors[i]), row.High.Div(divisors[i])}); p.Rows[i].IsEmpty() {
			return nil, nil
		}
	}
	if unit != one || slices.ContainsFunc(divisors, one.Less) {
		err = Each(m, p, func(_ int, column *Column) {
			column.Profit = column.Profit.Div(unit)
			for k, e := range column.Entries {
				column.Entries[k].Value = e.Value.Div(divisors[e.Row])
			}
		})
	}
	if err == nil {
		p.Shape, err = Survey(m, p, len(p.Rows))
	}
	return p, err
}
