package limited

import (
	"cmp"
	"math"
	"slices"

	"github.com/ukpb/ukpb/solver/internal/base/model"
	"github.com/ukpb/ukpb/solver/internal/base/wide"
	"github.com/ukpb/ukpb/solver/internal/relax/dantzig"
)

// A plan is a solution, written as changes to a break solution. Counting it out
// takes a pass over the items, so that waits until the incumbent is read.
type plan struct {
	relaxation *relaxation
	changes    []lot
	breaks     wide.Int // copies of the break item
}

func (p *plan) clone() plan { return plan{p.relaxation, slices.Clone(p.changes), p.breaks} }

func (p *plan) pieces() wide.Int {
	pieces := p.relaxation.Base.Pieces.Sub(p.relaxation.Taken).Add(p.breaks)
	for i := range p.changes {
		pieces = pieces.Add(p.changes[i].Copies)
	}
	return pieces
}

// AppendPicks writes the counts of the problem as it was posed, in the items' order.
func (p *plan) AppendPicks(picks []model.Pick) []model.Pick {
	r := p.relaxation
	changes := append(make([]lot, 0, 16), p.changes...)
	if r.Start < r.End {
		changes = append(changes, r.Break)
		changes[len(p.changes)].Copies = p.breaks
	}
	shares := newShares(&r.Table, changes)
	full := make([]uint8, r.Items.Len())
	for _, x := range r.Rows[:r.Start] {
		if full[x] = 1; shares.mayHold(r.RoughWeight(x)) {
			if share := shares.of(x); share != nil {
				*share = share.Add(r.Max.At(int(x)))
			}
		}
	}
	count := func(i int) wide.Int {
		if share := shares.of(row(i)); share != nil {
			count := wide.Min(r.Max.At(i), *share)
			*share = share.Sub(count)
			return count
		}
		return r.Max.At(i).Times(int64(full[i]))
	}
	if r.isCover() { // the last rows of a kind are given back first
		first := len(picks)
		picks = slices.Grow(picks, len(full)-r.Start+len(changes))
		for i := len(full) - 1; i >= 0; i-- {
			if kept := r.Max.At(i).Sub(count(i)); !kept.IsZero() {
				picks = append(picks, model.Pick{Item: i, Count: kept})
			}
		}
		slices.Reverse(picks[first:])
		return picks
	}
	picks = slices.Grow(picks, r.End+2*len(changes)+1)
	for i := 0; i < len(full); i++ {
		if r.Items.Wide == nil {
			picks, i = appendUnchanged(picks, i, r.Items.Small, r.Max.Capped, full, &shares)
		}
		if i < len(full) {
			pick := model.Pick{Item: i, Count: count(i)}
			picks = append(picks, pick)[:len(picks)+pick.Count.Sign()]
		}
	}
	return picks
}

// appendUnchanged appends the full rows from one on, and stops at the first that
// may be changed or needs more care. It is the longest pass of an easy problem.
func appendUnchanged(picks []model.Pick, from int, items []model.Item, stock []int64, full []uint8, changed *shares) ([]model.Pick, int) {
	n, picks := len(picks), picks[:cap(picks)]
	stock, full = stock[:len(items)], full[:len(items)]
	for ; from < len(items) && n < len(picks) && stock[from] < math.MaxInt64 && !changed.mayHold(items[from].Weight); from++ {
		picks[n] = model.Pick{Item: from, Count: wide.Of(stock[from])}
		n += int(full[from]) // a branch could not be predicted
	}
	return picks[:n], from
}

// shares holds the copies that each of a few kinds shares among its rows.
type shares struct {
	table  *dantzig.Table
	kinds  []lot // by weight
	filter [64]uint64
}

// newShares adds up the lots of each kind, in their own memory.
func newShares(t *dantzig.Table, lots []lot) shares {
	slices.SortFunc(lots, byNumbers)
	s := shares{table: t, kinds: lots[:0]}
	for _, l := range lots {
		if last := len(s.kinds) - 1; last >= 0 && t.Compare(s.kinds[last].Row, l.Row) == 0 {
			s.kinds[last].Copies = s.kinds[last].Copies.Add(l.Copies)
			continue
		}
		hash := hashOf(l.Weight.Int64())
		s.kinds, s.filter[hash/64] = append(s.kinds, l), s.filter[hash/64]|1<<(hash%64)
	}
	return s
}

func hashOf(weight int64) uint64 { return uint64(weight) * 0x9e3779b97f4a7c15 >> 52 }

// mayHold is true for the rough weight of each kind, and for few others.
func (s *shares) mayHold(weight int64) bool {
	hash := hashOf(weight)
	return s.filter[hash/64]>>(hash%64)&1 != 0
}

// of returns the copies of a row's kind, or nil if it is none of them.
func (s *shares) of(r row) *wide.Int {
	if !s.mayHold(s.table.RoughWeight(r)) {
		return nil
	}
	item := s.table.Lot(r)
	if i, found := slices.BinarySearchFunc(s.kinds, item, byNumbers); found {
		return &s.kinds[i].Copies
	}
	return nil
}

func byNumbers(a, b lot) int { return cmp.Or(a.Weight.Cmp(b.Weight), a.Profit.Cmp(b.Profit)) }
