package cutting

import (
	"cmp"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A Piece is a positive length, and how many of it are wanted.
type Piece struct {
	Length   int64
	Quantity wide.Int
}

// A Stock is a kind of bar. Max counts only if Limited is set.
type Stock struct {
	Length, Cost int64
	Max          wide.Int
	Limited      bool
}

// A Cut is a positive number of one piece.
type Cut struct {
	Piece int
	Count int64
}

// A Pattern is one way to cut a bar. Its cuts are longest first.
type Pattern struct {
	Stock int
	Cuts  []Cut
}

// A Batch is a number of bars that are cut alike.
type Batch struct {
	*Pattern
	Bars wide.Int
}

// bytes is about what a batch takes, with the quantities that it leaves wanted.
func (b Batch) bytes() int { return (1 + len(b.Cuts)) * (cutBytes + b.Bars.BitLen()/8) }

// A problem is an order in the form that the search takes. It has no kerf, and
// its lengths are distinct, descending and without a common divisor.
type problem struct {
	lengths []int64
	demands []wide.Int
	stocks  []Stock // Max is never more than the number of pieces, limited or not
	sources [][]int // for each length, the caller's pieces that have it
}

// newProblem adds the kerf to every length: n pieces with n−1 kerfs fit a bar
// just when n pieces with n kerfs fit one that is a kerf longer.
func newProblem(pieces []Piece, stocks []Stock, kerf int64) *problem {
	var order []int
	var unit int64
	var total wide.Int
	for i, piece := range pieces {
		if piece.Quantity.Sign() > 0 {
			order = append(order, i)
			unit, total = wide.GCD64(unit, piece.Length+kerf), total.Add(piece.Quantity)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(pieces[b].Length, pieces[a].Length) })
	p := &problem{stocks: slices.Clone(stocks)}
	for at, i := range order {
		if at == 0 || pieces[i].Length != pieces[order[at-1]].Length {
			p.lengths = append(p.lengths, (pieces[i].Length+kerf)/unit)
			p.demands, p.sources = append(p.demands, wide.Int{}), append(p.sources, nil)
		}
		last := len(p.lengths) - 1
		p.demands[last], p.sources[last] = p.demands[last].Add(pieces[i].Quantity), append(p.sources[last], i)
	}
	for k := range p.stocks {
		s := &p.stocks[k]
		s.Length = (s.Length + kerf) / max(unit, 1)
		if s.Limited = s.Limited && s.Max.Less(total); !s.Limited {
			s.Max = total
		}
		if len(order) == 0 || s.Length < p.lengths[len(p.lengths)-1] {
			s.Max, s.Limited = wide.Int{}, true
		}
	}
	return p
}

// offcut returns the length that a pattern leaves.
func (p *problem) offcut(pattern *Pattern) int64 {
	room := p.stocks[pattern.Stock].Length
	for _, cut := range pattern.Cuts {
		room -= cut.Count * p.lengths[cut.Piece]
	}
	return room
}

// contains reports whether the pattern has all these cuts, on the same stock.
func (p *Pattern) contains(stock int, cuts []Cut) bool {
	if stock != p.Stock {
		return false
	}
	own := p.Cuts
	for _, cut := range cuts {
		for len(own) > 0 && own[0].Piece < cut.Piece {
			own = own[1:]
		}
		if len(own) == 0 || own[0].Piece != cut.Piece || own[0].Count < cut.Count {
			return false
		}
	}
	return true
}

// outranks reports whether each of the cuts has a piece of its own in the
// pattern that is at least as long, on the same stock.
func (p *Pattern) outranks(stock int, cuts []Cut) bool {
	if stock != p.Stock {
		return false
	}
	own, spare := p.Cuts, int64(0)
	for _, cut := range cuts {
		for ; len(own) > 0 && own[0].Piece <= cut.Piece; own = own[1:] {
			spare += own[0].Count
		}
		if spare -= cut.Count; spare < 0 {
			return false
		}
	}
	return true
}

// atMost returns the smaller of x and limit.
func atMost(x wide.Int, limit int64) int64 { return min(x.Int64(), limit) }
