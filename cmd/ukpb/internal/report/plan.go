// Package report shows a plan, a ledger or a curve to a person, as text or as a picture.
package report

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/cmd/ukpb/internal/numeral"
	"github.com/ukpb/ukpb/cmd/ukpb/internal/output"
	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/internal/query"
	"github.com/ukpb/ukpb/solver"
)

// A Plan is one for the person at the saw or the dock.
type Plan struct {
	*query.Plan
	// fractions writes 21 1/2 for 21.5.
	fractions    bool
	cuts, splits bool
	// largest holds the largest capacity in each size.
	largest []decimal.Number
	// groups has the columns of --at-most-per, by row of the source.
	groups []column
}

// NewPlan returns the report of a plan. With fractions, its lengths are inches as on a tape measure.
func NewPlan(plan *query.Plan, fractions bool) *Plan {
	l := &Plan{plan, fractions, plan.Function == query.Cut, plan.Function == query.Split, make([]decimal.Number, len(plan.Sizes)), nil}
	for _, limit := range plan.Options.Limits {
		if limit.Kind != catalog.OnTotal && !plan.Infeasible && !slices.ContainsFunc(l.groups, func(c column) bool { return c.Name == limit.Column }) {
			values := plan.Table.Groups(limit.Column)
			l.groups = append(l.groups, words(limit.Column, func(row int) cell.Value { return values[row] }))
		}
	}
	for _, p := range plan.Patterns {
		for d, largest := range l.largest {
			if l.capacity(p, d).Cmp(largest) > 0 {
				l.largest[d] = l.capacity(p, d)
			}
		}
	}
	return l
}

// capacity returns that of a pattern in one size. A part is measured against the heaviest.
func (l *Plan) capacity(p query.Pattern, d int) decimal.Number {
	if l.splits && d == 0 {
		return l.Patterns[0].Loads[0]
	}
	return p.Capacities[d]
}

func (l *Plan) show(length decimal.Number) string {
	if l.fractions {
		return numeral.WithFraction(length)
	}
	return length.String()
}

// section returns a line such as "material: oak" if the n-th pattern is the first
// with its value of --by, and otherwise "".
func (l *Plan) section(n int) string {
	if by, p := l.Options.Chosen("by"), l.Patterns[n]; by != "" && (n == 0 || p.Family != l.Patterns[n-1].Family) {
		return by + ": " + textOr(l.Table.Family(p.Picks[0].Item), "(blank)")
	}
	return ""
}

// heading returns a line such as "Pattern 2: 14 bars of 6000" or "Bins 3 to 5: van".
func (l *Plan) heading(p query.Pattern) string {
	var about []string
	title := fmt.Sprintf("Bin %d", p.First)
	switch {
	case l.splits:
		return fmt.Sprintf("Part %d", p.First)
	case l.cuts:
		title, about = fmt.Sprintf("Pattern %d", p.First), append([]string{several(p.Count, "bar") + " of " + l.kind(p)}, l.materials(p)...)
	case p.Count.Int64() > 1:
		title = fmt.Sprintf("Bins %d to %d, each alike", p.First, int64(p.First)+p.Count.Int64()-1)
	}
	if !l.cuts && p.ID.Kind != cell.Null {
		about = []string{l.kind(p)}
	}
	return strings.TrimSuffix(title+": "+strings.Join(about, ", "), ": ")
}

// kind returns a bar's length, or a bin's name or id.
func (l *Plan) kind(p query.Pattern) string {
	if l.cuts {
		return l.show(p.Capacities[0])
	}
	return textOr(p.Name, "kind "+output.Text(p.ID))
}

// materials returns what a bar is made of, as far as the columns without a role tell.
func (l *Plan) materials(p query.Pattern) (all []string) {
	for _, d := range l.Table.Doubtful() {
		at := slices.IndexFunc(p.Picks, func(pick solver.Pick) bool { return textOr(d.Cell(pick.Item), "") != "" })
		if d.Kind == catalog.Apart && at >= 0 {
			all = append(all, d.Name+" "+output.Text(d.Cell(p.Picks[at].Item)))
		}
	}
	return all
}

