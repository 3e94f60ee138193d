package cutting

import (
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/wide"
)

// A residual is what is left of the problem after some decisions.
type residual struct {
	*problem
	wanted  []wide.Int // of each length
	supply  []span     // how many more bars of each stock may be cut
	quotas  []quota
	batches []Batch // decided so far; they may cut more than is wanted
	cost    wide.Int
}

// A span is a range of whole numbers, ends included.
type span struct {
	low, high wide.Int
	splits    int  // how often it has been branched on
	rationed  bool // whether high is a real limit, and not just one bar a piece
}

func (s span) isFixed() bool { return s.low.Cmp(s.high) == 0 }

// A quota allows only so many more bars whose cuts are all in its pattern.
type quota struct {
	Batch
	// swaps extends a quota of 0 to every pattern that this one outranks.
	swaps bool
}

func (q quota) covers(stock int, cuts []Cut) bool {
	if q.swaps {
		return q.outranks(stock, cuts)
	}
	return q.contains(stock, cuts)
}

// root returns the residual of no decisions.
func (p *problem) root() *residual {
	r := new(residual)
	r.reset(p)
	return r
}

// reset undoes every decision.
func (r *residual) reset(p *problem) {
	*r = residual{problem: p, wanted: append(r.wanted[:0], p.demands...), supply: r.supply[:0], quotas: r.quotas[:0], batches: r.batches[:0]}
	for _, s := range p.stocks {
		r.supply = append(r.supply, span{high: s.Max, rationed: s.Limited})
	}
}

func (r *residual) clone() *residual {
	return &residual{r.problem, slices.Clone(r.wanted), slices.Clone(r.supply), slices.Clone(r.quotas), slices.Clone(r.batches), r.cost}
}

// cut decides on a batch, for which there must be stock.
func (r *residual) cut(b Batch) {
	less := func(x, y wide.Int) wide.Int { return wide.Max(x.Sub(y), wide.Int{}) }
	for _, cut := range b.Cuts {
		r.wanted[cut.Piece] = less(r.wanted[cut.Piece], b.Bars.Times(cut.Count))
	}
	supply := &r.supply[b.Stock]
	supply.low, supply.high = less(supply.low, b.Bars), supply.high.Sub(b.Bars)
	if q := r.quotaOf(b.Pattern); q != nil {
		q.Bars = less(q.Bars, b.Bars)
	}
	r.batches = append(r.batches, b)
	r.cost = r.cost.Add(b.Bars.Times(r.stocks[b.Stock].Cost))
}

// restrict sets the quota of a pattern, once the plans with more such bars are
// another branch's concern. That includes bars with only some of its cuts,
// since adding the others to them costs nothing.
//
// At a quota of 0 it also includes the bars that the pattern outranks, provided
// that its pieces are all still wanted: swapping them in from other bars gives
// a plan of the same cost with this very pattern (Martello and Toth, 1990).
func (r *residual) restrict(b Batch) {
	q := quota{b, b.Bars.IsZero() && r.wants(b.Cuts)}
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

// isFree reports whether no quota covers these cuts.
func (r *residual) isFree(stock int, cuts []Cut) bool {
	return !slices.ContainsFunc(r.quotas, func(q quota) bool { return q.covers(stock, cuts) })
}

// wants reports whether all these cuts are still wanted.
func (r *residual) wants(cuts []Cut) bool {
	return !slices.ContainsFunc(cuts, func(cut Cut) bool { return atMost(r.wanted[cut.Piece], cut.Count) < cut.Count })
}

// mostBars returns how many bars of a pattern there is both stock and use for.
func (r *residual) mostBars(pattern *Pattern) wide.Int {
	var useful wide.Int
	for _, cut := range pattern.Cuts {
		useful = wide.Max(useful, r.wanted[cut.Piece].CeilDiv(wide.Of(cut.Count)))
	}
	return wide.Min(useful, r.supply[pattern.Stock].high)
}

// digits returns the bits of the largest quantity still wanted.
func (r *residual) digits() int { return slices.MaxFunc(r.wanted, wide.Int.Cmp).BitLen() }

func (r *residual) isDone() bool {
	return !slices.ContainsFunc(r.wanted, func(x wide.Int) bool { return !x.IsZero() })
}

// filled returns the pattern with every wanted piece added that still fits,
// longest first. A pattern with a quota is left as it is.
func (r *residual) filled(pattern *Pattern) *Pattern {
	room, own := r.offcut(pattern), pattern.Cuts
	full := &Pattern{Stock: pattern.Stock}
	for i, length := range r.lengths {
		var count int64
		if len(own) > 0 && own[0].Piece == i {
			count, own = own[0].Count, own[1:]
		}
		if length <= room {
			more := max(atMost(r.wanted[i], count+room/length)-count, 0)
			count, room = count+more, room-more*length
		}
		if count > 0 {
			full.Cuts = append(full.Cuts, Cut{i, count})
		}
	}
	if room == r.offcut(pattern) || r.quotaOf(pattern) != nil {
		return pattern
	}
	return full
}
