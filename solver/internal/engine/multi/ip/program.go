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
	// Shape is set by [Program.Restrict].
	Shape

	// A program made by [Program.Restrict] knows what it came from.
	parent *Program
	origin []int
	fixed  []model.Pick
}

// Len returns the number of columns.
func (p *Program) Len() int { return len(p.Columns) }

// Column returns one of them.
func (p *Program) Column(j int) *Column { return &p.Columns[j] }

// Size returns the number of columns and entries.
func (p *Program) Size() int { return len(p.Columns) + p.Entries }

// Worth returns what a profit of p is to the incumbent.
func (p *Program) Worth(profit wide.Int) wide.Int { return p.Offset.Add(p.Unit.Mul(profit)) }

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

// Put appends an entry, unless it is 0.
func (c *Column) Put(row int, value wide.Int) {
	if !value.IsZero() {
		c.Entries = append(c.Entries, Entry{row, value})
	}
}

// AddTo adds so many pieces to the activities, and returns their profit.
func (c *Column) AddTo(activities []wide.Int, count wide.Int) wide.Int {
	for _, e := range c.Entries {
		activities[e.Row] = activities[e.Row].Add(e.Value.Mul(count))
	}
	return c.Profit.Mul(count)
}

// An Entry is what one piece adds to the activity of a row. It is not 0.
type Entry struct {
	Row   int
	Value wide.Int
}

// A Row bounds an activity, or a count. A side without a limit has a bound that no counts pass.
type Row struct {
	Low, High wide.Int
}

// Holds reports whether an activity is within the bounds.
func (r Row) Holds(activity wide.Int) bool { return !activity.Less(r.Low) && !r.High.Less(activity) }

// IsEmpty reports whether none is.
func (r Row) IsEmpty() bool { return r.High.Less(r.Low) }

// IsPoint reports whether just one is.
func (r Row) IsPoint() bool { return r.Low.Cmp(r.High) == 0 }

// Clamp returns the nearest activity within the bounds.
func (r Row) Clamp(activity wide.Int) wide.Int { return wide.Max(wide.Min(activity, r.High), r.Low) }

// Intersect returns what is within both rows.
func (r Row) Intersect(other Row) Row {
	return Row{wide.Max(r.Low, other.Low), wide.Min(r.High, other.High)}
}

// After returns what is left of the bounds after some activity.
func (r Row) After(activity wide.Int) Row { return Row{r.Low.Sub(activity), r.High.Sub(activity)} }

// Widen adds a term, which runs from 0 to reach, to the span of an activity.
func (r *Row) Widen(reach wide.Int) {
	if reach.Sign() > 0 {
		r.High = r.High.Add(reach)
	} else {
		r.Low = r.Low.Add(reach)
	}
}

// Totals adds the picks to the activities, and returns their profit.
func (p *Program) Totals(picks []model.Pick, activities []wide.Int) (profit wide.Int) {
	for _, pick := range picks {
		profit = profit.Add(p.Columns[pick.Item].AddTo(activities, pick.Count))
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
		point[pick.Item] = Row{High: p.Columns[pick.Item].High}.Clamp(pick.Count)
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
