package patterns

import (
	"math"
	"math/bits"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
)

// sharing holds the rules on which pieces may share a bin, in the search's numbering.
// The lists are nil unless there is such a rule.
type sharing struct {
	restricted bool
	most       []int64   // the copies of each piece that one bin may hold
	groupsOf   [][]int32 // only the groups of more than one piece
	groups     []bins.Group
	families   []int
	foes       [][]int32
	// marks has a row of words for each piece, with a bit for each of its foes. With
	// very many pieces the bits wrap around, and foes has the last word.
	marks []uint64
	words int
}

// bindingGroups returns each piece's groups, less those that all their pieces
// together do not fill.
func bindingGroups(rules *bins.Rules) [][]int32 {
	groupsOf := make([][]int32, len(rules.Pieces))
	for g, group := range rules.Groups {
		var total wide.Int
		for _, i := range group.Pieces {
			total = total.Add(rules.Pieces[i].Quantity)
		}
		if wide.Of(group.Max).Less(total) {
			for _, i := range group.Pieces {
				groupsOf[i] = append(groupsOf[i], int32(g))
			}
		}
	}
	return groupsOf
}

func newSharing(rules *bins.Rules, sources [][]int, groupsOf [][]int32) (s sharing) {
	n := len(sources)
	s.restricted = slices.ContainsFunc(sources, func(own []int) bool {
		return len(groupsOf[own[0]])+len(rules.Foes[own[0]]) > 0 || rules.Pieces[own[0]].Family != rules.Pieces[sources[0][0]].Family
	})
	if !s.restricted {
		return s
	}
	s.most, s.groupsOf, s.families, s.foes = make([]int64, n), make([][]int32, n), make([]int, n), make([][]int32, n)
	s.groups = make([]bins.Group, len(rules.Groups))
	standsFor := slices.Repeat([]int32{-1}, len(rules.Pieces))
	for i, own := range sources {
		standsFor[own[0]], s.families[i], s.most[i] = int32(i), rules.Pieces[own[0]].Family, math.MaxInt64
		for _, g := range groupsOf[own[0]] {
			s.groups[g] = bins.Group{Pieces: append(s.groups[g].Pieces, i), Max: rules.Groups[g].Max}
		}
	}
	s.words = 1 << bits.Len(uint(min(n, markBits/n)/64))
	s.marks = make([]uint64, n*s.words)
	for i, own := range sources {
		for _, g := range groupsOf[own[0]] {
			if s.most[i] = min(s.most[i], s.groups[g].Max); len(s.groups[g].Pieces) > 1 {
				s.groupsOf[i] = append(s.groupsOf[i], g)
			}
		}
		// Pieces were joined only if they have the same foes, so the first speaks for all.
		s.foes[i] = slices.Grow(s.foes[i], len(rules.Foes[own[0]]))
		for _, source := range rules.Foes[own[0]] {
			if foe := standsFor[source]; int(foe) == i {
				s.most[i] = min(s.most[i], 1)
			} else if foe >= 0 {
				s.foes[i] = append(s.foes[i], foe)
				s.marks[i*s.words+int(foe)>>6&(s.words-1)] |= 1 << (foe & 63)
			}
		}
		if 64*s.words < n {
			slices.Sort(s.foes[i])
		}
	}
	return s
}

// clash reports whether two pieces exclude each other, or are of different families.
func (s *sharing) clash(a, b int) bool {
	if s.marks[a*s.words+b>>6&(s.words-1)]>>(b&63)&1 == 0 {
		return s.families[a] != s.families[b]
	}
	return 64*s.words >= len(s.foes) || s.clashAmongMany(a, b)
}

func (s *sharing) clashAmongMany(a, b int) bool {
	_, found := slices.BinarySearch(s.foes[a], int32(b))
	return found || s.families[a] != s.families[b]
}

// A load is one bin that is being filled. Lots come off in the reverse of the order
// in which they went on.
type load struct {
	*problem
	kind    int
	lots    []Lot
	room    []int64
	inside  []int64 // the copies of each piece
	grouped []int64 // and of each group
}

func newLoad(p *problem) load {
	return load{problem: p, inside: make([]int64, len(p.most)), grouped: make([]int64, len(p.groups))}
}

// open starts a bin with some lots.
func (l *load) open(kind int, lots ...Lot) {
	for len(l.lots) > 0 {
		l.undo()
	}
	l.kind, l.room = kind, append(l.room[:0], l.kinds[kind].Capacities...)
	for _, lot := range lots {
		l.add(lot.Piece, lot.Count)
	}
}

// admits returns how many more copies of a piece the bin takes, up to a limit.
func (l *load) admits(piece int, limit int64) int64 {
	for d, size := range l.sizes[piece] {
		if size > l.room[d] {
			return 0
		}
		if limit > 1 && size > 0 {
			limit = min(limit, l.room[d]/size)
		}
	}
	if !l.restricted {
		return limit
	}
	for _, g := range l.groupsOf[piece] {
		limit = min(limit, l.groups[g].Max-l.grouped[g])
	}
	for _, lot := range l.lots {
		if l.clash(piece, lot.Piece) {
			return 0
		}
		if len(l.foes[piece]) == 0 {
			break // the first lot tells the family
		}
	}
	return min(limit, l.most[piece]-l.inside[piece])
}

func (l *load) add(piece int, count int64) {
	l.lots = append(l.lots, Lot{Piece: piece, Count: count})
	l.count(piece, count)
}

func (l *load) undo() {
	last := l.lots[len(l.lots)-1]
	l.lots = l.lots[:len(l.lots)-1]
	l.count(last.Piece, -last.Count)
}

func (l *load) count(piece int, count int64) {
	for d, size := range l.sizes[piece] {
		l.room[d] -= count * size
	}
	if l.restricted {
		l.inside[piece] += count
		for _, g := range l.groupsOf[piece] {
			l.grouped[g] += count
		}
	}
}
