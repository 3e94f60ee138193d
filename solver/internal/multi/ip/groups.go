package ip

import (
	"cmp"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/wide"
)

// Groups are rows that count a few pieces of some columns, no two of which share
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

const (
	// Fewer groups do better as ordinary rows, and the choices within a larger
	// one are too many to list.
	fewestGroups = 8
	mostPieces   = 64
)

// FindGroups returns the groups of p, or none if they are too few to pay. Where
// rows overlap it prefers the short ones, which makes for the most groups.
func FindGroups(p *Program) Groups {
	g := NoGroups(p)
	if len(p.Rows) < fewestGroups {
		return g
	}
	for _, candidate := range countingRows(p) {
		if slices.ContainsFunc(candidate.Members, func(j int) bool { return g.HasColumn[j] }) {
			continue
		}
		g.List, g.HasRow[candidate.Row] = append(g.List, candidate), true
		for _, j := range candidate.Members {
			g.HasColumn[j] = true
		}
	}
	if len(g.List) < fewestGroups {
		return NoGroups(p)
	}
	return g
}

// NoGroups leaves every row of p an ordinary one.
func NoGroups(p *Program) Groups {
	return Groups{HasRow: make([]bool, len(p.Rows)), HasColumn: make([]bool, len(p.Columns))}
}

// countingRows returns the rows that could be groups, shortest first.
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
	rows = slices.DeleteFunc(rows, func(g Group) bool { return weighs[g.Row] || p.Rows[g.Row].High.Int64() > mostPieces })
	slices.SortStableFunc(rows, func(a, b Group) int { return cmp.Compare(len(a.Members), len(b.Members)) })
	return rows
}
