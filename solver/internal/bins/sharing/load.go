package sharing

import "slices"

// A load is the running totals of one bin, from which a rule is checked in a time
// that does not grow with the bin's contents.
type load struct {
	kind, family   int
	excess, pieces int64
	room           []int64         // in each size after the weight
	held           map[int32]int64 // the copies of a piece that has foes, and of a group g at ^g
	broken         bool            // whether a copy was put in against the rules
}

func (l *Layout) empty(kind int) load {
	capacities := l.rules.Kinds[kind].Capacities
	return load{kind: kind, excess: -capacities[0], room: slices.Clone(capacities[1:])}
}

// admits reports whether a copy may join a load, whatever its weight.
func (l *Layout) admits(b *load, c copyOf) bool {
	if l.plain {
		return true
	}
	r, piece := l.rules, &l.rules.Pieces[c.piece]
	if b.pieces > 0 && (b.pieces == r.MaxPieces || b.family != piece.Family) {
		return false
	}
	for d, room := range b.room {
		if piece.Sizes[d+1] > room {
			return false
		}
	}
	return !slices.ContainsFunc(r.GroupsOf[c.piece], func(g int32) bool { return b.held[^g] >= r.Groups[g].Max }) &&
		!slices.ContainsFunc(r.Foes[c.piece], func(foe int32) bool { return b.held[foe] > 0 })
}

// count adds a copy to a load, or with a sign of −1 takes it out.
func (l *Layout) count(b *load, c copyOf, sign int64) {
	if b.excess, b.pieces = b.excess+sign*c.weight, b.pieces+sign; l.plain {
		return
	}
	piece, groups, foes := &l.rules.Pieces[c.piece], l.rules.GroupsOf[c.piece], l.rules.Foes[c.piece]
	b.family = piece.Family
	for d := range b.room {
		b.room[d] -= sign * piece.Sizes[d+1]
	}
	if b.held == nil && len(groups)+len(foes) > 0 {
		b.held = map[int32]int64{}
	}
	for _, g := range groups {
		b.held[^g] += sign
	}
	if len(foes) > 0 {
		if b.held[c.piece] += sign; b.held[c.piece] == 0 {
			delete(b.held, c.piece)
		}
	}
}

// put adds a copy, even against the rules.
func (l *Layout) put(b *load, c copyOf) {
	b.broken = b.broken || !l.admits(b, c)
	l.count(b, c, +1)
}

// keeps reports whether a bin keeps the rules, with its excess in a window.
func (l *Layout) keeps(bin int, w Window) bool {
	b := &l.loads[bin]
	return !b.broken && b.pieces >= l.minPieces && w.Low <= b.excess && b.excess <= w.High
}
