package containers

import (
	"bytes"
	"fmt"
	"math"
	"slices"
)

// A mip is a program in whole numbers from 0 up.
type mip struct {
	maximise  bool
	most      []int64 // of each variable
	objective []term
	rows      bytes.Buffer
	count     int
}

type term struct {
	times    int64
	variable int
}

func (m *mip) variable(most int64) int {
	m.most = append(m.most, most)
	return len(m.most) - 1
}

// require adds a row. The relation is "<=", ">=" or "=".
func (m *mip) require(terms []term, relation string, bound int64) {
	m.count++
	fmt.Fprintf(&m.rows, " r%d:%s %s %d\n", m.count, sum(terms), relation, bound)
}

func sum(terms []term) (text []byte) {
	for _, t := range terms {
		text = fmt.Appendf(text, " %+d x%d", t.times, t.variable)
	}
	return text
}

// asLP returns the program in CPLEX's LP format, with a line for each row.
func (m *mip) asLP() []byte {
	goal := map[bool]string{false: "Minimize", true: "Maximize"}[m.maximise]
	text := fmt.Appendf(nil, "%s\n obj:%s\nSubject To\n%sBounds\n", goal, sum(m.objective), &m.rows)
	for x, most := range m.most {
		text = fmt.Appendf(text, " 0 <= x%d <= %d\n", x, most)
	}
	text = append(text, "General\n"...)
	for x := range m.most {
		text = fmt.Appendf(text, " x%d\n", x)
	}
	return append(text, "End\n"...)
}

// assignment is the model that an analyst would write: whether each bin is used, and
// how many of each piece it holds. The bins of a kind are used in order. There are as
// many as the objective pays for, and at most twice what the pieces fill.
func assignment(in *instance, objective int64) *mip {
	m, placed := new(mip), make([][]term, len(in.Parcels))
	for k, bin := range in.Bins {
		capacities := slices.Clone(bin.Capacities)
		capacities[0] += in.Kerf - in.Trim
		var fill float64
		var parcels []int
		for i, p := range in.Parcels {
			if in.Families[k] == 0 || in.Families[k] == p.Family {
				parcels = append(parcels, i)
				for d, size := range p.Sizes {
					fill += float64(p.Quantity*size) / float64(capacities[d])
				}
			}
		}
		count := objective / max(bin.Cost, 1)
		if len(in.Bins) > 1 {
			count = min(count, int64(math.Ceil(2*fill))+8)
		}
		if bin.Max != nil {
			count = min(count, bin.Max.Int64())
		}
		for b, before := int64(0), 0; b < count; b++ {
			used := m.variable(1)
			if m.objective = append(m.objective, term{bin.Cost, used}); b > 0 {
				m.require([]term{{1, used}, {-1, before}}, "<=", 0)
			}
			for i, x := range m.bin(in, parcels, capacities, used) {
				if x >= 0 {
					placed[i] = append(placed[i], term{1, x})
				}
			}
			before = used
		}
	}
	for i, p := range in.Parcels {
		m.require(placed[i], "=", p.Quantity)
	}
	return m
}

// bin adds the rules of one bin, and returns the variable of each parcel's count, or
// −1 if it is not among those given. Parcels that exclude others must have one copy.
func (m *mip) bin(in *instance, parcels []int, capacities []int64, used int) []int {
	counts := slices.Repeat([]int{-1}, len(in.Parcels))
	for _, i := range parcels {
		counts[i] = m.variable(in.Parcels[i].Quantity)
	}
	within := func(parcels []int, size func(i int) int64, most int64) {
		terms := []term{{-most, used}}
		for _, i := range parcels {
			terms = append(terms, term{size(i), counts[i]})
		}
		m.require(terms, "<=", 0)
	}
	one := func(int) int64 { return 1 }
	for d, capacity := range capacities {
		within(parcels, func(i int) int64 { return in.Parcels[i].Sizes[d] + in.Kerf }, capacity)
	}
	if in.Options.MaxPieces > 0 {
		within(parcels, one, in.Options.MaxPieces)
	}
	for _, g := range in.Options.Groups {
		within(g.Parcels, one, g.Max)
	}
	for _, pair := range in.Options.Excludes {
		within(pair[:], one, 1)
	}
	return counts
}

// asVBP writes a problem of one kind of bin for VPSolver. The exclusions become one
// more size for each clique of a greedy cover.
func (in *instance) asVBP() []byte {
	n := len(in.Parcels)
	foes, covered, sizes := map[[2]int]bool{}, map[[2]int]bool{}, make([][]int64, n)
	for _, pair := range in.Options.Excludes {
		foes[pair], foes[[2]int{pair[1], pair[0]}] = true, true
	}
	for i, p := range in.Parcels {
		sizes[i] = slices.Clone(p.Sizes)
	}
	capacities := slices.Clone(in.Bins[0].Capacities)
	for _, pair := range in.Options.Excludes {
		if covered[pair] {
			continue
		}
		clique := []int{pair[0], pair[1]}
		for i := range n {
			if !slices.ContainsFunc(clique, func(j int) bool { return !foes[[2]int{i, j}] }) {
				clique = append(clique, i)
			}
			sizes[i] = append(sizes[i], 0)
		}
		for _, i := range clique {
			sizes[i][len(capacities)] = 1
			for _, j := range clique {
				covered[[2]int{i, j}] = true
			}
		}
		capacities = append(capacities, 1)
	}
	line := func(numbers ...int64) []byte { return append(bytes.Trim(fmt.Append(nil, numbers), "[]"), '\n') }
	text := slices.Concat(line(int64(len(capacities))), line(capacities...), line(int64(n)))
	for i, p := range in.Parcels {
		text = append(text, line(append(sizes[i], p.Quantity)...)...)
	}
	return text
}