func several(count *big.Int, noun string) string {
	if count.IsInt64() && count.Int64() == 1 {
		return "1 " + noun
	}
	return count.String() + " " + noun + "s"
}

func textOr(v cell.Value, otherwise string) string {
	if v.IsBlank() {
		return otherwise
	}
	return output.Text(v)
}

// label returns a row's name or its group, or else its id if that is wanted.
func (l *Plan) label(row int, orID bool) (label string) {
	if orID {
		label = "id " + output.Text(l.Table.ID(row))
	}
	if l.groups != nil {
		label = textOr(l.groups[0].at(solver.Pick{Item: row}), label)
	}
	return textOr(l.Table.Name(row), label)
}

func piecesIn(picks []solver.Pick) *big.Int {
	pieces := new(big.Int)
	for _, pick := range picks {
		pieces.Add(pieces, pick.Count)
	}
	return pieces
}

// offcut returns what is left of a bar. The cut that frees it takes a kerf too.
func (l *Plan) offcut(p query.Pattern) string {
	left := p.Capacities[0].Sub(p.Loads[0]).Sub(l.Options.Trim).Sub(l.Options.Kerf.Times(piecesIn(p.Picks)))
	if left.Sign() < 0 {
		return "0"
	}
	return l.show(left)
}

// fullness returns words such as "12 of 16, 75%".
func (l *Plan) fullness(p query.Pattern, d int) string {
	if l.splits && d == 0 {
		return p.Loads[0].String()
	}
	// Rounded down, so that only a full bin says 100%.
	return fmt.Sprintf("%s of %s, %d%%", p.Loads[d], p.Capacities[d], int(100*share(p.Loads[d], p.Capacities[d])+1e-12))
}

func (l *Plan) totals() (facts output.Facts) {
	var cost decimal.Number
	rooms, loads := make([]decimal.Number, len(l.Sizes)), make([]decimal.Number, len(l.Sizes))
	pieces, used, tallies := new(big.Int), map[string]*big.Int{}, []string{}
	byLength := slices.Clone(l.Patterns)
	slices.SortStableFunc(byLength, func(a, b query.Pattern) int {
		return cmp.Or(a.Family-b.Family, b.Capacities[0].Cmp(a.Capacities[0]))
	})
	for _, p := range byLength {
		name := l.tally(p)
		if used[name] == nil {
			used[name], tallies = new(big.Int), append(tallies, name)
		}
		used[name].Add(used[name], p.Count)
		cost = cost.Add(p.Cost.Times(p.Count))
		pieces.Add(pieces, new(big.Int).Mul(piecesIn(p.Picks), p.Count))
		for d := range loads {
			rooms[d], loads[d] = rooms[d].Add(p.Capacities[d].Times(p.Count)), loads[d].Add(p.Loads[d].Times(p.Count))
		}
	}
	for _, name := range tallies {
		facts.Add(name, used[name].String())
	}
	if l.Priced {
		facts.Add("Cost", cost.String())
	}
	if facts.Add("Pieces", pieces.String()); len(l.Left) > 0 {
		facts.Add("Left out", piecesIn(l.Left).String())
	}
	switch {
	case len(l.Patterns) == 0:
	case l.cuts:
		for i, lost := range []decimal.Number{l.Options.Kerf, l.Options.Trim} {
			if lost.Sign() > 0 {
				facts.Add([]string{"Kerf", "Trim"}[i], l.show(lost))
			}
		}
		if l.fractions {
			facts.Add("Unit", "inch")
		}
		facts.Add("Stock used", l.show(rooms[0]))
		facts.Add("Waste", l.show(rooms[0].Sub(loads[0])))
		facts.Add("Share wasted", percent(rooms[0].Sub(loads[0]), rooms[0]))
	case l.splits:
		heaviest, lightest := l.Patterns[0].Loads[0], l.Patterns[len(l.Patterns)-1].Loads[0]
		facts.Add("Heaviest", heaviest.String())
		facts.Add("Lightest", lightest.String())
		facts.Add("Range", heaviest.Sub(lightest).String())
	default:
		for d, size := range l.Sizes {
			facts.Add("Full by "+size.Name, percent(loads[d], rooms[d]))
		}
	}
	if l.Function == query.Fill {
		if facts.Add("Profit", l.Objective.Add(cost).String()); l.Priced {
			facts.Add("Profit less cost", l.Objective.String())
		}
	}
	return facts
}

