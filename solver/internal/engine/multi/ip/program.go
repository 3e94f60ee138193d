// Package ip is the integer program that the methods for several limits share,
// with all that is proved about it: presolve, and the Lagrangian bound. Every
// number here is exact.
package ip

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Program asks for whole counts, each from 0 to its column's High, of the most
// profit such that every row's activity is within its bounds.
type Program struct {
	Columns []Column
	Rows    []Row
	// A profit p here is Offset + Unit·p to the incumbent.
	Offset, Unit wide.Int
	// KeepAll forbids every rule that drops one solution because another is as good.
	KeepAll bool

	// A program made by [Program.Restrict] knows what it came from.
	parent *Program
	origin []int
	fixed  []model.Pick
}

// A Column is one count.
type Column struct {
	Profit, High wide.Int
	Entries      []Entry
}

// In returns what a piece adds to a row.
func (c *Column) In(row int) wide.Int {
	for _, e := range c.Entries {
		if e.Row == row {
			return e.Value
		}
	}
	return wide.Int{}
}

// An Entry is what one piece adds to the activity of a row. It is not 0.
type Entry struct {
	Row   int
	Value wide.Int
}

// A Row bounds an activity. A side without a limit has a bound that no counts pass.
type Row struct {
	Low, High wide.Int
}

// Holds reports whether an activity is within the bounds.
func (r Row) Holds(activity wide.Int) bool { return !activity.Less(r.Low) && !r.High.Less(activity) }

// PricedEnd returns the bound that a price of this sign belongs to.
func (r Row) PricedEnd(price wide.Int) wide.Int {
	if price.Sign() > 0 {
		return r.High
	}
	return r.Low
}

// Widen adds a term, which runs from 0 to reach, to the span of an activity.
func (r *Row) Widen(reach wide.Int) {
	if reach.Sign() > 0 {
		r.High = r.High.Add(reach)
	} else {
		r.Low = r.Low.Add(reach)
	}
}

// Size returns the number of columns and entries.
func (p *Program) Size() int {
	size := len(p.Columns)
	for j := range p.Columns {
		size += len(p.Columns[j].Entries)
	}
	return size
}

// CountBits returns the length in bits of the largest High.
func (p *Program) CountBits() (bits int) {
	for j := range p.Columns {
		bits = max(bits, p.Columns[j].High.BitLen())
	}
	return bits
}

// EntryBits returns the length in bits of each row's longest entry.
func (p *Program) EntryBits() []int {
	bits := make([]int, len(p.Rows))
	for j := range p.Columns {
		for _, e := range p.Columns[j].Entries {
			bits[e.Row] = max(bits[e.Row], e.Value.BitLen())
		}
	}
	return bits
}

// Totals adds the picks to the activities, and returns their profit.
func (p *Program) Totals(picks []model.Pick, activities []wide.Int) (profit wide.Int) {
	for _, pick := range picks {
		column := &p.Columns[pick.Item]
		profit = profit.Add(column.Profit.Mul(pick.Count))
		for _, e := range column.Entries {
			activities[e.Row] = activities[e.Row].Add(e.Value.Mul(pick.Count))
		}
	}
	return profit
}

// Lift turns picks of this program into picks of the first one, in place.
func (p *Program) Lift(picks []model.Pick) []model.Pick {
	for ; p.parent != nil; p = p.parent {
		for i := range picks {
			picks[i].Item = p.origin[picks[i].Item]
		}
		picks = append(picks, p.fixed...)
	}
	return picks
}

// Nearest returns the counts of this program that are nearest to picks of the first one.
func (p *Program) Nearest(picks []model.Pick) []wide.Int {
	point := make([]wide.Int, len(p.Columns))
	for _, pick := range p.lower(slices.Clone(picks)) {
		point[pick.Item] = point[pick.Item].Add(pick.Count)
	}
	for j, count := range point {
		point[j] = wide.Max(wide.Min(count, p.Columns[j].High), wide.Int{})
	}
	return point
}

// lower undoes [Program.Lift], and drops the columns that this program lacks.
func (p *Program) lower(picks []model.Pick) (kept []model.Pick) {
	if p.parent == nil {
		return picks
	}
	for _, pick := range model.Combine(nil, model.Tidy(p.parent.lower(picks)), p.fixed, -1) {
		if j, free := slices.BinarySearch(p.origin, pick.Item); free {
			kept = append(kept, model.Pick{Item: j, Count: pick.Count})
		}
	}
	return kept
}

// PicksOf returns the counts of a point that are not 0.
func PicksOf(point []wide.Int) (picks []model.Pick) {
	for j, count := range point {
		if !count.IsZero() {
			picks = append(picks, model.Pick{Item: j, Count: count})
		}
	}
	return picks
}
