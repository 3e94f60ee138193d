package source

import (
	"bytes"
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/ukpb/ukpb/internal/catalog"
	"github.com/ukpb/ukpb/internal/cell"
	"github.com/ukpb/ukpb/internal/decimal"
	"github.com/ukpb/ukpb/solver"
)

// over returns the uses of some rows, or of all for nil.
func over[T any](uses []T, rows []int) []T {
	if uses == nil || rows == nil {
		return uses
	}
	some := make([]T, len(rows))
	for k, row := range rows {
		some[k] = uses[row]
	}
	return some
}

// Limits are the user's limits on one table. The solver is given one for each
// total that has a bound: a column's sum, all the pieces, or one group's pieces.
type Limits struct {
	// Solver holds those, and totals what each of them stands for.
	Solver []solver.Limit
	totals []total
	// stated holds the limits as the user gave them.
	stated []stated
	speech catalog.Speech
}

// A total is the origin of one of the solver's limits.
type total struct {
	scale decimal.Scale
	// group is the value that the rows share, if they are a group.
	group cell.Value
	// These are the tightest bounds given, or nil.
	floor, ceiling *catalog.Limit
}

// A totalKey tells which limits bound the same total.
type totalKey struct {
	column, group   string
	isGroup, isBlob bool
}

type stated struct {
	*catalog.Limit
	// totals are the indexes of those that the limit bounds.
	totals []int
}

// bytesPerTotal is about what [Limits] and their making take for one total.
const bytesPerTotal = 512

// Limits applies the user's limits to the table.
func (t *Table) Limits(limits []catalog.Limit, poll func() error) (Limits, error) {
	c, l, known := chore{Table: t, poll: poll}, Limits{speech: t.spec.Speech}, map[totalKey]int{}
	for i := range t.named {
		c.fail(t.checkSeveral(&t.named[i], limits))
	}
	for _, given := range limits {
		if given.Unset {
			continue
		}
		limit := stated{Limit: &given}
		summed, groups := c.operands(&given)
		// Each total is whole at its scale, so to round a floor up or a ceiling down loses no solution.
		scale := summed.numbers.scale
		bound := scale.Round(given.Bound, given.Floor)
		l.Solver, l.totals = slices.Grow(l.Solver, len(groups)), slices.Grow(l.totals, len(groups))
		for j := 0; j < len(groups) && c.reaches(j); j++ {
			g := groups[j]
			key := totalKey{given.Column, g.value.String(), g.rows != nil, g.value.Kind == cell.Blob}
			at, found := known[key]
			if !found {
				at, known[key] = len(l.totals), len(l.totals)
				l.Solver = append(l.Solver, solver.Limit{Items: g.rows, Use: over(summed.small, g.rows), BigUse: over(summed.big, g.rows)})
				l.totals = append(l.totals, total{scale: scale, group: g.value})
			}
			l.tighten(at, &given, bound)
			limit.totals = append(limit.totals, at)
		}
		l.stated = append(l.stated, limit)
	}
	return l, c.err
}

// pieces stands for the column that a limit on pieces would sum.
var pieces = new(column)

// operands returns the column that a limit sums, and the groups over which it
// does. A group with no rows stands for them all.
func (c *chore) operands(limit *catalog.Limit) (summed *column, groups []group) {
	if summed = pieces; limit.Kind == catalog.OnTotal || limit.Sums {
		summed = c.column(catalog.Use, limit.Column)
	}
	if limit.Sums && summed.as == limit.Column {
		if limit.Kind == catalog.OnOneGroup {
			c.fail(c.Blame(fmt.Errorf("%s: the source has a column %s, so its bound must be one number", c.spec.Spell(limit.Key, ""), cell.Label(limit.Column))))
		}
		limit.Kind, limit.Sums = catalog.OnTotal, false
	}
	if limit.Kind == catalog.OnPieces || limit.Kind == catalog.OnTotal {
		return summed, []group{{}}
	}
	column := &c.column(catalog.Group, limit.Column).values
	if named := (group{cell.OfString(limit.Group), column.find(catalog.Literal{Text: limit.Group})}); len(named.rows) > 0 && !named.value.IsBlank() {
		return summed, []group{named}
	}
	if c.draw(int64(column.values.len()) * bytesPerTotal) {
		groups = column.groups()
	}
	if limit.Kind == catalog.OnOneGroup {
		var values []string
		for _, g := range groups[:min(len(groups), cell.MostListed)] {
			values = append(values, g.value.Quoted())
		}
		c.fail(c.noRowHas(limit.Key, limit.Subject(), values))
	}
	return summed, groups
}

// checkSeveral refuses a cell such as PG/SG where the limits name both groups.
// It would be in neither, and the user most likely means that it may be in either.
func (t *Table) checkSeveral(c *column, limits []catalog.Limit) error {
	var named []catalog.Literal
	for _, limit := range limits {
		if limit.Kind == catalog.OnOneGroup && limit.Column == c.Chosen && !limit.Unset {
			named = append(named, catalog.Literal{Text: limit.Group})
		}
	}
	find := func(v cell.Value) int {
		return slices.IndexFunc(named, func(group catalog.Literal) bool { return equal(&v, group, true) })
	}
	const separators = `/,;|+&[]"`
	for at, column := 0, &c.values; len(named) > 1 && at < column.values.len(); at++ {
		v, first := column.values.at(at), absent
		if !bytes.ContainsAny(v.Bytes, separators) || find(v) != absent {
			continue
		}
		for part := range bytes.FieldsFuncSeq(v.Bytes, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
			if group := find(cell.OfText(part)); first == absent {
				first = group
			} else if group != absent && group != first {
				return t.BlameRow(column.rowsOf(int32(at))[0], fmt.Errorf(
					"%s %s is several of the named groups, and a row counts in only one; give it a row for each, and allow one piece for each name with %s",
					cell.Label(c.Chosen), v.Quoted(), t.spec.Spell("at_most_per", "name=1")))
			}
		}
	}
	return nil
}

