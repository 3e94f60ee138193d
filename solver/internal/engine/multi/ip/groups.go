package ip

import (
	"cmp"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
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
		if list := Disjoint(countingRows(p), len(p.Columns)); len(list) >= fewestGroups {
			return list
		}
	}
	return nil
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

// Gather indexes a list of groups.
func Gather(p *Program, list []Group) Groups {
	groups := Groups{list, make([]bool, len(p.Rows)), make([]bool, len(p.Columns))}
	for _, g := range list {
		groups.HasRow[g.Row] = true
		for _, j := range g.Members {
			groups.HasColumn[j] = true
		}
	}
	return groups
}

// countingRows returns the rows that could be groups.
func countingRows(p *Program) []Group {
	lengths, weighs, entries := make([]int, len(p.Rows)), make([]bool, len(p.Rows)), 0
	for j := range p.Columns {
		for _, e := range p.Columns[j].Entries {
			if weighs[e.Row] = weighs[e.Row] || e.Value != wide.Of(1); !weighs[e.Row] {
				lengths[e.Row]++
				entries++
			}
		}
	}
	rows, pool := make([]Group, len(p.Rows)), make([]int, entries)
	for i := range rows {
		rows[i], pool = Group{i, pool[:0]}, pool[lengths[i]:]
	}
	for j := range p.Columns {
		for _, e := range p.Columns[j].Entries {
			if !weighs[e.Row] {
				rows[e.Row].Members = append(rows[e.Row].Members, j)
			}
		}
	}
	return slices.DeleteFunc(rows, func(g Group) bool { return weighs[g.Row] })
}