// tally returns the line of the totals that counts a pattern's bars or bins.
func (l *Plan) tally(p query.Pattern) string {
	switch {
	case l.splits:
		return "Parts"
	case l.cuts && p.Family != 0:
		return "Bars of " + l.kind(p) + ", " + textOr(l.Table.Family(p.Picks[0].Item), "(blank)")
	case l.cuts:
		return "Bars of " + l.kind(p)
	case p.ID.Kind == cell.Null:
		return "Bins"
	default:
		return "Bins, " + l.kind(p)
	}
}

func (l *Plan) verdict() string {
	gap, holder := l.Objective.Sub(l.Bound), "bin"
	if l.cuts {
		holder = "bar"
	}
	best, better := "costs less", fmt.Sprintf("save at most %s, which is %s", gap, percent(gap, l.Objective))
	switch {
	case l.Infeasible && l.cuts:
		return "Infeasible: there is too little stock."
	case l.Infeasible:
		return "Infeasible: no plan places every piece."
	case l.Function == query.Fill:
		gap = l.Bound.Sub(l.Objective)
		best, better = "earns more", fmt.Sprintf("earn at most %s more, which is %s", gap, percent(gap, l.Bound))
	case l.splits && l.Options.Minimize == "range":
		best, better = "has a smaller range", "have a range of "+l.Bound.String()+" at best"
	case l.splits:
		best, better = "has a lighter heaviest part", "have a heaviest part of "+l.Bound.String()+" at best"
	case !l.Priced:
		best, better = "takes fewer "+holder+"s", "save at most "+several(gap.Floor(new(big.Int), 0), holder)
	}
	if l.Stopped == nil {
		return "Proven optimal: no plan " + best + "."
	}
	return "Not proven: a better plan could " + better + "."
}

// share returns part/whole, for drawing and rounding only.
func share(part, whole decimal.Number) float64 {
	if whole.Sign() == 0 {
		return 0
	}
	scale := part.Scale().Join(whole.Scale())
	over, under := scale.Floor(new(big.Int), part), scale.Floor(new(big.Int), whole)
	excess := uint(max(0, under.BitLen()-64)) // either may be too large for a float
	x, _ := over.Rsh(over, excess).Float64()
	y, _ := under.Rsh(under, excess).Float64()
	return x / y
}

func percent(part, whole decimal.Number) string {
	text := fmt.Sprintf("%.2f%%", 100*share(part, whole))
	if part.Sign() > 0 && strings.HasPrefix(text, "0.00") {
		return "under 0.01%"
	}
	return text
}

// A block is a stretch of a drawn bar: one piece, or a run of pieces that are too
// short to be drawn one by one.
type block struct {
	row        int
	start, end float64
	size       string // its length, or for a run "12 x 40"
}

// blocks lays out one size of a pattern on a bar that is drawn so wide, on which a
// piece needs at least the least width.
func (l *Plan) blocks(p query.Pattern, d int, width, least float64) (laid []block) {
	capacity := l.capacity(p, d)
	x, gap := width*share(l.Options.Trim, capacity), width*share(l.Options.Kerf, capacity)
	for _, pick := range p.Picks {
		length := l.Sizes[d].Of(pick.Item)
		count, each, size := pick.Count.Int64(), width*share(length, capacity), l.show(length)
		if each < least && count > 1 {
			count, each, size = 1, float64(count)*(each+gap)-gap, fmt.Sprintf("%d x %s", count, size)
		}
		for range count {
			laid = append(laid, block{pick.Item, x, x + each, size})
			x += each + gap
		}
	}
	return laid
}
