package patterns

import (
	"math"
	"math/bits"
	"slices"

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
	foes       [][]int32 // among the caller's pieces, or nil if no other piece here is one
	// marks has a row of words for each piece, with a bit for each of its foes. With
	// very many pieces the bits wrap around, and foes has the last word.
	marks []uint64
	words int
}

// restrictBy takes over the rules. Pieces were joined only if they have the same, so
// the first source speaks for all.
func (p *problem) restrictBy(rules *bins.Rules) {
	if p.restricted = slices.ContainsFunc(p.sources, func(own []int) bool {
		return len(rules.GroupsOf[own[0]])+len(rules.Foes[own[0]]) > 0 || rules.Compare(own[0], p.sources[0][0]) != 0
	}); !p.restricted {
		return
	}
	n := len(p.sources)
	p.plain, p.words = false, 1<<bits.Len(uint(min(n, markBits/n)/64))
	p.marks, p.groups, p.groupsOf = make([]uint64, n*p.words), make([]bins.Group, len(rules.Groups)), make([][]int32, n)
	for i, own := range p.sources {
		most, foes := int64(math.MaxInt64), []int32(nil)
		for _, g := range rules.GroupsOf[own[0]] {
			p.groups[g], most = bins.Group{Pieces: append(p.groups[g].Pieces, i), Max: rules.Groups[g].Max}, min(most, rules.Groups[g].Max)
		}
		for _, source := range rules.Foes[own[0]] {
			if foe := p.standsFor[source]; foe == i {
				most = min(most, 1)
			} else if foe >= 0 {
				foes = rules.Foes[own[0]]
				p.marks[i*p.words+foe>>6&(p.words-1)] |= 1 << (foe & 63)
			}
		}
		p.most, p.foes, p.families = append(p.most, most), append(p.foes, foes), append(p.families, rules.Pieces[own[0]].Family)
	}
	for g, group := range p.groups {
		for i := 0; i < len(group.Pieces) && len(group.Pieces) > 1; i++ {
			p.groupsOf[group.Pieces[i]] = append(p.groupsOf[group.Pieces[i]], int32(g))
		}
	}
}

// clash reports whether two pieces exclude each other, or are of different families.
func (p *problem) clash(a, b int) bool {
	if p.marks[a*p.words+b>>6&(p.words-1)]>>(b&63)&1 == 0 {
		return p.families[a] != p.families[b]
	}
	return 64*p.words >= len(p.foes) || p.clashAmongMany(a, b)
}

func (p *problem) clashAmongMany(a, b int) bool {
	_, found := slices.BinarySearch(p.foes[a], int32(p.sources[b][0]))
	return found || p.families[a] != p.families[b]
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
