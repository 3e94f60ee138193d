package patterns

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/bins"
)

// A residual is what is left of the problem after some decisions.
type residual struct {
	*problem
	wanted  []wide.Int // of each piece
	spare   []wide.Int // how many more of each may be left out, if any may
	supply  []span     // how much more the bins may add to each tally
	quotas  []quota
	batches []Batch // decided so far; they may hold more than is wanted
	cost    wide.Int
	scratch *load
}

// leftOut stands for the kind in a pattern of one copy that goes into no bin.
const leftOut = -1

// costOf returns the cost of a pattern's bin, or the profit that it forgoes.
func (p *problem) costOf(pattern *Pattern) int64 {
	if pattern.Kind == leftOut {
		return p.profits[pattern.Lots[0].Piece]
	}
	return p.kinds[pattern.Kind].Cost
}

// A span is a range of whole numbers, ends included.
type span struct {
	low, high wide.Int
	splits    int  // how often it has been branched on
	rationed  bool // whether high is a real limit, and not just one bin a piece
}

func (s span) isFixed() bool { return s.low.Cmp(s.high) == 0 }

// less returns x − y, or 0 if that is more.
func less(x, y wide.Int) wide.Int { return wide.Max(x.Sub(y), wide.Int{}) }

// A quota allows only so many more bins whose lots are all in its pattern.
type quota struct {
	Batch
	// swaps extends a quota of 0 to the patterns that this one outranks, with longer pieces.
	swaps bool
}

// covers reports whether the quota's pattern has all these lots, in the same kind of bin.
// With swaps, any piece will do for a copy if it is at least as long.
func (q quota) covers(kind int, lots []Lot) bool {
	if kind != q.Kind {
		return false
	}
	own, spare := q.Lots, int64(0)
	for _, lot := range lots {
		if !q.swaps {
			spare = 0
		}
		for ; len(own) > 0 && own[0].Piece <= lot.Piece; own = own[1:] {
			if q.swaps || own[0].Piece == lot.Piece {
				spare += own[0].Count
			}
		}
		if spare -= lot.Count; spare < 0 {
			return false
		}
	}
	return true
}

// root returns the residual of no decisions.
func (p *problem) root() *residual {
	return (&residual{problem: p, wanted: p.demands, spare: p.demands[:len(p.profits)], supply: p.tallies, scratch: new(newLoad(p))}).clone()
}

// after returns what some batches leave.
func (p *problem) after(batches []Batch) *residual {
	r := p.root()
	for _, b := range batches {
		r.take(b)
	}
	return r
}

func (r *residual) clone() *residual {
	c := *r
	c.wanted, c.spare, c.supply = slices.Clone(r.wanted), slices.Clone(r.spare), slices.Clone(r.supply)
	c.quotas, c.batches = slices.Clone(r.quotas), slices.Clone(r.batches)
	return &c
}

// unbind lifts the floors on the tallies, and reports whether there were any. Under a
// floor waste is free, so the program leaves no room for rounding.
func (r *residual) unbind() (some bool) {
	for t := range r.supply {
		some, r.supply[t].low = some || r.supply[t].low.Sign() > 0, wide.Int{}
	}
	return some
}

// take decides on a batch, for which there must be bins.
func (r *residual) take(b Batch) {
	for _, lot := range b.Lots {
		r.wanted[lot.Piece] = less(r.wanted[lot.Piece], b.Bins.Times(lot.Count))
	}
	if r.cost = r.cost.Add(b.Bins.Times(r.costOf(b.Pattern))); b.Kind == leftOut {
		r.spare[b.Lots[0].Piece] = less(r.spare[b.Lots[0].Piece], b.Bins)
		return
	}
	for _, draw := range r.kinds[b.Kind].draws {
		s, amount := &r.supply[draw.Piece], b.Bins.Times(draw.Count)
		s.low, s.high = less(s.low, amount), s.high.Sub(amount)
	}
	if q := r.quotaOf(b.Pattern); q != nil {
		q.Bins = less(q.Bins, b.Bins)
	}
	r.batches = append(r.batches, b)
}

// restrict sets the quota of a pattern, once the plans with more such bins are
// another branch's concern. That includes bins with only some of its lots,
// since adding the others to them costs nothing.
//
// Where only lengths matter, a quota of 0 also includes the bins that the pattern
// outranks, provided that its pieces are all still wanted: swapping them in from
// other bins gives a plan of the same cost with this very pattern (Martello and
// Toth, 1990).
func (r *residual) restrict(b Batch) {
	if b.Kind == leftOut {
		r.spare[b.Lots[0].Piece] = b.Bins
		return
	}
	q := quota{b, r.plain && r.profits == nil && b.Bins.IsZero() && r.wants(b.Lots)}
	if old := r.quotaOf(b.Pattern); old != nil {
		*old = q
	} else {
		r.quotas = append(r.quotas, q)
	}
}

func (r *residual) quotaOf(pattern *Pattern) *quota {
	for i := range r.quotas {
		if r.quotas[i].Pattern == pattern {
			return &r.quotas[i]
		}
	}
	return nil
}

// isFree reports whether no quota covers these lots.
func (r *residual) isFree(kind int, lots []Lot) bool {
	return !slices.ContainsFunc(r.quotas, func(q quota) bool { return q.covers(kind, lots) })
}

// wants reports whether all these lots are still wanted.
func (r *residual) wants(lots []Lot) bool {
	return !slices.ContainsFunc(lots, func(lot Lot) bool { return atMost(r.wanted[lot.Piece], lot.Count) < lot.Count })
}

// mostBins returns how many bins of a pattern there is both supply and use for.
func (r *residual) mostBins(pattern *Pattern) wide.Int {
	var useful wide.Int
	for _, lot := range pattern.Lots {
		useful = wide.Max(useful, r.wanted[lot.Piece].CeilDiv(wide.Of(lot.Count)))
	}
	if pattern.Kind == leftOut {
		return wide.Min(useful, r.spare[pattern.Lots[0].Piece])
	}
	return wide.Min(useful, r.supply[pattern.Kind].high)
}

// exactBins returns how many bins of a pattern there are, with no piece too many.
func (r *residual) exactBins(pattern *Pattern) wide.Int {
	bins := r.supply[pattern.Kind].high
	for _, lot := range pattern.Lots {
		bins = wide.Min(bins, r.wanted[lot.Piece].Div(wide.Of(lot.Count)))
	}
	return bins
}

// digits returns the bits of the largest quantity still wanted.
func (r *residual) digits() int { return slices.MaxFunc(r.wanted, wide.Int.Cmp).BitLen() }

func (r *residual) isDone() bool {
	return !slices.ContainsFunc(r.wanted, func(x wide.Int) bool { return !x.IsZero() })
}

// filled returns the pattern with every wanted piece added that still fits,
// longest first. A pattern with a quota is left as it is.
func (r *residual) filled(pattern *Pattern) *Pattern {
	l, room := r.scratch, r.kinds[pattern.Kind].Length-weightOf(pattern.Lots, r.lengths)
	l.open(pattern.Kind, pattern.Lots...)
	for i := r.firstFit(0, room); i < len(r.lengths); i = r.firstFit(i+1, room) {
		if more := l.admits(i, r.wanted[i].Int64()-countOf(pattern.Lots, i)); more > 0 {
			l.add(i, more)
			room -= more * r.lengths[i]
		}
	}
	if len(l.lots) == len(pattern.Lots) || r.quotaOf(pattern) != nil {
		return pattern
	}
	return &Pattern{Kind: pattern.Kind, Lots: bins.Tidy(l.lots)}
}