func (l *Limits) tighten(at int, limit *catalog.Limit, bound *big.Int) {
	switch sum, origin := &l.Solver[at], &l.totals[at]; {
	case limit.Floor && (sum.Min == nil || bound.Cmp(sum.Min) > 0):
		sum.Min, origin.floor = bound, limit
	case !limit.Floor && (sum.Max == nil || bound.Cmp(sum.Max) < 0):
		sum.Max, origin.ceiling = bound, limit
	}
}

// Size returns about how many bytes the limits hold.
func (l *Limits) Size() int64 { return int64(len(l.totals)) * bytesPerTotal }

// Explain says why the solver's i-th limit cannot be met. reach is the nearest
// total that is possible, or nil.
func (l *Limits) Explain(i int, reach *big.Int) string {
	sum, origin := &l.Solver[i], &l.totals[i]
	asks := func(limit *catalog.Limit) string {
		asked := "at most " + limit.Bound.Brief()
		if limit.Floor {
			asked = "at least " + limit.Bound.Brief()
		}
		summed, rows := origin.describe()
		if summed != "pieces" {
			asked = "a " + summed + " of " + asked
		}
		return l.speech.Spell(limit.Key, "") + " asks for " + asked + rows
	}
	switch {
	case reach != nil && sum.Min != nil && reach.Cmp(sum.Min) < 0:
		return asks(origin.floor) + ", and the most that can be reached is " + origin.scale.Undo(reach).Brief()
	case reach != nil && sum.Max != nil && reach.Cmp(sum.Max) > 0:
		return asks(origin.ceiling) + ", and the least that can be reached is " + origin.scale.Undo(reach).Brief()
	case sum.Min != nil && sum.Max != nil:
		return asks(origin.floor) + ", and " + asks(origin.ceiling) + "; no counts do both"
	default:
		return asks(cmp.Or(origin.floor, origin.ceiling)) + ", which no counts give"
	}
}

// Total says what the solver's i-th limit sums, and at which scale.
func (l *Limits) Total(i int) (subject string, scale decimal.Scale) {
	summed, rows := l.totals[i].describe()
	return summed + rows, l.totals[i].scale
}

// describe returns what is summed, and in which rows.
func (t *total) describe() (summed, rows string) {
	switch limit := cmp.Or(t.floor, t.ceiling); {
	case limit.Sums:
		return "total " + cell.Label(limit.Column), " for " + t.group.Quoted()
	case limit.Kind == catalog.OnTotal:
		return "total " + cell.Label(limit.Column), ""
	case limit.Kind == catalog.OnPieces:
		return "pieces", " in all"
	default:
		return "pieces", " with " + cell.Label(limit.Column) + " " + t.group.Quoted()
	}
}

// A Usage is what a solution uses of one limit.
type Usage struct {
	*catalog.Limit
	// Used is, for a limit on every group, the pieces of the group that is nearest
	// its bound. It is NULL if there is no solution, or no group.
	Used cell.Value
}

// Usage returns what the solution uses of each limit that the user gave.
func (l *Limits) Usage(solution solver.Solution) []Usage {
	usages := make([]Usage, len(l.stated))
	for i, limit := range l.stated {
		usages[i].Limit = limit.Limit
		if solution.Profit == nil || limit.totals == nil {
			continue
		}
		var nearest *big.Int
		for _, at := range limit.totals {
			if used := sumOf(&l.Solver[at], solution.Picks); nearest == nil || (used.Cmp(nearest) < 0) == limit.Floor {
				nearest = used
			}
		}
		usages[i].Used = l.totals[limit.totals[0]].scale.Cell(nearest)
	}
	return usages
}

func sumOf(limit *solver.Limit, picks []solver.Pick) *big.Int {
	sum, term := new(big.Int), new(big.Int)
	for k, row := range limit.Items {
		sum.Add(sum, term.Mul(UseOf(limit, k), CountOf(picks, row)))
	}
	for i := 0; i < len(picks) && limit.Items == nil; i++ {
		sum.Add(sum, term.Mul(UseOf(limit, picks[i].Item), picks[i].Count))
	}
	return sum
}

// UseOf returns what a piece of a limit's k-th item uses. The caller must not change it.
func UseOf(limit *solver.Limit, k int) *big.Int {
	switch {
	case limit.BigUse != nil:
		return limit.BigUse[k]
	case limit.Use != nil:
		return big.NewInt(limit.Use[k])
	default:
		return one
	}
}

var zero, one = big.NewInt(0), big.NewInt(1)

// CountOf returns how many of a row the picks take. The caller must not change it.
func CountOf(picks []solver.Pick, row int) *big.Int {
	if i, picked := slices.BinarySearchFunc(picks, row, func(pick solver.Pick, row int) int { return pick.Item - row }); picked {
		return picks[i].Count
	}
	return zero
}
