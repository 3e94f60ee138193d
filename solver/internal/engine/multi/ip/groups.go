package ip

import (
	"cmp"
	"slices"
)

// Groups are rows that count the pieces of some columns, no two of which share
// a column: the literature's generalised upper bounds. However many they are, a
// method can settle each by itself once the other rows have prices.
type Groups struct {
	List []Group
	// HasRow and HasColumn tell what belongs to a group.
	HasRow, HasColumn []bool
}

// A Group is one such row.
type Group struct {
	Row     int
	Members []int
}

// Fewer groups than this do better as ordinary rows.
const fewestGroups = 3

// FindGroups returns the groups of p, or none if they are too few to pay.
func FindGroups(p *Program) []Group {
	if len(p.Rows) >= fewestGroups {
		if list := p.DisjointRows(func(_ int, l Line) bool { return l.Bits == 1 && !l.Signed }); len(list) >= fewestGroups {
			return list
		}
	}
	return nil
}

// DisjointRows is [Disjoint] for the rows of p that suit.
func (p *Program) DisjointRows(suits func(row int, l Line) bool) []Group {
	rows := make([]Group, len(p.Rows))
	for i, l := range p.Lines {
		if suits(i, l) {
			rows[i] = Group{i, make([]int, 0, l.Entries)}
		}
	}
	for j := range p.Columns {
		for _, e := range p.Columns[j].Entries {
			if g := &rows[e.Row]; g.Members != nil {
				g.Members = append(g.Members, j)
			}
		}
	}
	return Disjoint(slices.DeleteFunc(rows, func(g Group) bool { return g.Members == nil }), len(p.Columns))
}

// Disjoint keeps the rows that share none of so many columns. Where rows overlap it
// prefers the short ones, which makes for the most groups.
func Disjoint(rows []Group, columns int) []Group {
	slices.SortStableFunc(rows, func(a, b Group) int { return cmp.Compare(len(a.Members), len(b.Members)) })
	grouped := make([]bool, columns)
	return slices.DeleteFunc(rows, func(g Group) bool {
		if slices.ContainsFunc(g.Members, func(j int) bool { return grouped[j] }) {
			return true
		}
		for _, j := range g.Members {
			grouped[j] = true
		}
		return false
	})
}

// Gather indexes a list of groups, among so many rows and columns.
func Gather(list []Group, rows, columns int) Groups {
	groups := Groups{list, make([]bool, rows), make([]bool, columns)}
	for _, g := range list {
		groups.HasRow[g.Row] = true
		for _, j := range g.Members {
			groups.HasColumn[j] = true
		}
	}
	return groups
}
